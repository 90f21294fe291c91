//! What is added to a file after a script has read it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs::{File, Metadata};
use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use kruffy_files::read_limited;
use kruffy_machine::limits::MAX_VALUE_SIZE;

#[derive(Default)]
pub(super) struct Growth(RefCell<HashMap<PathBuf, Identity>>);

/// Tells a file from another that has taken its name. The system reuses the number of a deleted one.
#[derive(PartialEq)]
struct Identity {
    number: u64,
    created: Option<SystemTime>,
}

impl Identity {
    fn of(about: &Metadata) -> Self {
        #[cfg(unix)]
        let number = std::os::unix::fs::MetadataExt::ino(about);
        #[cfg(not(unix))]
        let number = 0;
        Self { number, created: about.created().ok() }
    }
}

impl Growth {
    /// Call this when a file is read.
    pub(super) fn note(&self, path: &Path, about: &Metadata) {
        self.0.borrow_mut().insert(path.to_owned(), Identity::of(about));
    }

    /// Gives nothing unless the path still leads to the same ordinary file.
    pub(super) fn read(&self, path: &Path, offset: u64) -> io::Result<Vec<u8>> {
        let about = path.metadata()?;
        let is_same = self.0.borrow().get(path) == Some(&Identity::of(&about));
        if !is_same || !about.is_file() || about.len() <= offset {
            return Ok(Vec::new());
        }
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start(offset))?;
        read_limited(&file, MAX_VALUE_SIZE as u64, about.len() - offset)
    }
}
