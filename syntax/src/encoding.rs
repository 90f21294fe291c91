//! Turning a file's bytes into text, and back into the very same bytes.

use std::borrow::Cow;
use std::fmt;

use oem_cp::code_table::{DECODING_TABLE_CP437, ENCODING_TABLE_CP437};

/// The text of a file, and what it takes to write that text as the file had it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// Without the byte-order mark.
    pub text: String,
    pub encoding: Encoding,
}

impl Source {
    /// Reads UTF-8 or UTF-16 where the bytes say or prove so, and `code_page` otherwise.
    ///
    /// A reading is taken only if it can be undone, so no byte is ever lost.
    pub fn decode(mut bytes: Vec<u8>, code_page: Charset) -> Self {
        if let Some(source) = decode_utf16(&bytes) {
            return source;
        }
        let bom = bytes.starts_with(UTF8_BOM);
        if bom {
            bytes.drain(..UTF8_BOM.len());
        }
        let (text, charset) = match String::from_utf8(bytes) {
            Ok(text) => (text, Charset::Utf8),
            Err(error) => decode_code_page(error.as_bytes(), code_page),
        };
        Self { text, encoding: Encoding { charset, bom } }
    }

    /// The text with LF for every line end, up to any Ctrl-Z. For files that are only read, such
    /// as configuration, whose parsers know no other form.
    pub fn plain_lines(&self) -> String {
        self.text.split('\x1A').next().unwrap_or_default().replace("\r\n", "\n").replace('\r', "\n")
    }

    pub fn utf8(text: impl Into<String>) -> Self {
        Self { text: text.into(), encoding: Encoding::UTF8 }
    }
}

const UTF8_BOM: &[u8] = b"\xEF\xBB\xBF";

fn decode_utf16(bytes: &[u8]) -> Option<Source> {
    let (charset, bom) = match bytes {
        [0xFF, 0xFE, ..] => (Charset::Utf16Le, true),
        [0xFE, 0xFF, ..] => (Charset::Utf16Be, true),
        _ => (unmarked_utf16(bytes)?, false),
    };
    let (pairs, odd) = bytes[if bom { 2 } else { 0 }..].as_chunks::<2>();
    let unit = if charset == Charset::Utf16Le { u16::from_le_bytes } else { u16::from_be_bytes };
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    let text = text.ok().filter(|text| odd.is_empty() && (bom || !text.contains('\0')))?;
    Some(Source { text, encoding: Encoding { charset, bom } })
}

/// Scripts are mostly ASCII, so in UTF-16 every other byte is mostly zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<Charset> {
    let head = &bytes[..bytes.len().min(1024)];
    memchr::memchr(0, head)?;
    let pairs = head.as_chunks::<2>().0;
    let mostly_zero =
        |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count() * 2 > pairs.len();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(Charset::Utf16Le),
        (true, false) => Some(Charset::Utf16Be),
        _ => None,
    }
}

