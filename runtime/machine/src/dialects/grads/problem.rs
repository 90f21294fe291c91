//! What went wrong in a command. GrADS gives rc 0 for many errors, so its words are read too.

use kruffy_syntax::visible;
use rustc_hash::FxHashSet;

use super::{Action, Answer};

/// The most words that GrADS puts before the colon of a message, as in `Low Level I/O Error:`.
const LONGEST_LABEL: usize = 5;
const COMMAND_SHOWN: usize = 160;
/// The error of a script that GrADS runs has its cause before this line, and its file after it.
const SCRIPT_ERROR: &str = "  Error occurred on line";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// GrADS printed something that is no complaint.
    Note,
    Warning,
    Error,
}

/// All of its text is safe for a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub severity: Severity,
    pub message: String,
    /// The further lines.
    pub details: Vec<String>,
    pub command: Option<String>,
}

impl Problem {
    pub fn find(command: &[u8], answer: &Answer) -> Option<Self> {
        let action = Action::of(command);
        let mut told = told_lines(action, answer);
        // These print what they have done.
        if answer.rc == 0 && matches!(action, Action::Grads("reinit" | "reset")) {
            told.retain(|line| label(line).is_some());
        }
        if told.is_empty() && answer.rc == 0 {
            return None;
        }
        let is_chatty =
            action.may_run_a_file() || matches!(action, Action::Grads("query" | "help"));
        let severity = match told.iter().filter_map(|line| label(line)).max() {
            _ if answer.rc != 0 => Severity::Error,
            Some(severity) => severity,
            None if is_chatty => Severity::Note,
            None => Severity::Warning,
        };
        // `exec` repeats each line of its file, and the complaint is to come first.
        if let Some(complaint) = told.iter().position(|line| label(line) == Some(severity))
            && action.may_run_a_file()
        {
            let follows_cause = told[complaint].starts_with(SCRIPT_ERROR.as_bytes());
            told[..=complaint.saturating_sub(follows_cause.into())].rotate_right(1);
        }
        let mut details = told.into_iter().map(|line| visible::bytes(line.trim_ascii()));
        let message = match (answer.rc, details.next()) {
            (0, first) => first.unwrap_or_default(),
            (rc, Some(first)) => format!("the command gave rc {rc}: {first}"),
            (rc, None) => format!("the command gave rc {rc}"),
        };
        let command = visible::bytes(command.trim_ascii());
        let command = Some(visible::shortened(&command, COMMAND_SHOWN).into_owned());
        Some(Self { severity, message, details: details.collect(), command })
    }

    /// What is still to be told to a user who has seen all that the command printed.
    pub fn complaints_only(mut self) -> Option<Self> {
        let lines = std::mem::take(&mut self.details);
        let is_script_error = |line: &String| line.starts_with(SCRIPT_ERROR.trim_start());
        for (index, line) in lines.iter().enumerate() {
            let around = &lines[index.saturating_sub(1)..lines.len().min(index + 2)];
            if label(line.as_bytes()).is_some() || around.iter().any(is_script_error) {
                self.details.push(line.clone());
            }
        }
        (self.severity != Severity::Note).then_some(self)
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end).filter(|line| !line.is_empty())
}

/// Each line once: those that GrADS printed, and those of the result that are a complaint or
/// continue one.
fn told_lines<'a>(action: Action<'_>, answer: &'a Answer) -> Vec<&'a [u8]> {
    let printed: FxHashSet<_> = lines(&answer.printed).collect();
    let tells_all = answer.rc != 0 && printed.is_empty();
    // Below its first line, the answer to a query quotes the user's own descriptions.
    let labelled_lines = if action == Action::Grads("query") { 1 } else { usize::MAX };
    let mut of_result = Vec::new();
    let mut is_told = false;
    for (index, line) in lines(&answer.result).enumerate() {
        is_told = tells_all
            || (is_told && line.starts_with(b" "))
            || printed.contains(line)
            || (index < labelled_lines && label(line).is_some());
        of_result.extend(is_told.then_some(line));
    }
    let in_result: FxHashSet<_> = of_result.iter().copied().collect();
    let mut seen = FxHashSet::default();
    let only_printed = lines(&answer.printed).filter(|line| !in_result.contains(line));
    only_printed.chain(of_result).filter(|&line| seen.insert(line)).collect()
}

/// What the opening words of a line say that it is.
fn label(line: &[u8]) -> Option<Severity> {
    let is_among =
        |word: &[u8], list: &[&str]| list.iter().any(|it| word.eq_ignore_ascii_case(it.as_bytes()));
    if line.starts_with(SCRIPT_ERROR.as_bytes()) {
        return Some(Severity::Error);
    }
    let first = line.split(|byte| b" :".contains(byte)).next().filter(|it| !it.is_empty())?;
    if is_among(first, &["error", "invalid", "unable", "failed"]) {
        return Some(Severity::Error);
    }
    if is_among(first, &["warning", "cannot"]) {
        return Some(Severity::Warning);
    }
    let head = &line[..line.iter().position(|&byte| byte == b':')?];
    head.split(|&byte| byte == b' ').take(LONGEST_LABEL).find_map(|word| {
        if is_among(word, &["error"]) {
            Some(Severity::Error)
        } else {
            is_among(word, &["warning"]).then_some(Severity::Warning)
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find(command: &str, result: &str, printed: &str) -> Option<Problem> {
        let answer = Answer { rc: 0, result: result.into(), printed: printed.into() };
        Problem::find(command.as_bytes(), &answer)
    }

    #[test]
    fn a_complaint_takes_its_indented_lines_along_and_leaves_the_rest() {
        let result = "Averaging.\nData Warning: far\n  T = 9\nData Warning: far\nContouring: 1\n";
        let problem = find("d v", result, "Data Warning: far\n").unwrap();
        assert_eq!(problem.severity, Severity::Warning);
        assert_eq!(problem.message, "Data Warning: far");
        assert_eq!(problem.details, ["T = 9"]);
    }

    #[test]
    fn the_word_error_in_the_users_own_text_is_no_complaint() {
        assert_eq!(find("open error", "Scanning description file:  error\n", ""), None);
        assert_eq!(find("q ctlinfo", "dset a\ntitle Mean error: daily\nerror 0 99\n", ""), None);
    }
}
