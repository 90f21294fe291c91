//! Going through a document from one record to the next.

use std::io;
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use quick_xml::name::NamespaceResolver;

use super::element::{self, Parsed};
use super::{Events, Fault, Namespace, attribute, name_in};
use crate::input::{Input, TOO_LONG};
use crate::reader::no_records;
use crate::source::Source;
use crate::{Charset, Format, Piece, Record};

const MAX_DEPTH: usize = 1000;

pub(crate) struct Scanner {
    namespaces: NamespaceResolver,
    /// The names of the elements around the current position.
    open: Vec<String>,
    highest: char,
    /// What the document is, for the error if it has no records.
    description: Option<String>,
    /// So far it is a collection of records with nothing in it.
    is_empty_collection: bool,
    has_records: bool,
}

/// What starts at a `<`.
enum Found {
    /// With where it ends.
    Markup(usize),
    Record(Parsed),
    Damaged {
        end: usize,
        reason: String,
    },
    /// The window has to grow first.
    Incomplete,
}

impl Scanner {
    pub(crate) fn new(highest: char) -> Self {
        Self {
            namespaces: NamespaceResolver::default(),
            open: Vec::new(),
            highest,
            description: None,
            is_empty_collection: false,
            has_records: false,
        }
    }

    /// The piece of a sound record includes what stands before it.
    pub(crate) fn read(&mut self, input: &mut Input) -> io::Result<Option<Piece>> {
        let mut at = 0;
        loop {
            let window = input.window();
            at = memchr::memchr(b'<', &window[at..]).map_or(window.len(), |it| at + it);
            let found = if at < window.len() { self.look(input, at)? } else { Found::Incomplete };
            match found {
                Found::Markup(end) => at = end,
                Found::Record(parsed) => return Ok(Some(self.piece(input, parsed))),
                _ if at > 0 => return Ok(Some(Piece { bytes: input.take(at), record: None })),
                Found::Damaged { end, reason } => {
                    if end == window.len() && input.has_ended() && reason == element::CUT_SHORT {
                        self.open.clear();
                    }
                    return Ok(Some(Piece { bytes: input.take(end), record: Some(Err(reason)) }));
                }
                Found::Incomplete if input.can_grow() => input.grow()?,
                Found::Incomplete => return self.end(input),
            }
        }
    }

    fn piece(&mut self, input: &mut Input, parsed: Parsed) -> Piece {
        let bytes = input.take(parsed.end);
        let source = Source {
            format: Some(Format::Xml),
            bytes: bytes.clone(),
            declared: None,
            charset: Some(Charset::Utf8),
            element: Some(parsed.element),
        };
        Piece { bytes, record: Some(Ok(Record::new(source, parsed.entries))) }
    }

    /// A document that stops early has lost records, which counts as one that is damaged.
    fn end(&mut self, input: &mut Input) -> io::Result<Option<Piece>> {
        if !self.has_records && !(self.is_empty_collection && self.open.is_empty()) {
            return Err(self.no_records());
        }
        let rest = input.window().len();
        let reason = if !input.has_ended() {
            TOO_LONG.into()
        } else if let Some(name) = std::mem::take(&mut self.open).first() {
            format!("the file ends before `</{}>`", name.escape_debug())
        } else if rest > 0 {
            element::CUT_SHORT.into()
        } else {
            return Ok(None);
        };
        Ok(Some(Piece { bytes: input.take(rest), record: Some(Err(reason)) }))
    }

    fn no_records(&self) -> io::Error {
        no_records(self.description.as_deref().unwrap_or("broken XML"))
    }

