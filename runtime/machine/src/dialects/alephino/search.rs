//! Looking for any of several candidates in a text. An empty candidate is never found.

use std::ops::Range;

use crate::limits::{MAX_TEXT_SIZE, check_size};

pub(super) fn real(candidates: &[String]) -> impl Iterator<Item = &str> {
    candidates.iter().map(String::as_str).filter(|it| !it.is_empty())
}

/// The candidate that comes first in `text`, with its place among the candidates and in the text.
pub(super) fn first_of(text: &str, candidates: &[String]) -> Option<(usize, Range<usize>)> {
    let mut candidates = candidates.iter().enumerate().filter(|it| !it.1.is_empty());
    match candidates.clone().count() {
        0 | 1 => candidates.next().and_then(|(index, it)| {
            // Where matches touch, setting a search up would cost more than all the rest.
            let at = if text.starts_with(it) { 0 } else { text.find(it)? };
            Some((index, at..at + it.len()))
        }),
        _ => text.char_indices().find_map(|(at, _)| {
            candidates
                .clone()
                .find(|it| text[at..].starts_with(it.1))
                .map(|(index, it)| (index, at..at + it.len()))
        }),
    }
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
    Ok(text[opening.end..].find(closing).map(|length| {
        [opening.start..opening.end + length + closing.len(), opening.end..opening.end + length]
    }))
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
