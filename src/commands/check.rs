use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use kruffy_analysis::{Analysis, Baseline, Document, File, Fingerprint, Safety, Severity};
use kruffy_project::{Baselines, Project, absolute};
use kruffy_syntax::Source;

use crate::inputs::{Input, Selection};
use crate::output::OutputFile;
use crate::report::{self, Format, Report};

/// Lint scripts.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kruffy check                        every script below this folder
  kruffy check --fix plots/           and apply the safe fixes
  kruffy check --format sarif > out   for a code-scanning service

Exit status: 0 if there are at most hints, 1 for errors or warnings, 2 for other trouble.")]
pub(super) struct Args {
    #[command(flatten)]
    selection: Selection,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Show hints too. JSON and SARIF always have them.
    #[arg(long, alias = "show-hints")]
    hints: bool,
    /// Count the findings of each rule instead of listing them.
    #[arg(long)]
    statistics: bool,
    /// Apply the safe fixes, and report what is left. Those of hints need --hints.
    #[arg(long)]
    fix: bool,
    /// With --fix or --diff, also take the fixes that may change what a script does.
    #[arg(long)]
    unsafe_fixes: bool,
    /// Show what --fix would change, and write nothing.
    #[arg(long)]
    diff: bool,
    /// Pass over the findings that this file lists.
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Write today's errors and warnings to a baseline file instead of reporting them.
    #[arg(long, value_name = "FILE", conflicts_with_all = ["baseline", "diff"])]
    write_baseline: Option<PathBuf>,
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        if let Some(path) = &self.write_baseline {
            return self.record_baseline(path);
        }
        let read = |path: &PathBuf| {
            Baselines::read(&absolute(path)).map_err(|it| format!("{}: {it}", path.display()))
        };
        let project =
            Arc::new(Project::with_baselines(self.baseline.as_ref().map(read).transpose()?));
        if self.diff {
            let (diffs, troubles) = self.selection.process(&project, |input, analysis, file| {
                Ok(self
                    .fixed(analysis, file)
                    .map(|fixed| input.diff(&analysis.source(file).text, &fixed)))
            });
            let diffs: String = diffs.into_iter().flatten().collect();
            crate::print(&diffs)?;
            return Ok(crate::status(!diffs.is_empty(), &troubles));
        }
        let (reports, troubles) = self
            .selection
            .process(&project, |input, analysis, file| self.check(input, analysis, file));
        let is_filter = self.fix && reports.iter().any(|report| report.is_stdin);
        let output = match self.statistics {
            true => report::statistics(&reports, self.format, self.hints),
            false => report::render(&reports, self.format),
        };
        // Standard output holds the fixed script.
        if is_filter {
            anstream::eprint!("{output}")
        } else {
            crate::print_styled(&output)?
        }
        if matches!(self.format, Format::Text | Format::Concise)
            && (troubles.is_empty() || !reports.is_empty())
        {
            crate::remark(&report::summary(&reports, self.hints));
        }
        Ok(crate::status(reports.iter().any(Report::fails), &troubles))
    }

    fn fixed(&self, analysis: &Analysis, file: File) -> Option<String> {
        let risk = if self.unsafe_fixes { Safety::Unsafe } else { Safety::Safe };
        let least = if self.hints { Severity::Hint } else { Severity::Warning };
        analysis.fix_at_least(file, risk, least)
    }

    fn check(&self, input: &Input, analysis: &Analysis, file: File) -> Result<Report, String> {
        let original = analysis.source(file);
        let fixed = if self.fix { self.fixed(analysis, file) } else { None };
        if fixed.is_some() || (self.fix && input.is_stdin) {
            input.write(original, fixed.as_ref().unwrap_or(&original.text))?;
        }
        let was_fixed = fixed.is_some();
        let file = fixed.map_or(file, |text| {
            let source = Source { text, encoding: original.encoding };
            analysis.draft(
                &input.path,
                Document {
                    source,
                    dialect: analysis.dialect(file),
                    settings: analysis.settings(file),
                },
            )
        });
        let shows_hints = self.hints || matches!(self.format, Format::Json | Format::Sarif);
        let with_excerpts = self.format == Format::Text && !self.statistics;
        Ok(Report { was_fixed, ..Report::new(input, analysis, file, shows_hints, with_excerpts) })
    }

    fn record_baseline(&self, path: &Path) -> Result<ExitCode, String> {
        let project = Arc::new(Project::with_baselines(Some(Baselines::default())));
        let output = OutputFile::claim(path, Baselines::KIND, self.selection.files(&project))?;
        let (found, mut troubles) = self.selection.process(&project, |input, analysis, file| {
            let mut baseline = Baseline::new();
            for diagnostic in
                analysis.all_diagnostics(file).iter().filter(|it| it.severity > Severity::Hint)
            {
                *baseline
                    .entry(Fingerprint::of(
                        diagnostic,
                        &analysis.source(file).text,
                        analysis.lines(file),
                    ))
                    .or_default() += 1;
            }
            Ok((input.path.clone(), baseline))
        });
        if !troubles.is_empty() {
            troubles.push(output.not_written("not all scripts could be checked"));
            return Ok(crate::status(false, &troubles));
        }
        let count: usize = found.iter().flat_map(|(_, baseline)| baseline.values()).sum();
        let place = absolute(&output.folder().join(path.file_name().unwrap_or_default()));
        output.write(Baselines(found.into_iter().collect()).to_json(&place))?;
        crate::remark(&format!("The baseline holds {}.", kruffy_syntax::counted(count, "finding")));
        Ok(ExitCode::SUCCESS)
    }
}
