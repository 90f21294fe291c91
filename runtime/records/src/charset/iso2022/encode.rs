//! From letters to bytes.

use similar::DiffOp;
use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{compose, is_combining_mark};

use super::decode::Letter;
use super::{CONTROLS, Code, State};
use crate::charset::sets::ASCII;
use crate::charset::{ESCAPE, Unencodable, east_asian, kept_byte};
use crate::letters;
use crate::record::MARK;

/// Longer fields are encoded anew, as comparing them could take quadratic time.
const MAX_COMPARED: usize = 20_000;
/// ISO 5426 has two codes for two dots.
const TREMA: u8 = 0xC8;
const UMLAUT: u8 = 0xC9;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// In a set that has to be chosen for the lower half.
    Lower(u8, u8),
    /// In the set that the upper half starts with.
    Upper(u8),
    EastAsian([u8; 3]),
}

impl Code {
    /// The letters that the text shares with the `former` bytes are copied from them.
    pub(in crate::charset) fn encode(
        self,
        text: &str,
        former: &[u8],
    ) -> Result<Vec<u8>, Unencodable> {
        let old: Vec<Letter> = self.letters(former).collect();
        let text = if self == Self::Marc8 { letters::with_half_marks(text) } else { text.into() };
        let new = split(&text);
        let state = self.initial_state();
        let mut writer = Writer { code: self, state, bytes: Vec::new(), copied_until: Some(0) };
        let steps = compare(&old, &new);
        for step in &steps {
            if let DiffOp::Equal { .. } = step {
                old[step.old_range()].iter().for_each(|letter| writer.copy(letter, former));
            } else {
                new[step.new_range()].iter().try_for_each(|letter| writer.write(letter))?;
            }
        }
        match (steps.last(), old.last()) {
            (Some(DiffOp::Equal { .. }), Some(last)) => {
                writer.bytes.extend(&former[last.bytes.end..]);
            }
            _ => writer.switch(self.initial_state()),
        }
        Ok(writer.bytes)
    }

    fn place_of(self, character: char) -> Option<Place> {
        if let Some(byte) = kept_byte(character) {
            // What a lower byte means depends on an escape sequence that is not with it here.
            return (!byte.is_ascii()).then_some(Place::Upper(byte));
        }
        if character.is_ascii() {
            return Some(character as u8)
                .filter(|&it| it != ESCAPE)
                .map(|it| Place::Lower(ASCII, it));
        }
        let in_set = self.sets().iter().find_map(|set| {
            let (code, _) = set.characters().find(|it| it.1 == character)?;
            let is_upper = set.name == self.initial_state().upper;
            Some(if is_upper { Place::Upper(code | 0x80) } else { Place::Lower(set.name, code) })
        });
        let control = || CONTROLS.iter().find(|it| it.1 == character).map(|it| Place::Upper(it.0));
        in_set.or_else(control).or_else(|| match self {
            Self::Marc8 => east_asian::code_of(character).map(Place::EastAsian),
            Self::Iso5426 => None,
        })
    }

    /// The marks and then the letter, in the first form that the code has.
    fn places_of(self, letter: &str) -> Option<Vec<Place>> {
        let places = |form: Vec<char>| -> Option<Vec<Place>> {
            let (base, marks) = form.split_first().filter(|it| !is_combining_mark(*it.0))?;
            marks.iter().chain([base]).map(|&it| self.place_of(it)).collect()
        };
        let mut places = places(letter.chars().collect())
            .or_else(|| places(letter.nfc().collect()))
            .or_else(|| places(self.decomposed(letter)))?;
        if let (Self::Iso5426, [.., dots @ Place::Upper(TREMA), Place::Lower(_, base)]) =
            (self, &mut places[..])
            && b"aouAOU".contains(base)
        {
            *dots = Place::Upper(UMLAUT);
        }
        Some(places)
    }

