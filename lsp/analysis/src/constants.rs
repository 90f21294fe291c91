//! The value that a variable is sure to have at a step.

use crate::model::{Model, Occurrence, Role, Search, StepId, SymbolId};

/// How many steps back the search looks.
const HORIZON: usize = 96;

pub(crate) struct Constants<'a> {
    model: &'a Model,

    search: Search,
}

impl<'a> Constants<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        Self { model, search: Search::new(model, HORIZON) }
    }

    /// The constant that every path to `step` last gave the variable.
    pub(crate) fn value_before(&mut self, step: StepId, variable: SymbolId) -> Option<&'a str> {
        let Self { model, search } = self;
        let is_global = model[variable].scope.is_none();
        let may_change = |it: &&Occurrence| {
            let changes = !it.role.uses() || it.changes_in_place;
            (it.symbol == variable && changes) || (is_global && it.role == Role::Call)
        };
        let mut value = None;
        search.restart(model.predecessors(step));
        while let Some(earlier) = search.next_step() {
            let is_entry = model[model[earlier].routine].entry == earlier;
            if search.is_past_horizon() || model[earlier].is_damaged || is_entry {
                return None;
            }
            let Some(last) = model.occurrences_in(earlier).iter().rfind(may_change) else {
                search.add(model.predecessors(earlier));
                continue;
            };
            let given = model.constant(last).filter(|_| last.role != Role::MayWrite)?;
            if *value.get_or_insert(given) != given {
                return None;
            }
        }
        value
    }
}
