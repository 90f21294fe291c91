use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use kruffy_analysis::{Host, Severity};
use kruffy_project::{Project, absolute};
use kruffy_syntax::Dialect;

/// Lint scripts.
#[derive(clap::Args)]
pub(super) struct Args {
    paths: Vec<PathBuf>,
    #[arg(long)]
    dialect: Option<Dialect>,
    #[arg(long)]
    format: Option<String>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let project = Arc::new(Project::default());
        let mut host = Host::new(project.clone());
        let (mut all, mut failed) = (Vec::new(), false);
        for path in &self.paths {
            let document =
                project.load(&absolute(path), self.dialect).map_err(|it| it.to_string())?;
            let file = host.set(&absolute(path), document);
            let analysis = host.snapshot();
            for found in analysis.diagnostics(file) {
                let start =
                    analysis.lines(file).position(&analysis.source(file).text, found.range.start());
                failed |= found.severity > Severity::Hint;
                all.push(serde_json::json!({"file": path, "line": start.line, "column": start.column, "severity": found.severity.name(), "rule": found.rule.name, "message": found.message}));
            }
        }
        println!("{:#}", serde_json::Value::from(all));
        Ok(ExitCode::from(u8::from(failed)))
    }
}
