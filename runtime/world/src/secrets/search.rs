//! Finding one secret in folded text: whole, in part, or with a few characters wrong.

use std::ops::Range;

use memchr::memmem;

use super::is_line_end;
use super::plain::fold;

/// A shorter secret counts only as a word of its own, and a shorter part does not count.
const SHORTEST_PART: usize = 4;
/// A part of this length counts even inside another word.
const LONG_PART: usize = 8;
/// The lengths of secrets that are also found with wrong, lost or added characters.
const GARBLED_LENGTHS: Range<usize> = 6..65;

#[derive(PartialEq, Eq)]
pub(super) struct Secret {
    folded: Vec<u8>,
    /// If not, a part of it that stands in the script is there by chance and may be shown.
    is_in_script: bool,
}

impl Secret {
    pub(super) fn new(secret: &[u8], script: &[u8]) -> Self {
        let folded: Vec<u8> = secret.iter().copied().map(fold).collect();
        Self { is_in_script: memmem::find(script, &folded).is_some(), folded }
    }

    pub(super) fn find(&self, text: &[u8], script: &[u8]) -> Vec<Range<usize>> {
        let is_by_chance = |range: &Range<usize>| {
            let part = &text[range.clone()];
            let is_public = !self.is_in_script && memmem::find(script, part).is_some();
            is_public || self.is_in_prompt(text, range)
        };
        let mut found = Vec::new();
        let mut start = 0;
        // A near match must not join two lines that were sent, nor take in the line after an echo.
        for line in text.split(|&byte| is_line_end(byte)) {
            let ranges = self.find_in_line(line).into_iter();
            found.extend(ranges.map(|range| start + range.start..start + range.end));
            start += line.len() + 1;
        }
        found.retain(|range| !is_by_chance(range));
        found
    }

    fn find_in_line(&self, line: &[u8]) -> Vec<Range<usize>> {
        let mut found = self.exact_parts(line);
        let mut whole: Vec<_> = found.iter().filter(|it| it.len() == self.folded.len()).collect();
        whole.sort_by_key(|range| range.start);
        // No neighbour of a whole secret is to be hidden with it.
        let mut near = self.garbled(line);
        near.retain(|range| {
            let next = whole.partition_point(|it| it.end <= range.start);
            whole.get(next).is_none_or(|it| it.start >= range.end)
        });
        found.extend(near);
        found
    }

    /// Hiding a part of "Password:" would only give the secret away.
    fn is_in_prompt(&self, text: &[u8], range: &Range<usize>) -> bool {
        let before = text[..range.start].iter().rev().take_while(|it| it.is_ascii_alphabetic());
        let start = range.start - before.take(LONG_PART).count();
        let Some(rest) = text[start..].strip_prefix(b"password") else { return false };
        let is_whole = text[range.clone()] == self.folded;
        range.end <= text.len() - rest.len() && (!is_whole || rest.starts_with(b":"))
    }

    fn exact_parts(&self, text: &[u8]) -> Vec<Range<usize>> {
        let secret = &self.folded;
        let mut found = Vec::new();
        for (offset, &first) in secret.iter().enumerate() {
            for start in memchr::memchr_iter(first, text) {
                if start > 0 && offset > 0 && text[start - 1] == secret[offset - 1] {
                    continue;
                }
                let pairs = text[start..].iter().zip(&secret[offset..]);
                let length = pairs.take_while(|(seen, wanted)| seen == wanted).count();
                let starts_word = start == 0 || !is_in_word(text, start - 1);
                let ends_word = !is_in_word(text, start + length);
                let counts = if length < SHORTEST_PART {
                    length == secret.len() && starts_word && ends_word
                } else {
                    let is_cut_cleanly = (offset == 0 || starts_word)
                        && (offset + length == secret.len() || ends_word);
                    is_cut_cleanly || length >= LONG_PART
                };
                if counts {
                    found.push(start..start + length);
                }
            }
        }
        found
    }

    /// Sellers's search for the places within a small edit distance.
    fn garbled(&self, text: &[u8]) -> Vec<Range<usize>> {
        let secret = &self.folded;
        if !GARBLED_LENGTHS.contains(&secret.len()) {
            return Vec::new();
        }
        let allowed = secret.len() / 5;
        // For each prefix of the secret: its least distance to a text that ends here, and where
        // that text starts.
        let mut column: Vec<(usize, usize)> = (0..=secret.len()).map(|it| (it, 0)).collect();
        let mut found = Vec::new();
        for (at, &byte) in text.iter().enumerate() {
            let mut diagonal = std::mem::replace(&mut column[0], (0, at + 1));
            for (index, &wanted) in secret.iter().enumerate() {
                let replaced = (diagonal.0 + usize::from(byte != wanted), diagonal.1);
                let lost = (column[index].0 + 1, column[index].1);
                let added = (column[index + 1].0 + 1, column[index + 1].1);
                diagonal = std::mem::replace(&mut column[index + 1], replaced.min(lost).min(added));
            }
            let (distance, start) = column[secret.len()];
            if distance <= allowed {
                found.push(self.without_strange_ends(text, start..at + 1));
            }
        }
        found
    }

    /// A near match may have taken in a sign or a line end beside the secret.
    fn without_strange_ends(&self, text: &[u8], mut range: Range<usize>) -> Range<usize> {
        let is_strange = |at: usize| !is_in_word(text, at) && !self.folded.contains(&text[at]);
        while !range.is_empty() && is_strange(range.start) {
            range.start += 1;
        }
        while !range.is_empty() && is_strange(range.end - 1) {
            range.end -= 1;
        }
        range
    }
}

fn is_in_word(text: &[u8], at: usize) -> bool {
    text.get(at).is_some_and(u8::is_ascii_alphanumeric)
}
