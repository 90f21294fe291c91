//! A fast path over MARCXML fields that are written the way nearly all programs write them.
//!
//! It accepts a small part of XML, with no comments and no attributes but MARC's own, so no
//! namespace can change. At anything else it stops, and the parser reads that field.

use super::{name_in, prefix_of, referenced};
use crate::label::Label;
use crate::record::MARK;
use crate::source::{Entry, Place};

/// The longest reference is `&#x10FFFF;`.
const MAX_REFERENCE: usize = 10;

/// Adds the plain fields from `start` on, and gives where they end. `prefix` is the record's.
pub(super) fn fields(window: &[u8], start: usize, prefix: &[u8], to: &mut Vec<Entry>) -> usize {
    let mut cursor = Cursor { rest: &window[start..], size: window.len(), prefix };
    let mut end = start;
    while let Some(entry) = cursor.field() {
        to.push(entry);
        end = cursor.position();
    }
    end
}

/// The content of a plain data field, unless it has references or line ends to convert.
pub(super) fn content(piece: &[u8], place: &Place) -> Option<String> {
    let prefix = prefix_of(name_in(&piece[place.whole.clone()]));
    let rest = &piece[place.content.clone()];
    let mut cursor = Cursor { rest, size: rest.len(), prefix };
    let mut content = Vec::with_capacity(rest.len());
    cursor.skip_blanks();
    while !cursor.rest.is_empty() {
        let (code, value) = cursor.subfield()?;
        content.extend(MARK.bytes().chain([code]));
        content.extend_from_slice(value);
        cursor.skip_blanks();
    }
    let is_literal = !content.is_empty() && memchr::memchr2(b'&', b'\r', &content).is_none();
    String::from_utf8(content).ok().filter(|_| is_literal)
}

struct Cursor<'a> {
    rest: &'a [u8],
    size: usize,
    prefix: &'a [u8],
}

impl<'a> Cursor<'a> {
    #[inline]
    fn field(&mut self) -> Option<Entry> {
        self.skip_blanks();
        let start = self.position();
        self.eat(b"<")?;
        self.eat_prefix()?;
        if self.eat(b"datafield").is_some() {
            let (tag, indicators) = self.attributes()?;
            let place = self.content(start, Self::subfields, b"datafield>")?;
            Some(Entry::new(Label::new(tag), Label::new(indicators), true, Some(place)))
        } else if self.eat(b"controlfield").is_some() {
            let (tag, _) = self.attributes()?;
            let place = self.content(start, Self::text, b"controlfield>")?;
            Some(Entry::new(Label::new(tag), Label::default(), false, Some(place)))
        } else {
            self.eat(b"leader>")?;
            self.content(start, Self::text, b"leader>").map(Entry::leader)
        }
    }

    /// The tag and the indicators, in any order.
    #[inline]
    fn attributes(&mut self) -> Option<([u8; 3], [u8; 2])> {
        let mut tag = None;
        let mut indicators = [b' '; 2];
        while self.eat(b">").is_none() {
            if self.eat(b" tag=").is_some() {
                tag = Some(self.value()?);
            } else if self.eat(b" ind1=").is_some() {
                [indicators[0]] = self.value()?;
            } else {
                self.eat(b" ind2=")?;
                [indicators[1]] = self.value()?;
            }
        }
        Some((tag?, indicators))
    }

    #[inline]
    fn value<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (&quote, rest) = self.rest.split_first().filter(|it| matches!(it.0, b'"' | b'\''))?;
        let (value, rest) = rest.split_first_chunk::<N>()?;
        self.rest = rest;
        self.eat(&[quote])?;
        let is_plain =
            |&it: &u8| matches!(it, b' '..=b'~') && it != quote && it != b'&' && it != b'<';
        value.iter().all(is_plain).then_some(*value)
    }

    #[inline]
    fn content<const N: usize>(
        &mut self,
        start: usize,
        skip: impl Fn(&mut Self) -> Option<()>,
        name: &[u8; N],
    ) -> Option<Place> {
        let first = self.position();
        skip(self)?;
        let content = first..self.position();
        self.end_tag(name)?;
        Some(Place { whole: start..self.position(), content })
    }

    #[inline]
    fn subfields(&mut self) -> Option<()> {
        loop {
            self.skip_blanks();
            if self.rest.starts_with(b"</") {
                return Some(());
            }
            self.subfield()?;
        }
    }

    /// Its code and its text.
    #[inline]
    fn subfield(&mut self) -> Option<(u8, &'a [u8])> {
        self.eat(b"<")?;
        self.eat_prefix()?;
        self.eat(b"subfield code=")?;
        let [code] = self.value()?;
        self.eat(b">")?;
        let start = self.rest;
        self.text()?;
        let text = &start[..start.len() - self.rest.len()];
        self.end_tag(b"subfield>")?;
        Some((code, text))
    }

    #[inline]
    fn text(&mut self) -> Option<()> {
        loop {
            self.rest = &self.rest[memchr::memchr2(b'<', b'&', self.rest)?..];
            if self.rest[0] == b'<' {
                return Some(());
            }
            let end = self.rest.iter().take(MAX_REFERENCE).position(|&it| it == b';')?;
            referenced(str::from_utf8(&self.rest[1..end]).ok()?)?;
            self.rest = &self.rest[end..];
        }
    }

    #[inline]
    fn end_tag<const N: usize>(&mut self, name: &[u8; N]) -> Option<()> {
        self.eat(b"</")?;
        self.eat_prefix()?;
        self.eat(name)
    }

    /// With the length known, the comparison is a few instructions and no call.
    #[inline]
    fn eat<const N: usize>(&mut self, expected: &[u8; N]) -> Option<()> {
        self.rest = self.rest.split_first_chunk().filter(|it| it.0 == expected)?.1;
        Some(())
    }

    #[inline]
    fn eat_prefix(&mut self) -> Option<()> {
        self.prefix.iter().try_for_each(|&byte| self.eat(&[byte]))
    }

    #[inline]
    fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_ascii_start();
    }

    fn position(&self) -> usize {
        self.size - self.rest.len()
    }
}
