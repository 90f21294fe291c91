//! Why what came is not what a wait was for.

use kruffy_syntax::at::ResultCode;

const ESCAPE: u8 = 0x1B;

/// The way in which `wanted` nearly came.
pub(super) fn near_miss(came: &[u8], wanted: &[u8]) -> Option<String> {
    let reason = if holds(came, wanted) {
        "the text came, but in another case"
    } else if holds(&came.iter().map(|byte| byte & 0x7F).collect::<Vec<_>>(), wanted) {
        "the text came with the top bit set, so the parity is probably wrong: try 7E1"
    } else if holds(&without_blanks(came), &without_blanks(wanted)) {
        "the text came, but its spaces or its CR and LF differ"
    } else if holds(&without_ansi_codes(came), wanted) {
        "the text came, and would match without the ANSI codes in it"
    } else if is_cut_by_a_line(came, wanted) {
        "the text came, but another line cut into it"
    } else {
        return numeric_result(came, wanted);
    };
    Some(reason.to_owned())
}

/// What is wrong with all that came, whatever was awaited.
pub(super) fn garbled(came: &[u8]) -> Option<&'static str> {
    let text = without_ansi_codes(came);
    let strange =
        text.iter().filter(|it| !it.is_ascii_graphic() && !it.is_ascii_whitespace()).count();
    let is_bare_command =
        came.get(..2).is_some_and(|it| it.eq_ignore_ascii_case(b"AT")) && !came.contains(&b'\r');
    if !came.is_empty() && came.iter().all(|&byte| byte == 0) {
        Some("only NULs came, as from a break, a device with no power, or a far slower baud rate")
    } else if text.len() >= 4 && strange * 2 > text.len() {
        Some("that looks like the wrong baud rate")
    } else {
        is_bare_command.then_some("the modem only echoed the command, which lacks its CR")
    }
}

fn holds(came: &[u8], wanted: &[u8]) -> bool {
    !wanted.is_empty() && came.windows(wanted.len()).any(|it| it.eq_ignore_ascii_case(wanted))
}

fn without_blanks(text: &[u8]) -> Vec<u8> {
    text.iter().copied().filter(|it| !it.is_ascii_whitespace()).collect()
}

fn without_ansi_codes(mut text: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(text.len());
    while let [byte, rest @ ..] = text {
        let length = if *byte == ESCAPE { sequence_length(rest) } else { None };
        plain.extend(length.is_none().then_some(*byte));
        text = &rest[length.unwrap_or(0)..];
    }
    plain
}

/// The length of the control sequence of ECMA-48 that follows an escape character.
fn sequence_length(text: &[u8]) -> Option<usize> {
    let (opener, first_final) = if text.starts_with(b"[") { (1, b'@') } else { (0, b'0') };
    let middle = text[opener..].iter().take_while(|it| (b' '..first_final).contains(it)).count();
    let last = text.get(opener + middle)?;
    (first_final..=b'~').contains(last).then_some(opener + middle + 1)
}

/// Whether a line starts with the end of `wanted`, and its start is one line of other text away.
fn is_cut_by_a_line(came: &[u8], wanted: &[u8]) -> bool {
    let wanted = wanted.trim_ascii();
    let lines: Vec<&[u8]> =
        came.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty()).collect();
    (1..lines.len()).any(|index| {
        (1..wanted.len()).any(|cut| {
            let (start, end) = wanted.split_at(cut);
            let is_resumed = lines[index].starts_with(end);
            // A modem's unsolicited code has a line to itself. A kernel's message does not.
            let is_own_line = || index >= 2 && ends_with_word(lines[index - 2], start);
            let is_appended =
                || start.len() >= 2 && end.len() >= 2 && is_cut_short(lines[index - 1], start);
            is_resumed && (is_own_line() || is_appended())
        })
    })
}

fn ends_with_word(line: &[u8], start: &[u8]) -> bool {
    let before = line.strip_suffix(start);
    // One letter at the end of a longer word is there by chance.
    before.is_some_and(|it| start.len() > 1 || !it.last().is_some_and(u8::is_ascii_alphanumeric))
}

/// Whether `line` holds `start`, with a message that begins with a sign right behind it.
fn is_cut_short(line: &[u8], start: &[u8]) -> bool {
    memchr::memmem::find_iter(line, start)
        .any(|at| line.get(at + start.len()).is_some_and(|next| b"[<%*+^".contains(next)))
}

/// After `ATV0` a result is a number and a CR, with no LF.
fn numeric_result(came: &[u8], wanted: &[u8]) -> Option<String> {
    let wanted = wanted.trim_ascii();
    let is_awaited = |code: &ResultCode| {
        let word = code.text().as_bytes();
        holds(wanted, word) || (wanted.len() >= 4 && holds(word, wanted))
    };
    ResultCode::ALL.into_iter().find(is_awaited)?;
    let pieces: Vec<&[u8]> = came.split(|&byte| byte == b'\r').collect();
    let (number, code) = pieces.windows(2).rev().find_map(|pair| {
        let text = str::from_utf8(pair[0].trim_ascii_start()).ok()?;
        let number: u8 = text.parse().ok().filter(|_| !pair[1].starts_with(b"\n"))?;
        // `CONNECT` has more numbers than these, which differ from maker to maker.
        Some((number, ResultCode::from_number(number)?)).filter(|_| text == number.to_string())
    })?;
    Some(format!(
        "the modem's result codes are numeric, and {number} means {}: `ATV1` asks for words",
        code.text()
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_near_miss_is_named() {
        let cases: [(&[u8], &str, &str); 9] = [
            (b"Ok\r", "OK\r", "another case"),
            (b"\xCFK\x8D", "OK\r", "parity"),
            (b"OK\n", "OK\r", "CR and LF"),
            (b"\x1B[1;32mlogin\x1B(B\x1B[m:", "login:", "ANSI codes"),
            (b"\r\nO\r\n+CREG: 1\r\nK\r\n", "OK", "another line cut into it"),
            (b"box log[  4.2] eth0: up\r\nin: ", "login:", "another line cut into it"),
            (b"ATZ\r0\r", "OK", "numeric, and 0 means OK"),
            (b"+CSQ: 9,99\r\n4\r", "OK", "numeric, and 4 means ERROR"),
            (b"10\rWelcome", "CONNECT 2400", "numeric, and 10 means CONNECT"),
        ];
        for (came, wanted, reason) in cases {
            let found = near_miss(came, wanted.as_bytes()).unwrap_or_default();
            assert!(found.contains(reason), "{}: {found}", came.escape_ascii());
        }
    }

    #[test]
    fn a_likeness_by_chance_is_no_near_miss() {
        let cases: [(&[u8], &str); 5] = [
            (b"HELLO\r\nand\r\nKIND regards", "OK"),
            (b"logs are kept\r\nin: /var", "login:"),
            (b"\r\n0\r\n", "OK"),
            (b"4\r", "name:"),
            (b"\x1B[", "OK"),
        ];
        for (came, wanted) in cases {
            assert_eq!(near_miss(came, wanted.as_bytes()), None, "{}", came.escape_ascii());
        }
    }

    #[test]
    fn each_kind_of_garbage_is_named() {
        let cases: [(&[u8], &str); 3] =
            [(b"\0\0\0\0\0", "only NULs"), (b"\xF8\x80\0\xFE", "wrong baud"), (b"ATZ", "its CR")];
        for (came, reason) in cases {
            assert!(garbled(came).is_some_and(|it| it.contains(reason)), "{reason}");
        }
    }
}
