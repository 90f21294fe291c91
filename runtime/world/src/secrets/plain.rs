//! Text without what could disguise a secret: case, parity bits, escapes, and what a terminal is
//! sent to colour, pad or overwrite it.

use std::ops::Range;

const BACKSPACE: u8 = 0x08;
const ESCAPE: u8 = 0x1B;

#[derive(Default)]
pub(super) struct PlainText {
    pub(super) bytes: Vec<u8>,
    /// Where each byte stands in the original.
    places: Vec<Range<usize>>,
}

pub(super) fn fold(byte: u8) -> u8 {
    (byte & 0x7F).to_ascii_lowercase()
}

impl PlainText {
    /// A backslash may be part of a secret, or start an escape in a message. Both are tried.
    pub(super) fn readings(text: &[u8]) -> Vec<Self> {
        let mut readings = vec![Self::of(text)];
        if text.contains(&b'\\') {
            readings.push(Self::read(text, true));
        }
        readings
    }

    pub(super) fn of(text: &[u8]) -> Self {
        Self::read(text, false)
    }

    pub(super) fn original(&self, range: Range<usize>) -> Range<usize> {
        if range.is_empty() {
            return 0..0;
        }
        self.places[range.start].start..self.places[range.end - 1].end
    }

    fn read(text: &[u8], has_escapes: bool) -> Self {
        let mut plain = Self::default();
        let mut ansi = Ansi::Outside;
        let mut at = 0;
        while at < text.len() {
            let escape = if has_escapes { unescape(&text[at..]) } else { None };
            let (byte, length) = escape.unwrap_or((text[at], 1));
            if ansi.is_text(byte) {
                plain.bytes.push(fold(byte));
                plain.places.push(at..at + length);
            }
            at += length;
        }
        plain
    }
}

/// How far into a terminal's control sequence the text is.
enum Ansi {
    Outside,
    AfterEscape,
    InSequence,
    /// The next character overwrites one that has been seen already.
    AfterBackspace,
}

impl Ansi {
    fn is_text(&mut self, byte: u8) -> bool {
        let (next, is_text) = match (&self, byte) {
            (_, 0) => return false,
            (_, ESCAPE) => (Self::AfterEscape, false),
            (_, BACKSPACE) => (Self::AfterBackspace, false),
            (Self::AfterBackspace, b' '..=b'~') => (Self::Outside, false),
            (Self::AfterEscape, b'[') => (Self::InSequence, false),
            (Self::InSequence, b'0'..=b'?') => (Self::InSequence, false),
            (Self::InSequence, b'@'..=b'~') => (Self::Outside, false),
            _ => (Self::Outside, true),
        };
        *self = next;
        is_text
    }
}

/// The byte that an escape at the start of `text` stands for, and the escape's length.
fn unescape(text: &[u8]) -> Option<(u8, usize)> {
    match text.strip_prefix(b"\\")? {
        [b'r', ..] => Some((b'\r', 2)),
        [b'n', ..] => Some((b'\n', 2)),
        [b't', ..] => Some((b'\t', 2)),
        [sign @ (b'\\' | b'"'), ..] => Some((*sign, 2)),
        [b'x', high, low, ..] => {
            let byte = u8::from_str_radix(str::from_utf8(&[*high, *low]).ok()?, 16).ok()?;
            Some((byte, 4))
        }
        _ => None,
    }
}
