//! Facts of a model's control-flow graph: what is reached, and what lies on a cycle.

use crate::model::{Model, StepId};

const UNREACHED: u32 = u32::MAX;

pub(crate) struct Flow {
    /// For each step, when the search from its routine's entry came to it and when it left it.
    visits: Vec<(u32, u32)>,
    /// Steps that reach each other share a number. An edge never leads to a higher one.
    components: Vec<u32>,
    /// By component: whether the routine's exit can be reached from it.
    can_leave: Vec<bool>,
    /// By component.
    is_cycle: Vec<bool>,
}

/// A step that the search has not left yet.
struct Visit<'a> {
    step: StepId,
    /// The earliest visit that is still open and that it leads back to.
    lowest: u32,
    successors: std::slice::Iter<'a, StepId>,
}

impl Flow {
    pub(crate) fn new(model: &Model) -> Self {
        let count = model.steps.len();
        let mut flow = Self {
            visits: vec![(UNREACHED, UNREACHED); count],
            components: vec![UNREACHED; count],
            can_leave: Vec::with_capacity(count),
            is_cycle: Vec::with_capacity(count),
        };
        flow.find_components(model);
        flow
    }

    pub(crate) fn is_reached(&self, step: StepId) -> bool {
        self.components[step.index()] != UNREACHED
    }

    /// A number shared by the steps that reach each other. It never rises along an edge.
    pub(crate) fn component(&self, step: StepId) -> u32 {
        self.components[step.index()]
    }

    pub(crate) fn is_on_cycle(&self, step: StepId) -> bool {
        self.is_cycle.get(self.component(step) as usize) == Some(&true)
    }

    pub(crate) fn can_leave(&self, step: StepId) -> bool {
        self.can_leave.get(self.component(step) as usize) != Some(&false)
    }

    /// A quick test that finds most, but not all, of the cases in which `from` leads to `to`.
    pub(crate) fn plainly_leads(&self, from: StepId, to: StepId) -> bool {
        let outer = self.visits[from.index()];
        let inner = self.visits[to.index()];
        (outer.0 < inner.0 && inner.0 < outer.1)
            || (self.component(from) == self.component(to) && self.is_on_cycle(to))
    }

    /// Tarjan's algorithm, on a stack of its own.
    fn find_components(&mut self, model: &Model) {
        let mut open = Vec::with_capacity(model.steps.len());
        let mut path: Vec<Visit<'_>> = Vec::with_capacity(model.steps.len());
        let mut clock = 0;
        for routine in model.routines.iter().rev() {
            let mut entering = Some(routine.entry);
            loop {
                if let Some(step) = entering.take() {
                    self.visits[step.index()].0 = clock;
                    path.push(Visit {
                        step,
                        lowest: clock,
                        successors: model.successors(step).iter(),
                    });
                    open.push(step);
                    clock += 1;
                }
                let Some(visit) = path.last_mut() else { break };
                match visit.successors.next() {
                    Some(&next) if self.visits[next.index()].0 == UNREACHED => {
                        entering = Some(next)
                    }
                    Some(&next) if self.is_reached(next) => {}
                    Some(&next) => visit.lowest = visit.lowest.min(self.visits[next.index()].0),
                    None => {
                        let Visit { step, lowest, .. } = *visit;
                        path.pop();
                        self.visits[step.index()].1 = clock;
                        if lowest == self.visits[step.index()].0 {
                            let first = open.iter().rposition(|&it| it == step).unwrap_or(0);
                            self.close_component(model, &open[first..]);
                            open.truncate(first);
                        } else if let Some(parent) = path.last_mut() {
                            parent.lowest = parent.lowest.min(lowest);
                        }
                    }
                }
            }
        }
    }

    fn close_component(&mut self, model: &Model, members: &[StepId]) {
        let number = self.can_leave.len() as u32;
        members.iter().for_each(|member| self.components[member.index()] = number);
        let mut can_leave = false;
        let mut is_cycle = false;
        for &member in members {
            can_leave |= model[model[member].routine].exit == member;
            for &next in model.successors(member) {
                is_cycle |= self.component(next) == number;
                can_leave |= self.component(next) != number && self.can_leave(next);
            }
        }
        self.can_leave.push(can_leave);
        self.is_cycle.push(is_cycle);
    }
}
