//! What a script sends to a modem, and when.

use crate::dialects::{Dialogue, language};
use crate::model::Invocation;
use crate::rules::{Context, is_named, literal, rule};

rule! {
    /// Finds an AT command with no CR, which the modem never obeys, or `+++` with no pause after
    /// it, which the modem takes for data.
    ///
    /// ```wais bad
    /// TYPE ATZ
    /// PROMPT OK
    /// ```
    ///
    /// ```wais good
    /// TYPE ATZ^M
    /// PROMPT OK
    /// ```
    UNFINISHED_MODEM_COMMAND = "unfinished-modem-command", Warning, (with ModemDialogue), check
}

rule! {
    /// Finds a password that is written in the script. Ask for it instead.
    ///
    /// Whoever can read the script, or its history, can read the password.
    ///
    /// ```wais bad
    /// PROMPT Password:
    /// TYPE swordfish^M
    /// ```
    ///
    /// ```wais good
    /// PROMPT Password:
    /// QUERY p$, Password?
    /// TYPE p$
    /// ```
    PASSWORD_IN_SCRIPT = "password-in-script", Hint, (with ModemDialogue)
}

rule! {
    /// Finds a script that waits with no limit on the time.
    ///
    /// If the text never comes, an unattended script hangs, and the call stays open. A chat script
    /// cannot lift its own limit, so it never gets this hint.
    ///
    /// ```wais bad
    /// PROMPT ready
    /// ```
    ///
    /// ```wais good
    /// SCRIPT_TIMEOUT 60
    /// PROMPT ready
    /// ```
    WAIT_WITHOUT_TIMEOUT = "wait-without-timeout", Hint, (with ModemDialogue)
}

fn check(cx: &mut Context<'_>) {
    let Some(dialogue) = language(cx.dialect).dialogue else { return };
    let takes_part = |it: &&Invocation| {
        [dialogue.sends, dialogue.waits, dialogue.interludes]
            .iter()
            .any(|names| is_named(it, names))
    };
    let turns: Vec<_> = cx.model.invocations.iter().filter(takes_part).collect();
    for index in (0..turns.len()).filter(|&index| is_named(turns[index], dialogue.sends)) {
        check_sent_text(cx, dialogue, &turns, index);
    }
    check_time_limit(cx, dialogue, &turns);
}

fn check_sent_text(cx: &mut Context<'_>, dialogue: &Dialogue, turns: &[&Invocation], index: usize) {
    let Some((text, range)) = literal(cx, turns[index]) else { return };
    let next_is = |names| turns.get(index + 1).is_some_and(|next| is_named(next, names));
    let wait_before = turns[..index].last().filter(|it| is_named(it, dialogue.waits));
    let awaited = wait_before.and_then(|wait| literal(cx, wait));
    let follows_password_prompt =
        awaited.is_some_and(|(prompt, _)| prompt.to_lowercase().contains("word:"));

    if text.starts_with("AT") && !text.contains('\r') && next_is(dialogue.waits) {
        let message = "the modem waits for a CR before it obeys this";
        cx.report(&UNFINISHED_MODEM_COMMAND, range, message);
    } else if text.starts_with("+++") && (text.len() > 3 || next_is(dialogue.sends)) {
        cx.report(&UNFINISHED_MODEM_COMMAND, range, "`+++` needs a second of silence after it");
    } else if follows_password_prompt && !text.trim().is_empty() {
        cx.report(&PASSWORD_IN_SCRIPT, range, "this looks like a password");
    }
}

fn check_time_limit(cx: &mut Context<'_>, dialogue: &Dialogue, turns: &[&Invocation]) {
    if cx.model.invocations.iter().any(|it| is_named(it, dialogue.time_limits)) {
        return;
    }
    let is_endless = |turn: &Invocation| {
        is_named(turn, dialogue.endless_waits)
            || (is_named(turn, dialogue.polls) && cx.flow.is_on_cycle(turn.step))
    };
    if let Some(wait) = turns.iter().find(|turn| is_endless(turn)) {
        cx.report(&WAIT_WITHOUT_TIMEOUT, wait.name, "if the text never comes, this waits for ever");
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Fido, Wais};

    use crate::testing::check_rule;

    #[test]
    fn a_command_needs_its_cr_before_the_next_wait() {
        let script = r#"output "ATM0"
match "OK"
output "ATDT"
output "5550123\r"
match "CONNECT"
"#;
        let expected = expect![[r#"
            1: warning «"ATM0"» the modem waits for a CR before it obeys this
        "#]];
        check_rule(&super::UNFINISHED_MODEM_COMMAND, Fido, script, expected);
    }

    #[test]
    fn the_escape_sequence_needs_a_pause() {
        let script = "\
TYPE +++ATH^M
TYPE +++
PAUSE 120
TYPE ATH^M
";
        let expected = expect![[r#"
            1: warning «+++ATH^M» `+++` needs a second of silence after it
        "#]];
        check_rule(&super::UNFINISHED_MODEM_COMMAND, Wais, script, expected);
    }

    #[test]
    fn only_a_literal_after_a_prompt_for_a_password_is_one() {
        let script = r#"match "Name:"
output "guest\r"
match "Password:"
output "tulip\r"
match "Password:"
output "&1\r"
"#;
        let expected = expect![[r#"
            4: hint «"tulip\r"» this looks like a password
        "#]];
        check_rule(&super::PASSWORD_IN_SCRIPT, Fido, script, expected);
    }

    #[test]
    fn only_the_first_endless_wait_is_reported() {
        let script = "\
PROMPT login:
PROMPT Password:
";
        let expected = expect![[r#"
            1: hint «PROMPT» if the text never comes, this waits for ever
        "#]];
        check_rule(&super::WAIT_WITHOUT_TIMEOUT, Wais, script, expected);
    }

    #[test]
    fn a_poll_waits_only_in_a_loop() {
        let script = r#"sample
:listen
sample
if "RING" answer
jmp listen
:answer
"#;
        let expected = expect![[r#"
            3: hint «sample» if the text never comes, this waits for ever
        "#]];
        check_rule(&super::WAIT_WITHOUT_TIMEOUT, Fido, script, expected);
    }
}
