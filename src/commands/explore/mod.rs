mod saving;
mod starts;
mod summary;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Duration;

use clap::value_parser;
use indicatif::ProgressBar;
use kruffy_analysis::{File, Host, Severity};
use kruffy_explore::{Exploration, Limits, Progress};
use kruffy_harness::TestFile;
use kruffy_project::{Baselines, CachedDisk, Project, absolute};
use kruffy_syntax::{Dialect, counted, visible};
use kruffy_world::settings::Setting;

use self::saving::SavedCases;
use self::starts::Starts;
use crate::report::{self, Format, Report};
use crate::run_flags::{Offer, RunFlags};

/// Shorter work shows no progress.
const QUIET_TIME: Duration = Duration::from_millis(500);

/// Try a modem script on the bad days of a line, and report where it hangs or goes wrong.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kruffy explore dial.scr                         from a call on the built-in modem
  kruffy explore dial.test.toml                   from the cases of a test file or recording
  kruffy explore dial.scr --save bad.test.toml    and keep the findings as tests

Exit status: 1 for findings, 2 if there are none but not all could be tried, and otherwise 0.")]
pub(super) struct Args {
    /// A script, or a *.test.toml file whose cases are the runs to start from.
    file: PathBuf,
    /// Read the script as this dialect, whatever its name and content say.
    #[arg(long)]
    dialect: Option<Dialect>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Add a case for each finding to this test file.
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// How many things may go wrong in one call.
    #[arg(long, value_name = "FAULTS", default_value_t = 2, value_parser = value_parser!(u16).range(1..))]
    depth: u16,
    /// How many calls may be tried. A very long one counts as several.
    #[arg(long, value_name = "CALLS", default_value_t = 20_000, value_parser = value_parser!(u32).range(1..))]
    budget: u32,
    #[command(flatten)]
    flags: RunFlags<ForExploring>,
}

/// The settings that make a difference to a simulated call.
struct ForExploring;

impl Offer for ForExploring {
    fn includes(setting: &Setting) -> bool {
        let names = [
            "args",
            "peer",
            "baud",
            "framing",
            "pace",
            "unattended",
            "secret-env",
            "secret-prompts",
        ];
        names.contains(&setting.name)
    }
}

impl Args {
    pub(super) fn run(self) -> Result<ExitCode, String> {
        crate::inputs::widen_stacks();
        let mut starts = Starts::read(&self.file, self.dialect, &self.flags.0)?;
        let saved = self.save.as_ref().map(|path| SavedCases::claim(path, &starts)).transpose()?;
        let mut exploration = self.explore(&starts)?;
        if exploration.no_good_run.is_some()
            && let Some((path, cases)) = starts.beside_script(&self.flags.0)
        {
            let path = visible::text(&path.to_string_lossy()).into_owned();
            crate::remark(&format!(
                "note: the built-in modem gives no good run, so {path} is used"
            ));
            starts = cases;
            exploration = self.explore(&starts)?;
        }

        let found = exploration.findings.len();
        let reports = self.reports(&mut exploration, &starts)?;
        let silenced = found - exploration.findings.len();
        crate::print_styled(&report::render(&reports, self.format))?;
        for note in summary::doubts(&exploration) {
            crate::remark(&format!("note: {}", visible::text(&note)));
        }
        // With no good run, "0 findings" would sound like a clean result.
        if exploration.no_good_run.is_none() || found > 0 {
            crate::remark(&summary::of(&exploration, self.depth, silenced));
        }
        if let Some(saved) = saved {
            saved.add(&exploration, &starts)?;
        }
        let has_findings = reports.iter().any(Report::fails);
        let shortfalls = summary::shortfalls(&exploration, self.budget);
        if has_findings {
            shortfalls.iter().for_each(|it| crate::remark(&format!("note: {}", visible::text(it))));
            return Ok(crate::status(true, &[]));
        }
        Ok(crate::status(false, &shortfalls))
    }

    fn explore(&self, starts: &Starts) -> Result<Exploration, String> {
        let limits = Limits { depth: self.depth.into(), budget: self.budget as usize };
        let bar = ProgressBar::new_spinner();
        let mut show = |Progress { calls, findings }| {
            if bar.elapsed() > QUIET_TIME {
                bar.set_message(format!(
                    "{}, {}",
                    counted(calls, "call"),
                    counted(findings, "finding")
                ));
            }
        };
        let exploration = kruffy_explore::explore(&starts.all, limits, &mut show);
        bar.finish_and_clear();
        exploration.map_err(|message| format!("{}: {message}", self.file.display()))
    }

    /// One for each script. What is silenced is taken out of `exploration`.
    fn reports(
        &self,
        exploration: &mut Exploration,
        starts: &Starts,
    ) -> Result<Vec<Report>, String> {
        let dialect = starts.launch().dialect;
        let opening =
            TestFile::opening(starts.launch(), self.file.parent().unwrap_or(Path::new("")))?;
        let project = Arc::new(Project::with_baselines(Some(Baselines::default())));
        let mut host = Host::new(Arc::new(CachedDisk::new(Arc::clone(&project))));
        let mut unreported = std::mem::take(&mut exploration.findings);
        let mut reports = Vec::new();
        for path in &exploration.scripts {
            let name = path.display().to_string();
            let mut document = project
                .load(&absolute(path), Some(dialect))
                .map_err(|error| format!("{name}: {error}"))?;
            let own: Vec<_> = unreported.extract_if(.., |it| it.file.path == *path).collect();
            // The places are in the text that ran, which may have been edited since.
            if let Some(first) = own.first() {
                document.source = first.file.source.clone();
            }
            let file = host.set(&absolute(path), document);
            note_errors_of_check(&host, file, &name);
            let mut findings = Vec::new();
            for found in own {
                let test = opening.clone() + &starts.case_of(&found).to_toml(&found.story)?;
                if let Some(finding) = report::Finding::explored(
                    &found,
                    &exploration.secrets,
                    test,
                    &host.snapshot(),
                    file,
                ) {
                    findings.push(finding);
                    exploration.findings.push(found);
                }
            }
            reports.push(Report {
                name,
                dialect,
                is_stdin: false,
                was_fixed: false,
                findings,
                hidden_hints: 0,
            });
        }
        Ok(reports)
    }
}

/// Kruffy runs some scripts that their own program misreads, such as one for chat with CR LF.
fn note_errors_of_check(host: &Host, file: File, name: &str) {
    let analysis = host.snapshot();
    let errors = analysis.diagnostics(file).iter().filter(|it| it.severity == Severity::Error);
    let count = errors.count();
    if count > 0 {
        let errors = counted(count, "error");
        crate::remark(&format!("note: `kruffy check` finds {errors} in {}", visible::text(name)));
    }
}
