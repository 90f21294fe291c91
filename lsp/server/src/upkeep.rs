//! What the server does unasked: diagnostics, the index, and watching files.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use kruffy_project::{Found, walk};
use kruffy_syntax::Dialect;
use serde_json::json;
use tower_lsp::lsp_types::*;

use crate::backend::Backend;

/// A home folder may be opened, so the walk of each folder stops after this many entries.
const MAX_ENTRIES: usize = 200_000;
const MAX_SCRIPTS: usize = 5_000;

impl Backend {
    /// Brings the client's diagnostics up to date, those of `edited` first.
    pub(crate) fn publish(&self, edited: Option<&Url>) {
        let (this, edited) = (self.clone(), edited.cloned());
        tokio::spawn(async move {
            let (complaint, abilities) = {
                let mut state = this.state();
                (state.new_complaint(), Arc::clone(&state.abilities))
            };
            if let Some(complaint) = complaint {
                this.client.show_message(MessageType::ERROR, complaint).await;
            }
            if abilities.pulls_diagnostics() {
                if edited.is_none() && abilities.has("/workspace/diagnostic/refreshSupport") {
                    let _ = this.client.workspace_diagnostic_refresh().await;
                }
                return;
            }
            let mut uris: Vec<_> = this.state().buffers.keys().cloned().collect();
            uris.sort_by_key(|uri| Some(uri) != edited.as_ref());
            for uri in uris {
                this.publish_one(uri).await;
            }
        });
    }

    /// An edit that cancels this is followed by another round.
    async fn publish_one(&self, uri: Url) {
        let wanted = uri.clone();
        let found = self.compute(move |snapshot| {
            let &(_, version, file) = snapshot.open.iter().find(|it| it.0 == wanted)?;
            Some((version, file.map(|file| snapshot.view(file).diagnostics()).unwrap_or_default()))
        });
        let Ok(Some(found)) = found.await else { return };
        let is_new = self.state().buffers.get_mut(&uri).is_some_and(|buffer| {
            buffer.version == found.0
                && buffer.published.replace(found.clone()).as_ref() != Some(&found)
        });
        if is_new {
            self.client.publish_diagnostics(uri, found.1, Some(found.0)).await;
        }
    }

    pub(crate) fn index(&self) {
        let this = self.clone();
        let (project, folders, abilities) = {
            let state = self.state();
            (Arc::clone(&state.project), state.folders.clone(), Arc::clone(&state.abilities))
        };
        let mut turn = Arc::clone(&self.indexing).try_lock_owned().ok();
        tokio::spawn(async move {
            if turn.is_none() {
                turn = Some(Arc::clone(&this.indexing).lock_owned().await);
            }
            let scripts = tokio::task::spawn_blocking(move || -> BTreeSet<PathBuf> {
                let entries =
                    folders.iter().flat_map(|folder| walk(&project, folder).take(MAX_ENTRIES));
                entries
                    .filter_map(
                        |found| if let Found::Script(path) = found { Some(path) } else { None },
                    )
                    .take(MAX_SCRIPTS)
                    .collect()
            });
            let (done, count) = tokio::sync::oneshot::channel();
            if abilities.has("/window/workDoneProgress") {
                tokio::spawn(this.clone().show_progress(count));
            }
            let scripts = scripts.await.unwrap_or_default();
            let _ = done.send(scripts.len());
            this.state().indexed = Arc::new(scripts);
            drop(turn);
        });
    }

    async fn show_progress(self, count: tokio::sync::oneshot::Receiver<usize>) {
        static NEXT: std::sync::atomic::AtomicI32 = std::sync::atomic::AtomicI32::new(0);
        let token = NumberOrString::Number(NEXT.fetch_add(1, std::sync::atomic::Ordering::Relaxed));
        let report = |progress| {
            let params = ProgressParams {
                token: token.clone(),
                value: ProgressParamsValue::WorkDone(progress),
            };
            self.client.send_notification::<notification::Progress>(params)
        };
        if self
            .client
            .send_request::<request::WorkDoneProgressCreate>(WorkDoneProgressCreateParams {
                token: token.clone(),
            })
            .await
            .is_ok()
        {
            report(WorkDoneProgress::Begin(WorkDoneProgressBegin {
                title: "Finding scripts".into(),
                ..Default::default()
            }))
            .await;
            let message = count.await.ok().map(|count| format!("{count} found"));
            report(WorkDoneProgress::End(WorkDoneProgressEnd { message })).await;
        }
    }

    pub(crate) fn watch_files(&self) {
        let extensions = Dialect::ALL
            .iter()
            .flat_map(|it| it.extensions())
            .flat_map(|it| [it.to_string(), it.to_uppercase()]);
        let patterns = [
            format!("**/*.{{{},txt,ini}}", extensions.collect::<Vec<_>>().join(",")),
            "**/{kruffy.toml,.gitignore,*baseline*.json}".into(),
        ];
        let options =
            json!({ "watchers": patterns.map(|pattern| json!({ "globPattern": pattern })) });
        let registration = Registration {
            id: "files".into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: Some(options),
        };
        let client = self.client.clone();
        tokio::spawn(async move { client.register_capability(vec![registration]).await });
    }
}
