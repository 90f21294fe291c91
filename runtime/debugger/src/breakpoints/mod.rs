//! Where and when to stop.

mod breakpoint;
mod conditions;
pub(crate) mod filters;
pub(crate) mod triggers;
mod watch;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use dapts::StoppedEventReason;
use kruffy_machine::{Machine, Program, StatementId};

use crate::positions::Place;
pub(crate) use breakpoint::{Breakpoint, Target};
pub(crate) use conditions::Conditions;
use filters::Filters;
pub(crate) use watch::Watch;

#[derive(Default)]
pub(crate) struct Breakpoints {
    all: Vec<Member>,
    /// The breakpoints at each statement, as indices into `all`.
    bound: HashMap<StatementId, Vec<usize>>,
    last_id: u64,
    filters: Filters,
    /// The run is not debugged. The breakpoints are kept for a restart that is.
    pub(crate) are_off: bool,
    /// The messages of log points that are still to be shown.
    pub(crate) log: String,
}

struct Member {
    group: Group,
    breakpoint: Breakpoint,
}

/// The breakpoints that one request replaces.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Group {
    File(PathBuf),
    Functions,
    Data,
}

impl Group {
    pub(crate) fn file(path: &Path) -> Self {
        Self::File(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
    }
}

/// A breakpoint that stops the script.
pub(crate) struct Hit {
    pub(crate) id: u64,
    pub(crate) reason: StoppedEventReason,
}

impl Member {
    fn hit(&self) -> Hit {
        let reason = match self.group {
            Group::File(_) => StoppedEventReason::Breakpoint,
            Group::Functions => StoppedEventReason::FunctionBreakpoint,
            Group::Data => StoppedEventReason::DataBreakpoint,
        };
        Hit { id: self.breakpoint.id, reason }
    }
}

/// Tells the editor that a breakpoint can stop the script.
pub(crate) fn verified(place: Option<Place>) -> dapts::Breakpoint {
    dapts::Breakpoint {
        verified: true,
        line: place.as_ref().map(|place| place.line),
        column: place.as_ref().map(|place| place.column),
        source: place.map(|place| place.source),
        ..dapts::Breakpoint::default()
    }
}

pub(crate) fn unverified(message: impl Into<String>) -> dapts::Breakpoint {
    dapts::Breakpoint { verified: false, message: Some(message.into()), ..Default::default() }
}

impl Breakpoints {
    pub(crate) fn filters(&self) -> &Filters {
        static NONE: Filters = Filters::NONE;
        if self.are_off { &NONE } else { &self.filters }
    }

    pub(crate) fn set_filters(&mut self, filters: Filters) {
        self.filters = filters;
    }

    pub(crate) fn next_id(&mut self) -> u64 {
        self.last_id += 1;
        self.last_id
    }

    /// Replaces a group. Call [`Self::bind`] afterwards.
    pub(crate) fn set(&mut self, group: &Group, mut list: Vec<Breakpoint>) {
        for old in self.all.extract_if(.., |member| member.group == *group) {
            for new in &mut list {
                new.inherit_hits(&old.breakpoint);
            }
        }
        for breakpoint in list {
            self.all.push(Member { group: group.clone(), breakpoint });
        }
        self.bound.clear();
    }

    /// Finds each breakpoint's statement. Gives the ids of those that had none until now.
    pub(crate) fn bind(&mut self, program: &Program) -> Vec<(u64, StatementId)> {
        self.bound.clear();
        let mut newly_verified = Vec::new();
        if self.are_off {
            return newly_verified;
        }
        for script in program.scripts() {
            let file = Group::file(&script.file.path);
            for (index, Member { group, breakpoint }) in self.all.iter_mut().enumerate() {
                if *group != file && *group != Group::Functions {
                    continue;
                }
                let Some(statement) = breakpoint.target.statement_in(script) else { continue };
                let statement = script.id(statement);
                self.bound.entry(statement).or_default().push(index);
                if !breakpoint.is_verified {
                    breakpoint.is_verified = true;
                    newly_verified.push((breakpoint.id, statement));
                }
            }
        }
        newly_verified
    }

    /// The statements that have a breakpoint.
    pub(crate) fn statements(&self) -> Vec<StatementId> {
        self.bound.keys().copied().collect()
    }

    /// From this statement count on, the run is new and no replay.
    pub(crate) fn forget_from(&mut self, count: u64) {
        for member in &mut self.all {
            member.breakpoint.forget_from(count);
        }
    }

    pub(crate) fn watches_data(&self) -> bool {
        !self.are_off && self.all.iter().any(|member| member.group == Group::Data)
    }

    /// Watched variables are compared with their present values from here on.
    pub(crate) fn reset_watches(&mut self, machine: &dyn Machine) {
        self.changed_watches(machine);
    }

    /// Whether to stop before the machine's next statement.
    pub(crate) fn hit(&mut self, machine: &dyn Machine, count: u64) -> Option<Hit> {
        let reached = self.reached(machine);
        self.visit_all(reached, machine, count)
    }

    /// Whether the script's last statement has changed a watched variable.
    pub(crate) fn hit_at_end(&mut self, machine: &dyn Machine, count: u64) -> Option<Hit> {
        if !self.watches_data() {
            return None;
        }
        let changed = self.changed_watches(machine);
        self.visit_all(changed, machine, count)
    }

    /// Like [`Self::hit`], for a search of the past. Nothing is counted or logged.
    pub(crate) fn hit_in_past(&mut self, machine: &dyn Machine, count: u64) -> Option<Hit> {
        let reached = self.reached(machine);
        let mut members = reached.into_iter().map(|index| &self.all[index]);
        members.find(|member| member.breakpoint.stops_replay(machine, count)).map(Member::hit)
    }

    /// Notes the value of each watched variable, and gives the indices of those that have changed.
    fn changed_watches(&mut self, machine: &dyn Machine) -> Vec<usize> {
        let mut changed = Vec::new();
        for (index, member) in self.all.iter_mut().enumerate() {
            if let Target::Variable(watch) = &mut member.breakpoint.target
                && watch.has_changed(machine)
            {
                changed.push(index);
            }
        }
        changed
    }

    /// The indices of the changed watches, and of the breakpoints at the next statement.
    fn reached(&mut self, machine: &dyn Machine) -> Vec<usize> {
        let mut reached = if self.are_off { Vec::new() } else { self.changed_watches(machine) };
        if let Some(statement) = machine.position()
            && let Some(indices) = self.bound.get(&statement)
        {
            reached.extend(indices);
        }
        reached
    }

    /// Each of them counts its hit. The first that stops the script is given.
    fn visit_all(&mut self, indices: Vec<usize>, machine: &dyn Machine, count: u64) -> Option<Hit> {
        let mut first = None;
        for index in indices {
            let member = &mut self.all[index];
            let stops = member.breakpoint.visit(machine, count, &mut self.log);
            if stops && first.is_none() {
                first = Some(member.hit());
            }
        }
        first
    }
}
