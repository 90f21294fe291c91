//! A wait that fails, after which the script does just what it does when the wait succeeds.

use kruffy_syntax::visible;

use super::leaving::{is_hanging_up, only_logs_out};
use super::sequel::Sequel;
use super::{Flaw, Judge, Site, awaited, has_dialled_anew, has_succeeded, matched_line};
use crate::call::Call;
use crate::places::Places;
use crate::replies::has_connected;

impl Judge<'_> {
    pub(super) fn ignored_failure(
        &self,
        call: &Call,
        parent: &Call,
        places: &Places,
    ) -> Option<Flaw> {
        let index = first_failed_wait(call, parent)?;
        let wait = &call.waits[index];
        if !self.is_needed(parent, index) {
            return None;
        }
        let sequel = Sequel::of(call, index);
        if !sequel.is_same_as(&Sequel::of(parent, index)) {
            return self.ignored_by_caller(call, parent, index, places);
        }
        let is_noticed = matched_text(call, index) != matched_text(parent, index);
        let gives_up =
            is_noticed && self.has_handler(&sequel, places) && only_logs_out(parent, index);
        if gives_up || !self.goes_on(&sequel) {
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
        Some(Site { place: wait.place, places }.ignored_failure(predicate, advice))
    }

    /// Whether a wait that succeeds in `parent` is part of the script's work. Others are part of
    /// hanging up, or of handling a failure.
    fn is_needed(&self, parent: &Call, index: usize) -> bool {
        let good = self.good;
        let wait = &parent.waits[index];
        let mut in_good_run = good.waits.iter().filter(|it| it.place == wait.place);
        let is_in_good_run =
            in_good_run.any(|it| has_succeeded(good, it) && !is_hanging_up(good, it));
        let is_in_second_call = || {
            let end = wait.matched.as_ref().map_or(0, |matched| matched.end);
            parent.ends_well() && has_dialled_anew(parent) && has_connected(&parent.transcript, end)
        };
        good.ends_well() && (is_in_good_run || is_in_second_call()) && !is_hanging_up(parent, wait)
    }

    /// Whether the script itself has said where a failure leads.
    fn has_handler(&self, sequel: &Sequel<'_>, places: &Places) -> bool {
        !self.dialect.goes_on_after_timeout
            || sequel.steps.first().is_some_and(|step| places.branches(step.place))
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

fn matched_text(call: &Call, wait: usize) -> Option<&[u8]> {
    call.transcript.received.get(call.waits[wait].matched.clone()?)
}

/// The index of the first wait that fails in `call` and succeeds in `parent`, while they keep step.
fn first_failed_wait(call: &Call, parent: &Call) -> Option<usize> {
    let pairs = call.waits.iter().zip(&parent.waits);
    pairs
        .take_while(|(own, other)| own.place == other.place)
        .position(|(own, other)| has_succeeded(parent, other) && !has_succeeded(call, own))
}
