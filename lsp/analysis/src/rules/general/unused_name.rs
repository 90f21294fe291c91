use rustc_hash::FxHashSet;

use crate::dialects::language;
use crate::model::{Occurrence, Role, StepId, SymbolKind};
use crate::rules::{Context, rule};

rule! {
    /// Finds a variable that is set and never read.
    ///
    /// It may be left over, or the place that should read it may name another.
    ///
    /// What scripts do by convention is passed over: storing the value of a call that is made for
    /// its effect, naming each word of a line in turn, and giving the first function a parameter.
    ///
    /// ```grads bad
    /// title = 'Rainfall'
    /// say 'Rainfall'
    /// ```
    ///
    /// ```grads good
    /// title = 'Rainfall'
    /// say title
    /// ```
    UNUSED_VARIABLE = "unused-variable", Hint, (with Variables), variables
}

rule! {
    /// Finds a label that nothing jumps to.
    ///
    /// It may be left over, or a jump that should reach it may name another.
    ///
    /// Nothing is said of a script with a computed jump, which may need any label.
    ///
    /// ```fido bad
    /// :hang-up
    /// dtr
    /// ```
    ///
    /// ```fido good
    /// dtr
    /// ```
    UNUSED_LABEL = "unused-label", Hint, (with Labels), labels
}

rule! {
    /// Finds a function or procedure that nothing calls and that is no entry point.
    ///
    /// It may be left over, or the call that should reach it may name another.
    ///
    /// ```grads bad
    /// say 4
    /// function half(n)
    /// return n/2
    /// ```
    ///
    /// ```grads good
    /// say half(8)
    /// function half(n)
    /// return n/2
    /// ```
    UNUSED_FUNCTION = "unused-function", Hint, (with InternalFunctions), functions
}

fn variables(cx: &mut Context<'_>) {
    check(cx, SymbolKind::Variable);
}

fn labels(cx: &mut Context<'_>) {
    check(cx, SymbolKind::Label);
}

fn functions(cx: &mut Context<'_>) {
    check(cx, SymbolKind::Function);
}

fn check(cx: &mut Context<'_>, kind: SymbolKind) {
    let model = cx.model;
    // A name that was offered for a misspelling is unused for that reason alone.
    let fixes = cx.found().iter().filter_map(|it| it.fix.as_ref()).flat_map(|fix| &fix.edits);
    let suggested: FxHashSet<String> = fixes.map(|edit| edit.text.clone()).collect();
    let has_libraries = model.links.iter().any(|link| link.function.is_some());
    let first_routine = model.routines.first().and_then(|routine| routine.symbol);
    for (id, symbol) in
        model.symbols().filter(|(_, it)| it.kind == kind && !it.is_shared && !it.is_predefined)
    {
        let name = &symbol.name;
        let mut all = model.occurrences_of(id);
        if all.clone().any(|it| it.role.uses())
            || suggested.contains(name.as_str())
            || cx.is_doubtful(name)
        {
            continue;
        }
        let Some(place) = all.find(|it| matches!(it.role, Role::Define | Role::Write)) else {
            continue;
        };
        let (rule, message) = match symbol.kind {
            _ if place.range.is_empty()
                || model[place.step].is_damaged
                || cx.is_known_global(name) =>
            {
                continue;
            }
            SymbolKind::Label if model[model[place.step].routine].has_computed_jump => continue,
            SymbolKind::Function if first_routine == Some(id) => continue,
            SymbolKind::Variable if symbol.scope.is_none() && has_libraries => continue,
            SymbolKind::Variable if is_conventional(cx, place) => continue,
            SymbolKind::Label => (&UNUSED_LABEL, format!("nothing jumps to `{name}`")),
            SymbolKind::Variable => (&UNUSED_VARIABLE, format!("`{name}` is never read")),
            SymbolKind::Function => (
                &UNUSED_FUNCTION,
                format!("nothing calls the {} `{name}`", language(cx.dialect).function_noun),
            ),
        };
        cx.report(rule, place.range, message).is_unnecessary = true;
    }
}

/// Whether a variable is named for the sake of form, and nobody need want its value.
fn is_conventional(cx: &Context<'_>, place: &Occurrence) -> bool {
    let step = place.step;
    let takes_script_arguments = cx.model.routines[0].parameters.contains(&place.symbol);
    let neighbours = [StepId(step.0.saturating_sub(1)), StepId(step.0 + 1)];
    let is_one_of_several_parts =
        cx.cuts_text(step) && neighbours.into_iter().any(|it| cx.cuts_text(it));
    takes_script_arguments || is_one_of_several_parts
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Fido, Grads};

    use super::{UNUSED_FUNCTION, UNUSED_LABEL};
    use crate::testing::check_rule;

    #[test]
    fn a_label_that_a_faulty_statement_meant_is_not_unused() {
        check_rule(
            &UNUSED_LABEL,
            Fido,
            ":spare\n:retry\n:done\njz retyr\njzz done\n",
            expect![[r#"
            1: hint «spare» nothing jumps to `spare`
        "#]],
        );
        check_rule(&UNUSED_LABEL, Fido, ":spare\njz &R\n", expect![""]);
    }

    #[test]
    fn the_function_that_a_script_starts_with_is_used() {
        check_rule(
            &UNUSED_FUNCTION,
            Grads,
            "function main(a)\nsay a\nfunction spare()\n",
            expect![[r#"
            3: hint «spare» nothing calls the function `spare`
        "#]],
        );
    }

    #[test]
    fn what_scripts_name_by_convention_is_not_unused() {
        let script = "\
function main(args)
  status = write('log.txt', 'start')
  done = greet('you')
  'query gxinfo'
  left = subwrd(result, 4)
  right = subwrd(result, 6)
  say right
  top = subwrd(result, 8)
function greet(name)
  say 'hello'
";
        let expected = expect![[r#"
            8: hint «top» `top` is never read
            9: hint «name» `name` is never read
        "#]];
        check_rule(&super::UNUSED_VARIABLE, Grads, script, expected);
    }

    #[test]
    fn a_variable_that_is_only_set_is_unused() {
        let script = "\
units = 'hPa'
level = 850
say level
";
        let expected = expect![[r#"
            1: hint «units» `units` is never read
        "#]];
        check_rule(&super::UNUSED_VARIABLE, Grads, script, expected);
    }
}
