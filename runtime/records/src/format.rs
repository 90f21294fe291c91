//! Telling the format of a file by its first bytes.

use crate::iso2709::{FIELD_END, RECORD_END};
use crate::{Record, lines};

pub(crate) const BOM: &[u8] = b"\xEF\xBB\xBF";
pub(crate) const CTRL_Z: u8 = 0x1A;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Iso2709,
    MabBand,
    MabDiskette,
    Sequential,
    Xml,
}

/// What is often mistaken for records, by how it starts.
const OTHER_FILES: [(&[u8], &str); 10] = [
    (b"\x1F\x8B", "compressed with gzip"),
    (b"BZh", "compressed with bzip2"),
    (b"\xFD7zXZ", "compressed with xz"),
    (b"PK\x03\x04", "a ZIP archive or an office document"),
    (b"%PDF", "a PDF document"),
    (b"{", "JSON"),
    (b"[", "JSON"),
    (b"=LDR", "MARCMaker text (.mrk)"),
    (b"LDR", "MARC as text for people"),
    (b"HTTP/", "an HTTP response with its header"),
];

impl Format {
    /// The error says what the file seems to be instead.
    pub(crate) fn of(head: &[u8]) -> Result<Self, &'static str> {
        let head = &head[padding(head)..];
        if let Some((_, kind)) = OTHER_FILES.iter().find(|it| head.starts_with(it.0)) {
            return Err(kind);
        }
        match head {
            [] => Err("empty"),
            [b'<', ..] => Ok(Self::Xml),
            [_, _, _, _, _, _, b'M', b'2', b'.', ..] => Ok(Self::MabBand),
            _ if lines::is_diskette(head) => Ok(Self::MabDiskette),
            _ if lines::is_sequential(head) => Ok(Self::Sequential),
            _ if is_iso2709(head) => Ok(Self::Iso2709),
            _ if head.contains(&0) => Err("binary data"),
            _ => Err("plain text"),
        }
    }

    /// The bytes that take the place of the record's piece.
    #[deprecated = "use `Reader::write`, which knows the encoding of the file"]
    pub fn write(self, record: &Record, _original: &[u8]) -> Result<Vec<u8>, String> {
        let source = &record.source;
        record.write(source.charset.or(source.declared).unwrap_or(crate::Charset::Utf8))
    }
}

/// The first record may be damaged, so a leader after it counts too.
fn is_iso2709(head: &[u8]) -> bool {
    let has_digits = |bytes: &[u8], at: usize| {
        bytes.get(at..at + 5).is_some_and(|it| it.iter().all(u8::is_ascii_digit))
    };
    let is_leader = |bytes: &[u8]| has_digits(bytes, 0) && has_digits(bytes, 12);
    let has_fields = head.contains(&FIELD_END);
    (has_fields && (has_digits(head, 0) || has_digits(head, 12)))
        || head.split(|&byte| byte == RECORD_END).any(|it| is_leader(&it[padding(it)..]))
}

/// How many bytes at the start only stand between records.
pub(crate) fn padding(bytes: &[u8]) -> usize {
    let rest = bytes.strip_prefix(BOM).unwrap_or(bytes);
    let is_padding = |byte: u8| byte.is_ascii_whitespace() || byte == 0 || byte == CTRL_Z;
    let start = bytes.len() - rest.len() + rest.iter().take_while(|&&it| is_padding(it)).count();
    // Some programs fill the five places of a leader's length with blanks.
    let digits = bytes[start..].iter().take(5).take_while(|it| it.is_ascii_digit()).count();
    let is_status_next = bytes.get(start + digits).is_some_and(u8::is_ascii_lowercase);
    if is_status_next && bytes[..start].ends_with(&b"     "[digits..]) {
        start + digits - 5
    } else {
        start
    }
}
