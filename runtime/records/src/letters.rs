//! Text as a reader sees it: a letter with its marks is one, whether it is composed or not.

use std::cmp::Ordering;

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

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

/// The order of the composed forms.
pub fn compare(left: &str, right: &str) -> Ordering {
    let is_composed = |it: &str| it.is_ascii() || is_nfc_quick(it.chars()) == IsNormalized::Yes;
    if left.is_empty() || right.is_empty() || (is_composed(left) && is_composed(right)) {
        left.cmp(right)
    } else {
        left.nfc().cmp(right.nfc())
    }
}

pub fn are_equal(left: &str, right: &str) -> bool {
    left == right || compare(left, right).is_eq()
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
