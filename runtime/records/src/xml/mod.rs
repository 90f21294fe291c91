//! MARCXML and MABxml, wherever the records stand in a document.
//!
//! quick-xml reads the markup, from a window that holds at least one record. It resolves
//! namespaces, so the `record` of an OAI-PMH or SRU envelope is not taken for one of MARC.

mod align;
mod damage;
mod element;
mod field;
mod plain;
mod scanner;
mod write;

use std::ops::Range;

use quick_xml::events::{BytesStart, Event};
use quick_xml::name::ResolveResult;
use quick_xml::{Error, XmlVersion};

pub(crate) use field::content;
pub(crate) use scanner::Scanner;
pub(crate) use write::write;

/// MAB's signs that MABxml spells as the elements `tf` and `ns`.
const PART_SIGN: char = '‡';
const NON_SORTING_START: char = '\u{98}';
const NON_SORTING_END: char = '\u{9C}';

/// The element of a record. Positions count from the start of its piece.
#[derive(Clone, Debug)]
pub(crate) struct RecordElement {
    pub(crate) is_mab: bool,
    start_tag: Range<usize>,
    /// Where elements of other namespaces start inside its fields, in rising order.
    foreign: Vec<usize>,
    /// A new character above this one is written as a reference.
    highest: char,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Namespace {
    /// MARCXML, MarcXchange or MABxml.
    Library,
    /// None at all, or that of an envelope, which a record inherits if it lacks its own.
    Unclear,
    Foreign,
}

impl Namespace {
    fn of(resolved: &ResolveResult<'_>) -> Self {
        const LIBRARY: [&str; 4] = ["/MARC21/slim", "marcxchange", "mabxml", "/unimarc"];
        const ENVELOPES: [&str; 3] = ["openarchives.org/OAI/2.0/", "/zing/srw/", "/sruResponse"];
        match resolved {
            ResolveResult::Bound(name) if LIBRARY.iter().any(|it| name.0.contains(it)) => {
                Self::Library
            }
            ResolveResult::Bound(name) if !ENVELOPES.iter().any(|it| name.0.ends_with(it)) => {
                Self::Foreign
            }
            _ => Self::Unclear,
        }
    }
}

enum Fault {
    /// The window ends too early.
    Incomplete,
    Malformed(String),
}

/// The events from a position on, each with where it stands.
struct Events<'a> {
    reader: quick_xml::Reader<&'a [u8]>,
    bytes: &'a [u8],
    start: usize,
}

impl<'a> Events<'a> {
    fn new(bytes: &'a [u8], start: usize) -> Self {
        let mut reader = quick_xml::Reader::from_reader(&bytes[start..]);
        reader.config_mut().allow_unmatched_ends = true;
        Self { reader, bytes, start }
    }

    fn position(&self) -> usize {
        self.start + self.reader.buffer_position() as usize
    }

    fn read(&mut self) -> Result<(Event<'a>, Range<usize>), Fault> {
        let start = self.position();
        let event = self.reader.read_event();
        let end =
            if let Err(Error::Syntax(_)) = event { self.bytes.len() } else { self.position() };
        if let Some(reason) = self.bytes.get(start..end).and_then(damage::overrun) {
            return Err(Fault::Malformed(reason.into()));
        }
        match event {
            Ok(Event::Eof) | Err(Error::Syntax(_)) => Err(Fault::Incomplete),
            Ok(event) => Ok((event, start..self.position())),
            Err(_) if self.position() >= self.bytes.len() => Err(Fault::Incomplete),
            Err(Error::Encoding(_)) => Err(Fault::Malformed(element::NOT_UTF8.into())),
            Err(error) => Err(error.into()),
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Malformed(error.to_string())
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>, Error> {
    let Some(attribute) = tag.try_get_attribute(name)? else { return Ok(None) };
    Ok(Some(attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned()))
}

/// What `&name;` stands for.
fn referenced(name: &str) -> Option<char> {
    let number = match name.strip_prefix('#') {
        None => return quick_xml::escape::resolve_xml_entity(name)?.chars().next(),
        Some(digits) => match digits.strip_prefix('x') {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => digits.parse(),
        },
    };
    char::from_u32(number.ok()?).filter(|&it| is_allowed(it))
}

fn is_allowed(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// The name in a start tag, with its prefix.
fn name_in(start_tag: &[u8]) -> &[u8] {
    let ends_name = |it: &u8| it.is_ascii_whitespace() || matches!(it, b'/' | b'>' | b'<');
    start_tag[1..].split(ends_name).next().unwrap_or_default()
}

/// With its colon.
fn prefix_of(name: &[u8]) -> &[u8] {
    &name[..name.iter().position(|&it| it == b':').map_or(0, |at| at + 1)]
}
