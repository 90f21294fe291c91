use std::process::ExitCode;

/// Serve the Debug Adapter Protocol on standard input and output.
#[derive(clap::Args)]
pub(super) struct Args {}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        kruffy_debugger::serve(&crate::launch::load);
        Ok(ExitCode::SUCCESS)
    }
}
