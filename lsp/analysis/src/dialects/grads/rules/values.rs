//! Values that cannot be what the script expects.

use kruffy_syntax::SyntaxKind;
use kruffy_syntax::grads::ast::{self, Statement};

use super::statements_below;
use crate::model::Role;
use crate::rules::{Context, rule};

rule! {
    /// Finds `result` read in a function that gives no command. Each function has its own
    /// `result`, which starts empty.
    ///
    /// The function then works on an empty text, and not on GrADS's answer.
    ///
    /// ```grads bad
    /// 'query time'
    /// say when()
    /// function when()
    /// return subwrd(result, 3)
    /// ```
    ///
    /// ```grads good
    /// say when()
    /// function when()
    /// 'query time'
    /// return subwrd(result, 3)
    /// ```
    RESULT_WITHOUT_COMMAND = "result-without-command", Warning, [Grads], results
}

rule! {
    /// Finds `math_acosh`, which in GrADS 2.2.1 gives the absolute value.
    ///
    /// The script goes on with a wrong number, and nothing says so.
    ///
    /// ```grads bad
    /// say math_acosh(2)
    /// ```
    ///
    /// ```grads good
    /// say math_log(2 + math_sqrt(3))
    /// ```
    BROKEN_FUNCTION = "broken-function", Warning, [Grads], broken_functions
}

fn results(cx: &mut Context<'_>) {
    let model = cx.model;
    for (id, symbol) in model.symbols().filter(|(_, it)| it.is_predefined && it.name == "result") {
        let first = model
            .occurrences_of(id)
            .next()
            .filter(|it| it.role == Role::Read && !model[it.step].is_damaged);
        let (Some(read), Some(routine)) = (first, symbol.scope) else { continue };
        // On a cycle, a later command may come first.
        let end = if cx.flow.is_on_cycle(read.step) {
            model[routine].range.end()
        } else {
            model[read.step].range.start()
        };
        let function = cx
            .parse
            .root()
            .path_to(read.range.start())
            .filter_map(|it| it.node())
            .find(|it| it.kind() == SyntaxKind::Function);
        let statements = statements_below(function.unwrap_or(cx.parse.root()));
        let mut earlier = statements.take_while(|node| node.range().start() < end);
        if !earlier.any(|node| matches!(ast::statement(node), Statement::Command(_))) {
            cx.report(
                &RESULT_WITHOUT_COMMAND,
                read.range,
                "`result` is empty here, since this function has given no command",
            );
        }
    }
}

fn broken_functions(cx: &mut Context<'_>) {
    for call in cx
        .model
        .invocations
        .iter()
        .filter(|it| it.command().is_some_and(|it| it.name == "math_acosh"))
    {
        cx.report(
            &BROKEN_FUNCTION,
            call.name,
            "`math_acosh` gives the absolute value in GrADS 2.2.1",
        );
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use crate::testing::check_rule;

    #[test]
    fn each_function_has_its_own_result() {
        let script = "\
'query file'
say sublin(result, 1)
say title()
function title()
  return sublin(result, 1)
";
        let expected = expect![[r#"
            5: warning «result» `result` is empty here, since this function has given no command
        "#]];
        check_rule(&super::RESULT_WITHOUT_COMMAND, Grads, script, expected);
    }

    #[test]
    fn only_math_acosh_is_broken() {
        let script = "\
say math_acosh(3)
say math_asinh(3)
";
        let expected = expect![[r#"
            1: warning «math_acosh» `math_acosh` gives the absolute value in GrADS 2.2.1
        "#]];
        check_rule(&super::BROKEN_FUNCTION, Grads, script, expected);
    }
}
