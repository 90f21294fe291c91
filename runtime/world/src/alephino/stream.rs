//! Records on their way from the input to the output.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use kruffy_machine::FileName;
use kruffy_records::{Piece, Reader, Record};
use tempfile::NamedTempFile;

use crate::files::Files;

pub(super) struct Stream {
    reader: Reader<BufReader<File>>,
    /// The output appears whole or not at all.
    out: Option<(BufWriter<NamedTempFile>, PathBuf)>,
    /// Of the piece that is in hand.
    bytes: Vec<u8>,
    pub(super) offset: u64,
    pub(super) progress: ProgressBar,
}

fn native(path: &Path) -> FileName {
    FileName::Native(path.to_string_lossy().into_owned())
}

impl Stream {
    pub(super) fn open(records: &Path, out: Option<&Path>, files: &Files) -> Result<Self, String> {
        let read = || -> io::Result<_> {
            let file = File::open(files.for_reading(&native(records))?)?;
            Ok((file.metadata()?, Reader::new(BufReader::with_capacity(1 << 16, file))?))
        };
        let (about, reader) =
            read().map_err(|error| format!("cannot read {}: {error}", records.display()))?;
        let create = |out: &Path| -> io::Result<_> {
            let path = std::path::absolute(files.for_writing(&native(out))?)
                .map(|it| it.canonicalize().unwrap_or(it))?;
            let file = NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
            file.as_file()
                .set_permissions(path.metadata().unwrap_or(about.clone()).permissions())?;
            Ok((BufWriter::new(file), path))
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
            if let Some((out, _)) = &mut self.out {
                let new = changed
                    .take()
                    .map(|record| self.reader.format.write(record, &self.bytes))
                    .transpose()
                    .map_err(io::Error::other)?;
                out.write_all(new.as_deref().unwrap_or(&self.bytes))?;
            }
            self.offset += self.bytes.len() as u64;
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

    fn finish(&mut self) -> io::Result<()> {
        self.progress.finish_and_clear();
        let Some((out, path)) = self.out.take() else { return Ok(()) };
        let file = out.into_inner().map_err(io::IntoInnerError::into_error)?;
        file.as_file().sync_data()?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    }
}
