//! Finds the scripts of the workspace folders, in the background. They are read when they
//! are first checked or asked about.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use kruffy_project::{CONFIG_FILE, Found, Project, walk};
use tower_lsp::lsp_types::*;

use crate::backend::Backend;
use crate::state::Trouble;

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
    configs: BTreeSet<PathBuf>,
    troubles: BTreeSet<Trouble>,
}

impl Backend {
    pub(crate) async fn wait_for_index(&self) {
        drop(self.chores.indexing.lock().await);
    }

    pub(crate) fn index_with_progress(&self) {
        self.index();
        if self.abilities().shows_progress {
            tokio::spawn(self.clone().show_progress());
        }
    }

    pub(super) fn index(&self) {
        if self.chores.is_walk_queued.swap(true, Relaxed) {
            return;
        }
        // The first poll takes a place in the queue, ahead of any later request.
        let mut turn =
            Box::pin(futures::future::maybe_done(Arc::clone(&self.chores.indexing).lock_owned()));
        futures::FutureExt::now_or_never(turn.as_mut());
        let this = self.clone();
        tokio::spawn(async move {
            turn.as_mut().await;
            this.chores.is_walk_queued.store(false, Relaxed);
            let project = Arc::clone(&this.state().project);
            let folders = this.state().folders.clone();
            let index = tokio::task::spawn_blocking(move || index_of(&project, &folders, BOUNDS));
            let index = index.await.unwrap_or_default();
            tracing::debug!(scripts = index.scripts.len(), "indexed");
            let mut state = this.state();
            state.indexed = Arc::new(index.scripts);
            state.index_configs = index.configs;
            state.index_troubles = index.troubles;
            this.report_edit();
        });
    }

    async fn show_progress(self) {
        let token = NumberOrString::Number(self.chores.progress_tokens.fetch_add(1, Relaxed));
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
    let mut room = bounds.bytes;
    for folder in folders {
        let mut is_complete = true;
        for (count, found) in walk(project, folder).enumerate() {
            let is_one_too_many =
                matches!(found, Found::Script(_)) && index.scripts.len() == bounds.scripts;
            if count == bounds.entries_per_folder || is_one_too_many {
                is_complete = false;
                break;
            }
            match found {
                Found::Script(path) => {
                    let size = path.metadata().map_or(0, |it| it.len());
                    if size > room {
                        is_complete = false;
                    } else if index.scripts.insert(path) {
                        room -= size;
                    }
                }
                Found::BadConfig(error) => {
                    _ = index.troubles.insert(Trouble::Error(error.to_string()))
                }
                Found::Other | Found::Unreadable(_) => {}
            }
        }
        if !is_complete {
            index.troubles.insert(Trouble::Warning(too_large(folder, bounds)));
        }
        index.configs.insert(folder.join(CONFIG_FILE));
    }
    let one_per_folder: BTreeMap<_, _> = index.scripts.iter().map(|it| (it.parent(), it)).collect();
    index.configs.extend(one_per_folder.into_values().flat_map(|it| project.files_behind(it)));
    index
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
        let scripts_and_troubles = |bounds| {
            let index = index_of(&Arc::default(), &[folder.path().into()], bounds);
            (index.scripts.len(), index.troubles.len())
        };
        assert_eq!(scripts_and_troubles(BOUNDS), (10, 0));
        assert_eq!(scripts_and_troubles(Bounds { scripts: 10, ..BOUNDS }), (10, 0));
        // The folder itself is the first entry.
        assert_eq!(scripts_and_troubles(Bounds { entries_per_folder: 5, ..BOUNDS }), (4, 1));
        assert_eq!(scripts_and_troubles(Bounds { scripts: 3, ..BOUNDS }), (3, 1));
        assert_eq!(scripts_and_troubles(Bounds { bytes: 13, ..BOUNDS }), (2, 1));
    }
}
