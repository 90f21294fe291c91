//! A wait that fails, after which the script does just what it does when the wait succeeds.

use kruffy_syntax::visible;

use super::{Cause, Flaw, Judge, Site, awaited, has_succeeded, matched_line};
use crate::Kind;
use crate::call::{Action, Call, Ending, Step};
use crate::places::Places;

/// What a script does between one wait and the next.
struct Sequel<'a> {
    steps: &'a [Step],
    actions: &'a [Action],
    /// `None` if another wait follows.
    ending: Option<&'a Ending>,
}

impl<'a> Sequel<'a> {
    fn of(call: &'a Call, wait: usize) -> Self {
        let from = call.waits[wait].end;
        let next = call.waits.get(wait + 1);
        let to = next.map_or(call.mark(), |next| next.begin);
        Self {
            steps: &call.trail[from.steps..to.steps],
            actions: &call.actions[from.actions..to.actions],
            ending: next.is_none().then_some(&call.ending),
        }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        let ends_alike = match (self.ending, other.ending) {
            (Some(Ending::Finished(one)), Some(Ending::Finished(other))) => one == other,
            (one, other) => one.is_none() && other.is_none(),
        };
        let deeds = |sequel: &Self| sequel.actions.iter().map(|action| &action.deed);
        ends_alike && self.steps == other.steps && deeds(self).eq(deeds(other))
    }
}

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
