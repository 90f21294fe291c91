//! Where the records are written.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use kruffy_files::{Destination, Kind, Output, is_same_file};
use kruffy_records::Reader;

use crate::options::{Caller, Confinement, Launch};

const RECORDS: Kind = Kind { name: "a file of records", recognizes: holds_records };
/// How far into a file a sound record is looked for.
const SEARCHED: u64 = 32 << 20;

/// What a run may not write its records over.
#[derive(Default)]
pub(super) struct Guard {
    inputs: Vec<PathBuf>,
    /// A test's scratch folder holds only what the test has put there.
    is_scratch: bool,
    /// The debugger speaks to the editor there.
    is_stdout_taken: bool,
}

impl Guard {
    pub(super) fn new(launch: &Launch) -> Self {
        Self {
            inputs: launch.inputs().map(Into::into).collect(),
            is_scratch: matches!(launch.options.confinement, Confinement::Scratch(_)),
            is_stdout_taken: launch.options.caller == Caller::Editor,
        }
    }

    /// `out` may be the file that the `records` come from.
    pub(super) fn open(&self, out: &Path, records: &Path) -> io::Result<Output> {
        let destination = Destination::new(out)?;
        if self.is_stdout_taken && destination.is_standard_output() {
            return Err(io::Error::other("the debugger needs its standard output; name a file"));
        }
        destination.refuse_inputs(&self.inputs)?;
        if !destination.is_file() {
            // Each record would come round again.
            destination.refuse_inputs([records])?;
        } else if !self.is_scratch && !is_same_file(out, records) {
            destination.refuse_other_kinds(RECORDS)?;
        }
        destination.open()
    }
}

fn reader_of(path: &Path) -> io::Result<Reader> {
    Reader::new(BufReader::new(File::open(path)?.take(SEARCHED)))
}

/// It is a regular file that a run could read records from, be they damaged.
pub(super) fn is_readable_as_records(path: &Path) -> bool {
    let Some(Ok(mut reader)) = path.is_file().then(|| reader_of(path)) else { return false };
    loop {
        match reader.read() {
            Ok(Some(piece)) if piece.record.is_none() => {}
            outcome => return outcome.is_ok(),
        }
    }
}

/// It has a sound record, or is a collection with none in it.
fn holds_records(path: &Path) -> bool {
    let Ok(mut reader) = reader_of(path) else { return false };
    let mut has_damage = false;
    loop {
        match reader.read().map(|piece| piece.map(|it| it.record)) {
            Ok(Some(Some(Ok(_)))) => return true,
            Ok(Some(record)) => has_damage |= record.is_some(),
            Ok(None) => return !has_damage,
            Err(_) => return false,
        }
    }
}
