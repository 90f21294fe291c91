//! Any bytes as text that can be shown, edited and read back.

use kruffy_syntax::visible;

/// The text to put between double quotes.
pub(crate) fn escaped(bytes: &[u8]) -> String {
    let mut guarded = Vec::with_capacity(bytes.len());
    for &byte in bytes {
        if matches!(byte, b'\\' | b'"') {
            guarded.push(b'\\');
        }
        guarded.push(byte);
    }
    visible::bytes(&guarded)
}

/// The bytes of one text in double quotes. `None` for anything else, such as two of them.
pub(crate) fn unquoted(text: &str) -> Option<Vec<u8>> {
    let inside = text.strip_prefix('"')?.strip_suffix('"')?;
    let has_bare_quote = inside.replace(r"\\", "").replace(r#"\""#, "").contains('"');
    (!has_bare_quote).then(|| unescaped(inside))
}

/// A backslash that starts no escape stays.
pub(crate) fn unescaped(mut text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some((before, after)) = text.split_once('\\') {
        let (meant, length) = escape(after).unwrap_or((vec![b'\\'], 0));
        bytes.extend(before.bytes().chain(meant));
        text = &after[length..];
    }
    [&bytes, text.as_bytes()].concat()
}

/// Reads the escape that follows a backslash. Gives its bytes, and its length in `text`.
fn escape(text: &str) -> Option<(Vec<u8>, usize)> {
    Some(match text.bytes().next()? {
        b'r' => (vec![b'\r'], 1),
        b'n' => (vec![b'\n'], 1),
        b't' => (vec![b'\t'], 1),
        sign @ (b'\\' | b'"') => (vec![sign], 1),
        b'x' => (vec![u8::from_str_radix(text.get(1..3)?, 16).ok()?], 3),
        _ => {
            let (digits, _) = text.strip_prefix("u{")?.split_once('}')?;
            let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
            (character.to_string().into_bytes(), digits.len() + 3)
        }
    })
}

#[test]
fn what_is_shown_reads_back() {
    let bytes = [&Vec::from_iter(0..=255)[..], "\\n \\\" é\u{9B}\\".as_bytes()].concat();
    assert_eq!(unquoted(&format!("\"{}\"", escaped(&bytes))), Some(bytes));
    assert_eq!(unquoted(r#""a" % "b""#), None);
    assert_eq!(unescaped(r"C:\dir\x4"), br"C:\dir\x4");
}
