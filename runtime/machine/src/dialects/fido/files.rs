//! The one open file of records.

use std::sync::Arc;

use kruffy_syntax::fido::REGISTER_SIZE;
use kruffy_syntax::{Charset, Dialect, Source, visible};

use super::Fido;
use super::records::{self, Record};
use super::waits::Activity;
use crate::{Answer, FileName, FileRequest, Request};

/// Ctrl-Z.
const END_MARK: u8 = 0x1A;

#[derive(Clone)]
pub(super) struct RecordFile {
    pub(super) name: String,
    /// Those that it had when it was opened.
    records: Arc<[Record]>,
    pub(super) next: usize,
    /// A record written now must first end the last line.
    lacks_line_end: bool,
    /// Only if the file shows itself to be Unicode. Any other takes a register's bytes as they are.
    unicode: Option<Charset>,
    /// The offset at which the records end.
    end: usize,
    /// What follows them: Ctrl-Z and all after it. It is kept behind the records that are added.
    trailer: Arc<[u8]>,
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
        let Source { text, encoding } = decode(&bytes);
        let text = before_end_mark(&text);
        let end = encoding.encode(text).map_or(bytes.len(), |it| it.len().min(bytes.len()));
        let charset = encoding.charset;
        self.file = Some(RecordFile {
            name,
            records: records::parse(&encoding.literal(text)).into(),
            next: 0,
            lacks_line_end: !text.is_empty() && !text.ends_with(['\r', '\n']),
            unicode: (charset.is_utf16() || encoding.bom && charset.is_unicode())
                .then_some(charset),
            end,
            trailer: bytes[end..].into(),
        });
        self.registers.error &= is_new;
    }

    pub(super) fn read_record(&mut self) -> Result<(), String> {
        let file = self.file.as_mut().ok_or("`FREAD` needs an open file; `FOPEN` one first")?;
        let record = file.records.get(file.next).cloned();
        file.next += usize::from(record.is_some());
        self.idle.reset();
        self.registers.error = record.is_none();
        self.take_in("a field of the file", &record.unwrap_or_default());
        Ok(())
    }

    pub(super) fn write_record(&mut self) -> Result<(), String> {
        let file =
            self.file.as_ref().ok_or("`FWRITE` needs an open file; use `FNEW` or `FOPEN` first")?;
        let mut fields = self.frame().locals.clone();
        if file.unicode.is_some() {
            fields = fields.map(|field| self.as_text(&field).into_bytes());
        }
        let opening: &[u8] = if file.lacks_line_end { b"\r\n" } else { b"" };
        let mut record = [opening, &records::written(&fields), b"\r\n"].concat();
        if let Some(charset) = file.unicode {
            let text = String::from_utf8_lossy(&record).into_owned();
            record = charset.encode(&text).map_err(|error| error.to_string())?.into_owned();
        }
        let activity = Activity::WritingRecord { length: record.len() };
        let name = FileName::Dos(file.name.clone());
        let bytes = [&record, &file.trailer[..]].concat().into();
        let request = if file.trailer.is_empty() {
            FileRequest::Write { name, bytes, append: true }
        } else {
            FileRequest::WriteAt { name, bytes, offset: file.end as u64 }
        };
        self.ask(Request::File(request), activity);
        Ok(())
    }

    pub(super) fn record_written(&mut self, length: usize) {
        if let Some(file) = &mut self.file {
            file.end += length;
            file.lacks_line_end = false;
        }
        self.registers.error &= !self.unattended;
    }

    /// What was read from a Unicode file is UTF-8, whatever the script's own encoding is.
    fn as_text(&self, field: &[u8]) -> String {
        match str::from_utf8(field) {
            Ok(text) => text.to_owned(),
            // The end of the register has cut a character in two.
            Err(error) if error.error_len().is_none() && field.len() == REGISTER_SIZE => {
                String::from_utf8_lossy(&field[..error.valid_up_to()]).into_owned()
            }
            Err(_) => self.readable(field),
        }
    }
}

/// The text before the Ctrl-Z that ends a DOS file. One that `FWRITE` has put in a field is data.
fn before_end_mark(text: &str) -> &str {
    let mut start = 0;
    for line in text.split(['\r', '\n']) {
        if let Some(mark) = line.find(char::from(END_MARK))
            && !records::is_written(line.as_bytes())
        {
            return &text[..start + mark];
        }
        start += line.len() + 1;
    }
    text
}

/// DOS's `copy` ends a file with a single byte, even if the rest is UTF-16.
fn decode(bytes: &[u8]) -> Source {
    let decode = |bytes: &[u8]| Source::decode(bytes.to_vec(), Dialect::Fido.code_page());
    let unmarked = bytes.strip_suffix(&[END_MARK]).map(decode);
    unmarked.filter(|it| it.encoding.charset.is_utf16()).unwrap_or_else(|| decode(bytes))
}
