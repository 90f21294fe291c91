//! Telling the user what GrADS has told.

use std::collections::HashSet;
use std::hash::BuildHasher;

use kruffy_machine::grads::{Answer, Problem, Severity};
use kruffy_machine::{Notice, NoticeKind};
use kruffy_syntax::{counted, visible};

use crate::console::Console;
use crate::secrets::Secrets;

/// Past this many different problems, new ones are no longer remembered for folding.
const MAX_REMEMBERED: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Reports {
    secrets: Secrets,
    /// A hash of the place and the words of each problem that has been shown.
    shown: HashSet<u64>,
    errors: usize,
    warnings: usize,
    repeats: usize,
}

impl Reports {
    pub(super) fn new(secrets: Secrets) -> Self {
        Self { secrets, ..Self::default() }
    }

    /// The same words from the same place are shown once, and counted each time.
    pub(super) fn problem(&mut self, place: &str, problem: &Problem, console: &mut dyn Console) {
        let Problem { severity, message, details, command } = problem;
        self.errors += usize::from(*severity == Severity::Error);
        self.warnings += usize::from(*severity == Severity::Warning);
        let hash = self.shown.hasher().hash_one((place, message, details));
        if self.shown.contains(&hash) {
            self.repeats += usize::from(*severity != Severity::Note);
            return;
        }
        if self.shown.len() < MAX_REMEMBERED {
            self.shown.insert(hash);
        }
        let label = match severity {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        };
        self.line(&format!("{place}: {label}: {message}"), console);
        for detail in details {
            self.line(&format!("  {detail}"), console);
        }
        if let Some(command) = command {
            self.line(&format!("  the command was `{command}`"), console);
        }
    }

    /// Shows a command and all that came of it, as GrADS's own prompt would.
    pub(super) fn exchange(&self, command: &[u8], answer: &Answer, console: &mut dyn Console) {
        self.line(&format!("ga-> {}", visible::bytes(command)), console);
        let in_result: HashSet<_> = lines(&answer.result).collect();
        let only_printed = lines(&answer.printed).filter(|line| !in_result.contains(line));
        for line in only_printed.chain(lines(&answer.result)) {
            self.line(&visible::bytes(line), console);
        }
    }

    pub(super) fn output(&self, text: &[u8], console: &mut dyn Console) {
        lines(text).for_each(|line| self.line(&visible::bytes(line), console));
    }

    /// Shows the counts, if there was anything to count.
    pub(super) fn close(&mut self, console: &mut dyn Console) {
        let errors = std::mem::take(&mut self.errors);
        let warnings = std::mem::take(&mut self.warnings);
        let folded = match std::mem::take(&mut self.repeats) {
            0 => String::new(),
            repeats => format!("; {} folded", counted(repeats, "repeat")),
        };
        if errors + warnings > 0 {
            let errors = counted(errors, "error");
            let warnings = counted(warnings, "warning");
            self.line(&format!("The run had {errors} and {warnings}{folded}."), console);
        }
    }

    fn line(&self, text: &str, console: &mut dyn Console) {
        let text = self.secrets.hide(text).into_owned();
        console.notice(&Notice { kind: NoticeKind::Report, text });
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end)
}
