//! Telling text in MARC-8 or ISO 5426 from text in a code page.
//!
//! Read in these codes, a code page gives unused bytes, and marks on letters that never have them:
//! `élèves` has a diaeresis on its `v`.

use unicode_normalization::UnicodeNormalization;

use super::Code;
use super::decode::Letter;
use crate::charset::kept_byte;

/// What one letter says of the code that it was read in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::charset) enum Sign {
    Unlikely = -3,
    /// Its bytes make sense in Windows-1252 too, as `š` does as `és`.
    Possible = 1,
    Telling = 3,
}

/// Each mark with the letters on which it is telling, and those on which it is only possible.
/// They cover the languages in Latin script and the usual romanizations.
const MARKS: [(char, &str, &str); 29] = [
    ('\u{300}', "", "aeiouyw"),
    ('\u{301}', "aeiouy", "cgklnrszw"),
    ('\u{302}', "aiu", "eowycghjs"),
    ('\u{303}', "n", "aeiouy"),
    ('\u{304}', "aiou", "eyglnr"),
    ('\u{306}', "aiu", "eog"),
    ('\u{307}', "z", "ecgimnfsy"),
    ('\u{308}', "aeiou", "y"),
    ('\u{309}', "", "aeiouy"),
    ('\u{30A}', "au", ""),
    ('\u{30B}', "ou", ""),
    ('\u{30C}', "", "cdeglnrstz"),
    ('\u{310}', "", "lmn"),
    ('\u{313}', "", "gklt"),
    ('\u{315}', "", "dglt"),
    ('\u{31B}', "", "ou"),
    ('\u{31C}', "", "o"),
    ('\u{323}', "h", "abdeiklmnorstuvyz"),
    ('\u{324}', "", "dhlstuz"),
    ('\u{325}', "", "lr"),
    ('\u{326}', "", "gklnrst"),
    ('\u{327}', "c", "gklnrst"),
    ('\u{328}', "", "aeiu"),
    ('\u{32E}', "h", ""),
    ('\u{332}', "h", "dgklnrstz"),
    ('\u{FE20}', "", "diknptz"),
    ('\u{FE21}', "aehosuz", ""),
    ('\u{FE22}', "", "n"),
    ('\u{FE23}', "g", ""),
];

impl Code {
    pub(in crate::charset) fn signs(self, bytes: &[u8]) -> impl Iterator<Item = Sign> {
        let mut letters = self.letters(bytes);
        let beyond_ascii = std::iter::from_fn(move || {
            letters.take_ascii();
            letters.next()
        });
        beyond_ascii.filter_map(move |letter| self.sign(&letter, bytes))
    }

    fn sign(self, letter: &Letter, bytes: &[u8]) -> Option<Sign> {
        if letter.before != self.initial_state() {
            return Some(Sign::Telling);
        }
        if letter.text.is_ascii() {
            return None;
        }
        let first = letter.text.chars().next()?;
        let previous = bytes[..letter.bytes.start].last().copied().unwrap_or(b' ');
        if kept_byte(first).is_some() {
            return Some(Sign::Unlikely);
        }
        if letter.bytes.len() == 1 {
            let is_capital_in_word = previous.is_ascii_lowercase() && first.is_uppercase();
            return is_capital_in_word.then_some(Sign::Unlikely);
        }
        let next = bytes.get(letter.bytes.end).copied().unwrap_or(b' ');
        let mut parts = letter.text.nfd();
        let base = parts.next()?;
        if !base.is_ascii() {
            return Some(Sign::Possible);
        }
        let sign = parts.map(|mark| sign_of_mark(mark, base, previous, next)).min()?;
        // In Windows-1252, MARC-8's marks are small letters, which do not stand before capitals.
        let is_on_capital = self == Self::Marc8 && base.is_ascii_uppercase();
        Some(if sign == Sign::Possible && is_on_capital { Sign::Telling } else { sign })
    }
}

/// `previous` and `next` are the bytes around the letter.
fn sign_of_mark(mark: char, base: char, previous: u8, next: u8) -> Sign {
    let base = base.to_ascii_lowercase();
    let previous = previous.to_ascii_lowercase();
    let is_consonant = |it: u8| it.is_ascii_lowercase() && !b"aeiouy".contains(&it);
    let is_misplaced = match (mark, base) {
        // As in `Länder`, `Bäume` and `España`.
        ('\u{303}', 'n') => is_consonant(previous),
        ('\u{303}', 'u') => is_consonant(next) && next != b'n',
        ('\u{328}', _) => b"aeou".contains(&previous),
        _ => false,
    };
    match MARKS.iter().find(|it| it.0 == mark && !is_misplaced) {
        Some((_, telling, _)) if telling.contains(base) => Sign::Telling,
        Some((_, _, possible)) if possible.contains(base) => Sign::Possible,
        _ => Sign::Unlikely,
    }
}
