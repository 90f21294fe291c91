//! Files that are converted to UTF-8 as a whole: UTF-16, and XML in a code page.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::format::BOM;
use crate::input::Input;
use crate::reader::LOOKAHEAD;
use crate::{Charset, Format};

/// The upper control characters of ISO 8859. In UTF-8 each is the same byte after this lead.
const CONTROLS: Range<u8> = 0x80..0xA0;
const CONTROL_LEAD: u8 = 0xC2;

/// The encoding of a whole file.
#[derive(Clone, Copy)]
pub(crate) struct Storage {
    encoding: &'static Encoding,
    /// In XML, a new character above this one is written as a reference.
    pub(crate) highest: char,
    /// The bytes 0x80 to 0x9F are control characters, as in ISO 8859, and not those of `encoding`.
    has_controls: bool,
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
            Charset::Ascii => Ok(Self { highest: '\x7F', ..Self::new(UTF_8) }),
            _ => Err(io::Error::other(format!("it is XML, which cannot be read as {given}"))),
        }
    }

    fn new(encoding: &'static Encoding) -> Self {
        Self { encoding, highest: char::MAX, has_controls: false }
    }

    /// `encoding_rs` takes ASCII and ISO 8859-1, -9 and -11 for Windows code pages. XML parsers do
    /// not.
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
        Self { encoding, highest, has_controls: encoding != UTF_8 && highest != char::MAX }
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
            _ if self.has_controls => self.encode_with_controls(&text),
            it => it.encode(&text).0.into_owned(),
        })
    }

    fn encode_with_controls(self, text: &str) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(text.len());
        let mut done = 0;
        for at in memchr::memchr_iter(CONTROL_LEAD, text.as_bytes()) {
            let byte = text.as_bytes()[at + 1];
            if CONTROLS.contains(&byte) {
                bytes.extend_from_slice(&self.encoding.encode(&text[done..at]).0);
                bytes.push(byte);
                done = at + 2;
            }
        }
        bytes.extend_from_slice(&self.encoding.encode(&text[done..]).0);
        bytes
    }
}

fn xml_label(head: &[u8]) -> Option<&[u8]> {
    let declaration = head.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = declaration.split(|&byte| byte == b'>').next()?;
    let setting = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    setting.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)
}

fn first_control(bytes: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += Encoding::ascii_valid_up_to(&bytes[at..]);
        if CONTROLS.contains(bytes.get(at)?) {
            return Some(at);
        }
        at += 1;
    }
}

/// Gives UTF-8. Malformed input is an error, as it could not be written back.
pub(crate) struct Decoded<R> {
    from: BufReader<R>,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    has_controls: bool,
}

impl<R: Read> Decoded<R> {
    pub(crate) fn new(from: R, storage: Storage) -> Self {
        let decoder = storage.encoding.new_decoder_without_bom_handling();
        Self {
            from: BufReader::new(from),
            decoder: Some(decoder),
            has_controls: storage.has_controls,
        }
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let mut bytes = self.from.fill_buf()?;
            let is_last = bytes.is_empty();
            match self.has_controls.then(|| first_control(bytes)).flatten() {
                Some(0) => {
                    into[..2].copy_from_slice(&[CONTROL_LEAD, bytes[0]]);
                    self.from.consume(1);
                    return Ok(2);
                }
                Some(at) => bytes = &bytes[..at],
                None => {}
            }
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
