//! The text and the subfields inside the element of a field.

use std::borrow::Cow;
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use super::{Events, NON_SORTING_END, NON_SORTING_START, PART_SIGN, RecordElement};
use super::{attribute, plain, referenced};
use crate::record::MARK;
use crate::source::Place;

/// A subfield, or the text before the first one.
pub(super) struct Part<'a> {
    pub(super) code: Option<char>,
    /// For text outside a subfield, these are the field's own.
    pub(super) start_tag: Range<usize>,
    pub(super) end: usize,
    /// Between two spans may stand a comment or a foreign element.
    pub(super) spans: Vec<Span<'a>>,
}

/// Text, a reference, or a tag that stands for one of MAB's signs.
pub(super) struct Span<'a> {
    pub(super) range: Range<usize>,
    pub(super) text: Cow<'a, str>,
    /// With the tags of the inline elements that start or end with it.
    pub(super) outer: Range<usize>,
    /// Where the innermost element around it starts, other than `ns`.
    pub(super) parent: Option<usize>,
}

impl Part<'_> {
    /// The element of a subfield, with any text that follows it and so counts as its own.
    pub(super) fn range(&self) -> Range<usize> {
        self.start_tag.start..self.spans.last().map_or(0, |it| it.range.end).max(self.end)
    }

    pub(super) fn text(&self) -> String {
        self.spans.iter().map(|it| &*it.text).collect()
    }
}

pub(crate) fn content(piece: &[u8], place: &Place, record: &RecordElement) -> String {
    if !record.is_mab
        && let Some(content) = plain::content(piece, place)
    {
        return content;
    }
    let mut content = String::with_capacity(place.content.len());
    for part in parts(piece, place, record) {
        if let Some(code) = part.code {
            content.push_str(MARK);
            content.push(code);
        }
        content.extend(part.spans.iter().map(|it| &*it.text));
    }
    content
}

/// The first part is always the text before the subfields. The record was checked when it was
/// read, so nothing here can be malformed.
pub(super) fn parts<'a>(piece: &'a [u8], place: &Place, record: &RecordElement) -> Vec<Part<'a>> {
    let start_tag = place.whole.start..place.content.start;
    let mut parts = Vec::new();
    let mut part = Part { code: None, start_tag, end: place.content.start, spans: Vec::new() };
    let mut events = Events::new(&piece[..place.content.end], place.whole.start);
    let is_data_field =
        matches!(events.read(), Ok((Event::Start(tag), _)) if is(&tag, "datafield"));
    let is_foreign = |tag: &Range<usize>| record.foreign.binary_search(&tag.start).is_ok();
    let is_subfield = |tag: &BytesStart<'_>| is(tag, if record.is_mab { "uf" } else { "subfield" });
    let mut depth = 0;
    let mut parents = Vec::new();
    // The inline start tags that follow each other up to the current event.
    let mut opening = 0..0;
    while let Ok((event, mut range)) = events.read() {
        let mut has_ended = false;
        let text: Cow<'a, str> = match &event {
            Event::Start(tag) if is_foreign(&range) => {
                let _ = events.reader.read_to_end(tag.name());
                continue;
            }
            Event::Empty(_) if is_foreign(&range) => continue,
            Event::Start(tag) | Event::Empty(tag) if depth == 0 && is_subfield(tag) => {
                let code = attribute(tag, "code").ok().flatten().and_then(|it| it.chars().next());
                let code = code.or(Some(' '));
                let next =
                    Part { code, end: range.end, start_tag: range.clone(), spans: Vec::new() };
                parts.push(std::mem::replace(&mut part, next));
                "".into()
            }
            Event::Empty(tag) if is(tag, "tf") => PART_SIGN.to_string().into(),
            Event::Start(tag) if is(tag, "tf") => {
                has_ended = events.reader.read_to_end(tag.name()).is_ok();
                range.end = events.position();
                PART_SIGN.to_string().into()
            }
            Event::Start(tag) if is(tag, "ns") => NON_SORTING_START.to_string().into(),
            Event::End(tag) if tag.local_name().into_inner() == "ns" => {
                NON_SORTING_END.to_string().into()
            }
            Event::Text(text) => text.xml10_content(),
            Event::CData(text) => text.xml10_content(),
            Event::GeneralRef(name) => String::from_iter(referenced(name)).into(),
            _ => "".into(),
        };
        let is_layout = depth == 0 && is_blank(&text) && part.code.is_some();
        let outer_start = if opening.end == range.start { opening.start } else { range.start };
        match event {
            Event::Start(_) if !has_ended => {
                depth += 1;
                parents.extend(text.is_empty().then_some(range.start));
                if text.is_empty() && range != part.start_tag {
                    opening = outer_start..range.end;
                }
            }
            Event::End(_) => {
                depth -= 1;
                part.end = range.end;
                let closed = if text.is_empty() { parents.pop() } else { None };
                if closed.is_some_and(|it| it != part.start_tag.start)
                    && let Some(span) = part.spans.last_mut()
                    && span.outer.end == range.start
                {
                    span.outer.end = range.end;
                }
            }
            _ => {}
        }
        if !text.is_empty() && !is_layout {
            let outer = outer_start..range.end;
            part.spans.push(Span { range, text, outer, parent: parents.last().copied() });
        }
    }
    parts.push(part);
    if (is_data_field || parts.len() > 1) && parts[0].spans.iter().all(|it| is_blank(&it.text)) {
        parts[0].spans.clear();
    }
    parts
}

fn is(tag: &BytesStart<'_>, name: &str) -> bool {
    tag.local_name().into_inner() == name
}

fn is_blank(text: &str) -> bool {
    text.trim_ascii().is_empty()
}
