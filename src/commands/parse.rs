use std::path::PathBuf;
use std::process::ExitCode;

use kruffy_project::{Project, absolute};
use kruffy_syntax::Dialect;

/// Print a script's syntax tree.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kruffy parse dial.scr")]
pub(super) struct Args {
    file: PathBuf,
    /// Write the file's exact bytes again, from the tree.
    #[arg(long)]
    text: bool,
    /// Read the file as this dialect, whatever its name and content say.
    #[arg(long)]
    dialect: Option<Dialect>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let at_file = |cause: &dyn std::fmt::Display| format!("{}: {cause}", self.file.display());
        // Any bytes give a tree, so a look-alike is parsed too.
        let project = Project::default();
        let path = absolute(&self.file);
        let dialect = self.dialect.or_else(|| project.dialect_of(&path).ok()?);
        let document = project.load(&path, dialect).map_err(|it| at_file(&it))?;
        let parse = document.dialect.parse(&document.source.text);
        if self.text {
            let text = parse.root().to_string();
            crate::print(document.source.encoding.encode(&text).map_err(|it| at_file(&it))?)?;
        } else {
            crate::print_streamed(parse.root().dump())?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
