//! A wait that fails, after which the script does just what it does when the wait succeeds.

use kruffy_syntax::visible;

use super::sequel::Sequel;
use super::{Cause, Flaw, Judge, Site, awaited, has_succeeded, matched_line};
use crate::Kind;
use crate::call::{Call, Ending};
use crate::places::Places;

impl Judge<'_> {
    pub(super) fn ignored_failure(
        &self,
        call: &Call,
        parent: &Call,
        places: &Places,
    ) -> Option<Flaw> {
        let index = first_failed_wait(call, parent)?;
        let wait = &call.waits[index];
        // A wait outside the good run is part of handling a failure, as in hanging up.
        let is_part_of_good_run = matches!(self.good.ending, Ending::Finished(0))
            && self
                .good
                .waits
                .iter()
                .any(|it| it.place == wait.place && has_succeeded(self.good, it));
        let sequel = Sequel::of(call, index);
        if !is_part_of_good_run
            || !sequel.is_same_as(&Sequel::of(parent, index))
            || !self.goes_on(&sequel)
        {
            return None;
        }
        let advice = &self.dialect.advice;
        let (predicate, advice) = match matched_line(call, wait) {
            Some(code) => (
                format!("takes {} for a good reply, and the script goes on", visible::bytes(code)),
                advice.failure_taken_for_reply,
            ),
            None => (
                format!(
                    "waits in vain for {}, and the script goes on as if it had come",
                    awaited(call, wait)
                ),
                advice.ignored_timeout,
            ),
        };
        let cause = Cause::Wait(Kind::IgnoredFailure, wait.place);
        Some(Site { place: wait.place, places }.flaw(
            Kind::IgnoredFailure,
            cause,
            predicate,
            advice,
        ))
    }

    fn goes_on(&self, sequel: &Sequel<'_>) -> bool {
        match sequel.ending {
            _ if !sequel.actions.is_empty() => true,
            // The next wait is judged by itself, and nothing has been done before it.
            None => false,
            // A handler that ends the script looks like the end of the file.
            Some(_) => !sequel.steps.is_empty() || self.dialect.goes_on_after_timeout,
        }
    }
}

/// The index of the first wait that fails in `call` and succeeds in `parent`, while they keep step.
fn first_failed_wait(call: &Call, parent: &Call) -> Option<usize> {
    let pairs = call.waits.iter().zip(&parent.waits);
    pairs
        .take_while(|(own, other)| own.place == other.place)
        .position(|(own, other)| has_succeeded(parent, other) && !has_succeeded(call, own))
}
