//! Keeps the client's diagnostics up to date.

use std::path::PathBuf;

use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::{Diagnostic, MessageType, PublishDiagnosticsParams, Url};

use crate::backend::Backend;
use crate::state::{Buffer, Published};

impl Backend {
    /// A buffer was opened or edited, which a client that pulls knows for itself.
    pub(crate) fn report_edit(&self) {
        self.chores.changed.notify_one();
    }

    /// Findings may have changed for a reason that the client cannot see.
    pub(crate) fn report_outside_change(&self) {
        self.report_edit();
        let (client, abilities) = (self.client.clone(), self.abilities());
        if abilities.pulls_diagnostics && abilities.refreshes_diagnostics {
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }

    pub(super) async fn keep_diagnostics_fresh(self) {
        let is_edited = |buffer: &Buffer| {
            buffer.published.as_ref().is_none_or(|it| it.version != buffer.version)
        };
        loop {
            self.chores.changed.notified().await;
            let news = self.state().take_news();
            for trouble in news {
                self.client.show_message(MessageType::ERROR, trouble).await;
            }
            if !self.abilities().pulls_diagnostics {
                self.publish(is_edited).await;
                self.publish(|buffer| !is_edited(buffer)).await;
                self.state().host.tidy();
            }
        }
    }

    /// Sends what has changed in the wanted buffers. An edit that cancels this starts a new round.
    async fn publish(&self, is_wanted: impl Fn(&Buffer) -> bool) {
        let wanted: Vec<(PathBuf, i32, Option<Published>)> = {
            let state = self.state();
            let buffers = state.buffers.iter().filter(|(_, buffer)| is_wanted(buffer));
            buffers.map(|(path, it)| (path.clone(), it.version, it.published.clone())).collect()
        };
        if wanted.is_empty() {
            return;
        }
        let changes = self.compute(|snapshot| {
            let changes = wanted.into_iter().filter_map(|(path, version, known)| {
                let file = snapshot.file(&path);
                let findings = file.map(|file| snapshot.analysis.diagnostics(file).clone());
                let new = Published { version, findings: findings.unwrap_or_default() };
                let converted =
                    || file.map(|it| snapshot.view(it).diagnostics()).unwrap_or_default();
                (known.as_ref() != Some(&new)).then(|| (path, new, converted()))
            });
            changes.collect::<Vec<_>>()
        });
        for (path, new, diagnostics) in changes.await.unwrap_or_default() {
            let version = new.version;
            let uri = match self.state().buffers.get_mut(&path) {
                Some(buffer) if buffer.version == version => {
                    buffer.published = Some(new);
                    buffer.uri.clone()
                }
                _ => continue,
            };
            self.send_diagnostics(uri, diagnostics, Some(version));
        }
    }

    /// tower-lsp would first build a JSON value, which is a tenth of the wait after a keystroke.
    pub(crate) fn send_diagnostics(
        &self,
        uri: Url,
        diagnostics: Vec<Diagnostic>,
        version: Option<i32>,
    ) {
        let Ok(params) =
            serde_json::to_string(&PublishDiagnosticsParams { uri, diagnostics, version })
        else {
            return;
        };
        let method = PublishDiagnostics::METHOD;
        (self.output)(&format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":{params}}}"#));
    }
}
