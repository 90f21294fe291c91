//! What Fido and WAIS scripts send, and when.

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
    UNFINISHED_MODEM_COMMAND = "unfinished-modem-command", Warning, [Fido, Wais], check
}

rule! {
    /// Finds a password that is written in the script. Ask for it instead.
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
    PASSWORD_IN_SCRIPT = "password-in-script", Hint, [Fido, Wais]
}

rule! {
    /// Finds a script that waits with no limit on the time.
    ///
    /// ```wais bad
    /// PROMPT ready
    /// ```
    ///
    /// ```wais good
    /// SCRIPT_TIMEOUT 60
    /// PROMPT ready
    /// ```
    WAIT_WITHOUT_TIMEOUT = "wait-without-timeout", Hint, [Fido, Wais]
}

const SENDS: &[&str] = &["OUTPUT", "COPY", "TYPE"];
const WAITS: &[&str] = &["MATCH", "PROMPT", "SAMPLE"];

fn check(cx: &mut Context<'_>) {
    let dialogue: Vec<_> = cx
        .model
        .invocations
        .iter()
        .filter(|it| {
            is_named(it, SENDS)
                || is_named(it, WAITS)
                || is_named(it, &["DELAY", "PAUSE", "QUIET", "KEYBD", "CALL", "GOSUB"])
        })
        .collect();
    for (index, &sender) in dialogue.iter().enumerate().filter(|it| is_named(it.1, SENDS)) {
        let Some((text, range)) = literal(cx, sender) else { continue };
        let (next, previous) =
            (dialogue.get(index + 1), index.checked_sub(1).map(|it| dialogue[it]));
        if text.starts_with("AT")
            && !text.contains('\r')
            && next.is_some_and(|it| is_named(it, WAITS))
        {
            cx.report(
                &UNFINISHED_MODEM_COMMAND,
                range,
                "the modem waits for a CR before it obeys this",
            );
        } else if text.starts_with("+++")
            && (text.len() > 3 || next.is_some_and(|it| is_named(it, SENDS)))
        {
            cx.report(&UNFINISHED_MODEM_COMMAND, range, "`+++` needs a second of silence after it");
        } else if !text.trim().is_empty()
            && previous
                .filter(|it| is_named(it, WAITS))
                .and_then(|it| literal(cx, it))
                .is_some_and(|it| it.0.to_lowercase().contains("word:"))
        {
            cx.report(&PASSWORD_IN_SCRIPT, range, "this looks like a password");
        }
    }
    let has_limit = cx
        .model
        .invocations
        .iter()
        .any(|it| is_named(it, &["TRAP", "DJNZ", "PANICAFTER", "SCRIPT_TIMEOUT"]));
    if let Some(wait) = dialogue.iter().find(|it| {
        !has_limit
            && (is_named(it, &["PROMPT"])
                || (is_named(it, &["SAMPLE"]) && cx.flow.is_on_cycle(it.step)))
    }) {
        cx.report(&WAIT_WITHOUT_TIMEOUT, wait.name, "if the text never comes, this waits for ever");
    }
}
