//! Running one case: under the virtual clock, in a sandbox, with a step budget.

use std::fmt::Write;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kruffy_line::Bytes;
use kruffy_machine::{Notice, NoticeKind, Question};
use kruffy_syntax::visible;
use kruffy_world::{
    Console, Direction, Loader, LogLine, Outcome, Secrets, Session, Traffic, TrafficLog, Typed,
    take_answer,
};
use tempfile::TempDir;

use crate::{Case, Coverage, Difference, Stage, TestFile};

const BUDGET: u64 = 50_000_000;
/// What a runaway script may print or send before it is stopped.
const MAX_OUTPUT: usize = 64 << 20;
const DIALOGUE_SHOWN: usize = 40;

#[derive(Default)]
pub struct Verdict {
    /// What went wrong, safe for a terminal. Empty if the case passed.
    pub complaint: String,
    /// The outputs that were not as expected. The complaint shows them too.
    pub differences: Vec<Difference>,
    pub coverage: Coverage,
}

#[derive(Clone, Default)]
struct Bench(Arc<Mutex<Observed>>);

#[derive(Default)]
struct Observed {
    stdin: Vec<u8>,
    stdout: Vec<u8>,
    stderr: String,
    wire: Vec<u8>,
    /// Where in `wire` each secret starts.
    secret_starts: Vec<usize>,
    failed_waits: Vec<String>,
    log: TrafficLog,
    secrets: Secrets,
}

/// What a case did, before it is judged.
pub(crate) struct Played {
    pub(crate) stdout: Vec<u8>,
    pub(crate) wire: Vec<u8>,
    pub(crate) statements: u64,
    /// Why each of them failed.
    pub(crate) failed_waits: Vec<String>,
    status: i32,
    /// The run-time error, if there was one.
    error: String,
    notes: String,
    /// What the far end was still waiting for at the end.
    unmet: Option<Vec<u8>>,
    dialogue: Vec<LogLine>,
    secrets: Secrets,
    coverage: Coverage,
    scratch: TempDir,
}

impl Observed {
    /// Where the script has sent a wrong password, the case expects the right one.
    fn learn_expected_secret(&self, expected: &[u8]) {
        let same =
            self.wire.iter().zip(expected).take_while(|(sent, wanted)| sent == wanted).count();
        let line_start =
            expected[..same].iter().rposition(|it| b"\r\n".contains(it)).map_or(0, |at| at + 1);
        if let Some(&start) = self.secret_starts.iter().find(|it| (line_start..=same).contains(it))
        {
            self.secrets.learn_first_line(&expected[start..]);
        }
    }
}

impl Bench {
    fn observed(&self) -> MutexGuard<'_, Observed> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Console for Bench {
    fn use_secrets(&mut self, secrets: Secrets) {
        self.observed().secrets = secrets;
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.observed().stdout.extend_from_slice(bytes);
        self.flush()
    }

    fn flush(&mut self) -> io::Result<()> {
        let observed = self.observed();
        let size = observed.stdout.len() + observed.stderr.len() + 64 * observed.wire.len();
        if size > MAX_OUTPUT {
            Err(io::Error::other("there is too much of it for a test"))
        } else {
            Ok(())
        }
    }

    fn notice(&mut self, notice: &Notice) {
        if notice.kind == NoticeKind::WaitTimedOut {
            self.observed().failed_waits.push(notice.text.clone());
        }
        if notice.kind != NoticeKind::StatementFailed {
            let _ = writeln!(self.observed().stderr, "note: {}", visible::text(&notice.text));
        }
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        let mut observed = self.observed();
        let shown = traffic.as_shown(&observed.secrets);
        observed.log.add(shown);
        if traffic.is_secret && traffic.direction == Direction::Sent {
            let start = observed.wire.len();
            observed.secret_starts.push(start);
        }
        observed.wire.extend(if traffic.direction == Direction::Sent {
            traffic.bytes
        } else {
            &[]
        });
    }

    fn ask(&mut self, _question: &Question) {}

    fn answer(&mut self, question: &Question, _timeout: Duration) -> Typed {
        take_answer(&mut self.observed().stdin, question.kind, true)
    }
}

