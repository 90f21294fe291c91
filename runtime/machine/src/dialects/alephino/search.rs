//! Looking for any of several candidates in a text. An empty candidate is never found.
//!
//! Letters match whole and in any form: `ü` is found in a decomposed text, and `u` is not found in
//! its `ü`. Only a candidate that starts with a mark is looked for as it is, so the caller first
//! decomposes the letters that have that mark.

use std::ops::Range;

use kruffy_records::letters::{self, continues_letter};

use crate::limits::{MAX_TEXT_SIZE, check_size};

pub(super) fn real(candidates: &[String]) -> impl Iterator<Item = &str> {
    candidates.iter().map(String::as_str).filter(|it| !it.is_empty())
}

pub(super) fn strip_prefix<'a>(text: &'a str, candidate: &str) -> Option<&'a str> {
    if candidate.starts_with(continues_letter) {
        return text.strip_prefix(candidate);
    }
    let length = common_length(letters::split(text), letters::split(candidate))?;
    Some(&text[length..])
}

pub(super) fn strip_suffix<'a>(text: &'a str, candidate: &str) -> Option<&'a str> {
    if candidate.starts_with(continues_letter) {
        return text.strip_suffix(candidate);
    }
    let length = common_length(letters::split(text).rev(), letters::split(candidate).rev())?;
    Some(&text[..text.len() - length])
}

/// How many bytes of the text the candidate matches, if all of it does.
fn common_length<'a, 'b>(
    mut text: impl Iterator<Item = &'a str>,
    candidate: impl Iterator<Item = &'b str>,
) -> Option<usize> {
    candidate
        .map(|wanted| text.next().filter(|it| letters::are_equal(it, wanted)).map(str::len))
        .sum()
}

/// The candidate that comes first in `text`, with its place among the candidates and in the text.
pub(super) fn first_of(text: &str, candidates: &[String]) -> Option<(usize, Range<usize>)> {
    let mut candidates = candidates.iter().enumerate().filter(|it| !it.1.is_empty());
    match candidates.clone().count() {
        0 | 1 => candidates.next().and_then(|(index, it)| Some((index, find(text, it)?))),
        _ => text.char_indices().find_map(|(at, _)| {
            candidates.clone().find_map(|(index, it)| Some((index, match_at(text, at, it)?)))
        }),
    }
}

fn find(text: &str, candidate: &str) -> Option<Range<usize>> {
    let by_letters = || text.char_indices().find_map(|(at, _)| match_at(text, at, candidate));
    if !candidate.is_ascii() {
        return by_letters();
    }
    let found = find_ascii(text, candidate);
    // The second half of a double mark makes no other letter, so a match may reach across one.
    let searched = &text[..found.as_ref().map_or(text.len(), |it| it.start)];
    if letters::may_have_half_marks(searched) { by_letters() } else { found }
}

/// ASCII has one form only, so a plain search finds it.
fn find_ascii(text: &str, candidate: &str) -> Option<Range<usize>> {
    let mut start = 0;
    loop {
        // Where matches touch, setting a search up would cost more than all the rest.
        let rest = &text[start..];
        let at = start + if rest.starts_with(candidate) { 0 } else { rest.find(candidate)? };
        let end = at + candidate.len();
        if !text[end..].starts_with(continues_letter) {
            return Some(at..end);
        }
        if let Some(range) = match_at(text, at, candidate) {
            return Some(range);
        }
        start = at + 1;
    }
}

fn match_at(text: &str, at: usize, candidate: &str) -> Option<Range<usize>> {
    let rest = &text[at..];
    if let (Some(ours), Some(theirs)) = (rest.chars().next(), candidate.chars().next())
        && ours != theirs
        && ((ours.is_ascii() && theirs.is_ascii()) || continues_letter(ours))
    {
        return None;
    }
    Some(at..text.len() - strip_prefix(rest, candidate)?.len())
}

pub(super) fn partner(set: &[String], index: usize) -> Result<&str, String> {
    set.get(if set.len() == 1 { 0 } else { index })
        .map(String::as_str)
        .ok_or_else(|| "the second set is shorter than the first".into())
}

/// The first stretch from an opening to its closing: the whole of it, and what is between.
pub(super) fn enclosed(
    text: &str,
    openings: &[String],
    closings: &[String],
) -> Result<Option<[Range<usize>; 2]>, String> {
    let Some((index, opening)) = first_of(text, openings) else { return Ok(None) };
    let closing = partner(closings, index)?;
    let found = if closing.is_empty() { Some(0..0) } else { find(&text[opening.end..], closing) };
    Ok(found.map(|it| [opening.start..opening.end + it.end, opening.end..opening.end + it.start]))
}

/// Takes candidates off one end for as long as there are any.
pub(super) fn trimmed<'a>(
    mut text: &'a str,
    candidates: &[String],
    strip: fn(&'a str, &str) -> Option<&'a str>,
) -> &'a str {
    while let Some(rest) = real(candidates).find_map(|it| strip(text, it)) {
        text = rest;
    }
    text
}

/// `next` gives the next stretch of what is left of the text, and what takes its place.
pub(super) fn replaced<'a>(
    mut text: &str,
    next: impl Fn(&str) -> Result<Option<(Range<usize>, &'a str)>, String>,
) -> Result<String, String> {
    let mut result = String::new();
    while let Some((range, new)) = next(text)? {
        check_size(result.len() + new.len(), MAX_TEXT_SIZE)?;
        result.extend([&text[..range.start], new]);
        text = &text[range.end..];
    }
    Ok(result + text)
}
