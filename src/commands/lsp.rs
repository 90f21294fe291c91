use std::process::ExitCode;

/// Serve the Language Server Protocol on standard input and output.
#[derive(clap::Args)]
pub(super) struct Args {
    /// Some clients add this.
    #[arg(long, hide = true)]
    stdio: bool,
    /// End when the editor with this process id does.
    #[arg(long = "clientProcessId", value_name = "ID")]
    client_process_id: Option<u32>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let was_shut_down = kruffy_server::serve_for(self.client_process_id)
            .map_err(|error| format!("cannot start the server: {error}"))?;
        Ok(ExitCode::from(u8::from(!was_shut_down)))
    }
}
