//! What the server does unasked: diagnostics, the index, and watching files.

mod diagnostics;
mod index;
mod watch;
mod workspace;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI32};

use tokio::sync::{Mutex, Notify};

use crate::backend::Backend;

#[derive(Default)]
pub(crate) struct Chores {
    /// Any number of changes during one round of diagnostics lead to one more round.
    changed: Notify,
    /// The same, for the files that are not open.
    workspace_changed: Notify,
    /// Held while the index is being built.
    indexing: Arc<Mutex<()>>,
    /// A walk is waiting for its turn, and will see whatever changes until then.
    is_walk_queued: AtomicBool,
    progress_tokens: AtomicI32,
}

impl Backend {
    pub(crate) fn start_chores(&self) {
        tokio::spawn(self.clone().keep_diagnostics_fresh());
        tokio::spawn(self.clone().watch_files());
        self.index_with_progress();
        if !self.abilities().pulls_diagnostics {
            tokio::spawn(self.clone().keep_closed_files_fresh());
        }
    }
}
