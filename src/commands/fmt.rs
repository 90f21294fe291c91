use std::process::ExitCode;
use std::sync::Arc;

use kruffy_analysis::Edit;
use kruffy_project::{Baselines, Project};
use kruffy_syntax::counted;
use kruffy_syntax::visible;

use crate::inputs::Selection;

/// Format scripts in place.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kruffy fmt              every script below this folder
  kruffy fmt --check      in CI: exit 1 if any would change")]
pub(super) struct Args {
    #[command(flatten)]
    selection: Selection,
    /// List the files that would change, and write nothing.
    #[arg(long)]
    check: bool,
    /// Show what would change, and write nothing.
    #[arg(long)]
    diff: bool,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let project = Arc::new(Project::with_baselines(Some(Baselines::default())));
        let writes = !self.check && !self.diff;
        let (results, troubles) = self.selection.process(&project, |input, analysis, file| {
            let source = analysis.source(file);
            let edits = analysis.format(file, None);
            let formatted = || Edit::apply_all(&source.text, &edits);
            if writes && (input.is_stdin || !edits.is_empty()) {
                input.write(source, &formatted())?;
            }
            Ok((!edits.is_empty()).then(|| match (self.diff, writes) {
                (true, _) => input.diff(&source.text, &formatted()),
                (_, false) => format!("Would format {}\n", visible::text(&input.name)),
                (_, true) => String::new(),
            }))
        });
        let changed = results.iter().flatten().count();
        crate::print(results.iter().flatten().map(String::as_str).collect::<String>())?;
        let verb = if writes { "formatted" } else { "to format" };
        crate::remark(&format!(
            "{} {verb}, {} already fine.",
            counted(changed, "file"),
            results.len() - changed
        ));
        Ok(crate::status(!writes && changed > 0, &troubles))
    }
}