impl TestFile {
    pub fn run(&self, case: &Case, loader: &Loader) -> Verdict {
        let _span = tracing::info_span!("case", file = ?self.path, line = case.line).entered();
        match self.play(case, loader) {
            Ok(played) => played.judge(case),
            Err(message) => Verdict {
                complaint: format!("{}\n", visible::text(&message)),
                ..Verdict::default()
            },
        }
    }

    pub(crate) fn play(&self, case: &Case, loader: &Loader) -> Result<Played, String> {
        let Stage { launch, stdin, scratch } = self.stage(case, loader)?;
        let bench = Bench::default();
        bench.observed().stdin = stdin;
        let mut session = Session::start(launch, Box::new(bench.clone()))?;
        session.meter.measure_coverage();
        let (status, error) = match session.run(case.budget.unwrap_or(BUDGET), &mut |_, _| {}) {
            Outcome::Finished(status) => (status, String::new()),
            Outcome::Failed(failure) => (1, format!("{failure}\n")),
            Outcome::Interrupted => return Err("interrupted".into()),
        };
        let mut observed = std::mem::take(&mut *bench.observed());
        observed.learn_expected_secret(case.wire.as_ref().map_or(&[], Bytes::as_slice));
        Ok(Played {
            failed_waits: observed.failed_waits,
            stdout: observed.stdout,
            wire: observed.wire,
            statements: session.meter.count(),
            status,
            error,
            notes: observed.stderr,
            unmet: session.world.unmet(),
            dialogue: observed.log.take(true),
            secrets: observed.secrets,
            coverage: Coverage::of(&session),
            scratch,
        })
    }
}

impl Played {
    /// Causes come before their effects in the complaint, so the exit status is last.
    pub(crate) fn judge(self, case: &Case) -> Verdict {
        let mut complaint = String::new();
        let hide = |text: &str| self.secrets.hide(text).into_owned();
        let is_error_unexpected = !self.error.is_empty() && self.status != case.exit;
        let never_started = is_error_unexpected && self.statements == 0;
        if let Some(wanted) = self.unmet.as_ref().filter(|_| !never_started) {
            let wanted = hide(&visible::bytes(wanted));
            let _ = writeln!(complaint, "the script never sent \"{wanted}\"");
        }
        if is_error_unexpected {
            complaint += &self.error;
        }
        if let Some(wanted) = case.failed_waits.filter(|&it| it != self.failed_waits.len()) {
            let _ = match self.failed_waits.get(wanted) {
                Some(reason) => writeln!(complaint, "the script {}", visible::text(reason)),
                None => {
                    writeln!(complaint, "{} waits failed, not {wanted}", self.failed_waits.len())
                }
            };
        }
        let messages = format!("{}{}", self.notes, self.error);
        if let Some(wanted) = &case.stderr_has
            && !messages.contains(wanted)
            && !messages.contains(&hide(wanted))
        {
            let _ = writeln!(complaint, "no message has \"{}\"", hide(&visible::text(wanted)));
        }

        let mut differences = Vec::new();
        let mut compare = |what: &str, expected: Option<&Bytes>, actual: &[u8]| {
            differences.extend(Difference::of(what, expected, actual, &self.secrets));
        };
        compare("wire", case.wire.as_ref(), &self.wire);
        compare("stdout", case.stdout.as_ref(), &self.stdout);
        for (name, wanted) in case.writes.iter().flatten() {
            match std::fs::read(self.scratch.path().join(name)) {
                Ok(written) => compare(name, Some(wanted), &written),
                Err(_) => complaint += &format!("{} was not written\n", visible::text(name)),
            }
        }
        complaint.extend(differences.iter().map(Difference::to_string));
        if self.status != case.exit {
            let _ = writeln!(complaint, "the exit status is {}, not {}", self.status, case.exit);
        }

        if !complaint.is_empty() {
            for line in &self.dialogue[self.dialogue.len().saturating_sub(DIALOGUE_SHOWN)..] {
                let _ = writeln!(complaint, "{}", hide(&line.to_string()));
            }
            let untold = if is_error_unexpected { &self.notes } else { &messages };
            complaint += &hide(&visible::shortened(untold, 4000));
        }
        Verdict { complaint, differences, coverage: self.coverage }
    }
}
