use std::path::PathBuf;
use std::process::ExitCode;

use kruffy_project::{LoadError, Project, absolute};

/// Print a script's dialect and encoding. The status is 1 for a file that is no script.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kruffy identify Code.gs")]
pub(super) struct Args {
    file: PathBuf,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        match Project::default().load(&absolute(&self.file), None) {
            Ok(document) => {
                let encoding = document.source.encoding.charset.name();
                crate::print(format!("{} {encoding}\n", document.dialect))?;
                Ok(ExitCode::SUCCESS)
            }
            Err(LoadError::LookAlike { what, .. }) => no_script(what),
            Err(LoadError::UnknownDialect) => no_script("not named like a script"),
            Err(error) => Err(format!("{}: {error}", self.file.display())),
        }
    }
}

fn no_script(what: &str) -> Result<ExitCode, String> {
    crate::print(format!("{what}\n")).map(|()| ExitCode::FAILURE)
}
