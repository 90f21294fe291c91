//! A record, and reading and setting its parts by address.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::index::Index;
use crate::label::Label;
use crate::source::{Entry, Source, is_control};
use crate::{Charset, Format, charset, iso2709, letters, lines, show_kept_bytes, xml};

pub(crate) const MARK: &str = "\x1F";

#[derive(Clone, Debug)]
pub struct Record {
    /// What starts a subfield in a field's content.
    pub mark: &'static str,
    pub(crate) source: Source,
    /// The fields that were read, and then those that were added. None ever moves.
    pub(crate) entries: Vec<Entry>,
    index: Index,
}

/// The leader is the field `LDR`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field<'a> {
    pub tag: &'a str,
    pub indicators: &'a str,
    pub content: &'a str,
}

/// Indices count from 1.
#[derive(Clone, Copy)]
pub struct Address<'a> {
    pub tag: &'a str,
    pub indicators: &'a str,
    pub index: usize,
    pub subfield: Option<(char, usize)>,
}

impl Field<'_> {
    /// Each code with the range of its value.
    pub fn subfields<'a>(&'a self, mark: &'a str) -> impl Iterator<Item = (char, Range<usize>)> {
        subfields(self.content, mark)
    }
}

pub(crate) fn subfields<'a>(
    content: &'a str,
    mark: &'a str,
) -> impl Iterator<Item = (char, Range<usize>)> {
    let mut next = find_mark(content, 0, mark);
    std::iter::from_fn(move || {
        let code = content[next? + mark.len()..].chars().next()?;
        let start = next? + mark.len() + code.len_utf8();
        next = find_mark(content, start, mark);
        let mut value = &content[start..next.unwrap_or(content.len())];
        // A doubled mark starts a subfield with no code, which is no part of this one.
        while value.as_bytes().last() == mark.as_bytes().last()
            && let Some(shorter) = value.strip_suffix(mark)
        {
            value = shorter;
        }
        Some((code, start..start + value.len()))
    })
}

/// In `5$$$b`, the first `$` is still text.
fn find_mark(content: &str, start: usize, mark: &str) -> Option<usize> {
    let found = memchr::memchr_iter(*mark.as_bytes().first()?, &content.as_bytes()[start..]);
    found
        .map(|at| start + at)
        .find(|&at| content[at..].starts_with(mark) && !content[at + 1..].starts_with(mark))
}

impl Default for Record {
    fn default() -> Self {
        Self::new(Source::default(), Vec::new())
    }
}

impl PartialEq for Record {
    fn eq(&self, other: &Self) -> bool {
        let count = |it: &Self| it.entries.iter().filter(|it| !it.is_deleted()).count();
        count(self) == count(other) && self.fields().eq(other.fields())
    }
}

impl Eq for Record {}

impl Record {
    pub(crate) fn new(source: Source, entries: Vec<Entry>) -> Self {
        let mark = if source.format == Some(Format::Sequential) { "$$" } else { MARK };
        Self { mark, source, entries, index: Index::default() }
    }

    pub fn is_from_file(&self) -> bool {
        self.source.format.is_some()
    }

    /// About how many bytes of memory it takes once its fields are decoded.
    pub fn size(&self) -> usize {
        2 * self.source.bytes.len() + size_of_val(&self.entries[..])
    }

