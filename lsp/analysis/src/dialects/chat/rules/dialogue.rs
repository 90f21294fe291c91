//! What a script sends, and when.

use std::time::Duration;

use kruffy_syntax::at::ESCAPE_CODE;
use kruffy_syntax::chat::{Keyword, Step, file_named, seconds};

use super::reading::Statement;
use super::words::Word;
use crate::rules::general::{PASSWORD_IN_SCRIPT, UNFINISHED_MODEM_COMMAND, report_misspellings};
use crate::rules::{Context, rule};
use crate::{Edit, Safety};

rule! {
    /// Finds a speed or an AT command that is sent after `CONNECT`. The modem is online by then, so
    /// the text goes to the far end, ahead of PPP.
    ///
    /// Fix: It leaves out the speed. It is unsafe, as it changes what is sent.
    ///
    /// ```chat bad
    /// '' ATD*99#
    /// CONNECT 115200 ''
    /// ```
    ///
    /// ```chat good
    /// '' ATD*99#
    /// CONNECT ''
    /// ```
    TEXT_AFTER_CONNECT = "text-after-connect", Warning, [Chat]
}

rule! {
    /// Finds `+++` without a second of silence on each side, which a modem takes for data. The
    /// carriage return that chat adds to a reply breaks the silence too.
    ///
    /// Fix: It adds `\d` on each side and `\c`. It is unsafe, as it changes what is sent, and when.
    ///
    /// ```chat bad
    /// '' +++
    /// OK ATH
    /// ```
    ///
    /// ```chat good
    /// '' \d+++\c
    /// OK ATH
    /// ```
    NO_GUARD_TIME = "no-guard-time", Warning, [Chat]
}

rule! {
    /// Finds a reply whose delays take longer than the `TIMEOUT` before it. The limit holds for
    /// sending too, and chat then ends with status 1.
    ///
    /// ```chat bad
    /// TIMEOUT 2
    /// '' \d\dATZ
    /// ```
    ///
    /// ```chat good
    /// TIMEOUT 3
    /// '' \d\dATZ
    /// ```
    SLOW_REPLY = "slow-reply", Error, [Chat]
}

const GUARD_TIME: Duration = Duration::from_secs(1);

/// Reports a `CONNECT` whose speed is taken for its reply. Gives the number of words that the
/// statement has, of those that `words` start with.
pub(super) fn speed_after_connect(
    cx: &mut Context<'_>,
    statement: &mut Statement<'_>,
    words: &[Word<'_>],
) -> Option<usize> {
    let [connect, speed, rest @ ..] = words else { return None };
    let is_speed =
        !speed.is_quoted() && speed.text.parse::<u32>().is_ok_and(|it| it >= 300 && it % 100 == 0);
    if connect.text != "CONNECT" || !is_speed || speed.starts_line {
        return None;
    }
    let has_reply = rest.first().is_some_and(|next| !next.starts_line);
    let edit = match has_reply {
        true => Edit::delete(speed.range.cover_offset(connect.range.end())),
        false => Edit::replace(speed.range, "''"),
    };
    let message = format!("chat does not wait for `{}`, but sends it into the link", speed.text);
    cx.report(&TEXT_AFTER_CONNECT, speed.range, message).fix(
        Safety::Unsafe,
        "Leave out the speed",
        [edit],
    );
    statement.second = None;
    Some(2 + usize::from(has_reply))
}

pub(super) fn check(cx: &mut Context<'_>, statements: &[Statement<'_>]) {
    let mut timeout = None;
    for statement in statements {
        if let Some(operand) = statement.operand_of(&[Keyword::Timeout]) {
            timeout = seconds(&operand.awaited());
        }
        for word in statement.retries().chain(statement.reply()) {
            check_sent_word(cx, &word, timeout);
        }
    }
    let pairs: Vec<_> = statements.iter().filter(|it| it.keyword.is_none()).collect();
    let mut is_online = false;
    for (index, pair) in pairs.iter().enumerate() {
        let previous = index.checked_sub(1).map(|it| pairs[it]);
        let next = pairs.get(index + 1).copied();
        for retry in pair.retries() {
            check_guard_time(cx, &retry, false, false);
        }
        if let Some(awaited) = pair.waits().last().filter(|it| !it.text.is_empty()) {
            is_online = awaited.awaited().trim_ascii_start().starts_with(b"CONNECT");
        }
        let Some(reply) = pair.reply() else { continue };
        let follows_bytes =
            waits_for_nothing(pair) && previous.is_some_and(|it| !is_silent(it, true));
        let precedes_bytes = next.is_some_and(|it| waits_for_nothing(it) && !is_silent(it, false));
        check_guard_time(cx, &reply, follows_bytes, precedes_bytes);
        check_password(cx, pair, &reply);
        is_online &= !reply.text.contains('+') || reply.is_at_command();
        if !reply.is_at_command() {
            continue;
        }
        if std::mem::take(&mut is_online) {
            cx.report(
                &TEXT_AFTER_CONNECT,
                reply.range,
                "the modem is online, so this goes into the link",
            );
        } else if !reply.reply().bytes().contains(&b'\r')
            && next.is_some_and(|it| it.first.text == "OK")
        {
            cx.report(
                &UNFINISHED_MODEM_COMMAND,
                reply.range,
                "the modem waits for a CR before it obeys this",
            );
        }
    }
}