    fn look(&mut self, input: &Input, at: usize) -> io::Result<Found> {
        let mut events = Events::new(input.window(), at);
        let (event, range) = match events.read() {
            Ok(read) => read,
            Err(Fault::Incomplete) => return Ok(Found::Incomplete),
            Err(Fault::Malformed(reason)) => {
                let end = events.position().max(at + 1);
                let name = name_in(&input.window()[at..end]);
                // Outside records nothing is changed, so a fault there does no harm.
                let is_record = name.ends_with(b"record") || name.ends_with(b"datensatz");
                self.has_records |= is_record;
                return Ok(if is_record {
                    Found::Damaged { end, reason }
                } else {
                    Found::Markup(end)
                });
            }
        };
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                let level = self.namespaces.level();
                self.namespaces.push(tag).map_err(io::Error::other)?;
                let found = self.record(input, tag, range.clone());
                if found.is_none() {
                    self.namespaces.set_level(level + 1);
                    self.describe(tag);
                }
                if found.is_none() && matches!(event, Event::Start(_)) {
                    self.enter(tag)?;
                } else {
                    self.namespaces.set_level(level);
                }
                return Ok(found.unwrap_or(Found::Markup(range.end)));
            }
            Event::End(tag) => {
                if let Some(depth) = self.open.iter().rposition(|it| it == tag.name().0) {
                    self.open.truncate(depth);
                    self.namespaces.set_level(depth as u16);
                }
            }
            _ => {}
        }
        Ok(Found::Markup(range.end))
    }

    fn enter(&mut self, tag: &BytesStart<'_>) -> io::Result<()> {
        self.open.push(tag.name().0.into());
        match self.open.len() {
            ..=MAX_DEPTH => Ok(()),
            _ if !self.has_records => Err(self.no_records()),
            _ => Err(io::Error::other(format!("its elements are nested over {MAX_DEPTH} deep"))),
        }
    }

    /// `None` if no record starts with this tag.
    fn record(
        &mut self,
        input: &Input,
        tag: &BytesStart<'_>,
        range: Range<usize>,
    ) -> Option<Found> {
        let window = input.window();
        let mut parser = element::Parser::new(window, tag, range.clone(), &mut self.namespaces)?;
        let outcome = parser.parse();
        let reason = match outcome {
            Err(Fault::Incomplete) if input.can_grow() => return Some(Found::Incomplete),
            _ if !parser.is_record() => return None,
            Ok(end) => {
                self.has_records = true;
                return Some(Found::Record(parser.finish(end, self.highest)));
            }
            Err(Fault::Incomplete) if input.has_ended() => element::CUT_SHORT.into(),
            Err(Fault::Incomplete) => TOO_LONG.into(),
            Err(Fault::Malformed(reason)) => reason,
        };
        self.has_records = true;
        Some(match end_of_damage(window, range) {
            Some(end) => Found::Damaged { end, reason },
            None if input.can_grow() => Found::Incomplete,
            None => Found::Damaged { end: window.len(), reason },
        })
    }

    fn describe(&mut self, tag: &BytesStart<'_>) {
        if self.has_records {
            return;
        }
        let (namespace, name) = self.namespaces.resolve_element(tag.name());
        let name = name.into_inner();
        self.is_empty_collection = self.description.is_none()
            && matches!(name, "collection" | "datei")
            && Namespace::of(&namespace) != Namespace::Foreign;
        match (&mut self.description, attribute(tag, "code")) {
            (Some(description), Ok(Some(code))) if name == "error" && self.open.len() == 1 => {
                *description += &format!(" with the error {code:?}");
            }
            (Some(_), _) => {}
            (None, _) => {
                self.description = Some(match name {
                    "html" | "HTML" => "an HTML page".into(),
                    "OAI-PMH" => "an OAI-PMH response".into(),
                    "searchRetrieveResponse" => "an SRU response".into(),
                    _ => format!("XML with the root element {name:?}"),
                });
            }
        }
    }
}

/// A record that cannot be parsed reaches to its end tag, or to the start of the next one.
fn end_of_damage(window: &[u8], start_tag: Range<usize>) -> Option<usize> {
    let name = name_in(&window[start_tag.clone()]);
    let mut tags = memchr::memchr_iter(b'<', &window[start_tag.end..]).map(|at| start_tag.end + at);
    tags.find_map(|at| {
        let tag = &window[at..window.len().min(at + name.len() + 3)];
        match tag.get(1)? {
            b'/' if name_in(&tag[1..]) == name => {
                Some(at + memchr::memchr(b'>', &window[at..])? + 1)
            }
            _ => (name_in(tag) == name).then_some(at),
        }
    })
}