    /// A mark stays with its letter where the code has the two as one, as with Vietnamese `ơ`.
    fn decomposed(self, letter: &str) -> Vec<char> {
        let mut form: Vec<char> = Vec::new();
        for part in letter.nfd() {
            let whole = form.first().and_then(|&base| compose(base, part));
            match whole.filter(|&it| self.place_of(it).is_some()) {
                Some(whole) => form[0] = whole,
                None => form.push(part),
            }
        }
        form
    }
}

/// Cuts the text as decoding cuts the bytes.
fn split(mut text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some(letter) = letters::split(text).next() {
        let has_code = text.as_bytes().get(1).is_some_and(u8::is_ascii_graphic);
        let (part, rest) = text.split_at(if letter == MARK && has_code { 2 } else { letter.len() });
        parts.push(part);
        text = rest;
    }
    parts
}

fn compare(old: &[Letter], new: &[&str]) -> Vec<DiffOp> {
    if old.is_empty() || old.len() + new.len() > MAX_COMPARED {
        return vec![DiffOp::Insert { old_index: 0, new_index: 0, new_len: new.len() }];
    }
    let old: Vec<SmolStr> = old.iter().map(|it| it.text.clone()).collect();
    let new: Vec<SmolStr> = new.iter().map(|it| it.nfc().collect()).collect();
    crate::diff::compare(&old, &new)
}

struct Writer {
    code: Code,
    state: State,
    bytes: Vec<u8>,
    /// Where the last letter ended in the former bytes, if it was copied from them.
    copied_until: Option<usize>,
}

impl Writer {
    fn copy(&mut self, letter: &Letter, former: &[u8]) {
        // The escape sequences before a subfield belong to the text that they follow.
        if letter.text.starts_with(MARK) && self.copied_until != Some(letter.escapes.start) {
            self.switch(self.code.initial_state());
        } else if self.state == letter.before_escapes {
            self.bytes.extend(&former[letter.escapes.clone()]);
        } else {
            self.switch(letter.before);
        }
        self.bytes.extend(&former[letter.bytes.clone()]);
        self.state = letter.after;
        self.copied_until = Some(letter.bytes.end);
    }

    fn write(&mut self, letter: &str) -> Result<(), Unencodable> {
        self.copied_until = None;
        let initial = self.code.initial_state();
        if letter.is_ascii() && !letter.contains(char::from(ESCAPE)) {
            self.switch(initial);
            self.bytes.extend(letter.bytes());
            return Ok(());
        }
        let charset = self.code.charset();
        let fault = || match letter.chars().find_map(kept_byte) {
            Some(byte) => Unencodable::KeptByte { byte, charset },
            None => Unencodable::Missing { letter: letter.into(), charset },
        };
        for place in self.code.places_of(letter).ok_or_else(fault)? {
            let (lower, bytes) = match &place {
                Place::Lower(set, byte) => (*set, std::slice::from_ref(byte)),
                Place::EastAsian(bytes) => (east_asian::NAME, &bytes[..]),
                // Some readers take three bytes at a time for as long as that set is chosen.
                Place::Upper(byte) if self.state.lower == east_asian::NAME => {
                    (ASCII, std::slice::from_ref(byte))
                }
                Place::Upper(byte) => (self.state.lower, std::slice::from_ref(byte)),
            };
            self.switch(State { lower, ..initial });
            self.bytes.extend(bytes);
        }
        Ok(())
    }

    fn switch(&mut self, wanted: State) {
        // The sets with small letters for names have a shorter sequence, and their own way back.
        let is_short = |name: u8| b"bgp".contains(&name);
        match wanted.lower {
            name if name == self.state.lower => {}
            ASCII if is_short(self.state.lower) => self.bytes.extend([ESCAPE, b's']),
            name if is_short(name) => self.bytes.extend([ESCAPE, name]),
            east_asian::NAME => self.bytes.extend([ESCAPE, b'$', east_asian::NAME]),
            name => self.bytes.extend([ESCAPE, b'(', name]),
        }
        match wanted.upper {
            name if name == self.state.upper => {}
            east_asian::NAME => self.bytes.extend([ESCAPE, b'$', b')', east_asian::NAME]),
            name => self.bytes.extend([ESCAPE, b')', name]),
        }
        self.state = wanted;
    }
}
