use std::process::ExitCode;

#[derive(clap::Args)]
pub(super) struct Args {}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        Err("`lsp` is not built yet".into())
    }
}
