//! What all handlers share, and how they get their work off the executor.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kruffy_syntax::TextSize;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{TextDocumentPositionParams, Url};

use crate::background::Tasks;
use crate::capabilities::Abilities;
use crate::convert::View;
use crate::snapshot::Snapshot;
use crate::state::{State, path_of};

/// Sends one message to the client.
pub(crate) type Output = Arc<dyn Fn(&str) + Send + Sync>;

/// Why work on a snapshot gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ComputeError {
    /// A file changed meanwhile. The work can be tried again.
    Cancelled,
    Panicked,
}

impl From<ComputeError> for Error {
    fn from(error: ComputeError) -> Self {
        match error {
            ComputeError::Cancelled => Self::content_modified(),
            ComputeError::Panicked => Self::internal_error(),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Backend {
    pub(crate) client: Client,
    pub(crate) output: Output,
    pub(crate) tasks: Arc<Tasks>,
    state: Arc<Mutex<State>>,
}

impl Backend {
    pub(crate) fn new(client: Client, output: Output) -> Self {
        Self { client, output, tasks: Arc::default(), state: Arc::new(Mutex::new(State::new())) }
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn abilities(&self) -> Arc<Abilities> {
        Arc::clone(&self.state().abilities)
    }

    /// Works on a snapshot, on another thread.
    pub(crate) async fn try_compute<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> std::result::Result<T, ComputeError> {
        let snapshot = self.state().snapshot();
        let span = tracing::Span::current();
        let job = move || span.in_scope(|| snapshot.analysis.cancellable(|_| work(&snapshot)));
        match tokio::task::spawn_blocking(job).await {
            Ok(result) => result.map_err(|_| ComputeError::Cancelled),
            Err(_) => Err(ComputeError::Panicked),
        }
    }

    /// Like [`Self::try_compute`], for a request. A panic or a later edit fails this request only.
    pub(crate) async fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T> {
        Ok(self.try_compute(work).await?)
    }

    /// A document that is no script gets no answer.
    pub(crate) async fn of<T: Send + 'static>(
        &self,
        uri: Url,
        work: impl FnOnce(View<'_>) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.compute(move |snapshot| work(snapshot.view(snapshot.file(&path_of(&uri))?))).await
    }

    pub(crate) async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(View<'_>, TextSize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.of(place.text_document.uri, move |view| work(view, view.offset(place.position))).await
    }

    /// Waits for the index, and fails if an edit has meanwhile made positions in `uri` stale.
    pub(crate) async fn wait_for_index_about(&self, uri: &Url) -> Result<()> {
        let version = || self.state().buffers.get(&path_of(uri)).map(|buffer| buffer.version);
        let asked_at = version();
        self.wait_for_index().await;
        if version() == asked_at { Ok(()) } else { Err(Error::content_modified()) }
    }
}
