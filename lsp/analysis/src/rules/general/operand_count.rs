use kruffy_syntax::TextRange;

use crate::dialects::language;
use crate::model::{Callee, Invocation, SymbolId};
use crate::rules::{Context, rule};
use crate::{Severity, links};

rule! {
    /// Finds a command or call with too few or too many operands.
    ///
    /// The statement then fails, or uses only a part of what was written.
    ///
    /// Text with spaces in it counts as several operands unless it is quoted. GrADS drops extra
    /// arguments, and leaves missing ones of a script's own function unset, so those are hints.
    ///
    /// ```fido bad
    /// message no answer
    /// ```
    ///
    /// ```fido good
    /// message "no answer"
    /// ```
    OPERAND_COUNT = "operand-count", Error, (everywhere), check
}

fn check(cx: &mut Context<'_>) {
    let parameters = parameter_counts(cx);
    for invocation in cx.model.invocations.iter().filter(|it| !cx.model[it.step].is_damaged) {
        let arguments = cx.model.arguments(invocation);
        match invocation.callee {
            Callee::Builtin(command) => {
                let Some(message) = command.miscount(arguments.len()) else { continue };
                let extra = arguments.iter().skip(command.operands.len()).map(|it| it.range);
                let range = extra.reduce(TextRange::cover).unwrap_or(invocation.range);
                let is_harmless = has_loose_calls(cx) && arguments.len() > command.operands.len();
                cx.report(&OPERAND_COUNT, range, message).severity =
                    if is_harmless { Severity::Hint } else { Severity::Error };
            }
            Callee::Function(function) => {
                own_function(cx, invocation, function, parameters[function.index()])
            }
            Callee::UnknownCommand => {}
        }
    }
}

/// By symbol, for the functions that declare parameters, here or in a library.
fn parameter_counts(cx: &Context<'_>) -> Vec<Option<usize>> {
    let mut counts = vec![None; cx.model.symbols.len()];
    for &(function, library) in links::imports(cx.db, cx.file) {
        let Some(library) = library else { continue };
        let functions = &links::exports(cx.db, library).functions;
        counts[function.index()] =
            functions.iter().find(|it| it.0 == cx.model[function].name).map(|it| it.1);
    }
    for routine in cx.model.routines.iter().rev() {
        if let Some(function) = routine.symbol {
            counts[function.index()] = Some(routine.parameters.len());
        }
    }
    counts
}

fn has_loose_calls(cx: &Context<'_>) -> bool {
    language(cx.dialect).allows_any_argument_count
}

fn own_function(
    cx: &mut Context<'_>,
    invocation: &Invocation,
    function: SymbolId,
    declared: Option<usize>,
) {
    let given = cx.model.arguments(invocation).len();
    let Some(declared) = declared.filter(|&declared| declared != given && has_loose_calls(cx))
    else {
        return;
    };
    let name = &cx.model[function].name;
    let effect = if given > declared { "the rest are dropped" } else { "the rest are unset" };
    let plural = if declared == 1 { "" } else { "s" };
    let message =
        format!("`{name}` has {declared} parameter{plural} but is given {given}, so {effect}");
    cx.report(&OPERAND_COUNT, invocation.name, message).severity = Severity::Hint;
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Fido, Grads, Wart};

    use super::OPERAND_COUNT;
    use crate::testing::check_rule;

    #[test]
    fn the_table_says_how_many() {
        check_rule(
            &OPERAND_COUNT,
            Fido,
            "if \"OK\"\ndtr now please\ncall a 1 2 3\nmatch x\n",
            expect![[r#"
            1: error «if "OK"» `IF` lacks its operand `label`
            2: error «now please» `DTR` takes no operands, but has 2
        "#]],
        );
    }

    #[test]
    fn a_function_of_the_script_or_of_a_library_says_so_itself() {
        let files = "rc = gsfallow('on')\nsay f(1,2) g(1) f(1)\nfunction f(a)\nreturn a\n//- g.gsf\nfunction g(a,b)\n";
        check_rule(
            &OPERAND_COUNT,
            Grads,
            files,
            expect![[r#"
            2: hint «f» `f` has 1 parameter but is given 2, so the rest are dropped
            2: hint «g» `g` has 2 parameters but is given 1, so the rest are unset
        "#]],
        );
    }

    #[test]
    fn a_wart_command_ends_where_the_next_begins() {
        let script = r#"set name "Main St"
rep name "St"
rep name "St" "Street"
"#;
        let expected = expect![[r#"
            2: error «rep name "St"» `REP` lacks its operand `new`
        "#]];
        check_rule(&OPERAND_COUNT, Wart, script, expected);
    }
}
