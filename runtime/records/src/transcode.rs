//! Files that are converted to UTF-8 as a whole: UTF-16, and XML in a code page.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::format::BOM;
use crate::input::Input;
use crate::reader::LOOKAHEAD;
use crate::{Charset, Format};

/// The encoding of a whole file.
#[derive(Clone, Copy)]
pub(crate) struct Storage {
    encoding: &'static Encoding,
    /// In XML, a new character above this one is written as a reference.
    pub(crate) highest: char,
}

impl Storage {
    pub(crate) fn of(input: &mut Input, given: Option<Charset>) -> io::Result<Self> {
        let head = input.window();
        match head {
            [0xFF, 0xFE, ..] | [b'\t'..=b'~', 0, _, 0, ..] => return Ok(Self::new(UTF_16LE)),
            [0xFE, 0xFF, ..] | [0, b'\t'..=b'~', 0, ..] => return Ok(Self::new(UTF_16BE)),
            _ if head.starts_with(BOM) || Format::of(head) != Ok(Format::Xml) => {
                return Ok(Self::new(UTF_8));
            }
            _ => {}
        }
        let declared = xml_label(head).map(Self::labelled);
        let Some(given) = given else { return Ok(declared.unwrap_or(Self::new(UTF_8))) };
        if let Some(declared) = declared.filter(|it| it.encoding == UTF_8) {
            input.grow_to(LOOKAHEAD)?;
            // The window may end inside a character.
            if str::from_utf8(input.window()).err().and_then(|it| it.error_len()).is_none() {
                return Ok(declared);
            }
        }
        match given {
            Charset::Utf8 => Ok(Self::new(UTF_8)),
            Charset::CodePage(encoding) => Ok(Self::new(encoding)),
            Charset::Ascii => Ok(Self { encoding: UTF_8, highest: '\x7F' }),
            _ => Err(io::Error::other(format!("it is XML, which cannot be read as {given}"))),
        }
    }

    fn new(encoding: &'static Encoding) -> Self {
        Self { encoding, highest: char::MAX }
    }

    /// `encoding_rs` takes ASCII and ISO 8859-1 for Windows-1252. XML parsers do not.
    fn labelled(label: &[u8]) -> Self {
        let label = String::from_utf8_lossy(label).to_ascii_lowercase();
        let known = Encoding::for_label(label.as_bytes());
        // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
        let encoding = known.map_or(UTF_8, Encoding::output_encoding);
        let highest = match encoding.name().strip_prefix("windows-") {
            _ if known.is_none() || label.contains("ascii") => '\x7F',
            Some(number) if !label.contains(number) => '\u{FF}',
            _ => char::MAX,
        };
        Self { encoding, highest }
    }

    pub(crate) fn is_transcoded(self) -> bool {
        self.encoding != UTF_8
    }

    /// From UTF-8. What a code page lacks becomes a character reference, which suits XML.
    pub(crate) fn encode(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        if !self.is_transcoded() {
            return bytes.into();
        }
        let text = String::from_utf8_lossy(bytes);
        Cow::Owned(match self.encoding {
            it if it == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            it if it == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            it => it.encode(&text).0.into_owned(),
        })
    }
}

fn xml_label(head: &[u8]) -> Option<&[u8]> {
    let declaration = head.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = declaration.split(|&byte| byte == b'>').next()?;
    let setting = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    setting.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)
}

/// Gives UTF-8. Malformed input is an error, as it could not be written back.
pub(crate) struct Decoded<R> {
    from: BufReader<R>,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
}

impl<R: Read> Decoded<R> {
    pub(crate) fn new(from: R, storage: Storage) -> Self {
        let decoder = storage.encoding.new_decoder_without_bom_handling();
        Self { from: BufReader::new(from), decoder: Some(decoder) }
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = self.from.fill_buf()?;
            let is_last = bytes.is_empty();
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(bytes, into, is_last);
            if let DecoderResult::Malformed(..) = result {
                return Err(io::Error::other(format!("it is not {}", decoder.encoding().name())));
            }
            self.from.consume(read);
            if is_last {
                self.decoder = None;
            }
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}
