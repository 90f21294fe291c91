//! Finds the scripts of the workspace folders, in the background. They are read when they
//! are first checked or asked about.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use futures::FutureExt;
use futures::future::maybe_done;
use kruffy_project::{CONFIG_FILE, Found, Project, walk};
use tower_lsp::lsp_types::*;

use crate::backend::Backend;
use crate::state::Problem;

/// A home folder may be opened, so the effort is bounded.
#[derive(Clone, Copy)]
struct Bounds {
    entries_per_folder: usize,
    scripts: usize,
    bytes: u64,
}

const BOUNDS: Bounds = Bounds { entries_per_folder: 200_000, scripts: 5_000, bytes: 32 << 20 };

#[derive(Default)]
struct Index {
    scripts: BTreeSet<PathBuf>,
    /// The size of all scripts.
    bytes: u64,
    configs: BTreeSet<PathBuf>,
    problems: BTreeSet<Problem>,
}

impl Backend {
    pub(crate) async fn wait_for_index(&self) {
        drop(self.tasks.indexing.lock().await);
    }

    pub(crate) fn index_with_progress(&self) {
        self.index();
        if self.abilities().shows_progress {
            tokio::spawn(self.clone().show_progress());
        }
    }

    pub(super) fn index(&self) {
        if self.tasks.is_walk_queued.swap(true, Relaxed) {
            return;
        }
        // Polling the lock once joins its queue now, so any later request waits for this walk.
        let mut lock = Box::pin(maybe_done(Arc::clone(&self.tasks.indexing).lock_owned()));
        lock.as_mut().now_or_never();
        let this = self.clone();
        tokio::spawn(async move {
            // `lock` keeps the guard until this task ends.
            lock.as_mut().await;
            this.tasks.is_walk_queued.store(false, Relaxed);
            this.rebuild_index().await;
        });
    }

    async fn rebuild_index(&self) {
        let start = Instant::now();
        let project = Arc::clone(&self.state().project);
        let folders = self.state().folders.clone();
        let index = tokio::task::spawn_blocking(move || index_of(&project, &folders, BOUNDS));
        let index = index.await.unwrap_or_default();
        tracing::debug!(scripts = index.scripts.len(), elapsed = ?start.elapsed(), "indexed");
        let mut state = self.state();
        state.indexed = Arc::new(index.scripts);
        state.index_configs = index.configs;
        state.index_problems = index.problems;
        self.schedule_diagnostics();
    }

    async fn show_progress(self) {
        let token = NumberOrString::Number(self.tasks.progress_tokens.fetch_add(1, Relaxed));
        let creation = WorkDoneProgressCreateParams { token: token.clone() };
        if self.client.send_request::<request::WorkDoneProgressCreate>(creation).await.is_err() {
            return;
        }
        let report = |progress| {
            let value = ProgressParamsValue::WorkDone(progress);
            self.client.send_notification::<notification::Progress>(ProgressParams {
                token: token.clone(),
                value,
            })
        };
        let begin = WorkDoneProgressBegin { title: "Finding scripts".into(), ..Default::default() };
        report(WorkDoneProgress::Begin(begin)).await;
        self.wait_for_index().await;
        let message = Some(format!("{} found", self.state().indexed.len()));
        report(WorkDoneProgress::End(WorkDoneProgressEnd { message })).await;
    }
}

fn index_of(project: &Arc<Project>, folders: &[PathBuf], bounds: Bounds) -> Index {
    let mut index = Index::default();
    for folder in folders {
        let is_complete = index.add_folder(project, folder, bounds);
        if !is_complete {
            index.problems.insert(Problem::Warning(too_large(folder, bounds)));
        }
        index.configs.insert(folder.join(CONFIG_FILE));
    }
    let one_per_folder: BTreeMap<_, _> = index.scripts.iter().map(|it| (it.parent(), it)).collect();
    index.configs.extend(one_per_folder.into_values().flat_map(|it| project.files_behind(it)));
    index
}

impl Index {
    /// Whether all scripts of the folder were within the bounds.
    fn add_folder(&mut self, project: &Arc<Project>, folder: &Path, bounds: Bounds) -> bool {
        let mut is_complete = true;
        for (count, found) in walk(project, folder).enumerate() {
            if count == bounds.entries_per_folder {
                return false;
            }
            match found {
                Found::Script(_) if self.scripts.len() == bounds.scripts => return false,
                Found::Script(path) => is_complete &= self.add_script(path, bounds),
                Found::BadConfig(error) => {
                    self.problems.insert(Problem::Error(error.to_string()));
                }
                Found::Other | Found::Unreadable(_) => {}
            }
        }
        is_complete
    }

    /// Whether there was room for it.
    fn add_script(&mut self, path: PathBuf, bounds: Bounds) -> bool {
        let size = path.metadata().map_or(0, |it| it.len());
        if size > bounds.bytes - self.bytes {
            tracing::debug!(?path, size, reason = %"the index has no room for it", "skipped");
            return false;
        }
        if self.scripts.insert(path) {
            self.bytes += size;
        }
        true
    }
}

fn too_large(folder: &Path, bounds: Bounds) -> String {
    format!(
        "{}: some scripts are checked only while they are open, since the index is limited to {} \
         scripts, {} MiB and {} entries of a folder; `exclude` in {CONFIG_FILE} leaves folders out",
        folder.display(),
        bounds.scripts,
        bounds.bytes >> 20,
        bounds.entries_per_folder,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bound_stops_the_walk() {
        let folder = tempfile::tempdir().unwrap();
        for number in 0..10 {
            std::fs::write(folder.path().join(format!("{number}.gs")), "say 1\n").unwrap();
        }
        let scripts_and_problems = |bounds| {
            let index = index_of(&Arc::default(), &[folder.path().into()], bounds);
            (index.scripts.len(), index.problems.len())
        };
        assert_eq!(scripts_and_problems(BOUNDS), (10, 0));
        assert_eq!(scripts_and_problems(Bounds { scripts: 10, ..BOUNDS }), (10, 0));
        // The folder itself is the first entry.
        assert_eq!(scripts_and_problems(Bounds { entries_per_folder: 5, ..BOUNDS }), (4, 1));
        assert_eq!(scripts_and_problems(Bounds { scripts: 3, ..BOUNDS }), (3, 1));
        assert_eq!(scripts_and_problems(Bounds { bytes: 13, ..BOUNDS }), (2, 1));
    }
}
