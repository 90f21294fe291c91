//! The encodings of fields.
//!
//! A byte that does not decode is kept: it reads as a character of Unicode's last private use
//! block, and is written as that byte again.

mod declared;
mod east_asian;
mod guess;
mod iso2022;
mod sets;

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use encoding_rs::Encoding;
use oem_cp::code_table::{DECODING_TABLE_CP850, ENCODING_TABLE_CP850};
use unicode_normalization::UnicodeNormalization;

use crate::letters;
pub(crate) use declared::{check_declarations, declared_in, newly_declared};
pub(crate) use guess::Evidence;
use iso2022::Code;

const ESCAPE: u8 = 0x1B;
/// What a kept zero byte would read as.
const FIRST_KEPT: u32 = 0x10_FE00;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Charset {
    Utf8,
    Marc8,
    Iso5426,
    /// The IBM PC's, of MAB2 on diskette.
    Cp850,
    /// One with a byte for each character.
    CodePage(&'static Encoding),
    /// All other bytes are kept.
    Ascii,
}

/// Why a text cannot be encoded. It completes "the field 245 …".
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Unencodable {
    Missing { letter: String, charset: Charset },
    KeptByte { byte: u8, charset: Charset },
}

impl fmt::Display for Unencodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing { letter, charset } => {
                write!(f, "has {letter:?}, which {charset}, the encoding of this record, lacks")
            }
            Self::KeptByte { byte, charset } => {
                write!(
                    f,
                    "has the byte {byte:#04X}, which is not {charset} and cannot be converted"
                )
            }
        }
    }
}

impl FromStr for Charset {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name.to_ascii_lowercase().replace(['-', '_', ' '], "").as_str() {
            "utf8" => Ok(Self::Utf8),
            "marc8" => Ok(Self::Marc8),
            "iso5426" => Ok(Self::Iso5426),
            "cp850" | "ibm850" => Ok(Self::Cp850),
            "ascii" | "usascii" => Ok(Self::Ascii),
            short => Encoding::for_label(name.as_bytes())
                .or(Encoding::for_label(short.as_bytes()))
                .filter(|it| it.is_single_byte())
                .map(Self::CodePage)
                .ok_or_else(|| {
                    format!(
                        "{name:?} is no encoding of records; there are utf-8, marc-8, iso-5426, \
                         cp850, ascii, and code pages such as windows-1252 and iso-8859-2"
                    )
                }),
        }
    }
}

impl fmt::Display for Charset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Self::Utf8 => "UTF-8".into(),
            Self::Marc8 => "MARC-8".into(),
            Self::Iso5426 => "ISO 5426".into(),
            Self::Cp850 => "CP850".into(),
            Self::CodePage(encoding) => encoding.name().replace("windows", "Windows"),
            Self::Ascii => "ASCII".into(),
        })
    }
}

impl Charset {
    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        match self.code() {
            _ if is_plain(bytes) || self == Self::Utf8 => decode_utf8(bytes),
            Some(code) => code.decode(bytes),
            None => bytes.iter().map(|&it| self.character_of(it).unwrap_or(kept(it))).collect(),
        }
    }

    /// Where there are several ways to write a letter, it is written as in the `former` bytes.
    pub(crate) fn encode(self, text: &str, former: &[u8]) -> Result<Vec<u8>, Unencodable> {
        if is_plain(text.as_bytes()) && is_plain(former) {
            return Ok(text.into());
        }
        match self.code() {
            Some(code) => code.encode(text, former),
            None if self == Self::Utf8 => Ok(encode_utf8(text)),
            None => self.encode_bytewise(text),
        }
    }

    /// Encodes a text that was read in `old`.
    pub(crate) fn convert(self, text: &str, old: Self) -> Result<Vec<u8>, Unencodable> {
        match text.chars().find_map(kept_byte) {
            Some(byte) => Err(Unencodable::KeptByte { byte, charset: old }),
            None => self.encode(text, &[]),
        }
    }

    fn code(self) -> Option<Code> {
        match self {
            Self::Marc8 => Some(Code::Marc8),
            Self::Iso5426 => Some(Code::Iso5426),
            _ => None,
        }
    }

    fn encode_bytewise(self, text: &str) -> Result<Vec<u8>, Unencodable> {
        let mut bytes = Vec::with_capacity(text.len());
        for letter in letters::split(text) {
            let as_it_is: Option<Vec<u8>> = letter.chars().map(|it| self.byte_of(it)).collect();
            let found = as_it_is.or_else(|| letter.nfc().map(|it| self.byte_of(it)).collect());
            let missing = || Unencodable::Missing { letter: letter.into(), charset: self };
            bytes.extend(found.ok_or_else(missing)?);
        }
        Ok(bytes)
    }

    fn character_of(self, byte: u8) -> Option<char> {
        match self {
            _ if byte.is_ascii() => Some(byte.into()),
            Self::Cp850 => Some(DECODING_TABLE_CP850[usize::from(byte & 0x7F)]),
            Self::CodePage(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(&[byte])?
                .chars()
                .next(),
            _ => None,
        }
    }

    fn byte_of(self, character: char) -> Option<u8> {
        kept_byte(character).or_else(|| match self {
            _ if character.is_ascii() => Some(character as u8),
            Self::Cp850 => ENCODING_TABLE_CP850.get(&character).copied(),
            Self::CodePage(encoding) => {
                let mut buffer = [0; 4];
                let (bytes, _, is_missing) = encoding.encode(character.encode_utf8(&mut buffer));
                (!is_missing).then(|| bytes[0])
            }
            _ => None,
        })
    }
}

