//! Finds the scripts below a folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::{DirEntry, WalkBuilder};

use crate::{ConfigError, Project};

pub enum Found {
    /// A file whose name, or the configuration, says that it is a script.
    Script(PathBuf),
    /// Any other file or folder, so that a caller can bound its effort.
    Other,
    Unreadable(String),
    BadConfig(ConfigError),
}

/// Walks lazily. It passes over hidden files, such as macOS's `._` ones, what `.gitignore` or the
/// configuration excludes, and links to folders. `folder` must be absolute.
pub fn walk(project: &Arc<Project>, folder: &Path) -> impl Iterator<Item = Found> + use<> {
    let (project, filter) = (Arc::clone(project), Arc::clone(project));
    let walker = WalkBuilder::new(folder)
        .require_git(false)
        .filter_entry(move |entry| {
            let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
            !filter
                .config_of(entry.path())
                .is_ok_and(|config| config.excludes(entry.path(), is_folder))
        })
        .build();
    walker.map(move |entry| match entry {
        Ok(entry) => classify(&project, entry),
        Err(error) => Found::Unreadable(error.to_string()),
    })
}

fn classify(project: &Project, entry: DirEntry) -> Found {
    let path = entry.path();
    if !entry
        .file_type()
        .is_some_and(|kind| kind.is_file() || (kind.is_symlink() && path.is_file()))
    {
        return Found::Other;
    }
    match project.dialect_of(path) {
        Ok(Some(_)) => Found::Script(entry.into_path()),
        Ok(None) => Found::Other,
        Err(error) => Found::BadConfig(error),
    }
}

/// `path` if it is no folder, and otherwise the test files below it, in order.
pub fn test_files(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let entries =
        WalkBuilder::new(path).require_git(false).sort_by_file_name(Ord::cmp).build().flatten();
    let tests = entries
        .filter(|entry| entry.file_name().to_string_lossy().to_lowercase().ends_with(".test.toml"));
    tests.map(|entry| entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned()).collect()
}
