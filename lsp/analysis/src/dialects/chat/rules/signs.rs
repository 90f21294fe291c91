//! Characters that chat takes for something other than text.

use kruffy_syntax::at;
use kruffy_syntax::chat::Keyword;

use super::reading::Statement;
use super::words::Word;
use crate::rules::general::MISSPELT_AT_COMMAND;
use crate::rules::{Context, rule};
use crate::{Edit, Safety, Severity};

rule! {
    /// Finds a `^`, `\` or `-` that is meant as text. chat makes Ctrl-S of the `^S` in
    /// `AT^SYSINFO`, and a NUL of the `\N` in `AT\N3`. In an awaited word, it sends what follows a
    /// dash after a timeout. Quotes change none of this; a backslash before the sign does.
    ///
    /// Fix: It adds the backslash. It is unsafe, as it changes what is sent or awaited.
    ///
    /// ```chat bad
    /// '' AT^SYSINFO
    /// ```
    ///
    /// ```chat good
    /// '' AT\^SYSINFO
    /// ```
    UNESCAPED_SIGN = "unescaped-sign", Error, [Chat]
}

rule! {
    /// Finds typographic quotes, which chat and modems take for text, and an awaited text that is
    /// not ASCII. chat reads seven bits of each byte, so that text never comes.
    ///
    /// Fix: It writes plain quotes. It is unsafe, as it changes what is sent or awaited.
    ///
    /// ```chat bad
    /// '' AT+CGDCONT=1,“IP”,“internet”
    /// ```
    ///
    /// ```chat good
    /// '' AT+CGDCONT=1,"IP","internet"
    /// ```
    NON_ASCII_TEXT = "non-ascii-text", Error, [Chat]
}

const SINGLE_QUOTES: [char; 2] = ['‘', '’'];
const DOUBLE_QUOTES: [char; 4] = ['“', '”', '„', '″'];

pub(super) fn check(cx: &mut Context<'_>, statements: &[Statement<'_>]) {
    for statement in statements {
        for sent in statement.retries().chain(statement.reply()) {
            check_command(cx, &sent);
        }
        let watched = statement.operand_of(&[Keyword::Abort, Keyword::Report]);
        for awaited in statement.waits().chain(watched) {
            check_awaited(cx, &awaited);
        }
        check_dash(cx, statement);
    }
}

fn check_command(cx: &mut Context<'_>, word: &Word<'_>) {
    let unquoted = word.text.trim_start_matches(is_typographic);
    let start =
        unquoted.trim_start_matches("\\r").trim_start_matches("\\d").trim_start_matches("\\q");
    if at::command_line(start.as_bytes()).is_none() {
        return;
    }
    if word.text.contains(is_typographic) {
        return report_quotes(cx, word);
    }
    // After `\c`, the next reply goes on with the same command.
    if word.text.matches('"').count() % 2 == 1 && !word.text.ends_with("\\c") {
        let message = "a quote in this command is not closed, so the modem answers `ERROR`";
        cx.report(&MISSPELT_AT_COMMAND, word.range, message);
    }
    for (at, sign) in word.text.match_indices(['^', '\\']) {
        let (before, after) = (&word.text[..at], &word.text[at + 1..]);
        let is_in_argument = before.matches('"').count() % 2 == 1 && after.contains('"');
        let is_swallowed = match after.as_bytes() {
            _ if before.ends_with('\\') => false,
            // An argument such as a password holds no control character. `\s` may be meant as a blank.
            [b'T' | b'U' | b's' | b'q', ..] if sign == "\\" => false,
            [next, ..] if is_in_argument && sign == "^" => next.is_ascii_alphanumeric(),
            [next, ..] if is_in_argument => next.is_ascii_alphabetic(),
            // `^M` may end one command before the next.
            _ if sign == "^" => {
                let starts_command =
                    before.ends_with(';') || before.to_ascii_uppercase().ends_with("AT");
                starts_command && name_length(after) >= 3 && !after[1..].starts_with("AT")
            }
            [b'A'..=b'Z', b'0'..=b'9', ..] => !before.contains('"'),
            _ => false,
        };
        if is_swallowed {
            report_sign(cx, word, at);
        }
    }
}

fn check_awaited(cx: &mut Context<'_>, word: &Word<'_>) {
    if word.text.contains(is_typographic) {
        report_quotes(cx, word);
    } else if !word.text.is_ascii() {
        cx.report(
            &NON_ASCII_TEXT,
            word.range,
            "chat reads seven bits of each byte, so this never comes",
        );
    } else if let Some(after) = word.text.strip_prefix('^') {
        let name = &word.text[..=name_length(after)];
        if at::find(name).is_some() || (name.len() > 3 && word.text[name.len()..].starts_with(':'))
        {
            report_sign(cx, word, 0);
        }
    }
}

