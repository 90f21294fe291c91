//! Deciding that a call will never end, and naming the loop that it is in.

use rustc_hash::FxHashSet;

use super::{Call, Ending, Loop, Step, Wait};
use crate::places::Place;

/// A call that passes either limit counts as endless.
const MAX_WAITS: usize = 10_000;
const MAX_STEPS: usize = 1_000_000;
/// A call that is in a loop already known to be endless is ended at this share of the limits.
const EARLY_SHARE: usize = 50;

/// The heads of the loops, and the places of the waits, that have been found to be endless.
#[derive(Default)]
pub(super) struct EndlessPlaces(FxHashSet<Place>);

impl EndlessPlaces {
    pub(super) fn learn_from(&mut self, call: &Call) {
        let endless = match call.ending {
            Ending::Looping(it) => Some(it.head),
            Ending::Stuck if is_past(call, 1) => call.waits.last().map(|wait| wait.place),
            _ => None,
        };
        self.0.extend(endless);
    }
}

/// Watches one call.
pub(super) struct LoopWatch<'a> {
    known: &'a EndlessPlaces,
    has_looked_early: bool,
}

impl<'a> LoopWatch<'a> {
    pub(super) fn new(known: &'a EndlessPlaces) -> Self {
        Self { known, has_looked_early: false }
    }

    /// The call has run for long, and is in no loop that is known to be endless.
    pub(super) fn is_long(&self) -> bool {
        self.has_looked_early
    }

    /// Call it before each statement. `open_wait` is the wait that is under way.
    pub(super) fn check(&mut self, call: &Call, open_wait: Option<&Wait>) -> Option<Ending> {
        let is_final = is_past(call, 1);
        if !is_final && (self.has_looked_early || !is_past(call, EARLY_SHARE)) {
            return None;
        }
        self.has_looked_early = true;
        let half = call.trail.len() / 2;
        let (place, ending) = match open_wait.filter(|wait| wait.begin.steps <= half) {
            Some(wait) => (wait.place, Ending::Stuck),
            None => outermost_loop(&call.trail[half..]).map(|it| (it.head, Ending::Looping(it)))?,
        };
        (is_final || self.known.0.contains(&place)).then_some(ending)
    }
}

/// Whether the call has used up this share of either limit.
fn is_past(call: &Call, share: usize) -> bool {
    call.waits.len() >= MAX_WAITS / share || call.trail.len() >= MAX_STEPS / share
}

/// Subroutines are left out, as they may stand anywhere in the script.
fn outermost_loop(trail: &[Step]) -> Option<Loop> {
    let depth = trail.iter().map(|step| step.depth).min()?;
    let outermost = trail.iter().filter(|step| step.depth == depth);
    let places: Vec<Place> = outermost.map(|step| step.place).collect();
    let head = *places.iter().min()?;
    let jump = places.windows(2).rfind(|pair| pair[1] == head).map_or(head, |pair| pair[0]);
    Some(Loop { head, jump })
}
