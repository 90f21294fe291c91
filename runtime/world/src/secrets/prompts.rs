//! Telling whether the far end asks for a secret.

use kruffy_machine::{names_password, names_secret};

use super::is_line_end;
use super::plain::PlainText;

/// A line with one of these reports on a password, and asks for none.
const VERDICTS: [&str; 10] = [
    "incorrect",
    "invalid",
    "wrong",
    "bad ",
    "fail",
    "accepted",
    "correct",
    " ok",
    "changed",
    "expir",
];

/// The prompt may be coloured, may have a line end after it, and may not have arrived whole.
pub(super) fn is_prompt(text: &[u8], more_prompts: &[String]) -> bool {
    let line = last_line(text);
    let is_named = |prompt: &String| {
        let wanted = PlainText::of(prompt.trim().as_bytes()).bytes;
        !wanted.is_empty() && line.contains(&*String::from_utf8_lossy(&wanted))
    };
    if more_prompts.iter().any(is_named) {
        return true;
    }
    // A modem's `+CPIN: SIM PIN` is answered with a command, and so is the echo of one.
    if line.strip_prefix("at").unwrap_or(&line).starts_with(['+', '^', '$']) && !line.contains("+ ")
    {
        return false;
    }
    let sentence = last_sentence(&line);
    if ends_in_sign(sentence.as_bytes()) {
        return names_secret(sentence, &[]);
    }
    let last_word = sentence.rsplit(' ').next().unwrap_or_default();
    let is_verdict = VERDICTS.iter().any(|word| sentence.contains(word));
    !is_verdict && (names_password(sentence, &[]) || names_secret(last_word, &[]))
}

/// Whether text ends as a prompt does, in one of the signs that ask for input.
pub(super) fn ends_in_sign(text: &[u8]) -> bool {
    last_line(text).ends_with([':', '?', '>', '=', ']'])
}

/// Folded, and with no blanks or control characters at its ends.
fn last_line(text: &[u8]) -> String {
    let plain = PlainText::of(text).bytes;
    let end = plain.iter().rposition(u8::is_ascii_graphic).map_or(0, |last| last + 1);
    let line = plain[..end].rsplit(|&byte| is_line_end(byte)).next().unwrap_or_default();
    String::from_utf8_lossy(line).into_owned()
}

/// A full stop inside brackets, as in "(min. 8 letters)", ends no sentence.
fn last_sentence(line: &str) -> &str {
    let before_brackets = &line[..line.rfind('(').unwrap_or(line.len())];
    match before_brackets.rfind(". ") {
        Some(stop) if line[stop..].contains(char::is_alphabetic) => &line[stop + 2..],
        _ => line,
    }
}

#[cfg(test)]
mod tests {
    use super::is_prompt;

    #[test]
    fn these_ask_for_a_secret() {
        for text in [
            "Password: ",
            "\x1B[1mPass\x1B[33mword\x1B[0m: \x1B[0m",
            "Passw",
            "Enter password:\r\n",
            "331 Password required for ann.\r\n",
            "Wrong password. Password (min. 8 letters)> ",
            "Password....: ",
            "SIM PIN",
            "Passwort:",
        ] {
            assert!(is_prompt(text.as_bytes(), &[]), "{text:?}");
        }
    }

    #[test]
    fn these_do_not() {
        for text in [
            "",
            "Password:\r\nName: ",
            "Guests need no password. Name: ",
            "Password accepted\r\n",
            "+CPIN: READY\r\n",
            "+CPIN: SIM PIN",
            "AT+SAPBR=3,1,\"PWD\",\"x\"\r",
            "Shopping list:",
            "Secretary name:",
        ] {
            assert!(!is_prompt(text.as_bytes(), &[]), "{text:?}");
        }
    }

    #[test]
    fn the_user_can_name_more() {
        assert!(is_prompt(b"Your ACCESS CODE, please", &["access code".into()]));
    }
}
