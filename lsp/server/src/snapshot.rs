//! The workspace as one request sees it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kruffy_analysis::{Analysis, File};
use kruffy_project::Project;
use tower_lsp::lsp_types::Url;

use crate::capabilities::Abilities;

pub(crate) struct Snapshot {
    pub(crate) analysis: Analysis,
    pub(crate) project: Arc<Project>,
    pub(crate) abilities: Arc<Abilities>,
    pub(crate) indexed: Arc<BTreeSet<PathBuf>>,
    pub(crate) open: Arc<BTreeMap<PathBuf, OpenFile>>,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct OpenFile {
    /// As the client spells it.
    pub(crate) uri: Url,
    /// `None` for a file of another program, which is left in peace.
    pub(crate) file: Option<File>,
}

impl Snapshot {
    pub(crate) fn file(&self, path: &Path) -> Option<File> {
        let read = || path.is_file().then(|| self.project.load(path, None).ok())?;
        self.open.get(path).map_or_else(|| self.analysis.file(path, read), |open| open.file)
    }

    pub(crate) fn uri(&self, file: File) -> Option<Url> {
        let path = self.analysis.path(file);
        self.open.get(path).map(|open| open.uri.clone()).or_else(|| Url::from_file_path(path).ok())
    }

    /// Every script that is open or indexed.
    pub(crate) fn workspace(&self) -> Vec<File> {
        let closed = self.indexed.iter().filter(|path| !self.open.contains_key(*path));
        self.open.keys().chain(closed).filter_map(|path| self.file(path)).collect()
    }
}
