//! The findings of the whole workspace. They are worked out in small batches and only while
//! nobody types, so that a keystroke never waits for them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use tower_lsp::lsp_types::*;

use crate::backend::{Backend, ComputeError};
use crate::snapshot::Snapshot;
use crate::state::path_of;

/// How long the work waits after an edit, and the least time between two rounds.
const PAUSE: Duration = Duration::from_millis(300);
const BATCH_SIZE: usize = 32;

/// The findings that the client shows for a file.
#[derive(Clone)]
struct Shown {
    /// As the client spells it.
    uri: Url,
    /// `None` if they are those of a buffer that has been closed since.
    result_id: Option<String>,
}

/// What the client is to show for a file from now on.
struct Report {
    path: PathBuf,
    uri: Url,
    /// That of the buffer, if the file is open.
    version: Option<i32>,
    findings: Findings,
}

enum Findings {
    Unchanged { result_id: String },
    Changed { result_id: Option<String>, items: Vec<Diagnostic> },
}

impl Backend {
    /// For a client that does not pull. Open files are left to the quicker loop beside this one.
    pub(super) async fn publish_closed_files(self) {
        let mut shown = BTreeMap::new();
        loop {
            self.wait_for_index().await;
            shown.append(&mut self.closed_buffers());
            self.state().closed.clear();
            let mut paths = self.paths_to_report(&shown);
            paths.retain(|path| !self.state().buffers.contains_key(path));
            let start = Instant::now();
            for batch in paths.chunks(BATCH_SIZE) {
                for report in self.reports(batch, &shown).await {
                    self.push(report, &mut shown).await;
                }
            }
            let elapsed = start.elapsed();
            tracing::debug!(files = paths.len(), ?elapsed, "checked the files that are not open");
            tokio::time::sleep(PAUSE).await;
            self.tasks.closed_files_changed.notified().await;
        }
    }

    async fn push(&self, report: Report, shown: &mut BTreeMap<PathBuf, Shown>) {
        let Report { path, uri, findings, .. } = report;
        let Findings::Changed { result_id, items } = findings else { return };
        if self.state().buffers.contains_key(&path) {
            return;
        }
        self.send_diagnostics(uri.clone(), items, None);
        match result_id {
            Some(_) => shown.insert(path, Shown { uri, result_id }),
            None => shown.remove(&path),
        };
        tokio::task::yield_now().await;
    }

    /// Answers `workspace/diagnostic`. A clean file is left out, unless findings must be cleared.
    pub(crate) async fn pull_workspace(
        &self,
        previous: Vec<PreviousResultId>,
    ) -> WorkspaceDiagnosticReport {
        self.wait_for_index().await;
        let closed = self.closed_buffers();
        let mut shown: BTreeMap<_, _> = previous
            .into_iter()
            .map(|it| (path_of(&it.uri), Shown { uri: it.uri, result_id: Some(it.value) }))
            .collect();
        shown.extend(closed.clone());
        let mut items = Vec::new();
        for batch in self.paths_to_report(&shown).chunks(BATCH_SIZE) {
            items.extend(self.reports(batch, &shown).await.into_iter().map(Report::into_item));
        }
        // Only now, since the client may cancel the request at any `await`.
        self.state().closed.retain(|path, _| !closed.contains_key(path));
        WorkspaceDiagnosticReport { items }
    }

    fn closed_buffers(&self) -> BTreeMap<PathBuf, Shown> {
        let shown = |uri: &Url| Shown { uri: uri.clone(), result_id: None };
        self.state().closed.iter().map(|(path, uri)| (path.clone(), shown(uri))).collect()
    }

    fn paths_to_report(&self, shown: &BTreeMap<PathBuf, Shown>) -> Vec<PathBuf> {
        let state = self.state();
        let paths: BTreeSet<_> =
            state.indexed.iter().chain(state.buffers.keys()).chain(shown.keys()).collect();
        paths.into_iter().cloned().collect()
    }

    /// A batch that an edit cancels is begun again. What was worked out until then is kept.
    async fn reports(&self, batch: &[PathBuf], shown: &BTreeMap<PathBuf, Shown>) -> Vec<Report> {
        loop {
            self.wait_for_pause().await;
            let version = |path| self.state().buffers.get(path).map(|buffer| buffer.version);
            let files: Vec<_> = batch
                .iter()
                .map(|path| (path.clone(), version(path), shown.get(path).cloned()))
                .collect();
            let reports = self.try_compute(|snapshot| {
                let report = |(path, version, shown)| Report::new(snapshot, path, version, shown);
                files.into_iter().filter_map(report).collect()
            });
            match reports.await {
                Ok(reports) => {
                    // Trees are freed batch by batch, so that they never are all in memory at once.
                    self.state().host.tidy();
                    return reports;
                }
                Err(ComputeError::Cancelled) => {}
                Err(ComputeError::Panicked) => {
                    tracing::error!(?batch, "the check of these files panicked");
                    return Vec::new();
                }
            }
        }
    }

    async fn wait_for_pause(&self) {
        let time_left = || PAUSE.checked_sub(self.state().edited_at?.elapsed());
        while let Some(time) = time_left() {
            tokio::time::sleep(time).await;
        }
    }
}

impl Report {
    /// `None` if the file has no findings, and the client shows none.
    fn new(
        snapshot: &Snapshot,
        path: PathBuf,
        version: Option<i32>,
        shown: Option<Shown>,
    ) -> Option<Self> {
        let is_covered = snapshot.open.contains_key(&path) || snapshot.indexed.contains(&path);
        let file = is_covered.then(|| snapshot.file(&path)).flatten();
        let view = file.map(|file| snapshot.view(file));
        let result_id = view.and_then(|view| view.result_id());
        let (uri, shown_id) = match shown {
            Some(shown) => (shown.uri, shown.result_id),
            None if result_id.is_none() => return None,
            None => (snapshot.uri(file?)?, None),
        };
        let findings = match result_id {
            Some(result_id) if shown_id.as_ref() == Some(&result_id) => {
                Findings::Unchanged { result_id }
            }
            _ => {
                let items = view.map(|view| view.diagnostics()).unwrap_or_default();
                Findings::Changed { result_id, items }
            }
        };
        Some(Self { path, uri, version, findings })
    }

    fn into_item(self) -> WorkspaceDocumentDiagnosticReport {
        let uri = self.uri;
        let version = self.version.map(i64::from);
        match self.findings {
            Findings::Unchanged { result_id } => WorkspaceUnchangedDocumentDiagnosticReport {
                uri,
                version,
                unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport {
                    result_id,
                },
            }
            .into(),
            Findings::Changed { result_id, items } => WorkspaceFullDocumentDiagnosticReport {
                uri,
                version,
                full_document_diagnostic_report: FullDocumentDiagnosticReport { result_id, items },
            }
            .into(),
        }
    }
}
