//! Where and when to stop.

mod breakpoint;
pub(crate) mod filters;
mod watch;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use kruffy_machine::{Machine, Program, StatementId};

pub(crate) use breakpoint::{Breakpoint, Target};
use filters::Filters;
pub(crate) use watch::Watch;

#[derive(Default)]
pub(crate) struct Breakpoints {
    all: Vec<(Group, Breakpoint)>,
    /// Indices into `all`.
    bound: HashMap<StatementId, Vec<usize>>,
    last_id: u64,
    filters: Filters,
    /// The run is not debugged. What is set is kept for one that is.
    pub(crate) are_off: bool,
    /// What log points have said, to be shown.
    pub(crate) log: String,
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

    fn reason(&self) -> &'static str {
        match self {
            Self::File(_) => "breakpoint",
            Self::Functions => "function breakpoint",
            Self::Data => "data breakpoint",
        }
    }
}

/// The reason to stop, and the id of the breakpoint that gave it.
pub(crate) type Hit = (&'static str, u64);

impl Breakpoints {
    pub(crate) fn filters(&self) -> &Filters {
        static NONE: Filters = Filters::NONE;
        if self.are_off { &NONE } else { &self.filters }
    }

    pub(crate) fn filters_mut(&mut self) -> &mut Filters {
        &mut self.filters
    }

    pub(crate) fn next_id(&mut self) -> u64 {
        self.last_id += 1;
        self.last_id
    }

    /// Call [`Self::bind`] afterwards.
    pub(crate) fn set(&mut self, group: &Group, mut list: Vec<Breakpoint>) {
        for (_, old) in self.all.extract_if(.., |it| it.0 == *group) {
            list.iter_mut().for_each(|new| new.carry_on_from(&old));
        }
        self.all.extend(list.into_iter().map(|breakpoint| (group.clone(), breakpoint)));
        self.bound.clear();
    }

    /// Finds the statements to halt at. Gives each breakpoint that stands somewhere for the first time.
    pub(crate) fn bind(&mut self, program: &Program) -> Vec<(u64, StatementId)> {
        self.bound.clear();
        let mut verified = Vec::new();
        for script in program.scripts().iter().filter(|_| !self.are_off) {
            let file = Group::file(&script.file.path);
            for (index, (group, breakpoint)) in self.all.iter_mut().enumerate() {
                if (*group == file || *group == Group::Functions)
                    && let Some(statement) =
                        breakpoint.target.statement_in(script).map(|it| script.id(it))
                {
                    self.bound.entry(statement).or_default().push(index);
                    if !std::mem::replace(&mut breakpoint.is_verified, true) {
                        verified.push((breakpoint.id, statement));
                    }
                }
            }
        }
        verified
    }

    pub(crate) fn statements(&self) -> Vec<StatementId> {
        self.bound.keys().copied().collect()
    }

    /// What comes from this statement count on has not happened yet.
    pub(crate) fn forget_from(&mut self, count: u64) {
        self.all.iter_mut().for_each(|it| it.1.forget_from(count));
    }

    pub(crate) fn watches_data(&self) -> bool {
        !self.are_off && self.all.iter().any(|it| it.0 == Group::Data)
    }

    /// Notes the value of each watched variable, and gives the indices of those that have changed.
    pub(crate) fn changed(&mut self, machine: &dyn Machine) -> Vec<usize> {
        let changed = self.all.iter_mut().enumerate().filter_map(|(index, (_, breakpoint))| {
            let Target::Variable(watch) = &mut breakpoint.target else { return None };
            watch.has_changed(machine).then_some(index)
        });
        changed.collect()
    }

    fn reached(&mut self, machine: &dyn Machine) -> Vec<usize> {
        let mut reached = if self.are_off { Vec::new() } else { self.changed(machine) };
        reached.extend(machine.position().and_then(|it| self.bound.get(&it)).into_iter().flatten());
        reached
    }

    /// Judges the statement that the machine stands before.
    pub(crate) fn hit(&mut self, machine: &dyn Machine, count: u64) -> Option<Hit> {
        let reached = self.reached(machine);
        self.first_to_fire(reached, machine, count)
    }

    /// Judges what the last statement of all has done.
    pub(crate) fn last_hit(&mut self, machine: &dyn Machine, count: u64) -> Option<Hit> {
        let changed = self.watches_data().then(|| self.changed(machine))?;
        self.first_to_fire(changed, machine, count)
    }

    fn first_to_fire(
        &mut self,
        indices: Vec<usize>,
        machine: &dyn Machine,
        count: u64,
    ) -> Option<Hit> {
        let mut hit = None;
        for index in indices {
            let (group, breakpoint) = &mut self.all[index];
            if breakpoint.fires(machine, count, &mut self.log) {
                hit = hit.or(Some((group.reason(), breakpoint.id)));
            }
        }
        hit
    }

    /// Like [`Self::hit`] for a look into the past. At the `first` look no variable has changed.
    pub(crate) fn past_hit(
        &mut self,
        machine: &dyn Machine,
        count: u64,
        is_first: bool,
    ) -> Option<Hit> {
        if is_first {
            self.changed(machine);
        }
        let mut reached = self.reached(machine).into_iter().map(|index| &self.all[index]);
        reached.find(|it| it.1.stops_replay(machine, count)).map(|it| (it.0.reason(), it.1.id))
    }
}
