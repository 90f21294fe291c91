//! Secrets that show by their place: a login in a URL, and some arguments of AT commands.

use std::ops::Range;

use memchr::memmem;

/// Each command with its secret arguments, counted from 1. Where makers disagree on the order of
/// name and password, both are listed.
const AT_COMMANDS: &[(&str, &[usize])] = &[
    // The SIM and its locks, from 3GPP TS 27.007.
    ("+cpin=", &[1, 2]),
    ("+cpin2=", &[1, 2]),
    ("+clck=", &[3]),
    ("+cpwd=", &[2, 3]),
    ("+cacm=", &[1]),
    // The login of an access point.
    ("+cgauth=", &[3, 4]),
    ("$qcpdpp=", &[3, 4]),
    ("^sgauth=", &[3, 4]),
    ("+uauthreq=", &[3, 4]),
    ("^authdata=", &[4, 5]),
    ("^ndisdup=", &[5]),
    ("+qicsgp=", &[4, 5]),
    ("+cipcsgp=", &[4]),
    ("+cncfg=", &[5]),
    ("+cstt=", &[3]),
    ("#sgact=", &[4]),
    ("#passw=", &[1]),
    ("+upsd=0,3,", &[1]),
    ("+sapbr=3,1,\"pwd\",", &[1]),
    // Wi-Fi, and the servers behind it.
    ("+cwjap=", &[2]),
    ("+cwjap_cur=", &[2]),
    ("+cwjap_def=", &[2]),
    ("+cwsap=", &[2]),
    ("+cwsap_cur=", &[2]),
    ("+cwsap_def=", &[2]),
    ("+mqttusercfg=", &[5]),
    ("+ftppw=", &[1]),
];

/// A quick test that spares most text the search.
pub(super) fn may_be_in(text: &[u8]) -> bool {
    let has_url = text.contains(&b'@') && memmem::find(text, b"://").is_some();
    has_url || (text.contains(&b'=') && text.iter().any(|byte| b"+$^#".contains(byte)))
}

/// `text` is folded.
pub(super) fn find(text: &[u8]) -> Vec<Range<usize>> {
    let mut found = in_at_commands(text);
    for scheme_end in memmem::find_iter(text, b"://") {
        let start = scheme_end + "://".len();
        let rest = text[start..].iter().take_while(|it| it.is_ascii_graphic() && **it != b'"');
        let url = &text[start..start + rest.count()];
        // People leave a `/` in a password unescaped, so a login may run past the first one.
        let host_end = memchr::memchr(b'/', url).unwrap_or(url.len());
        let has_password = url[..host_end].contains(&b':');
        let login_end = memchr::memrchr(b'@', &url[..host_end])
            .or_else(|| memchr::memchr(b'@', url).filter(|_| has_password));
        found.extend(login_end.map(|end| start..start + end));
    }
    found
}

pub(super) fn in_at_commands(text: &[u8]) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    for (command, secret_numbers) in AT_COMMANDS {
        for start in memmem::find_iter(text, command) {
            let arguments = arguments(text, start + command.len());
            let secret = secret_numbers.iter().filter_map(|number| arguments.get(number - 1));
            found.extend(secret.filter(|it| text[(*it).clone()] != *b"?").cloned());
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
    use crate::Secrets;

    #[test]
    fn only_the_secret_arguments_of_a_command_are_hidden() {
        for (text, shown) in [
            ("at+cpin=4711;+csq", "at+cpin=(hidden);+csq"),
            ("AT+CPIN=?", "AT+CPIN=?"),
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
            ("http://host/@ann", "http://host/@ann"),
        ] {
            assert_eq!(Secrets::default().hide(text), shown);
        }
    }
}
