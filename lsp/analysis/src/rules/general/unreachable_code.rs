use kruffy_syntax::TextRange;
use kruffy_syntax::commands::Flow;

use crate::rules::{Context, rule};

rule! {
    /// Finds statements that no path leads to.
    ///
    /// If they were meant to run, a jump or an exit above them is wrong.
    ///
    /// Scripts often keep old code after an early exit on purpose, so this is a hint. A lone
    /// statement that only leaves, such as the `return` after GrADS's `'quit'`, is passed over.
    ///
    /// ```fido bad
    /// return 0
    /// message "Logged in"
    /// ```
    ///
    /// ```fido good
    /// message "Logged in"
    /// return 0
    /// ```
    UNREACHABLE_CODE = "unreachable-code", Hint, (with ControlFlow), check
}

fn check(cx: &mut Context<'_>) {
    let model = cx.model;
    let flow = cx.flow;
    for routine in cx.sound_routines() {
        // What follows a loop that nothing ends is that loop's fault.
        if model[routine].steps().any(|step| !flow.can_leave(step)) {
            continue;
        }
        let mut statements = model[routine].steps().filter(|&step| !model[step].is_marker);
        while let Some(first) = statements.find(|&step| !flow.is_reached(step)) {
            let rest = statements.by_ref().take_while(|&step| !flow.is_reached(step));
            let range =
                rest.map(|step| model[step].range).fold(model[first].range, TextRange::cover);
            if range != model[first].range || !only_leaves(cx, &cx.text[range]) {
                cx.report(&UNREACHABLE_CODE, range, "this never runs").is_unnecessary = true;
            }
        }
    }
}

fn only_leaves(cx: &Context<'_>, statement: &str) -> bool {
    let command = cx.dialect.table().command(statement.trim());
    command.is_some_and(|it| matches!(it.flow, Flow::Return | Flow::End))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Fido, Grads};

    use super::UNREACHABLE_CODE;
    use crate::testing::check_rule;

    #[test]
    fn a_run_of_statements_is_one_finding() {
        check_rule(
            &UNREACHABLE_CODE,
            Fido,
            "jmp end\ndtr\n:lost\nbreak\n:end\ndtr\n",
            expect![[r#"
            2: hint «dtr
            :lost
            break» this never runs
        "#]],
        );
    }

    #[test]
    fn a_bare_return_after_the_end_is_only_form() {
        check_rule(&UNREACHABLE_CODE, Grads, "'quit'\nreturn\n", expect![""]);
        let expected = expect![[r#"
            2: hint «return 1» this never runs
        "#]];
        check_rule(&UNREACHABLE_CODE, Grads, "'quit'\nreturn 1\n", expected);
    }

    #[test]
    fn computed_jumps_traps_and_misspelt_jumps_may_lead_anywhere() {
        for script in ["jmp &1\n:a\ndtr\n", "trap a\nreturn\n:a\ndtr\n", "jmp ned\n:end\ndtr\n"] {
            check_rule(&UNREACHABLE_CODE, Fido, script, expect![""]);
        }
    }
}
