//! Running one case: under the virtual clock, in a sandbox, with a step budget.

use std::fmt::Write;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kruffy_machine::{Notice, NoticeKind, Question};
use kruffy_syntax::visible;
use kruffy_world::{
    Console, Direction, Loader, Outcome, Session, Traffic, TrafficLog, Typed, take_answer,
};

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
    log: TrafficLog,
}

impl Bench {
    fn observed(&self) -> MutexGuard<'_, Observed> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Console for Bench {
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
        if notice.kind != NoticeKind::StatementFailed {
            let _ = writeln!(self.observed().stderr, "note: {}", visible::text(&notice.text));
        }
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        let mut observed = self.observed();
        observed.log.add(traffic);
        observed.wire.extend(if traffic.direction == Direction::Sent {
            traffic.bytes
        } else {
            &[]
        });
    }

    fn ask(&mut self, _question: &Question) {}

    fn answer(&mut self, question: &Question, _patience: Duration) -> Typed {
        take_answer(&mut self.observed().stdin, question.kind, true)
    }
}

impl TestFile {
    pub fn run(&self, case: &Case, loader: &Loader) -> Verdict {
        self.try_run(case, loader).unwrap_or_else(|message| Verdict {
            complaint: format!("{}\n", visible::text(&message)),
            ..Verdict::default()
        })
    }

    fn try_run(&self, case: &Case, loader: &Loader) -> Result<Verdict, String> {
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
        let mut observed = bench.observed();

        // Causes come before their effects, so the exit status is last.
        let mut complaint = String::new();
        let is_error_unexpected = !error.is_empty() && status != case.exit;
        let never_started = is_error_unexpected && session.meter.count() == 0;
        if let Some(wanted) = session.world.unmet().filter(|_| !never_started) {
            let _ = writeln!(complaint, "the script never sent \"{}\"", visible::bytes(&wanted));
        }
        let notes = observed.stderr.clone();
        observed.stderr += &error;
        if is_error_unexpected {
            complaint += &error;
        }
        if let Some(wanted) = case.stderr_has.as_ref().filter(|it| !observed.stderr.contains(*it)) {
            let _ = writeln!(complaint, "no message has \"{}\"", visible::text(wanted));
        }
        let mut differences = Vec::new();
        differences.extend(Difference::of("wire", case.wire.as_ref(), &observed.wire));
        differences.extend(Difference::of("stdout", case.stdout.as_ref(), &observed.stdout));
        for (name, wanted) in case.writes.iter().flatten() {
            match std::fs::read(scratch.path().join(name)) {
                Ok(written) => differences.extend(Difference::of(name, Some(wanted), &written)),
                Err(_) => complaint += &format!("{} was not written\n", visible::text(name)),
            }
        }
        complaint.extend(differences.iter().map(Difference::to_string));
        if status != case.exit {
            let _ = writeln!(complaint, "the exit status is {status}, not {}", case.exit);
        }
        if !complaint.is_empty() {
            let dialogue = observed.log.take(true);
            complaint.extend(
                dialogue[dialogue.len().saturating_sub(DIALOGUE_SHOWN)..]
                    .iter()
                    .map(|line| format!("{line}\n")),
            );
            let untold = if is_error_unexpected { &notes } else { &observed.stderr };
            complaint += &visible::shortened(untold, 4000);
        }
        Ok(Verdict { complaint, differences, coverage: Coverage::of(&session) })
    }
}
