use std::process::ExitCode;

use clap::CommandFactory;

/// Print completions for a shell.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  kruffy completions bash > ~/.local/share/bash-completion/completions/kruffy"
)]
pub(super) struct Args {
    shell: clap_complete::Shell,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut super::Cli::command(), "kruffy", &mut script);
        crate::print(script).map(|()| ExitCode::SUCCESS)
    }
}
