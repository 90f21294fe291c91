use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::CommandFactory;
use clap_mangen::Man;
use kruffy_files::{Kind, read_head};

use crate::output::OutputFile;

const MAN_PAGE: Kind = Kind {
    name: "a man page",
    recognizes: |path| read_head(path).lines().any(|line| line.starts_with(".TH ")),
};

/// Print the man page, or write it and one for each command.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  kruffy man | man -l -\n  kruffy man ~/.local/share/man/man1")]
pub(super) struct Args {
    /// Where to write the pages.
    folder: Option<PathBuf>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let command = super::Cli::command();
        match &self.folder {
            Some(folder) => write_pages(command, folder)?,
            None => crate::print(rendered(&Man::new(command))?)?,
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn write_pages(command: clap::Command, folder: &Path) -> Result<(), String> {
    std::fs::create_dir_all(folder).map_err(|error| format!("cannot write the pages: {error}"))?;
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let mut pages = Vec::new();
    for command in std::iter::once(&command).chain(command.get_subcommands()) {
        let page = Man::new(command.clone());
        let path = folder.join(page.get_filename());
        pages.push((OutputFile::claim(&path, MAN_PAGE, None::<&Path>)?, page));
    }
    pages.iter().try_for_each(|(output, page)| output.write(rendered(page)?))
}

fn rendered(page: &Man) -> Result<Vec<u8>, String> {
    let mut text = Vec::new();
    page.render(&mut text).map_err(|error| format!("cannot make the page: {error}"))?;
    Ok(text)
}
