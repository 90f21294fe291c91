//! Laying a changed text over the spans of the old one, so that inline elements keep their text.

use std::hash::Hash;
use std::ops::Range;

use similar::DiffTag;

use super::field::Span;
use crate::letters::continues_letter;

/// Longer stretches are paired in their order, as comparing could take quadratic time.
const MAX_COMPARED: usize = 5000;

/// Where a character goes. `Before` and `After` are outside the inline elements around the span.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Before,
    Inside,
    After,
}

/// A character of the new text.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub(super) character: char,
    pub(super) span: usize,
    pub(super) side: Side,
    pub(super) is_kept: bool,
    /// How a kept character was written, unless that holds only in a CDATA section.
    pub(super) spelling: Option<&'a str>,
}

/// `spans` must not be empty.
pub(super) fn align<'a>(piece: &'a [u8], spans: &[Span<'_>], new: &str) -> Vec<Placed<'a>> {
    let old = characters(piece, spans);
    let old_text: Vec<char> = old.iter().map(|it| it.character).collect();
    let new_text: Vec<char> = new.chars().collect();
    let mut placed = Vec::with_capacity(new_text.len());
    for Step { is_equal, from, to } in steps_by_words(&old_text, &new_text) {
        let text = &new_text[to];
        if is_equal {
            placed.extend(&old[from]);
        } else if from.is_empty() {
            let (span, side) = place_of_insertion(&old, from.start, text);
            placed.extend(text.iter().map(|&it| Placed::new(it, span, side)));
        } else {
            let replaced = |at: usize| old[(from.start + at).min(from.end - 1)].span;
            let text = text.iter().enumerate();
            placed.extend(text.map(|(at, &it)| Placed::new(it, replaced(at), Side::Inside)));
        }
    }
    placed
}

impl Placed<'_> {
    fn new(character: char, span: usize, side: Side) -> Self {
        Self { character, span, side, is_kept: false, spelling: None }
    }
}

/// The old text, with each character where it is.
fn characters<'a>(piece: &'a [u8], spans: &[Span<'_>]) -> Vec<Placed<'a>> {
    let mut characters = Vec::new();
    for (span, Span { range, text, .. }) in spans.iter().enumerate() {
        let mut source = str::from_utf8(&piece[range.clone()]).unwrap_or_default();
        let is_cdata = source.starts_with("<![CDATA[");
        for character in text.chars() {
            let length = match source.as_bytes() {
                [b'<' | b'&', ..] => source.len(),
                [b'\r', b'\n', ..] => 2,
                _ => character.len_utf8(),
            };
            let (spelling, rest) = source.split_at_checked(length).unwrap_or_default();
            source = rest;
            let spelling = Some(spelling).filter(|_| !is_cdata);
            characters.push(Placed {
                character,
                span,
                side: Side::Inside,
                is_kept: true,
                spelling,
            });
        }
    }
    characters
}

/// Text that only lengthens a word goes into that word's element.
fn place_of_insertion(old: &[Placed<'_>], at: usize, text: &[char]) -> (usize, Side) {
    let joins = |old: &Placed<'_>, new: Option<&char>| {
        is_in_word(old.character) && new.is_some_and(|&it| is_in_word(it))
    };
    let is_one_word = text.iter().all(|&it| is_in_word(it));
    match (old[..at].last(), old.get(at)) {
        (Some(left), Some(right)) if left.span == right.span => (left.span, Side::Inside),
        (Some(left), _) if is_one_word && joins(left, text.first()) => (left.span, Side::Inside),
        (_, Some(right)) if is_one_word && joins(right, text.last()) => (right.span, Side::Inside),
        (Some(left), _) => (left.span, Side::After),
        (None, _) => (0, Side::Before),
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || continues_letter(character)
}

struct Step {
    is_equal: bool,
    from: Range<usize>,
    to: Range<usize>,
}

/// Words are matched first, so that no letter is taken for one of another word.
fn steps_by_words(old: &[char], new: &[char]) -> Vec<Step> {
    let in_one_word = |left: &char, right: &char| is_in_word(*left) && is_in_word(*right);
    let old_words: Vec<&[char]> = old.chunk_by(in_one_word).collect();
    let new_words: Vec<&[char]> = new.chunk_by(in_one_word).collect();
    let length = |words: &[&[char]]| words.iter().map(|it| it.len()).sum::<usize>();
    let mut all = Vec::new();
    let mut from = 0..0;
    let mut to = 0..0;
    for step in steps(&old_words, &new_words) {
        from = from.end..from.end + length(&old_words[step.from]);
        to = to.end..to.end + length(&new_words[step.to]);
        all.extend(steps(&old[from.clone()], &new[to.clone()]).into_iter().map(|it| Step {
            is_equal: it.is_equal,
            from: from.start + it.from.start..from.start + it.from.end,
            to: to.start + it.to.start..to.start + it.to.end,
        }));
    }
    all
}

/// Each step starts where the last has ended.
fn steps<T: Hash + Eq>(old: &[T], new: &[T]) -> Vec<Step> {
    let is_same = |pair: &(&T, &T)| pair.0 == pair.1;
    let head = old.iter().zip(new).take_while(is_same).count();
    let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(is_same).count();
    let old = &old[head..old.len() - tail];
    let new = &new[head..new.len() - tail];

    let mut lengths = vec![(true, head, head)];
    if old.is_empty() || new.is_empty() || old.len() + new.len() > MAX_COMPARED {
        lengths.push((false, old.len(), new.len()));
    } else {
        let found = crate::diff::compare(old, new);
        let found = found.iter().map(|it| it.as_tag_tuple());
        lengths.extend(found.map(|(tag, from, to)| (tag == DiffTag::Equal, from.len(), to.len())));
    }
    lengths.push((true, tail, tail));

    let mut steps: Vec<Step> = Vec::with_capacity(lengths.len());
    for (is_equal, old, new) in lengths.into_iter().filter(|it| it.1 + it.2 > 0) {
        let (from, to) = steps.last().map_or((0, 0), |it| (it.from.end, it.to.end));
        steps.push(Step { is_equal, from: from..from + old, to: to..to + new });
    }
    steps
}
