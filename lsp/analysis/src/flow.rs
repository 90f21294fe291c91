//! Facts of a model's control-flow graph: what is reached, and what lies on a cycle.

use crate::model::{Groups, Model, StepId};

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
    predecessors: Groups<StepId>,
}

impl Flow {
    pub(crate) fn new(model: &Model) -> Self {
        let count = model.steps.len();
        let steps = (0..count as u32).map(StepId);
        let edges =
            steps.flat_map(|from| model.successors(from).iter().map(move |to| (to.index(), from)));
        let mut flow = Self {
            visits: vec![(UNREACHED, UNREACHED); count],
            components: vec![UNREACHED; count],
            can_leave: Vec::with_capacity(count),
            is_cycle: Vec::with_capacity(count),
            predecessors: Groups::new(count, edges),
        };
        flow.find_components(model);
        flow
    }

    pub(crate) fn is_reached(&self, step: StepId) -> bool {
        self.components[step.index()] != UNREACHED
    }

    pub(crate) fn predecessors(&self, step: StepId) -> &[StepId] {
        self.predecessors.get(step.index())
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
        let (outer, inner) = (self.visits[from.index()], self.visits[to.index()]);
        (outer.0 < inner.0 && inner.0 < outer.1)
            || (self.component(from) == self.component(to) && self.is_on_cycle(to))
    }

    /// Tarjan's algorithm, on a stack of its own.
    fn find_components(&mut self, model: &Model) {
        let mut lowest = vec![0; model.steps.len()];
        let (mut open, mut clock) = (Vec::new(), 0);
        let mut path: Vec<(StepId, usize)> =
            model.routines.iter().map(|it| (it.entry, 0)).collect();
        while let Some((step, taken)) = path.pop() {
            let index = step.index();
            if taken == 0 {
                (self.visits[index].0, lowest[index]) = (clock, clock);
                clock += 1;
                open.push(step);
            }
            let successors = model.successors(step);
            if let Some(&last) = taken.checked_sub(1).and_then(|it| successors.get(it))
                && !self.is_reached(last)
            {
                lowest[index] = lowest[index].min(lowest[last.index()]);
            }
            if let Some(&next) = successors.get(taken) {
                path.push((step, taken + 1));
                path.extend((self.visits[next.index()].0 == UNREACHED).then_some((next, 0)));
                continue;
            }
            self.visits[index].1 = clock;
            if lowest[index] == self.visits[index].0 {
                let first = open.iter().rposition(|&it| it == step).unwrap_or(0);
                self.close_component(model, &open[first..]);
                open.truncate(first);
            }
        }
    }

    fn close_component(&mut self, model: &Model, members: &[StepId]) {
        let number = self.can_leave.len() as u32;
        members.iter().for_each(|member| self.components[member.index()] = number);
        let (mut can_leave, mut is_cycle) = (false, false);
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
