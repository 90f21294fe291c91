//! The value that a variable is sure to have at a step.

use crate::flow::Flow;
use crate::model::{Model, Occurrence, Role, StepId, SymbolId};

/// How many steps back the search looks. It keeps the cost of one question constant.
const HORIZON: usize = 96;

/// The constant that every path to `step` last gave the variable.
pub(crate) fn value_before<'a>(
    model: &'a Model,
    flow: &Flow,
    step: StepId,
    variable: SymbolId,
) -> Option<&'a str> {
    let symbol = &model[variable];
    if symbol.is_shared {
        return None;
    }
    let changes = |it: &Occurrence| it.symbol == variable && !it.role.uses();
    let calls_out = |it: &Occurrence| symbol.scope.is_none() && it.role == Role::Call;
    let (mut seen, mut next, mut value) = (flow.predecessors(step).to_vec(), 0, None);
    while let Some(&earlier) = seen.get(next) {
        next += 1;
        let last = model.occurrences_in(earlier).iter().rfind(|it| changes(it) || calls_out(it));
        if seen.len() > HORIZON
            || model[earlier].is_damaged
            || model[model[earlier].routine].entry == earlier
        {
            return None;
        } else if let Some(last) = last {
            let given = model.constant(last).filter(|_| last.role != Role::MayWrite)?;
            if *value.get_or_insert(given) != given {
                return None;
            }
        } else {
            for &before in flow.predecessors(earlier).iter().take(HORIZON + 1) {
                seen.extend((!seen.contains(&before)).then_some(before));
            }
        }
    }
    value
}
