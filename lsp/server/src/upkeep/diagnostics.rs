//! Keeps the diagnostics of the open files up to date.

use std::path::PathBuf;

use serde_json::json;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::*;

use crate::backend::Backend;
use crate::convert::View;
use crate::state::{Buffer, Published, Trouble};

const SERVER_CANCELLED: ErrorCode = ErrorCode::ServerError(-32802);

impl Backend {
    /// A buffer was opened or edited, which a client that pulls knows for itself.
    pub(crate) fn report_edit(&self) {
        self.chores.changed.notify_one();
        self.chores.workspace_changed.notify_one();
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
                let (level, message) = match trouble {
                    Trouble::Error(message) => (MessageType::ERROR, message),
                    Trouble::Warning(message) => (MessageType::WARNING, message),
                };
                self.client.show_message(level, message).await;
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

    pub(crate) fn send_diagnostics(
        &self,
        uri: Url,
        diagnostics: Vec<Diagnostic>,
        version: Option<i32>,
    ) {
        if let Some(message) = publication(uri, diagnostics, version) {
            (self.output)(&message);
        }
    }

    /// Answers `textDocument/diagnostic`.
    pub(crate) async fn pull_document(
        &self,
        uri: Url,
        previous_id: Option<String>,
    ) -> Result<DocumentDiagnosticReport> {
        let report = self.of(uri, move |view| Some(document_report(view, previous_id)));
        let clean = || RelatedFullDocumentDiagnosticReport::default().into();
        Ok(report.await.map_err(ask_again)?.unwrap_or_else(clean))
    }
}

fn document_report(view: View<'_>, previous_id: Option<String>) -> DocumentDiagnosticReport {
    match view.result_id() {
        Some(result_id) if previous_id.as_ref() == Some(&result_id) => {
            RelatedUnchangedDocumentDiagnosticReport {
                related_documents: None,
                unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport {
                    result_id,
                },
            }
            .into()
        }
        result_id => RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report: FullDocumentDiagnosticReport {
                result_id,
                items: view.diagnostics(),
            },
        }
        .into(),
    }
}

/// An edit to any file cancels a pull. A client takes "content modified" for an empty report, and
/// does not ask again unless the edit was to the file that it asked about.
fn ask_again(error: Error) -> Error {
    if error.code != ErrorCode::ContentModified {
        return error;
    }
    Error {
        code: SERVER_CANCELLED,
        message: "a file changed meanwhile".into(),
        data: Some(json!({ "retriggerRequest": true })),
    }
}

/// tower-lsp would first build a JSON value, which is a tenth of the wait after a keystroke.
fn publication(uri: Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) -> Option<String> {
    let params = PublishDiagnosticsParams { uri, diagnostics, version };
    let params = serde_json::to_string(&params).ok()?;
    let method = PublishDiagnostics::METHOD;
    Some(format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":{params}}}"#))
}