fn check_sent_word(cx: &mut Context<'_>, word: &Word<'_>, timeout: Option<Duration>) {
    if file_named(word.text.as_bytes()).is_some() {
        return;
    }
    let reply = word.reply();
    if let (Some(limit), (_, false)) = (timeout, reply.within(timeout)) {
        let message =
            format!("this takes longer to send than the timeout of {} s", limit.as_secs());
        cx.report(&SLOW_REPLY, word.range, message);
    }
    // What follows a variable or an option is not known, and a swallowed sign has its own rule.
    let bytes = reply.bytes();
    let is_known = reply.missing_option.is_none() && !word.text.contains('$');
    let has_control = bytes.iter().any(|&byte| byte.is_ascii_control() && byte != b'\r');
    let known = if is_known { &bytes[..] } else { up_to_arguments(&bytes) };
    if let (Ok(text), false) = (str::from_utf8(known), has_control) {
        report_misspellings(cx, text, word.range);
    }
}

fn up_to_arguments(command: &[u8]) -> &[u8] {
    let end = command.iter().position(|&byte| byte == b'=').map_or(0, |at| at + 1);
    &command[..end]
}

fn waits_for_nothing(pair: &Statement<'_>) -> bool {
    pair.first.text.is_empty()
}

/// Whether a pair's reply has a guard time at its end, or else at its start.
fn is_silent(pair: &Statement<'_>, at_end: bool) -> bool {
    let Some(reply) = pair.reply() else { return true };
    let steps = reply.reply().steps;
    let (silence, has_bytes) =
        if at_end { silence(steps.iter().rev()) } else { silence(steps.iter()) };
    silence >= GUARD_TIME || !has_bytes
}

/// How long the steps wait before any bytes, and whether there are any.
fn silence<'a>(steps: impl Iterator<Item = &'a Step>) -> (Duration, bool) {
    let mut silence = Duration::ZERO;
    for step in steps {
        match step {
            Step::Bytes(_) => return (silence, true),
            Step::Wait(time) => silence += *time,
            Step::Break => {}
        }
    }
    (silence, false)
}

/// The flags say whether other replies send bytes right before and right after this one.
fn check_guard_time(
    cx: &mut Context<'_>,
    word: &Word<'_>,
    follows_bytes: bool,
    precedes_bytes: bool,
) {
    let steps = word.reply().steps;
    let is_escape = |bytes: &[u8]| {
        bytes.starts_with(ESCAPE_CODE) || bytes.trim_ascii_end().ends_with(ESCAPE_CODE)
    };
    let found = steps.iter().enumerate().find_map(|(index, step)| match step {
        Step::Bytes(bytes) if is_escape(bytes) => Some((index, bytes)),
        _ => None,
    });
    let Some((index, bytes)) = found else { return };
    let is_broken =
        |(silence, has_bytes), neighbour: bool| silence < GUARD_TIME && (has_bytes || neighbour);
    let message = if bytes.starts_with(b"+++\r") {
        "a carriage return follows `+++` at once, so the modem takes it for data"
    } else if !bytes.ends_with(ESCAPE_CODE)
        || is_broken(silence(steps[index + 1..].iter()), precedes_bytes)
    {
        "`+++` needs a second of silence after it"
    } else if bytes != ESCAPE_CODE || is_broken(silence(steps[..index].iter().rev()), follows_bytes)
    {
        "`+++` needs a second of silence before it"
    } else {
        return;
    };
    let found = cx.report(&NO_GUARD_TIME, word.range, message);
    if matches!(word.text, "+++" | "+++\\c") {
        found.fix(
            Safety::Unsafe,
            "Add the guard times",
            [Edit::replace(word.content, r"\d+++\d\c")],
        );
    }
}

