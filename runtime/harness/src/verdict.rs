//! Compares what a case did with what it expects.

use kruffy_explore::Finding;
use kruffy_line::Bytes;
use kruffy_syntax::visible;

use crate::case::Played;
use crate::{Case, Coverage, Difference};

const DIALOGUE_LINES_SHOWN: usize = 40;
const MESSAGE_BYTES_SHOWN: usize = 4000;

#[derive(Default)]
pub struct Verdict {
    /// What went wrong, safe for a terminal. Empty if the case passed.
    pub complaint: String,
    /// The outputs that were not as expected. The complaint shows them too.
    pub differences: Vec<Difference>,
    pub coverage: Coverage,
}

impl Played {
    /// Causes come before their effects in the complaint, so the exit status is last.
    pub(crate) fn judge(self, case: &Case) -> Verdict {
        let mut complaint = String::new();
        complaint.extend(self.text_never_sent(case));
        if self.is_error_unexpected(case) {
            complaint += &self.error;
        }
        complaint.extend(self.wrong_count_of_failed_waits(case));
        complaint.extend(self.missing_message(case));
        let differences = self.compare_outputs(case, &mut complaint);
        complaint.extend(differences.iter().map(Difference::to_string));
        if let Some(exit) = self.missed_status(case) {
            complaint += &format!("the exit status is {}, not {exit}\n", self.status);
        }
        if !complaint.is_empty() {
            complaint += &self.background(case);
        }
        Verdict { complaint, differences, coverage: self.coverage }
    }

    /// The dialogue is shown from its start, as it may have no end.
    pub(crate) fn fail_with(self, finding: &Finding) -> Verdict {
        let story = visible::text(&finding.story);
        let mut complaint = format!("{}: {story}\n{}\n", finding.kind.name(), finding.advice);
        let dialogue = self.dialogue.iter().take(DIALOGUE_LINES_SHOWN);
        let dialogue: String = dialogue.map(|line| self.hide(&line.to_string()) + "\n").collect();
        // This run does not know a password that it sent with no prompt.
        complaint += &finding.secrets.hide(&dialogue);
        Verdict { complaint, differences: Vec::new(), coverage: self.coverage }
    }

    /// The status that the case expects, if the run had another.
    fn missed_status(&self, case: &Case) -> Option<i32> {
        let default = (!case.is_finding()).then_some(0);
        case.exit.or(default).filter(|&exit| exit != self.status)
    }

    fn is_error_unexpected(&self, case: &Case) -> bool {
        !self.error.is_empty() && self.missed_status(case).is_some()
    }

    fn text_never_sent(&self, case: &Case) -> Option<String> {
        let never_started = self.statements == 0 && self.is_error_unexpected(case);
        if never_started {
            return None;
        }
        let wanted = self.hide(&visible::bytes(self.unmet.as_ref()?));
        Some(format!("the script never sent \"{wanted}\"\n"))
    }

    fn wrong_count_of_failed_waits(&self, case: &Case) -> Option<String> {
        let failed = self.failed_waits.len();
        let wanted = case.failed_waits.filter(|&wanted| wanted != failed)?;
        Some(match self.failed_waits.get(wanted) {
            Some(reason) => format!("the script {}\n", visible::text(reason)),
            None => format!("{failed} waits failed, not {wanted}\n"),
        })
    }

    fn missing_message(&self, case: &Case) -> Option<String> {
        let wanted = case.stderr_has.as_ref()?;
        let messages = self.messages();
        if messages.contains(wanted) || messages.contains(&self.hide(wanted)) {
            return None;
        }
        Some(format!("no message has \"{}\"\n", self.hide(&visible::text(wanted))))
    }

    /// A file that is missing has no difference to show, and goes straight into `complaint`.
    fn compare_outputs(&self, case: &Case, complaint: &mut String) -> Vec<Difference> {
        let mut differences = Vec::new();
        let mut compare = |what: &str, expected: Option<&Bytes>, actual: &[u8]| {
            differences.extend(Difference::of(what, expected, actual, &self.secrets));
        };
        compare("wire", case.wire.as_ref(), &self.wire);
        compare("stdout", case.stdout.as_ref(), &self.stdout);
        for (name, wanted) in case.writes.iter().flatten() {
            match std::fs::read(self.scratch.path().join(name)) {
                Ok(written) => compare(name, Some(wanted), &written),
                Err(_) => *complaint += &format!("{} was not written\n", visible::text(name)),
            }
        }
        differences
    }

    /// The end of the dialogue, and the messages that the complaint does not hold yet.
    fn background(&self, case: &Case) -> String {
        let first_shown = self.dialogue.len().saturating_sub(DIALOGUE_LINES_SHOWN);
        let dialogue = self.dialogue[first_shown..].iter();
        let dialogue: String = dialogue.map(|line| self.hide(&line.to_string()) + "\n").collect();
        let messages =
            if self.is_error_unexpected(case) { self.notes.clone() } else { self.messages() };
        dialogue + &self.hide(&visible::shortened(&messages, MESSAGE_BYTES_SHOWN))
    }

    fn messages(&self) -> String {
        format!("{}{}", self.notes, self.error)
    }

    fn hide(&self, text: &str) -> String {
        self.secrets.hide(text).into_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A run that did nothing, and ended well.
    fn quiet_run() -> Played {
        Played {
            stdout: Vec::new(),
            wire: Vec::new(),
            statements: 1,
            failed_waits: Vec::new(),
            status: 0,
            error: String::new(),
            notes: String::new(),
            unmet: None,
            dialogue: Vec::new(),
            secrets: Default::default(),
            coverage: Coverage::default(),
            scratch: tempfile::tempdir().unwrap(),
        }
    }

    fn complaint(played: Played, case: &str) -> String {
        played.judge(&toml::from_str(case).unwrap()).complaint
    }

    #[test]
    fn an_output_that_the_case_does_not_name_may_be_anything() {
        assert_eq!(complaint(Played { stdout: b"hello".into(), ..quiet_run() }, ""), "");
    }

    #[test]
    fn the_cause_comes_before_the_status() {
        let played = Played { status: 1, error: "the stack is empty\n".into(), ..quiet_run() };
        assert_eq!(complaint(played, ""), "the stack is empty\nthe exit status is 1, not 0\n");
    }

    #[test]
    fn an_error_can_be_expected() {
        let played = Played { status: 1, error: "the stack is empty\n".into(), ..quiet_run() };
        assert_eq!(complaint(played, "exit = 1\nstderr_has = 'stack'"), "");
    }

    #[test]
    fn a_far_end_that_still_waits_fails_the_case() {
        let played = Played { unmet: Some(b"ATZ\r".into()), ..quiet_run() };
        assert_eq!(complaint(played, ""), "the script never sent \"ATZ\\r\"\n");
    }

    #[test]
    fn the_first_failed_wait_too_many_is_named() {
        let failed_waits = vec!["waited for OK".into(), "waited for CONNECT".into()];
        let played = Played { failed_waits, ..quiet_run() };
        assert_eq!(complaint(played, "failed_waits = 1"), "the script waited for CONNECT\n");
    }

    #[test]
    fn a_file_that_is_due_must_be_written() {
        assert_eq!(complaint(quiet_run(), "writes = { log = '' }"), "log was not written\n");
    }
}
