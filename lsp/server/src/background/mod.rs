//! The server's background tasks: publishing diagnostics, indexing, and watching files.

mod diagnostics;
mod index;
mod watch;
mod workspace;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI32};

use tokio::sync::{Mutex, Notify};

use crate::backend::Backend;

/// What the tasks are woken and ordered by.
#[derive(Default)]
pub(crate) struct Tasks {
    /// Any number of changes during one round of diagnostics lead to one more round.
    open_files_changed: Notify,
    /// The same, for the files that are not open.
    closed_files_changed: Notify,
    /// Held while the index is being built.
    indexing: Arc<Mutex<()>>,
    /// A walk is waiting for its turn, and will see whatever changes until then.
    is_walk_queued: AtomicBool,
    /// The next token for a progress report.
    progress_tokens: AtomicI32,
}

impl Backend {
    pub(crate) fn start_background_tasks(&self) {
        tokio::spawn(self.clone().publish_open_files());
        tokio::spawn(self.clone().watch_files());
        self.index_with_progress();
        if !self.abilities().pulls_diagnostics {
            tokio::spawn(self.clone().publish_closed_files());
        }
    }
}
