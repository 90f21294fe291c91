use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use kruffy_analysis::{Document, Host, NoDisk};
use kruffy_project::{LoadError, Project, absolute};
use kruffy_syntax::Dialect;
use serde_json::json;

/// Print a script's dialect and encoding. The status is 1 for a file that is no script.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kruffy identify Code.gs")]
pub(super) struct Args {
    file: PathBuf,
    /// Read the file as this dialect, whatever its name and content say.
    #[arg(long)]
    dialect: Option<Dialect>,
    /// JSON also says what a run of the script needs.
    #[arg(long, default_value = "text", value_parser = ["text", "json"])]
    format: String,
    /// The WART function or Alephino procedure that the run starts at.
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        match Project::default().load(&absolute(&self.file), self.dialect) {
            Ok(document) => crate::print(self.describe(document)).map(|()| ExitCode::SUCCESS),
            Err(LoadError::LookAlike { what, .. }) => self.no_script(what),
            Err(LoadError::UnknownDialect) => self.no_script("not named like a script"),
            Err(error) => Err(format!("{}: {error}", self.file.display())),
        }
    }

    fn describe(&self, document: Document) -> String {
        let dialect = document.dialect;
        let encoding = document.source.encoding.charset.name();
        if self.format == "text" {
            return format!("{dialect} {encoding}\n");
        }
        let analysis = Host::new(Arc::new(NoDisk)).snapshot();
        let needs = analysis.needs(analysis.draft(&self.file, document), self.entry.as_deref());
        let needs = json!({
            "entries": needs.entries,
            "arguments": needs.arguments,
            "splits_arguments": needs.splits_arguments,
            "usage": needs.usage,
            "example_arguments": needs.example_arguments,
            "records": needs.records,
            "line": needs.line,
        });
        format!("{:#}\n", json!({ "dialect": dialect.id(), "encoding": encoding, "needs": needs }))
    }

    fn no_script(&self, what: &str) -> Result<ExitCode, String> {
        let text = match self.format.as_str() {
            "json" => format!("{:#}\n", json!({ "other": what })),
            _ => format!("{what}\n"),
        };
        crate::print(text).map(|()| ExitCode::FAILURE)
    }
}