fn check_password(cx: &mut Context<'_>, pair: &Statement<'_>, reply: &Word<'_>) {
    let is_prompt = |word: Word<'_>| {
        let prompt = word.text.to_lowercase();
        prompt.contains("word:") || prompt.ends_with("ssword")
    };
    let sent = reply.reply();
    let is_substituted =
        sent.missing_option.is_some() || reply.text.contains('$') || reply.text.starts_with('@');
    if pair.waits().any(is_prompt) && !is_substituted && !sent.bytes().trim_ascii().is_empty() {
        cx.report(&PASSWORD_IN_SCRIPT, reply.range, "this looks like a password");
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Chat;

    use crate::rules::named;
    use crate::testing::check_rule;

    #[test]
    fn a_speed_or_a_command_after_connect_is_found() {
        let script = r"CONNECT 115200 ''
CONNECT 9600
CONNECT ''
'' AT+CSQ
CONNECT ppp
'' \d+++\d\c
'' ATH
";
        let expected = expect![[r#"
            1: warning «115200» chat does not wait for `115200`, but sends it into the link
               Unsafe fix: ["CONNECT ''"]
            2: warning «9600» chat does not wait for `9600`, but sends it into the link
               Unsafe fix: ["CONNECT ''"]
            4: warning «AT+CSQ» the modem is online, so this goes into the link
        "#]];
        check_rule(&super::TEXT_AFTER_CONNECT, Chat, script, expected);
    }

    #[test]
    fn the_escape_needs_silence_on_both_sides() {
        let script = r"'' +++
OK \d+++ATH
'' +++\c
OK-+++\c-OK \d+++\dATH
";
        let expected = expect![[r#"
            1: warning «+++» a carriage return follows `+++` at once, so the modem takes it for data
               Unsafe fix: ["'' \\d+++\\d\\c"]
            2: warning «\d+++ATH» `+++` needs a second of silence after it
            3: warning «+++\c» `+++` needs a second of silence before it
               Unsafe fix: ["'' \\d+++\\d\\c"]
        "#]];
        check_rule(&super::NO_GUARD_TIME, Chat, script, expected);
    }

    #[test]
    fn a_delay_counts_only_before_a_byte() {
        let script = r"'' \d\dAT
TIMEOUT 1
'' AT\r\d\c
'' \dAT
";
        let expected = expect![[r#"
            4: error «\dAT» this takes longer to send than the timeout of 1 s
        "#]];
        check_rule(&super::SLOW_REPLY, Chat, script, expected);
    }

    #[test]
    fn only_what_is_sent_is_a_misspelt_command() {
        let script = r#"AT+CRGE? x
OK-AT+CFUM=1-OK 'AT+CGDCNT=1,"IP","\T"'
"#;
        let expected = expect![[r#"
            2: warning «+CFUM» `+CFUM` is no known AT command; did you mean `+CFUN`?
               Unsafe fix: ["OK-AT+CFUN=1-OK 'AT+CGDCNT=1,\"IP\",\"\\T\"'"]
            2: warning «+CGDCNT» `+CGDCNT` is no known AT command; did you mean `+CGDCONT`?
               Unsafe fix: ["OK-AT+CFUM=1-OK 'AT+CGDCONT=1,\"IP\",\"\\T\"'"]
        "#]];
        check_rule(named("misspelt-at-command").unwrap(), Chat, script, expected);
    }

    #[test]
    fn a_password_from_elsewhere_is_not_in_the_script() {
        let script = r"ssword: \qtulip
ssword: \q\U
ssword: @secret
";
        let expected = expect![[r#"
            1: hint «\qtulip» this looks like a password
        "#]];
        check_rule(&super::PASSWORD_IN_SCRIPT, Chat, script, expected);
    }

    #[test]
    fn a_command_needs_its_cr_before_ok_can_come() {
        let script = r"'' ATD\c
'' 555
OK ATZ\c
OK
";
        let expected = expect![[r#"
            3: warning «ATZ\c» the modem waits for a CR before it obeys this
        "#]];
        check_rule(&super::UNFINISHED_MODEM_COMMAND, Chat, script, expected);
    }
}
