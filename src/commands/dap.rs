use std::process::ExitCode;

use kruffy_world::Caller;

/// Serve the Debug Adapter Protocol on standard input and output.
#[derive(clap::Args)]
pub(super) struct Args {}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        kruffy_debugger::serve(&|path, dialect| crate::launch::load(path, dialect, Caller::Editor));
        Ok(ExitCode::SUCCESS)
    }
}
