//! Records on their way from the input to the output.

use std::fs::File;
use std::io::{self, BufReader, Write};
use std::path::Path;

use indicatif::ProgressBar;
use kruffy_files::Output;
use kruffy_machine::FileName;
use kruffy_records::{Piece, Reader, Record};

use super::output::Guard;
use crate::files::Files;

pub(super) struct Stream {
    reader: Reader,
    out: Option<Output>,
    /// Of the piece that is in hand.
    bytes: Vec<u8>,
    pub(super) offset: u64,
    pub(super) progress: ProgressBar,
}

fn native(path: &Path) -> FileName {
    FileName::Native(path.to_string_lossy().into_owned())
}

impl Stream {
    pub(super) fn open(
        records: &Path,
        out: Option<&Path>,
        files: &Files,
        guard: &Guard,
    ) -> Result<Self, String> {
        let read = || -> io::Result<_> {
            let file = File::open(files.for_reading(&native(records))?)?;
            Ok((file.metadata()?, Reader::new(BufReader::with_capacity(1 << 16, file))?))
        };
        let (about, reader) =
            read().map_err(|error| format!("cannot read {}: {error}", records.display()))?;
        let create = |out: &Path| {
            guard.open(&files.for_writing(&native(out))?, &files.for_reading(&native(records))?)
        };
        let out = out
            .map(|out| {
                create(out).map_err(|error| format!("cannot write {}: {error}", out.display()))
            })
            .transpose()?;
        Ok(Self {
            reader,
            out,
            bytes: Vec::new(),
            offset: 0,
            progress: ProgressBar::new(about.len()),
        })
    }

    /// Writes the piece in hand, as it came unless it has `changed`, and takes the next record.
    pub(super) fn advance(
        &mut self,
        mut changed: Option<&Record>,
    ) -> io::Result<Option<Result<Record, String>>> {
        loop {
            if let Some(out) = &mut self.out {
                let new = changed
                    .take()
                    .map(|record| self.reader.format.write(record, &self.bytes))
                    .transpose()
                    .map_err(io::Error::other)?;
                out.write_all(&self.reader.as_stored(new.as_deref().unwrap_or(&self.bytes)))?;
            }
            self.offset += self.reader.as_stored(&self.bytes).len() as u64;
            self.progress.set_position(self.offset);
            let Some(Piece { bytes, record }) = self.reader.read()? else {
                return self.finish().map(|()| None);
            };
            self.bytes = bytes;
            if record.is_some() {
                return Ok(record);
            }
        }
    }

    pub(super) fn is_writing(&self) -> bool {
        self.out.is_some()
    }

    fn finish(&mut self) -> io::Result<()> {
        self.progress.finish_and_clear();
        self.out.take().map_or(Ok(()), Output::finish)
    }
}
