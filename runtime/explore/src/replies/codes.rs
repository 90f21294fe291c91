//! Recognising AT commands and result codes in the traffic.

use kruffy_syntax::at::{self, Action, ResultCode};

pub(crate) fn is_command(line: &[u8]) -> bool {
    matches!(line.trim_ascii_start(), [b'A', b'T', ..] | [b'a', b't', ..])
}

/// The commands of a line. There are none if it does not start with `AT`.
pub(super) fn commands(line: &[u8]) -> impl Iterator<Item = at::Item> {
    at::parse(if is_command(line) { &line.trim_ascii_start()[2..] } else { &[] })
}

/// Whether a line makes or answers a call.
pub(crate) fn begins_call(line: &[u8]) -> bool {
    commands(line).any(|item| matches!(item.name.as_str(), "D" | "A" | "+CGDATA"))
}

/// Whether a line is the escape code, or a command that ends a call.
pub(crate) fn hangs_up(line: &[u8]) -> bool {
    line == at::ESCAPE_CODE || commands(line).any(|item| item.name == "H")
}

/// The start of a command line, short of any argument or number, which may be a secret.
pub(crate) fn command_name(line: &[u8]) -> Option<String> {
    let line = is_command(line).then(|| line.trim_ascii())?;
    let dial = commands(line).find(|item| matches!(item.action, Ok(Action::Dial(_))));
    let name = &line[..dial.map_or(line.len(), |item| "ATD".len() + item.range.start)];
    let is_plain = |byte: &&u8| !b"=\"".contains(byte) && (b' '..=b'~').contains(byte);
    Some(name.iter().take_while(is_plain).map(|&byte| char::from(byte)).collect())
}

pub(crate) fn result_code(line: &[u8], is_numeric: bool) -> Option<ResultCode> {
    if is_numeric {
        return ResultCode::from_number(str::from_utf8(line).ok()?.parse().ok()?);
    }
    ResultCode::ALL.into_iter().find(|&code| match line.strip_prefix(code.text().as_bytes()) {
        Some([]) => true,
        Some([b' ', ..]) => code == ResultCode::Connect,
        _ => false,
    })
}

/// As a word, or as a number after `ATV0`.
pub(crate) fn result_code_in_any_form(line: &[u8]) -> Option<ResultCode> {
    result_code(line, line.iter().all(u8::is_ascii_digit))
}

/// Whether a line says that a command or a call has failed.
pub(crate) fn is_failure(line: &[u8]) -> bool {
    match result_code(line, false) {
        Some(code) => !matches!(code, ResultCode::Ok | ResultCode::Connect | ResultCode::Ring),
        None => line.starts_with(b"+CME ERROR"),
    }
}

#[test]
fn a_commands_name_holds_no_argument() {
    let name = |line: &str| command_name(line.as_bytes());
    assert_eq!(name("ATM0 DT 555,,4711").as_deref(), Some("ATM0 D"));
    assert_eq!(name("at+cpin=4711").as_deref(), Some("at+cpin"));
    assert_eq!(name("guest"), None);
}
