//! A call that never ends.

use super::{Cause, Flaw, Judge, Site, awaited};
use crate::Kind;
use crate::call::{Call, Loop, Step};
use crate::dialects::Statement;
use crate::places::Places;

impl Judge<'_> {
    pub(super) fn endless_wait(&self, call: &Call, places: &Places) -> Option<Flaw> {
        let wait = call.waits.last()?;
        let predicate = format!("waits for ever for {}", awaited(call, wait));
        let cause = Cause::Wait(Kind::Hang, wait.place);
        let site = Site { place: wait.place, places };
        Some(site.flaw(Kind::Hang, cause, predicate, self.dialect.advice.endless_wait))
    }

    pub(super) fn endless_retry(&self, call: &Call, endless: Loop, places: &Places) -> Flaw {
        let mut predicate = format!("goes back to line {} for ever", places.line(endless.head));
        let mut advice = self.dialect.advice.endless_retry;
        let steps = last_round(&call.trail, endless);
        let round: Vec<_> =
            steps.iter().map(|step| Statement::of(step, &steps[0], places)).collect();
        if let Some(reason) = (self.dialect.explain_loop)(&round) {
            predicate = format!("{predicate}, as {}", reason.clause);
            advice = reason.advice;
        }
        let site = Site { place: endless.jump, places };
        site.flaw(Kind::Hang, Cause::Loop(endless.head), predicate, advice)
    }
}

/// The steps from the last but one visit to the head of the loop, up to the last.
fn last_round(trail: &[Step], endless: Loop) -> &[Step] {
    let is_head = |step: &Step| step.place == endless.head;
    let end = trail.iter().rposition(is_head).unwrap_or(0);
    let start = trail[..end].iter().rposition(is_head).unwrap_or(end);
    &trail[start..end]
}