    /// In their order. This decodes them all.
    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        self.ordered().into_iter().filter(|it| !it.is_deleted()).map(|entry| Field {
            tag: &entry.tag,
            indicators: &entry.indicators,
            content: entry.content(&self.source),
        })
    }

    /// The content of each field with this tag.
    pub fn contents<'a>(&'a self, tag: &'a str) -> impl DoubleEndedIterator<Item = &'a str> {
        self.entries.iter().filter(|it| it.has(tag, "")).map(|it| it.content(&self.source))
    }

    /// What is missing reads as empty.
    pub fn get(&self, address: Address<'_>) -> &str {
        let content = self.find(address).map_or("", |it| self.entries[it].content(&self.source));
        &content[self.range_in(content, address).unwrap_or_default()]
    }

    /// An empty value deletes. A new field goes in tag order, and a new subfield last.
    pub fn set(&mut self, address: Address<'_>, value: &str) -> Result<(), String> {
        if address.subfield.is_some() && value.contains(self.mark) {
            let tag = address.tag;
            return Err(format!("a subfield of {tag} cannot hold the mark that starts one"));
        }
        let has_subfields = address.subfield.is_some() || value.contains(self.mark);
        if has_subfields && !value.is_empty() && self.is_control_field(address) {
            return Err(format!("{} is a control field, which has no subfields", address.tag));
        }
        let position = match self.find(address) {
            Some(position) => position,
            None if value.is_empty() => return Ok(()),
            None if address.tag.len().max(address.indicators.len()) > Label::CAPACITY => {
                return Err(format!("the tag or the indicators of {} are too long", address.tag));
            }
            None => self.add(address),
        };
        let entry = &self.entries[position];
        let Some(content) = self.content_with(entry, address, value) else { return Ok(()) };
        let is_as_stored = !content.is_empty() && content == entry.stored_content(&self.source);
        if content.is_empty() {
            self.index.remove(entry, position);
        }
        self.entries[position].edited = Some(content).filter(|_| !is_as_stored);
        while self.entries.pop_if(|it| it.place.is_none() && it.is_deleted()).is_some() {}
        Ok(())
    }

    /// One line for each field, for a person.
    pub fn listing(&self) -> String {
        let line = |field: Field<'_>| {
            let content = show_kept_bytes(field.content).replace(self.mark, "$");
            format!("{} {:2} {content}\n", field.tag, field.indicators)
        };
        self.fields().map(line).collect()
    }

    fn find(&self, address: Address<'_>) -> Option<usize> {
        let nth = address.index.checked_sub(1)?;
        self.index.find(&self.entries, address.tag, address.indicators, nth)
    }

    fn range_in(&self, content: &str, address: Address<'_>) -> Option<Range<usize>> {
        let Some((code, index)) = address.subfield else { return Some(0..content.len()) };
        let mut found = subfields(content, self.mark).filter(|it| it.0 == code);
        found.nth(index.checked_sub(1)?).map(|it| it.1)
    }

    fn is_marc(&self) -> bool {
        match &self.source.element {
            Some(element) => !element.is_mab,
            None => matches!(self.source.format, Some(Format::Iso2709 | Format::Sequential)),
        }
    }

    /// A record that came with subfields under such a tag, as in danMARC, may get more.
    fn is_control_field(&self, address: Address<'_>) -> bool {
        let has_subfields = |entry: &Entry| entry.stored_content(&self.source).contains(self.mark);
        if !is_control(address.tag) || !self.is_marc() {
            return false;
        }
        match self.find(address).map(|at| &self.entries[at]).filter(|it| it.place.is_some()) {
            Some(entry) => !has_subfields(entry),
            None => !self.entries.iter().any(|it| is_control(&it.tag) && has_subfields(it)),
        }
    }

    fn add(&mut self, address: Address<'_>) -> usize {
        let needs_subfields = self.is_marc() && !is_control(address.tag);
        let tag = Label::new(address.tag).to_uppercase();
        let entry = Entry::new(tag, Label::new(address.indicators), needs_subfields, None);
        self.index.add(&entry, self.entries.len());
        self.entries.push(entry);
        self.entries.len() - 1
    }

    /// The field's content once the value is set, or `None` if that changes nothing.
    fn content_with(&self, entry: &Entry, address: Address<'_>, value: &str) -> Option<String> {
        let old = entry.content(&self.source);
        let opening = match address.subfield {
            Some((code, _)) => format!("{}{code}", self.mark),
            None => String::new(),
        };
        let Some(range) = self.range_in(old, address) else {
            return (!value.is_empty()).then(|| [old, &opening, value].concat());
        };
        let before = &old[..range.start];
        let after = &old[range.end..];
        if value.is_empty() {
            return Some([&before[..before.len() - opening.len()], after].concat());
        }
        if letters::are_equivalent(&old[range], value) {
            return None;
        }
        let needs_subfields = entry.needs_subfields || old.starts_with(self.mark);
        if address.subfield.is_none() && needs_subfields && !value.starts_with(self.mark) {
            return Some([self.mark, "a", value].concat());
        }
        Some([before, value, after].concat())
    }

    /// All entries, the deleted ones too, with each added one in its place.
    pub(crate) fn ordered(&self) -> Vec<&Entry> {
        let count = self.entries.partition_point(|it| it.place.is_some());
        let (stored, added) = self.entries.split_at(count);
        let mut gaps = FxHashMap::default();
        let mut waiting = Vec::with_capacity(added.len());
        for entry in added {
            waiting.push((*gaps.entry(&entry.tag).or_insert_with(|| gap(stored, entry)), entry));
        }
        waiting.sort_by_key(|&(gap, entry)| (gap, !entry.is_leader(), entry.tag));

        let mut ordered = Vec::with_capacity(self.entries.len());
        let mut done = 0;
        for (gap, entry) in waiting {
            ordered.extend(&stored[done..gap]);
            ordered.push(entry);
            done = gap;
        }
        ordered.extend(&stored[done..]);
        ordered
    }

    /// The whole piece, in `charset` unless the record now declares another.
    pub(crate) fn write(&self, charset: Charset) -> Result<Vec<u8>, String> {
        for entry in &self.entries {
            let Some(content) = entry.edited.as_ref().filter(|it| !it.is_empty()) else { continue };
            if entry.place.is_none() && (entry.tag.len() != 3 || !entry.tag.is_ascii()) {
                return Err(entry.complaint("needs a tag of three characters"));
            }
            let ends = |text: &str| text.matches(['\x1D', '\x1E']).count();
            if ends(content) > ends(entry.stored_content(&self.source)) {
                return Err(entry.complaint("cannot hold the marks that end fields and records"));
            }
        }
        charset::check_declarations(self)?;
        let charset = charset::newly_declared(self).unwrap_or(charset);
        match (&self.source.element, self.source.format) {
            (Some(element), _) => xml::write(self, element),
            (_, Some(Format::Iso2709)) => iso2709::write(self, charset),
            (_, Some(format)) => lines::write(self, format, charset),
            (_, None) => Err("the record comes from no file".into()),
        }
    }
}

/// How many of the `stored` fields go before a new one: all up to the last with its tag, or else
/// up to the first after the leader with a higher number.
fn gap(stored: &[Entry], new: &Entry) -> usize {
    if let Some(last) = stored.iter().rposition(|it| it.tag.eq_ignore_ascii_case(&new.tag)) {
        return last + 1;
    }
    if new.is_leader() {
        return 0;
    }
    let start = stored.iter().position(Entry::is_leader).unwrap_or(0);
    let is_later = |it: &Entry| it.tag.starts_with(char::is_numeric) && it.tag > new.tag;
    stored[start..].iter().position(is_later).map_or(stored.len(), |at| start + at)
}
