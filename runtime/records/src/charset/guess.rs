//! Guessing the encoding of records that declare none, or a wrong one.

use encoding_rs::WINDOWS_1252;

use super::declared::names_no_upper_set;
use super::iso2022::{Code, Sign};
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
    /// One of them can only be in a code page. If not, no record is searched for that.
    has_code_page: bool,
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
        if let Some(code) = expected(record).map_or(Some(Code::Iso5426), Charset::code) {
            self.plausibility += signs(record, code).map(|it| it as isize).sum::<isize>();
            self.has_code_page |= is_surely_code_page(record, code);
        }
    }

    pub(crate) fn is_enough(self) -> bool {
        self.in_utf8 + self.not_in_utf8 >= ENOUGH_RECORDS
    }

    pub(crate) fn is_all_utf8(self) -> bool {
        self.in_utf8 > 0 && self.not_in_utf8 == 0
    }

    pub(crate) fn charset_of(self, record: &Record) -> Charset {
        let source = &record.source;
        let Some(declared) = expected(record) else { return self.charset_of_file(source.format) };
        let is_utf8 = if is_plain(&source.bytes) {
            self.in_utf8 > self.not_in_utf8
        } else {
            looks_like_utf8(&source.bytes)
        };
        match declared.code() {
            _ if is_utf8 => Charset::Utf8,
            Some(code) if self.is_code_page(record, code) => Charset::CodePage(WINDOWS_1252),
            _ => declared,
        }
    }

    /// A record goes with its file, unless its own letters leave no doubt.
    fn is_code_page(self, record: &Record, code: Code) -> bool {
        if self.plausibility < 0 {
            !is_surely_in(record, code)
        } else {
            self.has_code_page && is_surely_code_page(record, code)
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

/// What the record declares. UNIMARC that goes beyond the ASCII it declares is mostly ISO 5426.
fn expected(record: &Record) -> Option<Charset> {
    let declared = record.source.declared?;
    let is_beyond_ascii =
        declared == Charset::Ascii && !is_plain(&record.source.bytes) && names_no_upper_set(record);
    Some(if is_beyond_ascii { Charset::Iso5426 } else { declared })
}

fn signs(record: &Record, code: Code) -> impl Iterator<Item = Sign> {
    let fields = record.entries.iter().map(|it| it.stored_bytes(&record.source));
    fields.filter(|it| !is_plain(it)).flat_map(move |it| code.signs(it))
}

/// It has a telling letter, and no unlikely one.
fn is_surely_in(record: &Record, code: Code) -> bool {
    let is_told = signs(record, code).try_fold(false, |is_told, sign| {
        (sign != Sign::Unlikely).then_some(is_told || sign == Sign::Telling)
    });
    is_told == Some(true)
}

/// It has no telling letter, and its unlikely ones outweigh more than one slip.
fn is_surely_code_page(record: &Record, code: Code) -> bool {
    let sum = signs(record, code)
        .try_fold(0, |sum, sign| (sign != Sign::Telling).then_some(sum + sign as isize));
    sum.is_some_and(|it| it < Sign::Unlikely as isize)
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
