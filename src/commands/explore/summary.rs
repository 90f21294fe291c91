//! What was tried, and what was not.

use std::fmt::Write;

use kruffy_explore::{Exploration, Lines, spoken};
use kruffy_syntax::counted;
use kruffy_syntax::visible;

const GIVE_A_GOOD_RUN: &str = "give the far end with `--peer` and a password with `--secret-env`, \
                               or explore a test file or recording";

/// `silenced` findings are no longer in `exploration`.
pub(super) fn of(exploration: &Exploration, depth: u16, silenced: usize) -> String {
    let calls = counted(exploration.calls, "call");
    let faults = counted(depth, "fault");
    let mut findings = counted(exploration.findings.len(), "finding");
    if silenced > 0 {
        let _ = write!(findings, ", and {silenced} suppressed");
    }
    let longest =
        exploration.longest.map_or("for ever".into(), |it| format!("up to {}", spoken(it)));
    let mut summary = format!(
        "Tried {calls} with up to {faults} each: {findings}. The script can take {longest}."
    );
    for Lines { path, lines } in &exploration.unreached {
        let noun = if lines.len() == 1 { "line" } else { "lines" };
        let path = path.to_string_lossy();
        let _ = write!(
            summary,
            "\nNo call reached {noun} {} of {}.",
            spans(lines),
            visible::text(&path)
        );
    }
    if exploration.unreached.is_empty() {
        summary += " Every line was reached.";
    }
    summary
}

/// What may have kept the calls from the path that the user has in mind.
pub(super) fn doubts(exploration: &Exploration) -> impl Iterator<Item = String> {
    let failed_wait =
        exploration.failed_wait.as_ref().filter(|_| exploration.no_good_run.is_none());
    let failed_wait = failed_wait
        .map(|wait| format!("even with no fault, {wait}; if that is not meant, {GIVE_A_GOOD_RUN}"));
    unset_variables(exploration).into_iter().chain(failed_wait)
}

fn unset_variables(exploration: &Exploration) -> Option<String> {
    let names: Vec<String> =
        exploration.unset_variables.iter().map(|name| format!("${name}")).collect();
    let first = exploration.unset_variables.first()?;
    Some(format!(
        "the calls do not see your environment, so they have no value for {}; give one after the script's options, as in `{first}=VALUE`",
        names.join(", ")
    ))
}

/// The reasons why a script with no findings may still have faults.
pub(super) fn shortfalls(exploration: &Exploration, budget: u32) -> Vec<String> {
    let mut shortfalls = Vec::new();
    if let Some(defect) = &exploration.no_good_run {
        shortfalls
            .push(format!("there is no good run to start from, as {defect}; {GIVE_A_GOOD_RUN}"));
    }
    if exploration.has_run_out_of_budget {
        let mut calls = counted(budget, "call");
        if exploration.calls < budget as usize {
            calls += ", of which a long one takes several,";
        }
        shortfalls
            .push(format!("the budget of {calls} ran out before all were tried; raise `--budget`"));
    }
    shortfalls
}

/// As in "3, 7-9".
fn spans(lines: &[u32]) -> String {
    let spans = lines.chunk_by(|line, next| line + 1 == *next).map(|span| match span {
        [first, .., last] => format!("{first}-{last}"),
        _ => span[0].to_string(),
    });
    spans.collect::<Vec<_>>().join(", ")
}
