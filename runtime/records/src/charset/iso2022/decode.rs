//! From bytes to letters.

use std::ops::Range;

use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{CONTROLS, Code, State};
use crate::charset::sets::ASCII;
use crate::charset::{ESCAPE, east_asian, kept};
use crate::iso2709::SUBFIELD;
use crate::record::MARK;

/// No letter has more. The limit keeps a field that is all marks from taking quadratic time.
const MAX_MARKS: usize = 8;

/// A letter with its marks, the start of a subfield with its code, or a kept byte.
pub(super) struct Letter {
    /// Composed.
    pub(super) text: SmolStr,
    /// The escape sequences that stand before it.
    pub(super) escapes: Range<usize>,
    pub(super) bytes: Range<usize>,
    pub(super) before_escapes: State,
    pub(super) before: State,
    pub(super) after: State,
}

#[derive(Clone)]
pub(super) struct Letters<'a> {
    code: Code,
    bytes: &'a [u8],
    at: usize,
    state: State,
    /// The bytes up to here are kept, such as the rest of an unknown three-byte code.
    kept_until: usize,
}

impl Code {
    pub(super) fn letters(self, bytes: &[u8]) -> Letters<'_> {
        Letters { code: self, bytes, at: 0, state: self.initial_state(), kept_until: 0 }
    }

    pub(in crate::charset) fn decode(self, bytes: &[u8]) -> String {
        let mut text = String::with_capacity(bytes.len());
        let mut letters = self.letters(bytes);
        loop {
            text.push_str(letters.take_ascii());
            let Some(letter) = letters.next() else { return text };
            text.push_str(&letter.text);
        }
    }
}

impl Iterator for Letters<'_> {
    type Item = Letter;

    fn next(&mut self) -> Option<Letter> {
        let start = self.at;
        let before_escapes = self.state;
        self.take_escapes();
        let first = self.at;
        let before = self.state;
        let text = match self.bytes[first..] {
            [] => return None,
            [SUBFIELD, code, ..] if code.is_ascii_graphic() => {
                self.at += 2;
                [SUBFIELD, code].into_iter().map(char::from).collect()
            }
            // A mark in the place of the code would make a code of the letter after it.
            [SUBFIELD, 0x80..=0xFF, ..] => {
                self.at += 1;
                self.kept_until = self.at + 1;
                SmolStr::new_inline(MARK)
            }
            [byte, ..] => self.take_letter().unwrap_or_else(|| {
                self.at = first + 1;
                self.state = before;
                SmolStr::from_iter([kept(byte)])
            }),
        };
        if self.bytes[first] == SUBFIELD {
            self.state = self.code.initial_state();
        }
        let escapes = start..first;
        let bytes = first..self.at;
        Some(Letter { text, escapes, bytes, before_escapes, before, after: self.state })
    }
}

impl<'a> Letters<'a> {
    /// A short cut over text that stands for itself.
    pub(super) fn take_ascii(&mut self) -> &'a str {
        if self.state.lower != ASCII || self.at < self.kept_until {
            return "";
        }
        let rest = &self.bytes[self.at..];
        let is_text = |it: &&u8| it.is_ascii() && ![ESCAPE, SUBFIELD].contains(it);
        let length = rest.iter().take_while(is_text).count();
        self.at += length;
        str::from_utf8(&rest[..length]).unwrap_or_default()
    }

    fn take_escapes(&mut self) {
        while let Some(rest) = self.bytes[self.at..].strip_prefix(&[ESCAPE]) {
            let count = rest.iter().take(3).take_while(|it| b"(,)-$!".contains(it)).count();
            match (&rest[..count], rest.get(count)) {
                ([], Some(b's')) => self.state.lower = ASCII,
                ([], Some(&name @ (b'b' | b'g' | b'p'))) => self.state.lower = name,
                ([b')' | b'-', ..] | [_, b')' | b'-', ..], Some(&name @ b'0'..=b'~')) => {
                    self.state.upper = name;
                }
                ([_, ..], Some(&name @ b'0'..=b'~')) => self.state.lower = name,
                _ => return,
            }
            self.at += count + 2;
        }
    }

    /// `None` for an unknown code, and for marks with no letter after them.
    fn take_letter(&mut self) -> Option<SmolStr> {
        let mut marks = Vec::new();
        while marks.len() <= MAX_MARKS {
            let character = self.take_character()?;
            if !is_combining_mark(character) {
                let fits = marks.is_empty() || !character.is_control();
                return fits.then(|| std::iter::once(character).chain(marks).nfc().collect());
            }
            marks.push(character);
            self.take_escapes();
        }
        None
    }

    fn take_character(&mut self) -> Option<char> {
        let rest = &self.bytes[self.at..];
        let &byte = rest.first().filter(|_| self.at >= self.kept_until)?;
        let set = if byte.is_ascii() { self.state.lower } else { self.state.upper };
        self.at += 1;
        match byte {
            ESCAPE => None,
            ..=b' ' => Some(byte.into()),
            0x80..=0xA0 => CONTROLS.iter().find(|it| it.0 == byte).map(|it| it.1),
            _ if set == ASCII => Some((byte & 0x7F).into()),
            _ if set == east_asian::NAME => {
                let code = rest.first_chunk::<3>()?.map(|it| it & 0x7F);
                if code.iter().any(|&it| it < b' ') {
                    return None;
                }
                self.at += 2;
                let character = east_asian::character_of(code);
                if character.is_none() {
                    self.kept_until = self.at;
                }
                character
            }
            _ => {
                let set = self.code.sets().iter().find(|it| it.name == set)?;
                set.characters().find(|it| it.0 == byte & 0x7F).map(|it| it.1)
            }
        }
    }
}
