//! Checking the element of one record, and finding its fields.

use std::ops::Range;

use quick_xml::Error;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::NamespaceResolver;

use super::{Events, Fault, Namespace, RecordElement, attribute, damage, plain};
use super::{name_in, prefix_of, referenced};
use crate::charset::is_utf8;
use crate::label::Label;
use crate::source::{Entry, LEADER_TAG, Place};

pub(super) const CUT_SHORT: &str = "it is cut short";
pub(super) const NOT_UTF8: &str = "it is not in UTF-8, and the file declares no other encoding";
/// Most records have fewer fields.
const USUAL_FIELDS: usize = 32;

pub(super) struct Parsed {
    pub(super) element: RecordElement,
    pub(super) entries: Vec<Entry>,
    pub(super) end: usize,
}

pub(super) struct Parser<'a> {
    window: &'a [u8],
    namespaces: &'a mut NamespaceResolver,
    start_tag: Range<usize>,
    is_mab: bool,
    /// Its namespace makes it a record even with no fields.
    is_certain: bool,
    entries: Vec<Entry>,
    foreign: Vec<usize>,
    /// The field whose end has not come yet.
    current: Option<Entry>,
}

impl<'a> Parser<'a> {
    /// `None` if the tag cannot be that of a record.
    pub(super) fn new(
        window: &'a [u8],
        tag: &BytesStart<'_>,
        start_tag: Range<usize>,
        namespaces: &'a mut NamespaceResolver,
    ) -> Option<Self> {
        let is_mab = match tag.local_name().into_inner() {
            "record" => false,
            "datensatz" => true,
            _ => return None,
        };
        let is_certain = match Namespace::of(&namespaces.resolve_element(tag.name()).0) {
            Namespace::Foreign => return None,
            namespace => namespace == Namespace::Library,
        };
        let entries = Vec::with_capacity(USUAL_FIELDS);
        let foreign = Vec::new();
        Some(Self {
            window,
            namespaces,
            start_tag,
            is_mab,
            is_certain,
            entries,
            foreign,
            current: None,
        })
    }

    /// As far as it has been parsed.
    pub(super) fn is_record(&self) -> bool {
        self.is_certain || !self.entries.is_empty() || self.current.is_some()
    }

    pub(super) fn finish(self, end: usize, highest: char) -> Parsed {
        let Self { is_mab, start_tag, foreign, entries, .. } = self;
        Parsed { element: RecordElement { is_mab, start_tag, foreign, highest }, entries, end }
    }

    /// Gives where the element ends.
    pub(super) fn parse(&mut self) -> Result<usize, Fault> {
        let end = self.children().map_err(|fault| match (fault, &self.current) {
            (Fault::Malformed(reason), Some(field)) => {
                Fault::Malformed(format!("in the field {}, {reason}", field.tag.escape_debug()))
            }
            (fault, _) => fault,
        })?;
        let Some(reason) = fault_of_characters(&self.window[self.start_tag.start..end]) else {
            return Ok(end);
        };
        let field = self.entries.iter().find_map(|entry| {
            let reason = fault_of_characters(&self.window[entry.place.as_ref()?.whole.clone()])?;
            Some(format!("in the field {}, {reason}", entry.tag.escape_debug()))
        });
        Err(Fault::Malformed(field.unwrap_or(reason.into())))
    }

    fn children(&mut self) -> Result<usize, Fault> {
        let window = self.window;
        let start_tag = &window[self.start_tag.clone()];
        let mut at = self.start_tag.end;
        if start_tag.ends_with(b"/>") {
            return Ok(at);
        }
        let name = name_in(start_tag);
        loop {
            if !self.is_mab {
                at = plain::fields(window, at, prefix_of(name), &mut self.entries);
            }
            at += memchr::memchr(b'<', &window[at..]).ok_or(Fault::Incomplete)?;
            let mut events = Events::new(window, at);
            match events.read()? {
                (Event::End(tag), range) if tag.name().0.as_bytes() == name => return Ok(range.end),
                (Event::Start(tag), _) if tag.name().0.as_bytes() == name => {
                    return Err(Fault::Malformed("it has no end tag".into()));
                }
                (Event::End(tag), _) => {
                    return Err(Fault::Malformed(format!("{:?} ends in it", tag.name().0)));
                }
                first => self.child(first, &mut events)?,
            }
            at = events.position();
        }
    }

