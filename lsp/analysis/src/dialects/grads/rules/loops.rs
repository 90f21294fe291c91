//! Loops whose condition cannot change.

use kruffy_syntax::SyntaxKind;
use kruffy_syntax::grads::ast::{self, Statement};
use kruffy_syntax::tree::{Element, Node};

use super::statements_below;
use crate::model::{Model, Occurrence, Role, StepId};
use crate::rules::{Context, is_named, rule};

rule! {
    /// Finds a loop in which nothing changes the variables of its condition.
    ///
    /// Most often the counter's step is missing, or moves another variable. A loop such as
    /// `while (going)` that ends by `break` or `return` is fine, unless it compares with `<` or `>`.
    ///
    /// ```grads bad
    /// day = 1
    /// while (day <= 7)
    ///   say day
    /// endwhile
    /// ```
    ///
    /// ```grads good
    /// day = 1
    /// while (day <= 7)
    ///   say day
    ///   day = day + 1
    /// endwhile
    /// ```
    UNCHANGED_CONDITION = "unchanged-condition", Warning, [Grads]
}

/// The functions whose value depends on more than their arguments.
const IMPURE: &[&str] = &["read", "write", "close", "sys"];

pub(super) fn check(cx: &mut Context<'_>, node: Node<'_>, header: Node<'_>) {
    let model = cx.model;
    let test = model.steps.partition_point(|it| it.range.end() <= header.range().start());
    let end = model.steps.partition_point(|it| it.range.start() < node.range().end());
    let body = (test as u32 + 1..end as u32).map(StepId);
    let test = StepId(test as u32);
    let condition = model.occurrences_in(test);
    let changes = |step: StepId| model[step].is_damaged || changes_any(model, step, condition);
    // A counter mostly moves at the end.
    if body.clone().rev().any(changes) || calls_outside(model, test) || cx.has_broken_structure() {
        return;
    }
    let is_predefined = |it: &Occurrence| model[it.symbol].is_predefined;
    if condition.iter().any(is_predefined) && gives_command(node) {
        return;
    }
    let mut steps = body.clone().chain([test]).filter(|&step| cx.flow.is_reached(step));
    let repeats = steps.any(|step| model.successors(step).contains(&test));
    let is_outside = |step: &StepId| *step < test || step.index() >= end;
    // A function that is called may end the script.
    let may_leave = |step| model.successors(step).iter().any(is_outside) || has_call(model, step);
    let is_meant = body.clone().any(may_leave) && !compares_order(header);
    // A constant condition is for `endless-loop`.
    if repeats && !is_meant && !condition.is_empty() {
        cx.report(&UNCHANGED_CONDITION, header.range(), message(model, condition));
    }
}

fn changes_any(model: &Model, step: StepId, condition: &[Occurrence]) -> bool {
    model.occurrences_in(step).iter().any(|it| match it.role {
        Role::Write | Role::MayWrite => condition.iter().any(|read| read.symbol == it.symbol),
        Role::Call => condition.iter().any(|read| call_may_change(model, it, read)),
        _ => false,
    })
}

/// A function can set only a global variable. What a library sets is out of sight.
fn call_may_change(model: &Model, call: &Occurrence, read: &Occurrence) -> bool {
    let is_set_in_function =
        |it: &Occurrence| it.role.sets() && model[model[it.step].routine].symbol.is_some();
    let has_libraries = model.links.last().is_some_and(|link| link.function.is_some());
    model[read.symbol].scope.is_none()
        && (has_libraries
            || model.definition(call.symbol).is_none()
            || model.occurrences_of(read.symbol).any(is_set_in_function))
}

fn has_call(model: &Model, step: StepId) -> bool {
    model.occurrences_in(step).iter().any(|it| it.role == Role::Call)
}

/// Whether a step calls anything that may give another value each time.
fn calls_outside(model: &Model, step: StepId) -> bool {
    let first = model.invocations.partition_point(|it| it.step < step);
    let mut calls = model.invocations[first..].iter().take_while(|it| it.step == step);
    has_call(model, step) || calls.any(|it| is_named(it, IMPURE))
}

/// Each command sets `rc` and `result`.
fn gives_command(node: Node<'_>) -> bool {
    statements_below(node).any(|it| matches!(ast::statement(it), Statement::Command(_)))
}

fn compares_order(header: Node<'_>) -> bool {
    let mut tokens = header.descendants().filter_map(Element::token);
    tokens.any(|it| it.kind() == SyntaxKind::Operator && it.text().starts_with(['<', '>']))
}

fn message(model: &Model, condition: &[Occurrence]) -> String {
    const MAX_NAMES: usize = 4;
    let mut names = Vec::new();
    for name in condition.iter().map(|it| model[it.symbol].name.as_str()) {
        if names.len() < MAX_NAMES && !names.contains(&name) {
            names.push(name);
        }
    }
    format!("nothing in this loop changes `{}`", names.join("` or `"))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use super::UNCHANGED_CONDITION;
    use crate::testing::check_rule;

    #[test]
    fn an_inner_loop_that_moves_the_outer_counter() {
        let script = "\
row = 1
while (row <= 3)
  column = 1
  while (column <= row)
    say column
  endwhile
  row = row + 1
endwhile
while (row > 0); column = column - 1; endwhile
";
        check_rule(
            &UNCHANGED_CONDITION,
            Grads,
            script,
            expect![[r#"
            4: warning «while (column <= row)» nothing in this loop changes `column` or `row`
            9: warning «while (row > 0)» nothing in this loop changes `row`
        "#]],
        );
    }

    #[test]
    fn a_way_out_excuses_a_flag_but_no_counter() {
        let script = "\
going = 1
while (going)
  pull word
  if (word = 'end'); break; endif
endwhile
while (going < 10)
  'display ts'
  if (rc != 0); return; endif
endwhile
while (going); pull word; endwhile
";
        check_rule(
            &UNCHANGED_CONDITION,
            Grads,
            script,
            expect![[r#"
            6: warning «while (going < 10)» nothing in this loop changes `going`
            10: warning «while (going)» nothing in this loop changes `going`
        "#]],
        );
    }

    #[test]
    fn commands_files_and_functions_change_conditions() {
        let script = "\
while (rc = 0); 'close 1'; endwhile
pull name
while (sublin(read(name), 1) < 1); say name; endwhile
while (more(name) > 0); say name; endwhile
_left = 3
while (_left > 0); say more(name); endwhile
while (item.name > 0); pull name; endwhile
function more(text)
  _left = _left - 1
  return _left
";
        check_rule(&UNCHANGED_CONDITION, Grads, script, expect![""]);
    }

    #[test]
    fn a_function_cannot_change_its_callers_variable() {
        let script = "\
n = 1
while (n < 5); say next(n); endwhile
function next(n)
  n = n + 1
  return n
";
        check_rule(
            &UNCHANGED_CONDITION,
            Grads,
            script,
            expect![[r#"
            2: warning «while (n < 5)» nothing in this loop changes `n`
        "#]],
        );
    }
}
