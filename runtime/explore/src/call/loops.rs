//! Deciding that a call will never end, and naming the loop that it is in.

use rustc_hash::FxHashSet;

use super::{Call, Ending, Loop, Step};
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
    /// Call it before each statement. `open_wait` is the wait that is under way.
    pub(super) fn check(
        &mut self,
        call: &Call,
        open_wait: Option<&super::Wait>,
        has_looked_early: &mut bool,
    ) -> Option<Ending> {
        let is_past = |share: usize| {
            call.waits.len() >= MAX_WAITS / share || call.trail.len() >= MAX_STEPS / share
        };
        let is_final = is_past(1);
        if !is_final && (*has_looked_early || !is_past(EARLY_SHARE)) {
            return None;
        }
        *has_looked_early = true;
        let half = call.trail.len() / 2;
        let (place, ending) = match open_wait.filter(|wait| wait.begin.steps <= half) {
            Some(wait) => (wait.place, Ending::Stuck),
            None => outermost_loop(&call.trail[half..]).map(|it| (it.head, Ending::Looping(it)))?,
        };
        if is_final {
            self.0.insert(place);
        }
        self.0.contains(&place).then_some(ending)
    }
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