/// A real retry is followed by another wait, or is a command.
fn check_dash(cx: &mut Context<'_>, statement: &Statement<'_>) {
    let waits: Vec<_> = statement.waits().collect();
    let retries: Vec<_> = statement.retries().collect();
    let ([awaited], [retry]) = (&waits[..], &retries[..]) else { return };
    let is_text =
        retry.text.starts_with(char::is_alphanumeric) && !matches!(retry.text, "BREAK" | "EOT");
    if is_text && !retry.is_at_command() && !awaited.text.is_empty() {
        let dash = statement.first.part(awaited.text.len()..awaited.text.len() + 1).range;
        let message =
            format!("chat waits only for `{}`, and sends the rest after a timeout", awaited.text);
        let found = cx.report(&UNESCAPED_SIGN, dash, message);
        found.severity = Severity::Warning;
        found.fix(Safety::Unsafe, "Write `\\-`", [Edit::insert(dash.start(), "\\")]);
    }
}

fn name_length(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_alphabetic).count()
}

fn is_typographic(character: char) -> bool {
    SINGLE_QUOTES.contains(&character) || DOUBLE_QUOTES.contains(&character)
}

/// A letter follows the sign, which is at `at` in the word.
fn report_sign(cx: &mut Context<'_>, word: &Word<'_>, at: usize) {
    let escape = word.part(at..at + 2);
    let sign = &escape.text[..1];
    let message =
        format!("chat takes `{}` for an escape; write `\\{sign}` for the sign itself", escape.text);
    let edit = Edit::insert(escape.range.start(), "\\");
    cx.report(&UNESCAPED_SIGN, escape.range, message).fix(
        Safety::Unsafe,
        format!("Write `\\{sign}`"),
        [edit],
    );
}

fn report_quotes(cx: &mut Context<'_>, word: &Word<'_>) {
    let plain = word.text.replace(SINGLE_QUOTES, "'").replace(DOUBLE_QUOTES, "\"");
    let outer = cx.text[word.range].chars().next().filter(|_| word.is_quoted());
    let found = cx.report(&NON_ASCII_TEXT, word.range, "typographic quotes are taken for text");
    if outer.is_none_or(|quote| !plain.contains(quote)) {
        found.fix(Safety::Unsafe, "Write plain quotes", [Edit::replace(word.content, plain)]);
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Chat;

    use crate::testing::check_rule;

    #[test]
    fn a_makers_sign_is_told_from_a_control_character() {
        let script = r"'' AT^SYSINFO
^SYSINFO: AT&F\N3
OK AT\^HCSQ?;\\N3^M\c
^JOK AT^MATZ
OK ATD\T1
";
        let expected = expect![[r#"
            1: error «^S» chat takes `^S` for an escape; write `\^` for the sign itself
               Unsafe fix: ["'' AT\\^SYSINFO"]
            2: error «^S» chat takes `^S` for an escape; write `\^` for the sign itself
               Unsafe fix: ["\\^SYSINFO: AT&F\\N3"]
            2: error «\N» chat takes `\N` for an escape; write `\\` for the sign itself
               Unsafe fix: ["^SYSINFO: AT&F\\\\N3"]
        "#]];
        check_rule(&super::UNESCAPED_SIGN, Chat, script, expected);
    }

    #[test]
    fn a_quoted_argument_holds_no_control_character() {
        let script = r#"'' AT+CGAUTH=1,1,"corp\ann","up^up"
OK AT+COPS=1,0,"Owl\sNet"^M\c
OK AT+CGDCONT=1,"IP","\T"
"#;
        let expected = expect![[r#"
            1: error «\a» chat takes `\a` for an escape; write `\\` for the sign itself
               Unsafe fix: ["'' AT+CGAUTH=1,1,\"corp\\\\ann\",\"up^up\""]
            1: error «^u» chat takes `^u` for an escape; write `\^` for the sign itself
               Unsafe fix: ["'' AT+CGAUTH=1,1,\"corp\\ann\",\"up\\^up\""]
        "#]];
        check_rule(&super::UNESCAPED_SIGN, Chat, script, expected);
    }

    #[test]
    fn a_commands_quotes_must_be_closed() {
        let script = r#"'' AT+CPIN="1234
OK AT+CPIN="12\c
'' 34"
"#;
        let expected = expect![[r#"
            1: warning «AT+CPIN="1234» a quote in this command is not closed, so the modem answers `ERROR`
        "#]];
        check_rule(&super::MISSPELT_AT_COMMAND, Chat, script, expected);
    }

    #[test]
    fn a_dash_in_a_prompt_is_told_from_a_retry() {
        let script = "\
'User-ID:' ann
ogin:--ogin: ann
OK-ATZ ATE0
";
        let expected = expect![[r#"
            1: warning «-» chat waits only for `User`, and sends the rest after a timeout
               Unsafe fix: ["'User\\-ID:' ann"]
        "#]];
        check_rule(&super::UNESCAPED_SIGN, Chat, script, expected);
    }

    #[test]
    fn only_what_is_sent_to_a_person_or_host_may_have_accents() {
        let script = "\
SAY 'Wählen…'
‘’ AT+CPIN=“1”
Menü Jürgen
";
        let expected = expect![[r#"
            2: error «‘’» typographic quotes are taken for text
               Unsafe fix: ["'' AT+CPIN=“1”"]
            2: error «AT+CPIN=“1”» typographic quotes are taken for text
               Unsafe fix: ["‘’ AT+CPIN=\"1\""]
            3: error «Menü» chat reads seven bits of each byte, so this never comes
        "#]];
        check_rule(&super::NON_ASCII_TEXT, Chat, script, expected);
    }
}