    /// Reads a field, a comment or another element to its end.
    fn child(
        &mut self,
        first: (Event<'a>, Range<usize>),
        events: &mut Events<'a>,
    ) -> Result<(), Fault> {
        let level = self.namespaces.level();
        let opening = first.1.clone();
        let (mut event, mut range) = first;
        loop {
            match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    self.open(tag, &range, range == opening)?
                }
                Event::GeneralRef(name) if self.current.is_some() && referenced(name).is_none() => {
                    let name = name.escape_debug();
                    return Err(Fault::Malformed(format!("`&{name};` stands for no character")));
                }
                Event::CData(text) if damage::is_overrun_cdata(&text.xml10_content()) => {
                    return Err(Fault::Malformed(damage::UNCLOSED_CDATA.into()));
                }
                _ => {}
            }
            if matches!(event, Event::End(_) | Event::Empty(_)) {
                self.namespaces.pop();
            }
            if self.namespaces.level() == level {
                break;
            }
            (event, range) = events.read()?;
        }
        if let Some(mut entry) = self.current.take() {
            let content = opening.end..range.start.max(opening.end);
            entry.place = Some(Place { whole: opening.start..range.end, content });
            self.entries.push(entry);
        }
        Ok(())
    }

    fn open(
        &mut self,
        tag: &BytesStart<'_>,
        range: &Range<usize>,
        is_child: bool,
    ) -> Result<(), Fault> {
        self.namespaces.push(tag).map_err(Error::from)?;
        let (namespace, name) = self.namespaces.resolve_element(tag.name());
        let name = name.into_inner();
        if Namespace::of(&namespace) == Namespace::Foreign {
            self.foreign.extend(self.current.is_some().then_some(range.start));
        } else if self.current.is_some() {
            attribute(tag, "code")?;
        } else if matches!(name, "record" | "datensatz") && self.entries.is_empty() {
            self.is_certain = false;
            return Err(Fault::Malformed("it is only the envelope of a record".into()));
        } else if is_child {
            self.current = self.field(tag, name)?;
        }
        Ok(())
    }

    /// `None` for an element that is no field.
    fn field(&self, element: &BytesStart<'_>, name: &str) -> Result<Option<Entry>, Fault> {
        let (tag, indicator_names): (_, &[&str]) = match (self.is_mab, name) {
            (false, "leader") => (Some(LEADER_TAG.into()), &[]),
            (false, "controlfield") => (attribute(element, "tag")?, &[]),
            (false, "datafield") => (attribute(element, "tag")?, &["ind1", "ind2"]),
            (true, "feld") => (attribute(element, "nr")?, &["ind"]),
            _ => return Ok(None),
        };
        let tag = tag.ok_or_else(|| Fault::Malformed(format!("a `{name}` in it has no tag")))?;
        let mut indicators = String::new();
        for name in indicator_names {
            indicators
                .push(attribute(element, name)?.and_then(|it| it.chars().next()).unwrap_or(' '));
        }
        indicators.extend(attribute(element, "ind3")?);
        Ok(Some(Entry::new(Label::new(tag), Label::new(indicators), name == "datafield", None)))
    }
}

fn fault_of_characters(bytes: &[u8]) -> Option<&'static str> {
    // With no early exit, the compiler tests many bytes at once.
    let is_control = |it: u8| (it < b' ') & (it != b'\t') & (it != b'\n') & (it != b'\r');
    if bytes.iter().fold(0, |found, &byte| found | u8::from(is_control(byte))) != 0 {
        return Some("it has a control character, which XML does not allow");
    }
    (!is_utf8(bytes)).then_some(NOT_UTF8)
}
