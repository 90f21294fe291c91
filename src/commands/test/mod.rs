mod report;
mod selection;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use kruffy_files::{Kind, read_head};
use kruffy_harness::{Case, Coverage, TestFile};
use kruffy_syntax::Dialect;
use kruffy_world::{Caller, Launch};
use rayon::prelude::*;

use self::report::{CaseReport, FileReport, Outcome};
use self::selection::Selection;
use crate::output::OutputFile;

const LCOV: Kind = Kind {
    name: "an LCOV file",
    recognizes: |path| matches!(read_head(path).get(..3), Some("SF:" | "TN:")),
};

/// Run the cases of *.test.toml files, under a virtual clock and in a sandbox.
#[derive(clap::Args)]
pub(super) struct Args {
    /// Test files and folders, or FILE::NAME for one case. The default is this folder.
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    #[arg(long, default_value = "text", value_parser = ["text", "junit", "json"])]
    format: String,
    /// Run only the cases whose name has this text.
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
    /// Name the cases, and run none.
    #[arg(long, conflicts_with_all = ["coverage", "lcov"])]
    list: bool,
    /// Show which share of each script's lines and branches the cases reached.
    #[arg(long)]
    coverage: bool,
    /// Write the coverage in LCOV form.
    #[arg(long, value_name = "FILE")]
    lcov: Option<PathBuf>,
    /// Show passwords in the report of a failed case.
    #[arg(long)]
    reveal_secrets: bool,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        if self.list && self.format == "junit" {
            return Err("`--list` has no JUnit form; choose text or json".into());
        }
        crate::inputs::widen_stacks();
        let selections = selection::resolve(&self.paths);
        let lcov = self.lcov.as_ref().map(|path| claim_lcov(path, &selections)).transpose()?;
        let mut files: Vec<_> = selections.par_iter().map(|it| self.report_file(it)).collect();
        let mut troubles: Vec<_> = files.iter().filter_map(|file| file.error.clone()).collect();
        if files.iter().all(|file| file.cases.is_empty()) && troubles.is_empty() && !self.list {
            return Err("no case was found; test files are named *.test.toml".into());
        }
        let mut coverage = Coverage::default();
        for case in files.iter_mut().flat_map(|file| &mut file.cases) {
            coverage.add(std::mem::take(&mut case.coverage));
        }
        match lcov {
            Some(output) if troubles.is_empty() => output.write(coverage.lcov())?,
            Some(output) => troubles.push(output.not_written("not all test files could be read")),
            None => {}
        }
        let shown = if self.coverage { coverage } else { Coverage::default() };
        crate::print(match self.format.as_str() {
            "json" => report::json(&files, &shown),
            "junit" => report::junit(&files),
            _ if self.list => report::names(&files),
            _ => report::text(&files, &shown),
        })?;
        Ok(crate::status(report::failures(&files) > 0, &troubles))
    }

    fn report_file(&self, selection: &Selection) -> FileReport {
        let cases = selection.read().map(|file| {
            let chosen = file.cases.par_iter().filter(|case| case.name.contains(&self.only));
            chosen.map(|case| self.report_case(&file, case)).collect()
        });
        FileReport {
            path: selection.path.display().to_string(),
            error: cases.as_ref().err().cloned(),
            cases: cases.unwrap_or_default(),
        }
    }

    fn report_case(&self, file: &TestFile, case: &Case) -> CaseReport {
        let listed = CaseReport { name: case.name.clone(), line: case.line, ..Default::default() };
        if self.list {
            return listed;
        }
        let started = Instant::now();
        let reveal = self.reveal_secrets;
        let verdict = file.run(case, &move |path, dialect| {
            let mut launch = load(path, dialect)?;
            launch.options.secrets.reveal = reveal;
            Ok(launch)
        });
        let outcome = Outcome {
            seconds: started.elapsed().as_secs_f64(),
            failure: Some(verdict.complaint).filter(|it| !it.is_empty()),
            differences: verdict.differences,
        };
        CaseReport { outcome: Some(outcome), coverage: verdict.coverage, ..listed }
    }
}

fn load(path: &Path, dialect: Option<Dialect>) -> Result<Launch, String> {
    crate::launch::load(path, dialect, Caller::TestFile)
}

fn claim_lcov(path: &Path, selections: &[Selection]) -> Result<OutputFile, String> {
    let output = OutputFile::claim(path, LCOV, selections.iter().map(|it| &it.path))?;
    // Any other file has shown by its content that no case reads it.
    if path.metadata().is_ok_and(|about| about.is_file() && about.len() == 0) {
        for file in selections.iter().filter_map(|it| it.read().ok()) {
            for prepared in file.cases.iter().filter_map(|case| file.prepare(case, &load).ok()) {
                let options = &prepared.launch.options;
                output.refuse_inputs(prepared.launch.inputs())?;
                output.refuse_inputs(
                    options.alephino.records.iter().map(|it| options.folder.join(it)),
                )?;
            }
        }
    }
    Ok(output)
}
