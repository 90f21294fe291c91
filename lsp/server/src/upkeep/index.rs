//! Finds the scripts of the workspace folders, in the background. They are read when a request
//! first needs them.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use kruffy_project::{Found, Project, walk};
use tower_lsp::lsp_types::*;

use crate::backend::Backend;

/// A home folder may be opened, so the effort is bounded.
#[derive(Clone, Copy)]
struct Bounds {
    entries_per_folder: usize,
    scripts: usize,
    bytes: u64,
}

const BOUNDS: Bounds = Bounds { entries_per_folder: 200_000, scripts: 5_000, bytes: 32 << 20 };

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
            let scripts =
                tokio::task::spawn_blocking(move || scripts_in(&project, &folders, BOUNDS));
            let scripts = scripts.await.unwrap_or_default();
            this.state().indexed = Arc::new(scripts);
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

fn scripts_in(project: &Arc<Project>, folders: &[PathBuf], bounds: Bounds) -> BTreeSet<PathBuf> {
    let entries =
        folders.iter().flat_map(|folder| walk(project, folder).take(bounds.entries_per_folder));
    let mut room = bounds.bytes;
    let scripts = entries.filter_map(|found| {
        let Found::Script(path) = found else { return None };
        room = room.checked_sub(path.metadata().ok()?.len())?;
        Some(path)
    });
    scripts.take(bounds.scripts).collect()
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
        let count = |bounds| scripts_in(&Arc::default(), &[folder.path().into()], bounds).len();
        assert_eq!(count(BOUNDS), 10);
        // The folder itself is the first entry.
        assert_eq!(count(Bounds { entries_per_folder: 5, ..BOUNDS }), 4);
        assert_eq!(count(Bounds { scripts: 3, ..BOUNDS }), 3);
        assert_eq!(count(Bounds { bytes: 13, ..BOUNDS }), 2);
    }
}
