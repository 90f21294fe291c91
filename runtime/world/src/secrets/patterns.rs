//! Secrets that show by their place: a login in a URL, and some arguments of AT commands.

use std::ops::Range;
use std::sync::LazyLock;

use kruffy_syntax::at::{self, SecretArguments};
use memchr::memmem;

/// The commands that take a secret, by their folded names.
static AT_COMMANDS: LazyLock<Vec<(String, SecretArguments)>> = LazyLock::new(|| {
    let commands = at::commands().iter();
    commands.filter_map(|it| Some((it.name.to_ascii_lowercase(), it.secret?))).collect()
});

/// A quick test that spares most text the search.
pub(super) fn may_be_in(text: &[u8]) -> bool {
    let has_url = text.contains(&b'@') && memmem::find(text, b"://").is_some();
    let has_pin_change = memmem::find(text, b"**0").is_some();
    has_url
        || has_pin_change
        || (text.contains(&b'=') && text.iter().any(|byte| b"+$^#".contains(byte)))
}

/// `text` is folded.
pub(super) fn find(text: &[u8]) -> Vec<Range<usize>> {
    let mut found = in_at_commands(text);
    for scheme_end in memmem::find_iter(text, b"://") {
        let start = scheme_end + "://".len();
        found.extend(login_length(&text[start..]).map(|length| start..start + length));
    }
    found
}

/// `rest` follows the `://` of a URL. People leave blanks and `/` in a password unescaped.
fn login_length(rest: &[u8]) -> Option<usize> {
    let end_at =
        |is_end: fn(&u8) -> bool| &rest[..rest.iter().take_while(|it| !is_end(it)).count()];
    let authority = end_at(|byte| !byte.is_ascii_graphic() || b"\"/".contains(byte));
    if let Some(length) = memchr::memrchr(b'@', authority) {
        return Some(length);
    }
    let after_colon = &authority[memchr::memchr(b':', authority)? + 1..];
    let is_port = after_colon.iter().all(|byte| byte.is_ascii_digit() || b":,;.".contains(byte));
    let line = end_at(|byte| byte.is_ascii_control() || *byte == b'"');
    memchr::memchr(b'@', line).filter(|_| !is_port && !authority.starts_with(b"["))
}

pub(super) fn in_at_commands(text: &[u8]) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    for (name, SecretArguments { after, positions }) in AT_COMMANDS.iter() {
        for start in memmem::find_iter(text, name) {
            let rest = text[start + name.len()..].trim_ascii_start();
            let rest = rest.strip_prefix(b"=").and_then(|it| it.strip_prefix(after.as_bytes()));
            let Some(rest) = rest else { continue };
            let arguments = arguments(text, text.len() - rest.len());
            let secret = positions.iter().filter_map(|number| arguments.get(number - 1));
            found.extend(secret.filter(|it| text[(*it).clone()] != *b"?").cloned());
        }
    }
    // A PIN can also be changed or unblocked by dialling, as in `ATD**04*old*new*new#`.
    for code in ["**04*", "**042*", "**05*", "**052*"] {
        for start in memmem::find_iter(text, code).map(|at| at + code.len()) {
            let length =
                text[start..].iter().take_while(|it| it.is_ascii_digit() || **it == b'*').count();
            found.push(start..start + length);
        }
    }
    found
}

/// The arguments that start at `at`, without their quotes. The last may be unfinished.
fn arguments(text: &[u8], mut at: usize) -> Vec<Range<usize>> {
    const MOST: usize = 8;
    let mut arguments = Vec::new();
    while arguments.len() < MOST {
        at += text[at..].iter().take_while(|&&byte| byte == b' ').count();
        let is_quoted = text.get(at) == Some(&b'"');
        let start = at + usize::from(is_quoted);
        let ends: &[u8] = if is_quoted { b"\"\r\n" } else { b"\"\r\n,; ^`\\" };
        let end = start + text[start..].iter().take_while(|byte| !ends.contains(byte)).count();
        arguments.push(start..end);
        at = end + usize::from(is_quoted);
        if text.get(at) != Some(&b',') {
            break;
        }
        at += 1;
    }
    arguments
}

#[cfg(test)]
mod tests {
    use crate::secrets::Secrets;

    #[test]
    fn only_the_secret_arguments_of_a_command_are_hidden() {
        for (text, shown) in [
            ("at+cpin=4711;+csq", "at+cpin=(hidden);+csq"),
            ("AT+CPIN=?", "AT+CPIN=?"),
            (r#"AT+CPIN = "4711""#, r#"AT+CPIN = "(hidden)""#),
            ("ATD**04*4711*1147*1147#;", "ATD**04*(hidden)#;"),
            (r#"AT+CWJAP="attic","a, b""#, r#"AT+CWJAP="attic","(hidden)""#),
            (r#"AT+CLCK="SC",0,"4711""#, r#"AT+CLCK="SC",0,"(hidden)""#),
            (r#"AT+CGDCONT=1,"IP","web""#, r#"AT+CGDCONT=1,"IP","web""#),
            ("TYPE AT+CPIN=4711^M", "TYPE AT+CPIN=(hidden)^M"),
        ] {
            assert_eq!(Secrets::default().hide(text), shown);
        }
    }

    #[test]
    fn only_the_login_of_a_url_is_hidden() {
        for (text, shown) in [
            ("ftp://ann:a@b@host/x: refused", "ftp://(hidden)@host/x: refused"),
            ("ftp://ann:a/b@host/x", "ftp://(hidden)@host/x"),
            ("ftp://ann:a b@host/x", "ftp://(hidden)@host/x"),
            ("socket://host:23: ask ann@host", "socket://host:23: ask ann@host"),
            ("http://host/@ann", "http://host/@ann"),
        ] {
            assert_eq!(Secrets::default().hide(text), shown);
        }
    }
}
