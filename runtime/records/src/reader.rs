//! Cutting a stream into records, one at a time, and writing them back.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, BufRead, Cursor, Read};
use std::mem::discriminant;
use std::rc::Rc;

use crate::charset::{self, Evidence};
use crate::format::{BOM, padding};
use crate::input::{Input, TOO_LONG};
use crate::iso2709::RECORD_END;
use crate::source::{Entry, Source};
use crate::transcode::{self, Storage};
use crate::{Charset, Format, Record, iso2709, lines, xml};

/// How much is looked at to tell the format.
const HEAD: usize = 4096;
/// How far ahead the encoding is looked for where the input cannot be read twice.
pub(crate) const LOOKAHEAD: usize = 4 << 20;

#[derive(Default)]
pub struct Options {
    /// Holds for all records but those that declare UTF-8 and are in it.
    pub encoding: Option<Charset>,
    /// The same input once more. It is read only if the encoding has to be guessed.
    pub again: Option<Box<dyn Read>>,
}

/// A stretch of the input. All pieces together, each [`Reader::as_stored`], are the whole of it.
pub struct Piece {
    pub bytes: Rc<[u8]>,
    /// `None` for what only stands between or after records.
    pub record: Option<Result<Record, String>>,
}

/// What the user should know of the last record that was read or written. Each kind comes once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    Guessed {
        charset: Charset,
        declared: Option<Charset>,
    },
    /// A field has bytes that are not UTF-8.
    KeptBytes {
        tag: String,
    },
    WrongLength,
    /// It has lost all its fields, and so has no line in Aleph sequential. This comes each time.
    Vanished,
}

pub struct Reader {
    pub format: Format,
    cutter: Cutter,
    xml: Option<xml::Scanner>,
    storage: Storage,
    options: Options,
    evidence: Option<Evidence>,
    notes: Vec<Note>,
    notes_taken: usize,
    has_vanished: bool,
}

pub(crate) fn no_records(seems_to_be: &str) -> io::Error {
    io::Error::other(format!(
        "it seems to be {seems_to_be}, and holds no record in ISO 2709, MARCXML, MAB2 or Aleph \
         sequential"
    ))
}

impl Reader {
    /// Tells the format by the content.
    pub fn new(from: impl BufRead + 'static) -> io::Result<Self> {
        Self::with(from, Options::default())
    }

    pub fn with(from: impl Read + 'static, mut options: Options) -> io::Result<Self> {
        let mut input = Input::new(from);
        input.grow_to(HEAD)?;
        let storage = Storage::of(&mut input, options.encoding)?;
        if storage.is_transcoded() {
            input = Input::new(transcode::Decoded::new(input.into_rest(), storage));
            input.grow_to(HEAD)?;
        }
        if storage.is_transcoded() || input.window().starts_with(BOM) {
            options.encoding = Some(Charset::Utf8);
        }
        let format = Format::of(input.window()).map_err(no_records)?;
        Ok(Self {
            format,
            cutter: Cutter::new(input, format),
            xml: (format == Format::Xml).then(|| xml::Scanner::new(storage.highest)),
            storage,
            options,
            evidence: None,
            notes: Vec::new(),
            notes_taken: 0,
            has_vanished: false,
        })
    }

    /// The bytes of a piece in the encoding of the input.
    pub fn as_stored<'a>(&self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        self.storage.encode(bytes)
    }

    /// `None` at the end.
    pub fn read(&mut self) -> io::Result<Option<Piece>> {
        if let Some(scanner) = &mut self.xml {
            return scanner.read(&mut self.cutter.input);
        }
        let mut piece = self.cutter.read()?;
        if let Some(Piece { bytes, record: Some(Ok(record)) }) = &mut piece {
            if self.format == Format::Iso2709 && !iso2709::has_right_length(bytes) {
                self.note(Note::WrongLength);
            }
            if !charset::is_plain(bytes) {
                record.source.charset = Some(self.charset_of(record)?);
                self.note_kept_bytes(record);
            }
        }
        Ok(piece)
    }

    /// The bytes that take the place of a record's piece, now that the record has changed.
    pub fn write(&mut self, record: &Record) -> io::Result<Vec<u8>> {
        let mut edits = record.entries.iter().filter_map(|it| it.edited.as_deref());
        let charset = match record.source.charset {
            Some(charset) => charset,
            None if edits.all(|it| charset::is_plain(it.as_bytes())) => Charset::Utf8,
            None => charset::newly_declared(record).map_or_else(|| self.charset_of(record), Ok)?,
        };
        self.has_vanished =
            self.format == Format::Sequential && record.entries.iter().all(Entry::is_deleted);
        record.write(charset).map_err(io::Error::other)
    }

    pub fn take_note(&mut self) -> Option<Note> {
        if std::mem::take(&mut self.has_vanished) {
            return Some(Note::Vanished);
        }
        let note = self.notes.get(self.notes_taken)?;
        self.notes_taken += 1;
        Some(note.clone())
    }

    fn note(&mut self, note: Note) {
        let is_same = |known: &Note| match known {
            Note::Guessed { .. } => *known == note,
            _ => discriminant(known) == discriminant(&note),
        };
        if !self.notes.iter().any(is_same) {
            self.notes.push(note);
        }
    }

    fn note_kept_bytes(&mut self, record: &Record) {
        let source = &record.source;
        if source.charset != Some(Charset::Utf8) || charset::is_utf8(&source.bytes) {
            return;
        }
        let entry = record.entries.iter().find(|it| !charset::is_utf8(it.stored_bytes(source)));
        if let Some(entry) = entry {
            self.note(Note::KeptBytes { tag: entry.tag.to_string() });
        }
    }

    fn charset_of(&mut self, record: &Record) -> io::Result<Charset> {
        let Source { bytes, declared, .. } = &record.source;
        match (*declared, self.options.encoding) {
            (Some(Charset::Utf8), Some(given)) if !charset::is_utf8(bytes) => return Ok(given),
            (Some(Charset::Utf8), _) => return Ok(Charset::Utf8),
            (_, Some(given)) => return Ok(given),
            _ => {}
        }
        let evidence = match self.evidence {
            Some(evidence) => evidence,
            None => self.survey(bytes)?,
        };
        self.evidence = Some(evidence);
        let charset = evidence.charset_of(record);
        if declared.map_or(!evidence.is_all_utf8(), |it| it != charset) {
            self.note(Note::Guessed { charset, declared: *declared });
        }
        Ok(charset)
    }

    /// Looks through the file, so that its first record gets the same encoding as its last.
    fn survey(&mut self, current: &[u8]) -> io::Result<Evidence> {
        let input = match self.options.again.take() {
            Some(again) => Input::new(again),
            None => {
                self.cutter.input.grow_to(LOOKAHEAD)?;
                Input::new(Cursor::new([current, self.cutter.input.window()].concat()))
            }
        };
        let mut cutter = Cutter::new(input, self.format);
        let mut evidence = Evidence::default();
        while !evidence.is_enough()
            && let Some((bytes, _)) = cutter.cut()?
        {
            if !charset::is_plain(&bytes)
                && let Some(Ok(record)) = parse(self.format, &bytes)
            {
                evidence.add(&record);
            }
        }
        Ok(evidence)
    }
}

