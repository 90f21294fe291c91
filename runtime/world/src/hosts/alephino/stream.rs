//! Records on their way from the input to the output.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indicatif::ProgressBar;
use kruffy_files::Output;
use kruffy_machine::FileName;
use kruffy_records::{Charset, Note, Options, Piece, Reader, Record};

use super::output::{Guard, is_readable_as_records};
use crate::files::Files;

pub(super) struct Stream {
    path: PathBuf,
    reader: Reader,
    out: Option<Output>,
    /// Of the piece that is in hand.
    bytes: Rc<[u8]>,
    pub(super) offset: u64,
    pub(super) progress: ProgressBar,
}

fn native(path: &Path) -> FileName {
    FileName::Native(path.to_string_lossy().into_owned())
}

/// A pattern in the shell gives an option the first of its files, and the script all the others.
pub(super) fn refuse_records_among(arguments: &[String], files: &Files) -> Result<(), String> {
    let names_records = |argument: &&String| {
        files.for_reading(&native(argument.as_ref())).is_ok_and(|it| is_readable_as_records(&it))
    };
    match arguments.iter().find(names_records) {
        Some(argument) => Err(format!(
            "the argument {argument} is a file of records, which would not be read; `--records` \
             and `--out` take one file each, so if a pattern has matched several, run the script \
             once for each"
        )),
        None => Ok(()),
    }
}

fn not_written(error: io::Error) -> String {
    format!("cannot write the records: {error}")
}

impl Stream {
    pub(super) fn open(
        records: &Path,
        encoding: Option<Charset>,
        out: Option<&Path>,
        files: &Files,
        guard: &Guard,
    ) -> Result<Self, String> {
        let read = || -> io::Result<_> {
            let path = files.for_reading(&native(records))?;
            let file = File::open(&path)?;
            let about = file.metadata()?;
            // On some systems, a second `/dev/stdin` shares its position with the first.
            let can_reopen = about.is_file() && !records.starts_with("/dev");
            let again = can_reopen.then(|| File::open(&path)).transpose()?;
            let again = again.map(|it| Box::new(it) as Box<dyn Read>);
            Ok((about, Reader::with(file, Options { encoding, again })?))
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
            path: records.into(),
            reader,
            out,
            bytes: Rc::default(),
            offset: 0,
            progress: ProgressBar::new(about.len()),
        })
    }

    /// Writes the piece in hand, as it came unless it has `changed`. `number` is the record's.
    pub(super) fn write(&mut self, changed: Option<&Record>, number: u64) -> Result<(), String> {
        if let Some(out) = &mut self.out {
            let new = changed.map(|record| self.reader.write(record)).transpose();
            let new =
                new.map_err(|fault| format!("{}, record {number}: {fault}", self.path.display()))?;
            let bytes = self.reader.as_stored(new.as_deref().unwrap_or(&self.bytes));
            out.write_all(&bytes).map_err(not_written)?;
        }
        self.offset += self.reader.as_stored(&self.bytes).len() as u64;
        self.progress.set_position(self.offset);
        Ok(())
    }

    /// Takes the next record in hand, and writes what stands before it. The last piece must have
    /// been written. `count` records have been read so far.
    pub(super) fn read(&mut self, count: u64) -> Result<Option<Result<Record, String>>, String> {
        loop {
            let piece = self.reader.read().map_err(|error| match count {
                0 => format!("cannot read {}: {error}", self.path.display()),
                _ => format!("cannot read {} after record {count}: {error}", self.path.display()),
            })?;
            let Some(Piece { bytes, record }) = piece else {
                return self.finish().map(|()| None).map_err(not_written);
            };
            self.bytes = bytes;
            if record.is_some() {
                return Ok(record);
            }
            self.write(None, count)?;
        }
    }

    pub(super) fn take_note(&mut self) -> Option<Note> {
        self.reader.take_note()
    }

    pub(super) fn is_writing(&self) -> bool {
        self.out.is_some()
    }

    fn finish(&mut self) -> io::Result<()> {
        self.progress.finish_and_clear();
        self.out.take().map_or(Ok(()), Output::finish)
    }
}
