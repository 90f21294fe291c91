//! One breakpoint, and what decides whether it stops the script.
//!
//! A point in a run is named by its `count`: how many statements have begun before it.

use std::collections::BTreeSet;

use kruffy_machine::{Machine, Script};

use super::conditions::Conditions;
use super::watch::Watch;
use crate::client;
use crate::positions::LineColumn;

pub(crate) enum Target {
    Place(LineColumn),
    /// A label, function or procedure.
    Entry(String),
    Variable(Watch),
}

impl Target {
    /// The index of its statement in `script`. A place between statements moves on to the next.
    pub(crate) fn statement_in(&self, script: &Script) -> Option<usize> {
        match self {
            Self::Place(place) => place.next_statement(script),
            Self::Entry(name) => entry_statement(script, name),
            Self::Variable(_) => None,
        }
    }

    /// The column does not count, since an editor adds one once the breakpoint is verified.
    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Place(one), Self::Place(other)) => one.line == other.line,
            (Self::Entry(one), Self::Entry(other)) => one == other,
            (Self::Variable(one), Self::Variable(other)) => one.id() == other.id(),
            _ => false,
        }
    }
}

/// A name in the same case comes before one in another.
fn entry_statement(script: &Script, name: &str) -> Option<usize> {
    let exact = script.entries.iter().find(|entry| entry.name == name);
    let entry =
        exact.or_else(|| script.entries.iter().find(|it| it.name.eq_ignore_ascii_case(name)))?;
    let index = entry.statement.index() - script.first.index();
    (index < script.statements.len()).then_some(index)
}

pub(crate) struct Breakpoint {
    pub(crate) id: u64,
    pub(crate) target: Target,
    /// The editor has been told that it is bound to a statement or variable.
    pub(crate) is_verified: bool,
    conditions: Conditions,
    hits: Hits,
}

#[derive(Clone, Default)]
struct Hits {
    total: u64,
    /// The latest count at which the breakpoint was reached. Up to there, a visit is a replay.
    last_reached: Option<u64>,
    /// The counts at which the hit count stopped the script, so that a replay stops there too.
    stops: BTreeSet<u64>,
}

impl Breakpoint {
    pub(crate) fn new(id: u64, target: Target, conditions: Conditions) -> Self {
        Self { id, target, is_verified: false, conditions, hits: Hits::default() }
    }

    /// An editor sends a file's whole list at each change. Unchanged breakpoints keep their hits.
    pub(super) fn inherit_hits(&mut self, old: &Self) {
        if self.target.is_same(&old.target) && self.conditions == old.conditions {
            self.hits.clone_from(&old.hits);
        }
    }

    /// From `count` on, the run is new and no replay.
    pub(super) fn forget_from(&mut self, count: u64) {
        let hits = &mut self.hits;
        hits.stops.retain(|&stop| stop < count);
        hits.last_reached = hits.last_reached.min(count.checked_sub(1));
        if count == 0 {
            hits.total = 0;
        }
    }

    /// Whether it stops a replay, in which nothing is counted or logged again.
    pub(super) fn stops_replay(&self, machine: &dyn Machine, count: u64) -> bool {
        self.conditions.log_message.is_none()
            && (self.conditions.hit_count.is_none() || self.hits.stops.contains(&count))
            && self.conditions.expression_holds(machine) != Ok(false)
    }

    /// Counts a hit, and says whether to stop. A log point writes to `log` instead.
    pub(super) fn visit(&mut self, machine: &dyn Machine, count: u64, log: &mut String) -> bool {
        if self.hits.last_reached >= Some(count) {
            return self.stops_replay(machine, count);
        }
        self.hits.last_reached = Some(count);
        match self.conditions.expression_holds(machine) {
            Ok(true) => {}
            Ok(false) => return false,
            // It counts as true, so that the user sees the mistake.
            Err(error) => {
                client::console(&format!("the breakpoint's condition failed: {error}\n"), None);
            }
        }
        self.hits.total += 1;
        let hit_count = self.conditions.hit_count;
        if hit_count.is_some_and(|wanted| !wanted.accepts(self.hits.total)) {
            return false;
        }
        if let Some(message) = &self.conditions.log_message {
            message.write(machine, log);
            return false;
        }
        if hit_count.is_some() {
            self.hits.stops.insert(count);
        }
        true
    }
}
