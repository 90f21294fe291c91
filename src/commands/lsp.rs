use std::process::ExitCode;

/// Serve the Language Server Protocol on standard input and output.
#[derive(clap::Args)]
pub(super) struct Args {
    /// Some clients add this.
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let was_shut_down =
            kruffy_server::serve().map_err(|error| format!("cannot start the server: {error}"))?;
        Ok(ExitCode::from(u8::from(!was_shut_down)))
    }
}
