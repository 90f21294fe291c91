//! Making text from a script or a line safe to show: no character of it may drive a terminal.

use std::borrow::Cow;
use std::fmt::Write;

/// `text` with each control character written as an escape, such as `\r` or `\x1B`.
pub fn text(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    text.chars().for_each(|character| push(&mut shown, character));
    Cow::Owned(shown)
}

/// Like [`text`], with `\xNN` for each byte that is not UTF-8.
pub fn bytes(bytes: &[u8]) -> String {
    let mut shown = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        shown.push_str(&text(chunk.valid()));
        for byte in chunk.invalid() {
            let _ = write!(shown, "\\x{byte:02X}");
        }
    }
    shown
}

/// At most the first `limit` characters of `text`, with `…` where it was cut.
pub fn shortened(text: &str, limit: usize) -> Cow<'_, str> {
    match text.char_indices().nth(limit) {
        Some((end, _)) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}

/// Control characters, and the marks that reverse the direction of writing.
pub fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn push(shown: &mut String, character: char) {
    let _ = match character {
        '\r' => shown.write_str("\\r"),
        '\n' => shown.write_str("\\n"),
        '\t' => shown.write_str("\\t"),
        _ if !is_unsafe(character) => shown.write_char(character),
        _ if character.is_ascii() => write!(shown, "\\x{:02X}", u32::from(character)),
        _ => write!(shown, "\\u{{{:X}}}", u32::from(character)),
    };
}

#[cfg(test)]
mod tests {
    #[test]
    fn control_characters_and_stray_bytes_become_escapes() {
        assert_eq!(super::text("é\r\x1b[2J\u{9b}"), "é\\r\\x1B[2J\\u{9B}");
        assert_eq!(super::bytes(b"ok\xff\n"), "ok\\xFF\\n");
        assert_eq!(super::shortened("héllo", 2), "hé…");
    }
}
