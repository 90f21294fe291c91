use std::path::PathBuf;
use std::process::ExitCode;

use kruffy_harness::{Coverage, TestFile, junit};
use kruffy_syntax::visible;
use rayon::prelude::*;

/// Run the cases of *.test.toml files, under a virtual clock and in a sandbox.
#[derive(clap::Args)]
pub(super) struct Args {
    /// Test files and folders. The default is this folder.
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    #[arg(long, default_value = "text", value_parser = ["text", "junit"])]
    format: String,
    /// Run only the cases whose name has this text.
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
    /// Show which share of each script's lines and branches the cases reached.
    #[arg(long)]
    coverage: bool,
    /// Write the coverage in LCOV form.
    #[arg(long, value_name = "FILE")]
    lcov: Option<PathBuf>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let mut troubles = Vec::new();
        let paths = self.paths.iter().flat_map(|path| kruffy_project::test_files(path));
        let files: Vec<_> = paths
            .filter_map(|path| TestFile::read(&path).map_err(|it| troubles.push(it)).ok())
            .collect();
        crate::inputs::widen_stacks();
        let run = |file: &TestFile| -> Vec<_> {
            let cases = file.cases.par_iter().filter(|case| case.name.contains(&self.only));
            cases.map(|case| (case.name.clone(), file.run(case, &crate::launch::load))).collect()
        };
        let (mut coverage, mut suites, mut text) = (Coverage::default(), Vec::new(), String::new());
        for (file, verdicts) in files.iter().zip(files.par_iter().map(run).collect::<Vec<_>>()) {
            let suite = suites.push_mut(junit::Suite {
                name: file.path.display().to_string(),
                cases: Vec::new(),
            });
            for (name, verdict) in verdicts {
                coverage.add(verdict.coverage);
                let failure = verdict
                    .complaint
                    .lines()
                    .next()
                    .map(|first| (first.to_owned(), verdict.complaint.clone()));
                text += &format!(
                    "{} {}: {}\n",
                    if failure.is_some() { "FAIL" } else { "ok  " },
                    visible::text(&suite.name),
                    visible::text(&name)
                );
                text.extend(verdict.complaint.lines().map(|line| format!("     {line}\n")));
                suite.cases.push(junit::Case { name, failure });
            }
        }
        let cases = suites.iter().flat_map(|suite| &suite.cases);
        let (all, failed) =
            (cases.clone().count(), cases.filter(|case| case.failure.is_some()).count());
        if all == 0 && troubles.is_empty() {
            return Err("no case was found; test files are named *.test.toml".into());
        }
        if let Some(path) = &self.lcov {
            std::fs::write(path, coverage.lcov())
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        }
        text += &format!(
            "{}{} passed, {failed} failed\n",
            if self.coverage { coverage.summary() } else { String::new() },
            all - failed
        );
        crate::print(if self.format == "junit" { junit::document(&suites) } else { text })?;
        Ok(crate::status(failed > 0, &troubles))
    }
}
