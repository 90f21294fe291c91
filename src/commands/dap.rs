use std::process::ExitCode;

#[derive(clap::Args)]
pub(super) struct Args {}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        Err("`dap` is not built yet".into())
    }
}