/// Cuts the formats other than XML.
struct Cutter {
    input: Input,
    format: Format,
    /// The last piece stopped inside a record that is too long.
    is_in_long_record: bool,
    /// The rest of a stretch that held several records and only one end mark.
    waiting: VecDeque<Rc<[u8]>>,
}

impl Cutter {
    fn new(input: Input, format: Format) -> Self {
        Self { input, format, is_in_long_record: false, waiting: VecDeque::new() }
    }

    fn read(&mut self) -> io::Result<Option<Piece>> {
        if let Some(bytes) = self.waiting.pop_front() {
            return Ok(Some(Piece { record: parse(self.format, &bytes), bytes }));
        }
        let Some((bytes, is_whole)) = self.cut()? else { return Ok(None) };
        let record = match std::mem::replace(&mut self.is_in_long_record, !is_whole) {
            true => None,
            false if is_whole => parse(self.format, &bytes),
            false => return Ok(Some(Piece { bytes, record: Some(Err(TOO_LONG.into())) })),
        };
        let piece = Piece { bytes, record };
        let starts = self.later_leaders(&piece);
        if starts.is_empty() {
            return Ok(Some(piece));
        }
        let bounds = [&[0], &starts[..], &[piece.bytes.len()]].concat();
        self.waiting.extend(bounds.windows(2).map(|it| piece.bytes[it[0]..it[1]].into()));
        self.read()
    }

    /// Where records start inside a piece, because what stands before them has no end mark.
    fn later_leaders(&self, Piece { bytes, record }: &Piece) -> Vec<usize> {
        match (self.format, record) {
            (Format::Iso2709, Some(Ok(record))) if iso2709::ends_with_last_field(record) => vec![],
            (Format::Iso2709, Some(_)) => {
                let places = padding(bytes) + 1..bytes.len();
                places.filter(|&at| iso2709::starts_record(&bytes[at..])).collect()
            }
            (Format::MabBand, Some(_)) => lines::band_leaders(bytes, padding(bytes) + 1).collect(),
            _ => vec![],
        }
    }

    /// The next piece, and whether it reaches to the end of its record.
    fn cut(&mut self) -> io::Result<Option<(Rc<[u8]>, bool)>> {
        loop {
            let window = self.input.window();
            let end = match self.format {
                Format::Iso2709 | Format::MabBand => {
                    memchr::memchr(RECORD_END, window).map(|at| at + 1)
                }
                format => lines::next_record(format, window, self.input.has_ended()),
            };
            if end.is_none() && self.input.can_grow() {
                self.input.grow()?;
                continue;
            }
            let is_whole = end.is_some() || self.input.has_ended();
            let size = end.unwrap_or(window.len());
            return Ok((size > 0).then(|| (self.input.take(size), is_whole)));
        }
    }
}

fn parse(format: Format, bytes: &Rc<[u8]>) -> Option<Result<Record, String>> {
    let entries = match format {
        _ if padding(bytes) == bytes.len() => return None,
        Format::Sequential if lines::is_trailer(bytes) => return None,
        Format::Iso2709 => iso2709::parse(bytes),
        _ => lines::parse(format, bytes),
    };
    Some(entries.map(|entries| {
        let source = Source {
            format: Some(format),
            declared: charset::declared_in(format, bytes, &entries),
            bytes: Rc::clone(bytes),
            charset: None,
            element: None,
        };
        Record::new(source, entries)
    }))
}
