//! A breadth-first search over steps that costs nothing to start again.

use super::{Model, StepId};

pub(crate) struct Search {
    /// How many steps one round may come to. It keeps the cost of a round constant.
    horizon: usize,
    /// For each step, the latest round that came to it.
    seen_in: Vec<u32>,
    round: u32,
    seen: Vec<StepId>,
    taken: usize,
}

impl Search {
    pub(crate) fn new(model: &Model, horizon: usize) -> Self {
        Self { horizon, seen_in: vec![0; model.steps.len()], round: 0, seen: Vec::new(), taken: 0 }
    }

    pub(crate) fn restart(&mut self, steps: &[StepId]) {
        self.round += 1;
        self.seen.clear();
        self.taken = 0;
        self.add(steps);
    }

    /// Adds those that are new, but not many more than it takes to pass the horizon.
    #[inline]
    pub(crate) fn add(&mut self, steps: &[StepId]) {
        for &step in steps.iter().take(self.horizon + 1) {
            if std::mem::replace(&mut self.seen_in[step.index()], self.round) != self.round {
                self.seen.push(step);
            }
        }
    }

    #[inline]
    pub(crate) fn next_step(&mut self) -> Option<StepId> {
        self.taken += 1;
        self.seen.get(self.taken - 1).copied()
    }

    pub(crate) fn is_past_horizon(&self) -> bool {
        self.seen.len() > self.horizon
    }
}
