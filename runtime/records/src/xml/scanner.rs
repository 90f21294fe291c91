//! Going through a document from one record to the next.

use std::io;
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use quick_xml::name::NamespaceResolver;

use super::damage;
use super::element::{self, Parsed};
use super::{Events, Fault, Namespace, attribute, name_in};
use crate::input::{Input, TOO_LONG};
use crate::reader::no_records;
use crate::source::Source;
use crate::{Charset, Format, Piece, Record};

const MAX_DEPTH: usize = 1000;
/// Each is searched to the end of the window, so their number has to be bounded.
const MAX_UNCLOSED: usize = 100;
/// Elements that hold a record, and are not a record's start tag that is misspelt.
const ENVELOPES: [&str; 4] = ["collection", "datei", "metadata", "recordData"];
const PACKED: &str = "it is packed as a string, which Kruffy does not read; ask the server for \
                      `recordPacking=xml`, or in SRU 2 for `recordXMLEscaping=xml`";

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
    /// How many comments and the like had no end.
    unclosed: usize,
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
    /// Fields with no start tag of a record before them.
    Fields {
        end: usize,
        has_end_tag: bool,
    },
    /// A comment or the like that has no end. Reading goes on at the next tag.
    Unclosed,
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
            unclosed: 0,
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
                    return Ok(Some(damaged(input, end, reason)));
                }
                Found::Fields { end, has_end_tag } => {
                    if has_end_tag {
                        self.leave_misspelt_record();
                    }
                    return Ok(Some(damaged(input, end, "its start tag is missing or misspelt")));
                }
                Found::Unclosed => return self.skip_unclosed(input).map(Some),
                Found::Incomplete if input.can_grow() => input.grow()?,
                Found::Incomplete => return self.end(input),
            }
        }
    }

    fn leave_misspelt_record(&mut self) {
        if let [_, .., name] = &self.open[..]
            && !ENVELOPES.iter().any(|it| name.ends_with(it))
        {
            self.open.pop();
            self.namespaces.set_level(self.open.len() as u16);
        }
    }

    fn skip_unclosed(&mut self, input: &mut Input) -> io::Result<Piece> {
        let window = input.window();
        let reason = damage::unclosed(window);
        self.unclosed += 1;
        if self.unclosed > MAX_UNCLOSED {
            return Err(io::Error::other(format!("in over {MAX_UNCLOSED} places, {reason}")));
        }
        let end = memchr::memchr(b'<', &window[1..]).map_or(window.len(), |at| at + 1);
        Ok(damaged(input, end, reason))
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
        let is_whole_and_empty = self.is_empty_collection && self.open.is_empty();
        if !self.has_records && !is_whole_and_empty {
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
        Ok(Some(damaged(input, rest, reason)))
    }

    fn no_records(&self) -> io::Error {
        no_records(self.description.as_deref().unwrap_or("broken XML"))
    }

    fn look(&mut self, input: &Input, at: usize) -> io::Result<Found> {
        let window = input.window();
        let is_tag = !matches!(window.get(at + 1), Some(b'!' | b'?'));
        let next = memchr::memchr(b'<', &window[at + 1..]).map(|it| at + 1 + it);
        // A tag that reaches the next `<` is broken, however it goes on.
        let end = next.filter(|_| is_tag).map_or(window.len(), |it| it + 1);
        let mut events = Events::new(&window[..end], at);
        let (event, range) = match events.read() {
            Ok(read) => read,
            Err(Fault::Incomplete) if is_tag || next.is_none() || input.can_grow() => {
                return Ok(Found::Incomplete);
            }
            Err(Fault::Incomplete) => return Ok(Found::Unclosed),
            Err(Fault::Malformed(reason)) if reason == damage::UNCLOSED_COMMENT => {
                return Ok(Found::Unclosed);
            }
            Err(Fault::Malformed(reason)) if damage::is_record_name(name_in(&window[at..])) => {
                self.has_records = true;
                return Ok(damaged_element(input, at, reason));
            }
            // Outside records nothing is changed, so a fault there does no harm.
            Err(Fault::Malformed(_)) if is_tag => return Ok(Found::Markup(at + 1)),
            Err(Fault::Malformed(_)) => return Ok(Found::Markup(events.position().max(at + 1))),
        };
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                let level = self.namespaces.level();
                self.namespaces.push(tag).map_err(io::Error::other)?;
                let mut found = self.record(input, tag, range.clone());
                if found.is_none() {
                    self.namespaces.set_level(level + 1);
                    found = self.stray_fields(input, tag, at);
                    found = found.or_else(|| self.packed_record(input, tag, &range));
                }
                if found.is_none() {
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
            Err(Fault::Incomplete) if damage::end_of_element(window, range.start).is_some() => {
                "a comment, a CDATA section or an element in it is not closed".into()
            }
            Err(Fault::Incomplete) if input.has_ended() => element::CUT_SHORT.into(),
            Err(Fault::Incomplete) => TOO_LONG.into(),
            Err(Fault::Malformed(reason)) => reason,
        };
        self.has_records = true;
        Some(damaged_element(input, range.start, reason))
    }

    /// `None` unless this tag, which is in no record, starts a field.
    fn stray_fields(&mut self, input: &Input, tag: &BytesStart<'_>, at: usize) -> Option<Found> {
        let has = |name| matches!(attribute(tag, name), Ok(Some(_)));
        let namespace = || Namespace::of(&self.namespaces.resolve_element(tag.name()).0);
        let is_field = match tag.local_name().into_inner() {
            "leader" => self.has_records || namespace() == Namespace::Library,
            "controlfield" | "datafield" => has("tag"),
            "feld" => has("nr"),
            _ => false,
        };
        if !is_field || namespace() == Namespace::Foreign {
            return None;
        }
        self.describe_with(" with fields that stand in no `record`");
        Some(match damage::end_of_fields(input.window(), at, &self.open) {
            Some((end, has_end_tag)) => Found::Fields { end, has_end_tag },
            None if input.can_grow() => Found::Incomplete,
            None => Found::Fields { end: input.window().len(), has_end_tag: false },
        })
    }

    /// `None` unless this tag is an envelope's, and the markup of a record follows it as text.
    fn packed_record(
        &mut self,
        input: &Input,
        tag: &BytesStart<'_>,
        range: &Range<usize>,
    ) -> Option<Found> {
        const STARTS: [&[u8]; 4] = [b"&lt;", b"&#60;", b"&#x3", b"<![CDATA["];
        const FIELDS: [&[u8]; 4] = [b"leader", b"controlfield", b"datafield", b"feld "];
        let window = input.window();
        if !matches!(tag.local_name().into_inner(), "recordData" | "metadata")
            || window[..range.end].ends_with(b"/>")
        {
            return None;
        }
        let content = window[range.end..].trim_ascii_start();
        if input.can_grow() && STARTS.iter().any(|it| it.starts_with(content)) {
            return Some(Found::Incomplete);
        }
        if !STARTS.iter().any(|it| content.starts_with(it)) {
            return None;
        }
        let found = damaged_element(input, range.start, PACKED.into());
        if let Found::Damaged { end, .. } = found {
            FIELDS.iter().find_map(|it| memchr::memmem::find(&window[range.end..end], it))?;
            self.describe_with(" whose records are packed as strings");
        }
        Some(found)
    }

    /// Adds why the document may turn out to have no records.
    fn describe_with(&mut self, cause: &str) {
        self.is_empty_collection = false;
        let description = self.description.get_or_insert_with(|| "XML".into());
        if !description.contains(cause) {
            *description += cause;
        }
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

fn damaged(input: &mut Input, end: usize, reason: impl Into<String>) -> Piece {
    Piece { bytes: input.take(end), record: Some(Err(reason.into())) }
}

fn damaged_element(input: &Input, start: usize, reason: String) -> Found {
    match damage::end_of_element(input.window(), start) {
        Some(end) => Found::Damaged { end, reason },
        None if input.can_grow() => Found::Incomplete,
        None => Found::Damaged { end: input.window().len(), reason },
    }
}
