use crate::model::ArgumentValue;
use crate::rules::{Context, rule};

rule! {
    /// Finds a division whose divisor is sure to be 0, which stops the script.
    ///
    /// ```wais bad
    /// LET EQUAL d%, 0
    /// LET EQUAL n%, 12
    /// DIVIDE n%, d%
    /// TYPE n%
    /// ```
    ///
    /// ```wais good
    /// LET EQUAL d%, 4
    /// LET EQUAL n%, 12
    /// DIVIDE n%, d%
    /// TYPE n%
    /// ```
    DIVISION_BY_ZERO = "division-by-zero", Error, (with Division), check
}

fn check(cx: &mut Context<'_>) {
    let model = cx.model;
    for invocation in model.invocations.iter().filter(|it| !model[it.step].is_damaged) {
        let position = invocation
            .command()
            .and_then(|it| it.operands.iter().position(|it| it.name == "divisor"));
        let Some(divisor) = position.and_then(|index| model.arguments(invocation).get(index))
        else {
            continue;
        };
        if cx
            .argument_constant(invocation.step, divisor)
            .is_some_and(|value| value.trim().parse() == Ok(0.0))
        {
            let message = match divisor.value {
                ArgumentValue::Variable(it) => {
                    format!("division by zero: `{}` is always 0 here", model[it].name)
                }
                _ => "division by zero".to_owned(),
            };
            cx.report(&DIVISION_BY_ZERO, divisor.range, message);
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Alephino;

    use crate::testing::check_rule;

    #[test]
    fn a_variable_counts_only_if_it_is_zero_on_every_path() {
        let script = "PROC CHECK\nINT d = 0\n:100 = DIV(1, d)\nIF &P1 = \"\" THEN d = 2 END IF\n\
                      :100 = DIV(1, d)\n:100 = DIV(0, 1)\n:100 = DIV(1, 0)\nEND PROC\n";
        check_rule(
            &super::DIVISION_BY_ZERO,
            Alephino,
            script,
            expect![[r#"
            3: error «d» division by zero: `d` is always 0 here
            7: error «0» division by zero
        "#]],
        );
    }
}