fn decode_code_page(bytes: &[u8], code_page: Charset) -> (String, Charset) {
    let text = code_page.decode(bytes).into_owned();
    if code_page.encode(&text).is_ok_and(|again| again == bytes) {
        return (text, code_page);
    }
    // Windows-1252 has a character for every byte.
    (Charset::WINDOWS_1252.decode(bytes).into_owned(), Charset::WINDOWS_1252)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding {
    pub charset: Charset,
    /// Whether the file starts with a byte-order mark.
    pub bom: bool,
}

impl Encoding {
    pub const UTF8: Self = Self { charset: Charset::Utf8, bom: false };

    /// The bytes of a whole file that holds `text`.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, Unencodable> {
        let mark: &[u8] = match self.charset {
            _ if !self.bom => b"",
            Charset::Utf16Le => b"\xFF\xFE",
            Charset::Utf16Be => b"\xFE\xFF",
            _ => UTF8_BOM,
        };
        Ok([mark, &self.charset.encode(text)?].concat())
    }

    /// The bytes that a literal puts on the line: the file's own, or UTF-8 for a UTF-16 file.
    /// Text that the file's code page lacks, which only a keyboard can give, stays UTF-8.
    pub fn literal(self, text: &str) -> Cow<'_, [u8]> {
        if self.charset.is_unicode() {
            return Cow::Borrowed(text.as_bytes());
        }
        self.charset.encode(text).unwrap_or(Cow::Borrowed(text.as_bytes()))
    }

    /// A script's value as text for a person. In a Unicode script, bytes that are not UTF-8 came
    /// from the far end, which `code_page` describes best.
    pub fn readable(self, bytes: &[u8], code_page: Charset) -> Cow<'_, str> {
        if !self.charset.is_unicode() {
            return self.charset.decode(bytes);
        }
        str::from_utf8(bytes).map_or_else(|_| code_page.decode(bytes), Cow::Borrowed)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Charset {
    Utf8,
    Utf16Le,
    Utf16Be,
    Cp437,
    Legacy(&'static encoding_rs::Encoding),
}

impl Charset {
    pub const WINDOWS_1252: Self = Self::Legacy(&encoding_rs::WINDOWS_1252_INIT);
    pub const MAC_ROMAN: Self = Self::Legacy(&encoding_rs::MACINTOSH_INIT);

    /// Takes the WHATWG labels (`shift_jis`, `euc-jp`, `gbk`, `latin1`), `cp437` and `macroman`.
    pub fn from_label(label: &str) -> Option<Self> {
        match label.to_ascii_lowercase().replace(['-', '_'], "").as_str() {
            "cp437" | "ibm437" => Some(Self::Cp437),
            "macroman" => Some(Self::MAC_ROMAN),
            "utf8" => Some(Self::Utf8),
            "utf16" | "utf16le" => Some(Self::Utf16Le),
            "utf16be" => Some(Self::Utf16Be),
            _ => {
                encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Legacy)
            }
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Cp437 => "CP437",
            Self::Legacy(encoding) => encoding.name(),
        }
    }

    pub fn is_unicode(self) -> bool {
        self == Self::Utf8 || self.is_utf16()
    }

    pub fn is_utf16(self) -> bool {
        matches!(self, Self::Utf16Le | Self::Utf16Be)
    }

    /// Bytes that mean nothing in this character set become U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        let encoding = match self {
            Self::Cp437 => {
                return oem_cp::decode_string_complete_table(bytes, &DECODING_TABLE_CP437).into();
            }
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Utf16Le => encoding_rs::UTF_16LE,
            Self::Utf16Be => encoding_rs::UTF_16BE,
            Self::Legacy(encoding) => encoding,
        };
        encoding.decode_without_bom_handling(bytes).0
    }

    pub fn encode(self, text: &str) -> Result<Cow<'_, [u8]>, Unencodable> {
        let bytes = match self {
            Self::Utf8 => Some(text.as_bytes().into()),
            Self::Utf16Le => Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Self::Utf16Be => Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Self::Cp437 => {
                oem_cp::encode_string_checked(text, &ENCODING_TABLE_CP437).map(Cow::from)
            }
            Self::Legacy(encoding) => {
                let (bytes, _, lossy) = encoding.encode(text);
                (!lossy).then_some(bytes)
            }
        };
        bytes.ok_or(Unencodable(self))
    }
}

/// Some character of a text does not exist in this character set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unencodable(Charset);

impl fmt::Display for Unencodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the text has a character that {} lacks", self.0.name())
    }
}

impl std::error::Error for Unencodable {}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8], code_page: Charset) -> (String, &'static str) {
        let source = Source::decode(bytes.to_vec(), code_page);
        assert_eq!(source.encoding.encode(&source.text).unwrap(), bytes);
        (source.text, source.encoding.charset.name())
    }

    #[test]
    fn unicode_wins_where_the_bytes_say_or_prove_so() {
        assert_eq!(read(b"\xC3\xA9", Charset::Cp437), ("é".into(), "UTF-8"));
        assert_eq!(read(b"\xEF\xBB\xBFa", Charset::Cp437), ("a".into(), "UTF-8"));
        assert_eq!(read(b"\xFF\xFE\xE9\0", Charset::Cp437), ("é".into(), "UTF-16LE"));
        assert_eq!(read(b"\0a\0\n", Charset::Cp437), ("a\n".into(), "UTF-16BE"));
    }

    #[test]
    fn other_bytes_are_in_the_code_page() {
        assert_eq!(read(b"\x82", Charset::Cp437).0, "é");
        assert_eq!(read(b"\x8E", Charset::MAC_ROMAN).0, "é");
        assert_eq!(read(b"\xE9", Charset::WINDOWS_1252).0, "é");
        assert_eq!(read(b"\x93\xFA", Charset::from_label("Shift_JIS").unwrap()).0, "日");
    }

    #[test]
    fn a_reading_that_would_lose_bytes_is_not_taken() {
        assert_eq!(read(b"a\x93", Charset::from_label("shift-jis").unwrap()).1, "windows-1252");
        assert_eq!(read(b"\xFF\xFEa\0b", Charset::Cp437).1, "CP437");
        assert_eq!(read(b"\xFF\xFE\0\xD8", Charset::Cp437).1, "CP437");
    }

    #[test]
    fn a_literal_is_the_files_own_bytes_except_in_utf16() {
        let of = |charset| Encoding { charset, bom: false }.literal("é").into_owned();
        assert_eq!(of(Charset::Cp437), b"\x82");
        assert_eq!(of(Charset::Utf16Le), b"\xC3\xA9");
    }
}
