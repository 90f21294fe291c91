//! Findings that a team has agreed to live with.

use std::collections::BTreeMap;

use kruffy_syntax::{LineIndex, visible};

use crate::Diagnostic;

/// What tells a finding again after lines have moved or been formatted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fingerprint {
    pub rule: String,
    /// The start of its line, without white space and in lower case.
    pub line: String,
}

/// How many findings of each fingerprint one file may have.
pub type Baseline = BTreeMap<Fingerprint, usize>;

impl Fingerprint {
    pub fn of(diagnostic: &Diagnostic, text: &str, lines: &LineIndex) -> Self {
        let line = &text[lines.line(text, lines.line_of(diagnostic.range.start()))];
        let line =
            line.chars().filter(|it| !it.is_whitespace() && !visible::is_unsafe(*it)).take(200);
        Self {
            rule: diagnostic.rule.name.to_owned(),
            line: line.flat_map(char::to_lowercase).collect(),
        }
    }
}

/// Where there are more findings than the baseline allows, the last ones are the new ones.
pub(super) fn remove_known(
    found: &mut Vec<Diagnostic>,
    baseline: &Baseline,
    text: &str,
    lines: &LineIndex,
) {
    let mut left = baseline.clone();
    found.retain(|diagnostic| {
        let allowed =
            left.get_mut(&Fingerprint::of(diagnostic, text, lines)).filter(|count| **count > 0);
        allowed.map(|count| *count -= 1).is_none()
    });
}
