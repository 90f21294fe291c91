//! The one open file of records.

use std::sync::Arc;

use kruffy_syntax::{Dialect, Source, visible};

use super::Fido;
use super::registers::{self, Locals};
use super::waits::Activity;
use crate::{Answer, FileName, FileRequest, Request};

#[derive(Clone)]
pub(super) struct RecordFile {
    pub(super) name: String,
    /// The lines that it had when it was opened.
    records: Arc<[Vec<u8>]>,
    pub(super) next: usize,
    /// A record written now must first end the last line.
    lacks_line_end: bool,
}

impl Fido {
    pub(super) fn open_file(&mut self, name: &[u8]) -> Result<(), String> {
        let name = self.name_to_open(name)?;
        let request = FileRequest::Read(FileName::Dos(name.clone()));
        self.ask(Request::File(request), Activity::OpeningFile { name, is_new: false });
        Ok(())
    }

    pub(super) fn new_file(&mut self, name: &[u8]) -> Result<(), String> {
        let name = self.name_to_open(name)?;
        let request = FileRequest::Write {
            name: FileName::Dos(name.clone()),
            bytes: Default::default(),
            append: false,
        };
        self.ask(Request::File(request), Activity::OpeningFile { name, is_new: true });
        Ok(())
    }

    fn name_to_open(&self, name: &[u8]) -> Result<String, String> {
        match &self.file {
            Some(open) => {
                Err(format!("`{}` is still open; `FCLOSE` it first", visible::text(&open.name)))
            }
            None => Ok(self.readable(name)),
        }
    }

    pub(super) fn file_opened(&mut self, name: String, is_new: bool, answer: Answer) {
        let bytes = if let Answer::Bytes(bytes) = answer { bytes } else { Vec::new() };
        let source = Source::decode(bytes, Dialect::Fido.code_page());
        let text = source.text.split('\x1A').next().unwrap_or_default();
        let lines = text.split(['\r', '\n']).filter(|line| !line.trim().is_empty());
        let records = lines.map(|line| source.encoding.literal(line).into_owned()).collect();
        let lacks_line_end = !source.text.is_empty() && !source.text.ends_with(['\r', '\n']);
        self.file = Some(RecordFile { name, records, next: 0, lacks_line_end });
        self.registers.error &= is_new;
    }

    pub(super) fn read_record(&mut self) -> Result<(), String> {
        let file = self.file.as_mut().ok_or("`FREAD` needs an open file; `FOPEN` one first")?;
        let record = file.records.get(file.next).map(|line| fields(line));
        file.next += usize::from(record.is_some());
        self.idle.reset();
        self.registers.error = record.is_none();
        self.frame_mut().locals = Locals::default();
        registers::fill(&mut self.frame_mut().locals, record.unwrap_or_default());
        Ok(())
    }

    pub(super) fn write_record(&mut self) -> Result<(), String> {
        let fields: Vec<_> = self.frame().locals.iter().map(|field| quoted(field)).collect();
        let file =
            self.file.as_mut().ok_or("`FWRITE` needs an open file; use `FNEW` or `FOPEN` first")?;
        let opening: &[u8] = if std::mem::take(&mut file.lacks_line_end) { b"\r\n" } else { b"" };
        let bytes = [opening, &fields.join(&b','), b"\r\n"].concat().into();
        let request =
            FileRequest::Write { name: FileName::Dos(file.name.clone()), bytes, append: true };
        self.ask(Request::File(request), Activity::WritingRecord);
        Ok(())
    }
}

/// The escapes that let any register come back from a file as it was.
const ESCAPES: [(u8, u8); 4] = [(b'"', b'"'), (b'\\', b'\\'), (b'\r', b'r'), (b'\n', b'n')];

fn quoted(field: &[u8]) -> Vec<u8> {
    let mut text = vec![b'"'];
    for &byte in field {
        match ESCAPES.iter().find(|escape| escape.0 == byte) {
            Some(escape) => text.extend([b'\\', escape.1]),
            None => text.push(byte),
        }
    }
    text.push(b'"');
    text
}

/// Splits a record, or a typed line, at commas and blanks outside quotes.
pub(super) fn fields(line: &[u8]) -> Vec<Vec<u8>> {
    let mut fields = Vec::new();
    let mut rest = line.trim_ascii();
    while !rest.is_empty() {
        let mut field = Vec::new();
        if let Some(inside) = rest.strip_prefix(b"\"") {
            rest = unquote(inside, &mut field);
        } else {
            let end = rest.iter().position(|byte| b", \t".contains(byte)).unwrap_or(rest.len());
            field.extend_from_slice(&rest[..end]);
            rest = &rest[end..];
        }
        fields.push(field);
        rest = rest.trim_ascii_start();
        rest = rest.strip_prefix(b",").unwrap_or(rest).trim_ascii_start();
    }
    fields
}

/// Reads up to the closing quote, and returns what follows it.
fn unquote<'a>(mut rest: &'a [u8], field: &mut Vec<u8>) -> &'a [u8] {
    while let [byte, after @ ..] = rest {
        let escape =
            ESCAPES.iter().find(|escape| *byte == b'\\' && after.first() == Some(&escape.1));
        match escape {
            None if *byte == b'"' => return after,
            None => field.push(*byte),
            Some(escape) => field.push(escape.0),
        }
        rest = &after[usize::from(escape.is_some())..];
    }
    rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_split_outside_quotes_and_survive_being_written() {
        assert_eq!(
            fields(br#" "a, b" , 2,,x  "c:\dos"#),
            [&b"a, b"[..], b"2", b"", b"x", br"c:\dos"]
        );
        let awkward = b"\"\\n\r\n";
        assert_eq!(fields(&quoted(awkward)), [awkward]);
    }
}
