//! Files that say that they are not in UTF-8: UTF-16, and XML that declares a code page.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub(crate) fn declared(head: &[u8]) -> &'static Encoding {
    match head {
        [0xFF, 0xFE, ..] | [b'\t'..=b'~', 0, _, 0, ..] => UTF_16LE,
        [0xFE, 0xFF, ..] | [0, b'\t'..=b'~', 0, ..] => UTF_16BE,
        // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
        _ => xml_label(head).and_then(Encoding::for_label).map_or(UTF_8, Encoding::output_encoding),
    }
}

fn xml_label(head: &[u8]) -> Option<&[u8]> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let setting = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    setting.split(|byte| matches!(byte, b'"' | b'\'')).nth(1)
}

/// From UTF-8. What a code page lacks becomes a character reference, which suits XML.
pub(crate) fn encode<'a>(encoding: &'static Encoding, bytes: &'a [u8]) -> Cow<'a, [u8]> {
    if encoding == UTF_8 {
        return bytes.into();
    }
    let text = String::from_utf8_lossy(bytes);
    Cow::Owned(match encoding {
        _ if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => encoding.encode(&text).0.into_owned(),
    })
}

/// Gives UTF-8. Malformed input is an error, as it could not be written back.
pub(crate) struct Decoded<R> {
    from: R,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
}

impl<R> Decoded<R> {
    pub(crate) fn new(from: R, encoding: &'static Encoding) -> Self {
        Self { from, decoder: Some(encoding.new_decoder_without_bom_handling()) }
    }
}

impl<R: BufRead> Read for Decoded<R> {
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
