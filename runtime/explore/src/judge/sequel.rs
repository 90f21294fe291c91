//! What a script does between one wait and the next.

use crate::call::{Action, Call, Ending, Mark, Step, Wait};

pub(super) struct Sequel<'a> {
    pub(super) steps: &'a [Step],
    pub(super) actions: &'a [Action],
    /// `None` if another wait follows.
    pub(super) ending: Option<&'a Ending>,
}

impl<'a> Sequel<'a> {
    pub(super) fn of(call: &'a Call, wait: usize) -> Self {
        Self::between(call, call.waits[wait].end, call.waits.get(wait + 1))
    }

    /// What the script does from one of its steps on.
    pub(super) fn from_step(call: &'a Call, steps: usize) -> Self {
        let actions = call.actions.partition_point(|action| action.steps <= steps);
        let next = call.waits.iter().find(|wait| wait.begin.steps >= steps);
        Self::between(call, Mark { steps, actions }, next)
    }

    fn between(call: &'a Call, from: Mark, next: Option<&Wait>) -> Self {
        let to = next.map_or(call.mark(), |next| next.begin);
        Self {
            steps: &call.trail[from.steps..to.steps],
            actions: call.actions.get(from.actions..to.actions).unwrap_or_default(),
            ending: next.is_none().then_some(&call.ending),
        }
    }

    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        self.steps == other.steps && self.looks_like(other)
    }

    /// Whether nothing outside the script could tell the two apart.
    pub(super) fn looks_like(&self, other: &Self) -> bool {
        let ends_alike = match (self.ending, other.ending) {
            (Some(Ending::Finished(one)), Some(Ending::Finished(other))) => one == other,
            (one, other) => one.is_none() && other.is_none(),
        };
        ends_alike && are_same(self.actions, other.actions)
    }
}

pub(super) fn are_same(actions: &[Action], others: &[Action]) -> bool {
    actions.len() == others.len()
        && actions.iter().zip(others).all(|(action, other)| action.is_same_as(other))
}
