//! Access to files for commands such as `check`, which do not watch for changes.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use kruffy_analysis::{Disk, Document, Listing, Sample};
use kruffy_syntax::Dialect;

use crate::Project;

/// Lists each folder once. Listing it for each of its scripts would take quadratic time.
pub struct CachedDisk {
    project: Arc<Project>,
    listings: Mutex<HashMap<PathBuf, Listing>>,
}

impl CachedDisk {
    pub fn new(project: Arc<Project>) -> Self {
        Self { project, listings: Mutex::default() }
    }
}

impl Disk for CachedDisk {
    fn read(&self, path: &Path, dialect: Dialect) -> Option<Document> {
        self.project.read(path, dialect)
    }

    fn sample(&self, path: &Path) -> Option<Sample> {
        self.project.sample(path)
    }

    fn list(&self, folder: &Path) -> Listing {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        listings.entry(folder.to_owned()).or_insert_with(|| self.project.list(folder)).clone()
    }
}
