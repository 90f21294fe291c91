//! How GrADS is to be started and spoken to.

use std::path::{Path, PathBuf};

use kruffy_machine::grads;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `None` means `grads` on the PATH.
    pub program: Option<PathBuf>,
    pub window: bool,
    pub portrait: bool,
    /// More options for GrADS itself.
    pub arguments: Vec<String>,
    /// Show every command with all that GrADS says to it.
    pub shows_output: bool,
    /// Nothing records or debugs the run, and it prints to this process's standard output. The
    /// script then does not wait for answers that it never reads, and the shell shares the output.
    pub is_unobserved: bool,
    /// The commands that must come, in order, each with its answer. GrADS is then not started.
    /// A shell command starts with `!`.
    pub answers: Option<Vec<(Vec<u8>, grads::Answer)>>,
}

impl Options {
    pub(crate) fn program(&self) -> &Path {
        self.program.as_deref().unwrap_or(Path::new("grads"))
    }
}
