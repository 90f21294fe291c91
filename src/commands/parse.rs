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
        let (project, path) = (Project::default(), absolute(&self.file));
        let configured = project.config_of(&path).ok().and_then(|config| config.dialect(&path));
        let dialect = self.dialect.or(configured).or_else(|| Dialect::from_path(&path));
        let document = project.load(&path, dialect).map_err(|it| at_file(&it))?;
        let parse = document.dialect.parse(&document.source.text);
        let bytes = match self.text {
            true => document
                .source
                .encoding
                .encode(&parse.root().to_string())
                .map_err(|it| at_file(&it))?,
            false => parse.root().dump().into_bytes(),
        };
        crate::print(bytes)?;
        Ok(ExitCode::SUCCESS)
    }
}
