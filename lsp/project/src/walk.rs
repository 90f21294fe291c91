//! Finds the scripts below a folder.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::{DirEntry, WalkBuilder};
use tracing::Level;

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
    tracing::debug!(?folder, "looking for scripts");
    let for_filter = Arc::clone(project);
    let entries = walker(folder).filter_entry(move |it| !is_excluded(&for_filter, it)).build();
    let project = Arc::clone(project);
    entries.map(move |entry| match entry {
        Ok(entry) => classify(&project, entry),
        Err(error) => {
            tracing::debug!(reason = error.to_string(), "skipped");
            Found::Unreadable(error.to_string())
        }
    })
}

fn walker(folder: &Path) -> WalkBuilder {
    let mut builder = WalkBuilder::new(folder);
    builder.require_git(false);
    builder
}

fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

fn is_excluded(project: &Project, entry: &DirEntry) -> bool {
    let path = entry.path();
    let is_excluded = project.config_of(path).is_ok_and(|it| it.excludes(path, is_folder(entry)));
    if is_excluded {
        log_skipped(path, "`exclude` in the configuration matches it");
    }
    is_excluded
}

fn classify(project: &Project, entry: DirEntry) -> Found {
    let path = entry.path();
    if is_folder(&entry) {
        if tracing::enabled!(Level::DEBUG) {
            log_ignored_entries(path);
        }
        return Found::Other;
    }
    let is_file =
        entry.file_type().is_some_and(|it| it.is_file() || (it.is_symlink() && path.is_file()));
    if !is_file {
        log_skipped(path, "it is neither a regular file nor a link to one");
        return Found::Other;
    }
    match project.dialect_of(path) {
        Ok(Some(dialect)) => {
            tracing::debug!(?path, %dialect, "found");
            Found::Script(entry.into_path())
        }
        Ok(None) => {
            log_skipped(path, "its name points to no dialect");
            Found::Other
        }
        Err(error) => {
            log_skipped(path, "its configuration has an error");
            Found::BadConfig(error)
        }
    }
}

/// The walker does not tell what it passes over, so this compares its view with the folder's.
fn log_ignored_entries(folder: &Path) {
    let walked = walker(folder).max_depth(Some(1)).build().flatten();
    let walked: HashSet<_> = walked.map(DirEntry::into_path).collect();
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let path = entry.path();
        if walked.contains(&path) {
            continue;
        }
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            log_skipped(&path, "it is hidden");
        } else {
            log_skipped(&path, "an ignore file such as .gitignore matches it");
        }
    }
}

fn log_skipped(path: &Path, reason: &str) {
    tracing::debug!(?path, %reason, "skipped");
}

/// `path` if it is no folder, and otherwise the test files below it, in order.
pub fn test_files(path: &Path) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let entries = walker(path).sort_by_file_name(Ord::cmp).build().flatten();
    let tests = entries
        .filter(|entry| entry.file_name().to_string_lossy().to_lowercase().ends_with(".test.toml"));
    tests.map(|entry| entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned()).collect()
}
