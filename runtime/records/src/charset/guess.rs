//! Guessing the encoding of records that declare none, or a wrong one.

use encoding_rs::WINDOWS_1252;

use super::iso2022::Code;
use super::{Charset, ESCAPE, is_plain};
use crate::{Format, Record};

/// So many records beyond ASCII settle the encoding of a file.
const ENOUGH_RECORDS: usize = 1000;

/// What the records of a file look like. Those in ASCII and those that declare UTF-8 do not count.
#[derive(Clone, Copy, Default)]
pub(crate) struct Evidence {
    in_utf8: usize,
    not_in_utf8: usize,
    /// Above zero, the latter look like MARC-8 or ISO 5426, and below zero like a code page.
    plausibility: isize,
}

impl Evidence {
    pub(crate) fn add(&mut self, record: &Record) {
        let source = &record.source;
        if source.declared == Some(Charset::Utf8) {
            return;
        }
        if looks_like_utf8(&source.bytes) {
            self.in_utf8 += 1;
            return;
        }
        self.not_in_utf8 += 1;
        let code = source.declared.map_or(Some(Code::Iso5426), Charset::code);
        let fields = record.entries.iter().map(|it| it.stored_bytes(source));
        self.plausibility += fields.filter_map(|it| Some(code?.plausibility(it))).sum::<isize>();
    }

    pub(crate) fn is_enough(self) -> bool {
        self.in_utf8 + self.not_in_utf8 >= ENOUGH_RECORDS
    }

    pub(crate) fn is_all_utf8(self) -> bool {
        self.in_utf8 > 0 && self.not_in_utf8 == 0
    }

    pub(crate) fn charset_of(self, record: &Record) -> Charset {
        let source = &record.source;
        let Some(declared) = source.declared else { return self.charset_of_file(source.format) };
        let is_utf8 = if is_plain(&source.bytes) {
            self.in_utf8 > self.not_in_utf8
        } else {
            looks_like_utf8(&source.bytes)
        };
        match declared {
            _ if is_utf8 => Charset::Utf8,
            Charset::Marc8 | Charset::Iso5426 if self.plausibility < 0 => {
                Charset::CodePage(WINDOWS_1252)
            }
            _ => declared,
        }
    }

    fn charset_of_file(self, format: Option<Format>) -> Charset {
        if self.in_utf8 >= self.not_in_utf8 {
            Charset::Utf8
        } else if format != Some(Format::Sequential) && self.plausibility > 0 {
            Charset::Iso5426
        } else {
            Charset::CodePage(WINDOWS_1252)
        }
    }
}

/// Other encodings hardly ever form UTF-8 by chance, so a few broken bytes are allowed.
fn looks_like_utf8(bytes: &[u8]) -> bool {
    let mut sound = 0;
    let mut broken = 0;
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().bytes().filter(|&it| it >= 0xC0).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    sound > 0 && sound >= broken + memchr::memchr_iter(ESCAPE, bytes).count() / 2
}
