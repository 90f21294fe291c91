//! A script that handles a failed call, and then runs on into the lines for a good one.
//!
//! What a script does after a failure is its own affair, and it may well share its last lines with
//! the good run. But with no call there is nobody to log in to, and no success to announce.

use super::leaving::{is_for_far_end, line_of};
use super::sequel::{Sequel, are_same};
use super::{Flaw, Judge, Site, failure, has_succeeded};
use crate::call::{Action, Call};
use crate::places::Places;
use crate::replies::has_connected;

impl Judge<'_> {
    pub(super) fn taken_for_connected(&self, call: &Call, places: &Places) -> Option<Flaw> {
        if call.hangs() || !self.good.ends_well() {
            return None;
        }
        let mut failed = (0..call.waits.len()).filter(|&it| !has_succeeded(call, &call.waits[it]));
        let wait = &call.waits[failed.find(|&index| self.runs_on(call, index))?];
        let failure = failure(call, wait);
        let predicate = format!("{failure}, and the script then goes on as if it had connected");
        let site = Site { place: wait.place, places };
        Some(site.ignored_failure(predicate, self.dialect.advice.taken_for_connected))
    }

    /// Whether a call does after this failed wait, with no connection, what the good run does with one.
    fn runs_on(&self, call: &Call, failed: usize) -> bool {
        let good = self.good;
        let place = call.waits[failed].place;
        let is_its_success = |wait| has_succeeded(good, wait) && wait.place == place;
        let Some(index) = good.waits.iter().position(is_its_success) else { return false };
        let wanted = Sequel::of(good, index);
        let own = Sequel::of(call, failed);
        let talks_to_far_end = |action| line_of(good, action).is_some_and(is_for_far_end);
        let is_print = |action: &&Action| action.is_print();

        let actions = match wanted.actions.iter().position(talks_to_far_end) {
            Some(last) => {
                let opening = &wanted.actions[..=last];
                let mut candidates = until_next_try(call, failed).windows(opening.len());
                candidates.find(|it| are_same(it, opening)).map(|it| (&opening[last], &it[last]))
            }
            // Words for the user alone count only if they are all that the script says.
            None if own.looks_like(&wanted) => {
                wanted.actions.iter().find(is_print).zip(own.actions.iter().find(is_print))
            }
            None => None,
        };
        actions.is_some_and(|(in_good, in_call)| {
            has_connected(&good.transcript, in_good.received)
                && !has_connected(&call.transcript, in_call.received)
        })
    }
}

/// The actions from the end of a wait until the script comes to the same wait again.
fn until_next_try(call: &Call, index: usize) -> &[Action] {
    let wait = &call.waits[index];
    let next = call.waits[index + 1..].iter().find(|it| it.place == wait.place);
    &call.actions[wait.end.actions..next.map_or(call.actions.len(), |it| it.begin.actions)]
}
