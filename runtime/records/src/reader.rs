//! Cutting a stream into records, one at a time.

use std::io::{self, BufRead, Read};

use crate::{Record, iso2709, lines, xml};

/// A longer stretch with no end of a record is no record.
const MAX_RECORD_SIZE: u64 = 16 << 20;
pub(crate) const RECORD_END: u8 = 0x1D;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Iso2709,
    MabBand,
    MabDiskette,
    Sequential,
    Xml,
}

/// A stretch of the input. All pieces together are the whole of it.
pub struct Piece {
    pub bytes: Vec<u8>,
    /// `None` for what only stands between or after records.
    pub record: Option<Result<Record, String>>,
}

pub struct Reader<R> {
    from: R,
    pub format: Format,
    /// The first line of the next record.
    ahead: Vec<u8>,
}

pub(crate) fn without_preamble(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start()
}

impl<R: BufRead> Reader<R> {
    /// Tells the format by the content.
    pub fn new(mut from: R) -> io::Result<Self> {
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
                    "it is not ISO 2709, MARCXML, MAB2 or Aleph sequential, or it is in UTF-16",
                ));
            }
        };
        Ok(Self { from, format, ahead: Vec::new() })
    }

    /// `None` at the end.
    pub fn read(&mut self) -> io::Result<Option<Piece>> {
        let mut bytes = std::mem::take(&mut self.ahead);
        let delimiter = match self.format {
            Format::Iso2709 | Format::MabBand => RECORD_END,
            Format::MabDiskette | Format::Sequential => b'\n',
            Format::Xml => b'>',
        };
        loop {
            let known = bytes.len();
            let count = self
                .from
                .by_ref()
                .take(MAX_RECORD_SIZE.saturating_sub(known as u64))
                .read_until(delimiter, &mut bytes)?;
            let (old, new) = (without_preamble(&bytes[..known]), without_preamble(&bytes[known..]));
            let starts_next = !old.is_empty()
                && !new.is_empty()
                && match self.format {
                    Format::MabDiskette => new.starts_with(b"###"),
                    _ => self.format == Format::Sequential && old.get(..9) != new.get(..9),
                };
            if starts_next {
                self.ahead = bytes.split_off(known);
            }
            if starts_next
                || count == 0
                || delimiter == RECORD_END
                || (self.format == Format::Xml && xml::ends_record(&bytes[known..]))
            {
                break;
            }
        }
        let record = match (self.format, without_preamble(&bytes)) {
            (_, [] | [0x1A]) => None,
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
