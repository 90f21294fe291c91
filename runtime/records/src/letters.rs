//! Text as a reader sees it: a letter with its marks is one, whether it is composed or not.

use std::borrow::Cow;
use std::cmp::Ordering;

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc, is_nfc_quick};

/// The marks that span two letters. Each may also be written as a half on either letter.
const DOUBLE_MARKS: [(char, [char; 2]); 2] =
    [('\u{361}', ['\u{FE20}', '\u{FE21}']), ('\u{360}', ['\u{FE22}', '\u{FE23}'])];

/// Whether it belongs to the letter before it, as a mark does, or the rest of a Hangul syllable.
pub fn continues_letter(character: char) -> bool {
    character >= '\u{300}'
        && (is_combining_mark(character) || ('\u{1160}'..='\u{11FF}').contains(&character))
}

/// Each letter with its marks.
pub fn split(text: &str) -> Letters<'_> {
    Letters(text)
}

#[derive(Clone)]
pub struct Letters<'a>(&'a str);

impl<'a> Iterator for Letters<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let mut characters = self.0.char_indices();
        characters.next()?;
        let end = characters.find(|it| !continues_letter(it.1)).map_or(self.0.len(), |it| it.0);
        let (letter, rest) = self.0.split_at(end);
        self.0 = rest;
        Some(letter)
    }
}

impl DoubleEndedIterator for Letters<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let start = self.0.rfind(|it| !continues_letter(it)).unwrap_or(0);
        let (rest, letter) = self.0.split_at(start);
        self.0 = rest;
        Some(letter).filter(|it| !it.is_empty())
    }
}

/// The order of the composed forms, in which a double mark is whole.
pub fn compare(left: &str, right: &str) -> Ordering {
    let is_final = |it: &str| it.is_ascii() || (!may_have_half_marks(it) && is_composed(it));
    if left.is_empty() || right.is_empty() || (is_final(left) && is_final(right)) {
        left.cmp(right)
    } else {
        with_whole_marks(left).nfc().cmp(with_whole_marks(right).nfc())
    }
}

pub fn are_equal(left: &str, right: &str) -> bool {
    left == right || compare(left, right).is_eq()
}

/// Whether they differ at most in being composed or decomposed.
pub(crate) fn are_equivalent(left: &str, right: &str) -> bool {
    are_equal(left, right) && (left == right || left.nfc().eq(right.nfc()))
}

/// It may give `false` for a composed text with a mark that could have been composed.
fn is_composed(text: &str) -> bool {
    is_nfc_quick(text.chars()) == IsNormalized::Yes
}

/// A quick test: in UTF-8, each half of a double mark starts with this byte, and little else does.
pub fn may_have_half_marks(text: &str) -> bool {
    text.as_bytes().contains(&0xEF)
}

fn with_whole_marks(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter_map(|character| {
        match DOUBLE_MARKS.iter().find(|it| it.1.contains(&character)) {
            Some(&(whole, [first, _])) => (character == first).then_some(whole),
            None => Some(character),
        }
    })
}

/// Each double mark as a half on its letter and a half on the next.
pub(crate) fn with_half_marks(text: &str) -> Cow<'_, str> {
    if !text.contains(DOUBLE_MARKS.map(|it| it.0)) {
        return text.into();
    }
    let mut halved = String::with_capacity(text.len());
    let mut second_halves = Vec::new();
    for letter in split(text) {
        let mut due = std::mem::take(&mut second_halves);
        for character in letter.chars() {
            let halves = DOUBLE_MARKS.iter().find(|it| it.0 == character).map(|it| it.1);
            halved.push(halves.map_or(character, |it| it[0]));
            second_halves.extend(halves.map(|it| it[1]));
        }
        due.retain(|&half| !letter.contains(half) && !letter.starts_with(char::is_control));
        halved.extend(due);
    }
    halved.into()
}

/// Decomposes the letters that have one of the `marks`, so that it can be found on its own.
pub fn with_marks_apart(text: &str, marks: &[char]) -> String {
    let mut parted = String::with_capacity(text.len());
    for letter in split(text) {
        if letter.nfd().any(|it| marks.contains(&it)) {
            parted.extend(letter.nfd());
        } else {
            parted.push_str(letter);
        }
    }
    parted
}

/// Composes `text` if the `model` is composed.
pub fn composed_like(text: String, model: &str) -> String {
    if is_nfc(model) { text.nfc().collect() } else { text }
}

#[cfg(test)]
mod tests {
    use super::{are_equal, split};

    #[test]
    fn a_letter_keeps_its_marks_from_either_end() {
        let letters = ["\u{301}", "e\u{323}\u{302}", "\u{1112}\u{1161}\u{11AB}", "é"];
        let text = letters.concat();
        assert!(split(&text).eq(letters));
        assert!(split(&text).rev().eq(letters.into_iter().rev()));
    }

    #[test]
    fn the_form_and_the_order_of_marks_make_no_difference() {
        assert!(are_equal("ệ", "e\u{302}\u{323}"));
        assert!(are_equal("한", "\u{1112}\u{1161}\u{11AB}"));
        assert!(!are_equal("e", "e\u{302}"));
    }
}
