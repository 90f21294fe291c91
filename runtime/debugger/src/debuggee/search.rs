//! Searches the past for the place that a step back or a reverse continue leads to.
//!
//! A machine only runs forwards. So the stretches between checkpoints are replayed one by one,
//! newest first, and the last stop in the first stretch that has any is the result.

use kruffy_machine::Machine;
use kruffy_world::Interrupt;

use super::Stop;
use super::history::{History, SPACING};
use super::replay::{Halts, Replay};
use crate::breakpoints::Breakpoints;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reverse {
    /// To the statement before, over any call.
    Step,
    /// To the last breakpoint.
    Continue,
}

pub(super) struct Search<'a> {
    pub(super) kind: Reverse,
    /// The depth of calls that the search starts at.
    pub(super) depth: usize,
    pub(super) breakpoints: &'a mut Breakpoints,
    /// Ends the search where it is.
    pub(super) cancel: &'a Interrupt,
}

/// A machine that stands before a statement of the past.
pub(super) struct Destination {
    pub(super) machine: Box<dyn Machine>,
    pub(super) count: u64,
    /// `None` if nothing was found, and this is where history begins.
    pub(super) stop: Option<Stop>,
}

struct Found {
    count: u64,
    stop: Stop,
}

impl Search<'_> {
    /// `None` if history has nothing before the statement count `now`.
    pub(super) fn run(&mut self, history: &mut History, now: u64) -> Option<Destination> {
        let newest = history.checkpoints_before(now).checked_sub(1)?;
        add_nearby_checkpoint(history, newest, now);

        let mut last = now - 1;
        for checkpoint in (0..history.checkpoints_before(now)).rev() {
            if let Some(Found { count, stop }) = self.last_stop_in(history, checkpoint, last) {
                let machine = Replay::machine_at(history, checkpoint, count);
                return Some(Destination { machine, count, stop: Some(stop) });
            }
            last = history.count_at(checkpoint);
        }
        let count = history.count_at(0);
        Some(Destination { machine: Replay::machine_at(history, 0, count), count, stop: None })
    }

    /// Searches from a checkpoint up to the statement count `last`.
    fn last_stop_in(
        &mut self,
        history: &mut History,
        checkpoint: usize,
        last: u64,
    ) -> Option<Found> {
        let statements = self.breakpoints.statements();
        let halts = match self.kind {
            Reverse::Continue if !self.breakpoints.watches_data() => Halts::At(&statements),
            _ => Halts::Everywhere,
        };
        let first = history.count_at(checkpoint);
        let mut replay = Replay::new(history, checkpoint, last, halts);
        let mut found = None;
        while let Some(count) = replay.next_halt() {
            if self.cancel.check().is_err() {
                return Some(Found { count: last, stop: Stop::Pause });
            }
            if count == first {
                // The values noted so far are those of a later stretch.
                self.breakpoints.reset_watches(&*replay.machine);
            }
            if let Some(stop) = self.stop_at(&*replay.machine, count) {
                found = Some(Found { count, stop });
            }
        }
        found
    }

    fn stop_at(&mut self, machine: &dyn Machine, count: u64) -> Option<Stop> {
        match self.kind {
            Reverse::Step => (machine.depth() <= self.depth).then_some(Stop::Step),
            Reverse::Continue => self.breakpoints.hit_in_past(machine, count).map(Stop::Breakpoint),
        }
    }
}

/// If the newest checkpoint is far back, adds one shortly before `now`. More steps back are
/// likely to follow, and each then replays little.
fn add_nearby_checkpoint(history: &mut History, newest: usize, now: u64) {
    if history.count_at(newest) + 2 * SPACING < now {
        let count = now - SPACING;
        let machine = Replay::machine_at(history, newest, count);
        history.add_checkpoint(&*machine, count);
    }
}
