//! Keeps the diagnostics of the open files up to date.

use std::path::PathBuf;
use std::time::Instant;

use serde_json::json;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::*;

use crate::backend::{Backend, ComputeError};
use crate::convert::View;
use crate::snapshot::Snapshot;
use crate::state::{Buffer, Problem, Published, path_of};

const SERVER_CANCELLED: ErrorCode = ErrorCode::ServerError(-32802);

/// An open file whose findings may differ from those that the client shows.
struct Candidate {
    path: PathBuf,
    version: i32,
    published: Option<Published>,
}

/// The findings of an open file that the client does not have yet.
struct Update {
    path: PathBuf,
    published: Published,
    diagnostics: Vec<Diagnostic>,
}

impl Candidate {
    /// `None` if the client is up to date.
    fn check(self, snapshot: &Snapshot) -> Option<Update> {
        let file = snapshot.file(&self.path);
        let findings = file.map(|file| snapshot.analysis.diagnostics(file).clone());
        let published = Published { version: self.version, findings: findings.unwrap_or_default() };
        if self.published.as_ref() == Some(&published) {
            return None;
        }
        let diagnostics = file.map(|it| snapshot.view(it).diagnostics()).unwrap_or_default();
        Some(Update { path: self.path, published, diagnostics })
    }
}

impl Backend {
    /// Wakes the tasks that publish. After its own edit, a client that pulls asks by itself.
    pub(crate) fn schedule_diagnostics(&self) {
        self.tasks.open_files_changed.notify_one();
        self.tasks.closed_files_changed.notify_one();
    }

    /// For a change that the client cannot see. A client that pulls is told to ask again.
    pub(crate) fn invalidate_diagnostics(&self) {
        self.schedule_diagnostics();
        let client = self.client.clone();
        let abilities = self.abilities();
        if abilities.pulls_diagnostics && abilities.refreshes_diagnostics {
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }

    pub(super) async fn publish_open_files(self) {
        loop {
            self.tasks.open_files_changed.notified().await;
            self.show_new_problems().await;
            if !self.abilities().pulls_diagnostics {
                // The file that is being typed in comes first, and then those that may depend on it.
                self.publish(Buffer::is_edited).await;
                self.publish(|buffer| !buffer.is_edited()).await;
                self.state().host.tidy();
            }
        }
    }

    async fn show_new_problems(&self) {
        let problems = self.state().take_new_problems();
        for problem in problems {
            let (level, message) = match problem {
                Problem::Error(message) => (MessageType::ERROR, message),
                Problem::Warning(message) => (MessageType::WARNING, message),
            };
            tracing::warn!(problem = message, "telling the user");
            self.client.show_message(level, message).await;
        }
    }

    /// Sends what has changed in the wanted buffers. An edit that cancels this starts a new round.
    async fn publish(&self, is_wanted: fn(&Buffer) -> bool) {
        let candidates = self.candidates(is_wanted);
        if candidates.is_empty() {
            return;
        }
        let start = Instant::now();
        let updates = self.try_compute(|snapshot| {
            Vec::from_iter(candidates.into_iter().filter_map(|it| it.check(snapshot)))
        });
        match updates.await {
            Ok(updates) => updates.into_iter().for_each(|update| self.send_update(update, start)),
            Err(error) => tracing::debug!(?error, "the check of the open files did not finish"),
        }
    }

    fn candidates(&self, is_wanted: fn(&Buffer) -> bool) -> Vec<Candidate> {
        let state = self.state();
        let wanted = state.buffers.iter().filter(|(_, buffer)| is_wanted(buffer));
        let candidates = wanted.map(|(path, buffer)| Candidate {
            path: path.clone(),
            version: buffer.version,
            published: buffer.published.clone(),
        });
        candidates.collect()
    }

    /// Nothing is sent if the buffer has been edited or closed meanwhile.
    fn send_update(&self, update: Update, start: Instant) {
        let Update { path, published, diagnostics } = update;
        let version = published.version;
        let uri = match self.state().buffers.get_mut(&path) {
            Some(buffer) if buffer.version == version => {
                buffer.published = Some(published);
                buffer.uri.clone()
            }
            _ => return,
        };
        let findings = diagnostics.len();
        tracing::debug!(?path, version, findings, elapsed = ?start.elapsed(), "publishing");
        self.send_diagnostics(uri, diagnostics, Some(version));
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
        let report = self.try_compute(move |snapshot| match snapshot.file(&path_of(&uri)) {
            Some(file) => document_report(snapshot.view(file), previous_id),
            None => RelatedFullDocumentDiagnosticReport::default().into(),
        });
        report.await.map_err(ask_again)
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
fn ask_again(error: ComputeError) -> Error {
    if error != ComputeError::Cancelled {
        return error.into();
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
