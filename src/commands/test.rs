use std::process::ExitCode;

#[derive(clap::Args)]
pub(super) struct Args {}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        Err("`test` is not built yet".into())
    }
}