/// Whether the bytes mean the same in every encoding.
pub(crate) fn is_plain(bytes: &[u8]) -> bool {
    bytes.is_ascii() && memchr::memchr(ESCAPE, bytes).is_none()
}

pub(crate) fn is_utf8(bytes: &[u8]) -> bool {
    Encoding::utf8_valid_up_to(bytes) == bytes.len()
}

fn kept(byte: u8) -> char {
    char::from_u32(FIRST_KEPT + u32::from(byte)).unwrap_or_default()
}

fn kept_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(FIRST_KEPT)?).ok()
}

/// A quick test: in UTF-8, only the last private use plane has this byte.
fn may_have_kept_bytes(text: &str) -> bool {
    text.as_bytes().contains(&0xF4)
}

fn decode_utf8(bytes: &[u8]) -> String {
    if let Some(text) = str::from_utf8(bytes).ok().filter(|it| !may_have_kept_bytes(it)) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            // A character that looks like a kept byte is kept too, byte by byte.
            match kept_byte(character) {
                Some(_) => text.extend(character.to_string().bytes().map(kept)),
                None => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().copied().map(kept));
    }
    text
}

fn encode_utf8(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match kept_byte(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes
}

/// For a person: each byte that did not decode is spelt as in `\xE9`.
pub fn show_kept_bytes(text: &str) -> Cow<'_, str> {
    if !may_have_kept_bytes(text) {
        return text.into();
    }
    let show = |it: char| kept_byte(it).map_or(it.into(), |byte| format!("\\x{byte:02X}"));
    text.chars().map(show).collect::<String>().into()
}

#[cfg(test)]
mod tests {
    use super::{Charset, show_kept_bytes};

    #[test]
    fn any_two_bytes_survive_an_edit_beside_them() {
        for name in ["utf-8", "marc-8", "iso-5426", "cp850", "ascii", "latin-1", "windows-1253"] {
            let charset: Charset = name.parse().unwrap();
            for first in 0..=255 {
                for second in [0x1B, 0x1F, b'a', b's', 0x88, 0xC9, 0xE2, 0xFF] {
                    let old = [b'x', first, second, b'1', 0x1F, b'b', b'y'];
                    let text = charset.decode(&old) + "\x1Fcz";
                    let new = charset.encode(&text, &old).unwrap();
                    assert!(new.starts_with(&old), "{name}: {old:X?} became {new:X?}");
                    assert_eq!(charset.decode(&new), text, "{name}: {old:X?}");
                }
            }
        }
    }

    #[test]
    fn a_private_use_character_is_not_taken_for_a_kept_byte() {
        let bytes = "\u{10FEE9}".as_bytes();
        assert_eq!(Charset::Utf8.encode(&Charset::Utf8.decode(bytes), &[]).unwrap(), bytes);
    }

    #[test]
    fn a_kept_byte_is_shown_by_its_number() {
        assert_eq!(show_kept_bytes(&Charset::Utf8.decode(b"Caf\xE9")), "Caf\\xE9");
    }

    #[test]
    fn a_code_page_takes_a_decomposed_letter() {
        assert_eq!(Charset::Cp850.encode("u\u{308}", &[]).unwrap(), b"\x81");
    }
}
