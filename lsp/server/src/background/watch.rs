//! Changes on disk. The client reports them if it can, and otherwise the server looks for itself.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use kruffy_project::CONFIG_FILE;
use serde_json::json;
use tower_lsp::lsp_types::{FileChangeType, FileEvent, Registration};

use crate::backend::Backend;
use crate::state::{State, path_of};

const POLL_INTERVAL: Duration = Duration::from_secs(1);
/// How coarse a file's time can be. FAT keeps it to two seconds.
const TIME_RESOLUTION: Duration = Duration::from_secs(2);
const IGNORE_FILES: [&str; 2] = [".gitignore", ".ignore"];

/// The time and size of a file, if it is there.
type Stamp = Option<(SystemTime, u64)>;

impl Backend {
    pub(super) async fn watch_files(self) {
        // The configuration can make any file a script or a baseline.
        let registration = Registration {
            id: "files".into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: Some(json!({ "watchers": [{ "globPattern": "**/*" }] })),
        };
        let client_watches = self.abilities().watches_files
            && self.client.register_capability(vec![registration]).await.is_ok();
        tracing::debug!(client_watches, "watching files");
        if !client_watches {
            self.poll_files().await;
        }
    }

    async fn poll_files(self) {
        let mut before = BTreeMap::new();
        let mut polled_at = SystemTime::now();
        loop {
            tokio::time::sleep(POLL_INTERVAL).await;
            let since = std::mem::replace(&mut polled_at, SystemTime::now()) - TIME_RESOLUTION;
            let paths = paths_to_poll(&self.state());
            let look = tokio::task::spawn_blocking(move || {
                let now = stamps_of(paths);
                (changes(&before, &now, since), now)
            });
            let Ok((changed, now)) = look.await else { return };
            self.apply_disk_changes(changed);
            before = now;
        }
    }

    /// For a folder that is moved or deleted, a client reports only the folder.
    pub(crate) fn apply_file_events(&self, events: &[FileEvent]) {
        let mut paths: BTreeSet<_> = events.iter().map(|event| path_of(&event.uri)).collect();
        if events.iter().any(|event| event.typ != FileChangeType::CHANGED) {
            let mut inside = self.state().known_paths();
            inside.extend(self.state().indexed.iter().cloned());
            inside.retain(|known| known.ancestors().any(|folder| paths.contains(folder)));
            paths.append(&mut inside);
        }
        self.apply_disk_changes(paths);
    }

    pub(crate) fn apply_disk_changes(&self, paths: BTreeSet<PathBuf>) {
        if paths.is_empty() {
            return;
        }
        tracing::debug!(?paths, "changed on disk");
        let mut state = self.state();
        let is_config = paths.iter().any(|path| path.ends_with(CONFIG_FILE))
            || !state.config_files().is_disjoint(&paths);
        if is_config {
            state.refresh_all();
        } else {
            paths.iter().for_each(|path| state.refresh(path));
        }
        let is_index_stale = is_config || paths.iter().any(|path| may_change_index(&state, path));
        drop(state);
        if is_index_stale {
            self.index();
        }
        self.invalidate_diagnostics();
    }
}

fn may_change_index(state: &State, path: &Path) -> bool {
    let is_script = path.is_file() && matches!(state.project.dialect_of(path), Ok(Some(_)));
    let is_in_workspace = state.folders.iter().any(|folder| path.starts_with(folder));
    let is_ignore_file = IGNORE_FILES.iter().any(|name| path.ends_with(name));
    is_in_workspace
        && (is_ignore_file || path.is_dir() || is_script != state.indexed.contains(path))
}

/// A folder's time changes when a file in it comes or goes.
fn paths_to_poll(state: &State) -> Vec<PathBuf> {
    let mut paths = state.host.paths();
    paths.extend(state.buffers.keys().cloned());
    paths.extend(state.config_files());
    // There is a configuration's path for each folder that has scripts in or below it.
    let folders = state.index_configs.iter().filter_map(|config| config.parent());
    let is_in_workspace = |path: &&Path| state.folders.iter().any(|it| path.starts_with(it));
    paths.extend(folders.filter(is_in_workspace).map(Path::to_owned));
    for folder in &state.folders {
        paths.push(folder.clone());
        paths.extend(IGNORE_FILES.map(|name| folder.join(name)));
    }
    paths
}

fn stamp_of(path: &Path) -> Stamp {
    path.metadata().and_then(|it| Ok((it.modified()?, it.len()))).ok()
}

fn stamps_of(paths: Vec<PathBuf>) -> BTreeMap<PathBuf, Stamp> {
    paths.into_iter().map(|path| (path.clone(), stamp_of(&path))).collect()
}

/// The paths whose stamps differ. One with no earlier stamp was first read after `since`, and may
/// have changed since that reading. So it counts if it or its folder was modified after `since`.
fn changes(
    before: &BTreeMap<PathBuf, Stamp>,
    now: &BTreeMap<PathBuf, Stamp>,
    since: SystemTime,
) -> BTreeSet<PathBuf> {
    let is_new = |stamp: Stamp| stamp.is_some_and(|(time, _)| time >= since);
    let has_changed = |path: &Path, stamp: Stamp| match before.get(path) {
        Some(&old) => old != stamp,
        None => is_new(stamp) || is_new(path.parent().and_then(stamp_of)),
    };
    let changed = now.iter().filter(|&(path, &stamp)| has_changed(path, stamp));
    changed.map(|(path, _)| path.clone()).collect()
}
