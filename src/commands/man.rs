use std::path::PathBuf;
use std::process::ExitCode;

use clap::CommandFactory;

/// Print the man page, or write it and one for each command.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kruffy man | man -l -\n  kruffy man ~/.local/share/man/man1")]
pub(super) struct Args {
    /// Where to write the pages.
    folder: Option<PathBuf>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let (command, mut page) = (super::Cli::command(), Vec::new());
        let written = match &self.folder {
            Some(folder) => std::fs::create_dir_all(folder)
                .and_then(|()| clap_mangen::generate_to(command, folder)),
            None => clap_mangen::Man::new(command).render(&mut page),
        };
        written.map_err(|error| format!("cannot write the pages: {error}"))?;
        crate::print(page).map(|()| ExitCode::SUCCESS)
    }
}
