//! Cutting a stream into records, one at a time.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader};

use encoding_rs::{Encoding, UTF_8};

use crate::transcode::{self, Decoded};
use crate::{Record, iso2709, lines, xml};

/// A longer stretch with no end of a record is no record.
const MAX_RECORD_SIZE: usize = 16 << 20;
pub(crate) const RECORD_END: u8 = 0x1D;
const CTRL_Z: u8 = 0x1A;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Iso2709,
    MabBand,
    MabDiskette,
    Sequential,
    Xml,
}

/// A stretch of the input. All pieces together, each [`Reader::as_stored`], are the whole of it.
pub struct Piece {
    pub bytes: Vec<u8>,
    /// `None` for what only stands between or after records.
    pub record: Option<Result<Record, String>>,
}

pub struct Reader {
    from: Box<dyn BufRead>,
    encoding: &'static Encoding,
    pub format: Format,
    /// The first line of the next record.
    ahead: Vec<u8>,
}

pub(crate) fn without_preamble(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start()
}

impl Reader {
    /// Tells the format by the content.
    pub fn new(mut from: impl BufRead + 'static) -> io::Result<Self> {
        let encoding = transcode::declared(from.fill_buf()?);
        let mut from: Box<dyn BufRead> = if encoding == UTF_8 {
            Box::new(from)
        } else {
            Box::new(BufReader::new(Decoded::new(from, encoding)))
        };
        let head = without_preamble(from.fill_buf()?);
        let has = |range: std::ops::Range<usize>, fits: fn(&u8) -> bool| {
            head.get(range).is_some_and(|it| it.iter().all(fits))
        };
        let format = match head {
            [b'<', ..] => Format::Xml,
            [b'#', b'#', b'#', ..] => Format::MabDiskette,
            [_, _, _, _, _, _, b'M', b'2', b'.', ..] => Format::MabBand,
            _ if head.is_empty()
                || (has(0..9, u8::is_ascii_digit) && head.get(9) == Some(&b' ')) =>
            {
                Format::Sequential
            }
            _ if has(0..5, u8::is_ascii_digit) || head.contains(&RECORD_END) => Format::Iso2709,
            _ => {
                return Err(io::Error::other(
                    "it is not ISO 2709, MARCXML, MAB2 or Aleph sequential",
                ));
            }
        };
        Ok(Self { from, encoding, format, ahead: Vec::new() })
    }

    /// The bytes of a piece in the encoding of the input.
    pub fn as_stored<'a>(&self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        transcode::encode(self.encoding, bytes)
    }

    /// Appends up to and with the next of two delimiters, and says how much that was.
    fn read_until(&mut self, delimiters: [u8; 2], bytes: &mut Vec<u8>) -> io::Result<usize> {
        let known = bytes.len();
        while bytes.len() < MAX_RECORD_SIZE {
            let buffer = self.from.fill_buf()?;
            let end = memchr::memchr2(delimiters[0], delimiters[1], buffer);
            let count = end.map_or(buffer.len(), |at| at + 1);
            bytes.extend_from_slice(&buffer[..count]);
            self.from.consume(count);
            if end.is_some() || count == 0 {
                break;
            }
        }
        Ok(bytes.len() - known)
    }

    /// `None` at the end.
    pub fn read(&mut self) -> io::Result<Option<Piece>> {
        let mut bytes = std::mem::take(&mut self.ahead);
        let delimiters = match self.format {
            Format::Iso2709 | Format::MabBand => [RECORD_END; 2],
            Format::MabDiskette | Format::Sequential => *b"\r\n",
            Format::Xml => *b">>",
        };
        loop {
            let known = bytes.len();
            let count = self.read_until(delimiters, &mut bytes)?;
            let (old, new) = (without_preamble(&bytes[..known]), without_preamble(&bytes[known..]));
            let starts_next = !old.is_empty()
                && !new.is_empty()
                && match self.format {
                    Format::MabDiskette => new.starts_with(b"###") || new == [CTRL_Z],
                    _ => self.format == Format::Sequential && old.get(..9) != new.get(..9),
                };
            if starts_next {
                self.ahead = bytes.split_off(known);
            }
            if starts_next
                || count == 0
                || delimiters[0] == RECORD_END
                || (self.format == Format::Xml && xml::ends_record(&bytes[known..]))
            {
                break;
            }
        }
        let record = match (self.format, without_preamble(&bytes)) {
            (_, rest) if matches!(rest.trim_ascii_end(), [] | [CTRL_Z]) => None,
            (Format::Iso2709, content) => Some(iso2709::parse(content)),
            (Format::Xml, _) => xml::parse(&bytes),
            // Aleph ends an export with a line numbered 0.
            (Format::Sequential, content) if content.starts_with(b"000000000 000") => None,
            (format, content) => Some(lines::parse(format, content)),
        };
        Ok((!bytes.is_empty()).then_some(Piece { bytes, record }))
    }
}

impl Format {
    /// The bytes that take the place of `original` now that its record has changed.
    pub fn write(self, record: &Record, original: &[u8]) -> Result<Vec<u8>, String> {
        if let Some(field) = record.fields.iter().find(|it| {
            it.tag.len() != 3 || it.indicators.len() > 2 || it.content.contains(['\x1D', '\x1E'])
        }) {
            return Err(format!(
                "the field {} needs a tag of three characters, at most two indicators and no end marks",
                field.tag
            ));
        }
        let (preamble, content) =
            original.split_at(original.len() - without_preamble(original).len());
        let written = match self {
            Self::Iso2709 => iso2709::write(record)?,
            Self::Xml => xml::write(record, content)?,
            _ => lines::write(self, record, content)?,
        };
        Ok([preamble, &written].concat())
    }
}
