//! A start with its good run, and the findings that its calls give.

use std::sync::Arc;

use kruffy_line::Fault;
use rustc_hash::FxHashSet;

use crate::call::{Call, Ending, Player, Wait};
use crate::dialects::declaration;
use crate::judge::{Flaw, Judge, failure, matched_line};
use crate::places::{Place, Places};
use crate::replies::is_failure;
use crate::{Finding, Start};

/// Plays a start with its own faults, and gives what is wrong with that call.
/// An error is a whole message, and says so if the first fault never happens.
pub fn replay(mut start: Start) -> Result<Vec<Finding>, String> {
    let faults = std::mem::take(&mut start.launch.options.peer.faults);
    let places = Places::default();
    let good = Player::new(&start).play(Vec::new(), &places)?;
    let mut origin = Origin::new(0, &start, &good)?;
    let mut calls: Vec<Call> = Vec::new();
    for count in 1..=faults.len() {
        calls.push(origin.player.play(faults[..count].to_vec(), &places)?);
    }
    if good.trail.is_empty()
        && let Some(defect) = defect(&good, &places)
    {
        return Err(defect);
    }
    // A mended script may well give up before the later ones.
    if calls.first().is_some_and(|call| call.struck_at.is_none()) {
        return Err("the reply that the first fault is for never comes".into());
    }
    let mut latest = calls.iter().rev();
    let call = latest.next().unwrap_or(&good);
    let flaws = origin.judge.flaws(call, latest.next().unwrap_or(&good), &places);
    Ok(flaws.into_iter().map(|flaw| origin.finding(flaw, call)).collect())
}

/// Why a call with no fault is not a good run.
pub(crate) fn defect(call: &Call, places: &Places) -> Option<String> {
    let received = &call.transcript.received;
    let has_connected = memchr::memmem::find(received, b"CONNECT").is_some();
    let has_given_up = matches!(call.ending, Ending::GaveUp);
    let last_wait = call.waits.last().and_then(|wait| {
        // The far end may hang up at the end of a good call.
        let has_failed = matched_line(call, wait)
            .is_none_or(|code| has_given_up || (is_failure(code) && !has_connected));
        has_failed.then(|| describe_failure(call, wait, places))
    });
    let defect = match &call.ending {
        Ending::Failed { script, range, message } => {
            let line = script.position(range.start()).line;
            format!("line {line} of {} stops with an error: {message}", script.file.path.display())
        }
        Ending::Finished(0) => last_wait?,
        Ending::Finished(status) => last_wait
            .or_else(|| describe_first_timeout(call, places))
            .unwrap_or(format!("it ends with status {status}")),
        Ending::GaveUp | Ending::Stuck | Ending::Looping(_) => {
            last_wait.unwrap_or("it does not come to its end".into())
        }
    };
    Some(call.secrets.hide(&defect).into_owned())
}

/// Describes the first wait that has found nothing.
pub(crate) fn describe_first_timeout(call: &Call, places: &Places) -> Option<String> {
    let wait = call.waits.iter().find(|wait| wait.matched.is_none())?;
    Some(describe_failure(call, wait, places))
}

/// As in "line 3 gets BUSY".
fn describe_failure(call: &Call, wait: &Wait, places: &Places) -> String {
    format!("line {} {}", places.line(wait.place), failure(call, wait))
}

/// A start, with what all its calls share.
pub(crate) struct Origin<'a> {
    pub(crate) index: usize,
    start: &'a Start,
    pub(crate) good: &'a Call,
    pub(crate) good_places: FxHashSet<Place>,
    pub(crate) player: Player<'a>,
    pub(crate) judge: Judge<'a>,
}

impl<'a> Origin<'a> {
    pub(crate) fn new(index: usize, start: &'a Start, good: &'a Call) -> Result<Self, String> {
        let mut player = Player::new(start);
        player.learn_secrets(good);
        Ok(Self {
            index,
            start,
            good,
            good_places: good.trail.iter().map(|step| step.place).collect(),
            player,
            judge: Judge::new(declaration(start.launch.dialect)?, good),
        })
    }

    pub(crate) fn finding(&self, flaw: Flaw, call: &Call) -> Finding {
        let line = flaw.script.position(flaw.range.start()).line;
        let all = self.start.launch.options.peer.faults.iter().chain(&call.faults);
        let faults: Vec<Fault> = all.cloned().collect();
        let clauses: Vec<String> = faults.iter().map(Fault::to_string).collect();
        let events = match &self.start.name {
            Some(name) if clauses.is_empty() => format!("the far end does as in \"{name}\""),
            None if clauses.is_empty() => "nothing goes wrong on the line".to_owned(),
            _ => clauses.join(", and then "),
        };
        let story = format!("{events}; line {line} {}", flaw.predicate);
        Finding {
            kind: flaw.kind,
            file: Arc::clone(&flaw.script.file),
            range: flaw.range,
            line,
            story,
            advice: flaw.advice,
            start: self.index,
            faults,
            stdin: call.stdin.clone(),
            secrets: call.secrets.clone(),
        }
    }
}
