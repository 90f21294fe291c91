//! Running one case: under the virtual clock, in a sandbox, with a step budget.

use kruffy_line::Bytes;
use kruffy_syntax::visible;
use kruffy_world::{Loader, LogLine, Outcome, Secrets, Session};
use tempfile::TempDir;

use crate::capture::CapturingConsole;
use crate::{Case, Coverage, PreparedCase, TestFile, Verdict};

const BUDGET: u64 = 50_000_000;
/// For a case with `free_of`, whose script may well loop for ever.
const EXPLORED_BUDGET: u64 = 1_000_000;
/// Enough to show the dialogue that leads to a finding.
const SHOWN_BUDGET: u64 = 5000;

/// What a case did, before it is judged.
pub(crate) struct Played {
    pub(crate) stdout: Vec<u8>,
    pub(crate) wire: Vec<u8>,
    pub(crate) statements: u64,
    /// Why each of them failed.
    pub(crate) failed_waits: Vec<String>,
    pub(crate) status: i32,
    /// The run-time error, if there was one.
    pub(crate) error: String,
    pub(crate) notes: String,
    /// What the far end was still waiting for at the end.
    pub(crate) unmet: Option<Vec<u8>>,
    pub(crate) dialogue: Vec<LogLine>,
    pub(crate) secrets: Secrets,
    pub(crate) coverage: Coverage,
    pub(crate) scratch: TempDir,
}

impl TestFile {
    pub fn run(&self, case: &Case, loader: &Loader) -> Verdict {
        let _span = tracing::info_span!("case", file = ?self.path, line = case.line).entered();
        self.play_and_judge(case, loader).unwrap_or_else(|message| Verdict {
            complaint: format!("{}\n", visible::text(&message)),
            ..Verdict::default()
        })
    }

    fn play_and_judge(&self, case: &Case, loader: &Loader) -> Result<Verdict, String> {
        let Some(finding) = self.forbidden_finding(case, loader)? else {
            return Ok(self.play(case, loader)?.judge(case));
        };
        let shortened = Case { budget: Some(SHOWN_BUDGET), ..case.clone() };
        Ok(self.play(&shortened, loader)?.fail_with(&finding))
    }

    pub(crate) fn play(&self, case: &Case, loader: &Loader) -> Result<Played, String> {
        let PreparedCase { launch, stdin, scratch } = self.prepare(case, loader)?;
        let console = CapturingConsole::new(stdin);
        let mut session = Session::start(launch, Box::new(console.clone()))?;
        session.meter.measure_coverage();
        let usual_budget = if case.is_finding() { EXPLORED_BUDGET } else { BUDGET };
        let (status, error) = match session.run(case.budget.unwrap_or(usual_budget), &mut |_, _| {})
        {
            Outcome::Finished(status) => (status, String::new()),
            Outcome::Failed(failure) => (1, format!("{failure}\n")),
            Outcome::Interrupted => return Err("interrupted".into()),
        };
        let mut captured = console.take();
        captured.learn_expected_secret(case.wire.as_ref().map_or(&[], Bytes::as_slice));
        Ok(Played {
            failed_waits: captured.failed_waits,
            stdout: captured.stdout,
            wire: captured.wire,
            statements: session.meter.count(),
            status,
            error,
            notes: captured.notes,
            unmet: session.world.unmet(),
            dialogue: captured.log.take(true),
            secrets: captured.secrets,
            coverage: Coverage::of(&session),
            scratch,
        })
    }
}
