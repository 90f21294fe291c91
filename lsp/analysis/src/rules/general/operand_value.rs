use kruffy_syntax::commands::{Operand, OperandKind, ValueType};
use kruffy_syntax::{nearest, visible};

use crate::model::{Argument, ArgumentValue, Model, StepId};
use crate::rules::{Context, rule};

rule! {
    /// Finds an operand of the wrong kind: text where a number belongs, a constant where a
    /// variable does, or a word that is not among the choices.
    ///
    /// The statement then fails, or works with another value than was meant.
    ///
    /// Fix: It puts in the nearest choice, which is unsafe.
    ///
    /// ```wais bad
    /// COPYINTO n$, 1
    /// ADD n$, 1
    /// ```
    ///
    /// ```wais good
    /// LET EQUAL n%, 1
    /// ADD n%, 1
    /// TYPE n%
    /// ```
    OPERAND_KIND = "operand-kind", Error, (everywhere), check
}

rule! {
    /// Finds a number outside the limits of its command.
    ///
    /// The command then fails, or uses another number.
    ///
    /// ```fido bad
    /// throttle 750
    /// ```
    ///
    /// ```fido good
    /// throttle 75
    /// ```
    OPERAND_RANGE = "operand-range", Error, (everywhere)
}

fn check(cx: &mut Context<'_>) {
    let model = cx.model;
    for invocation in model.invocations.iter().filter(|it| !model[it.step].is_damaged) {
        let arguments = model.arguments(invocation);
        // With a wrong count, it is not known which operand is which.
        let Some(command) =
            invocation.command().filter(|it| it.miscount(arguments.len()).is_none())
        else {
            continue;
        };
        for (index, argument) in arguments.iter().enumerate() {
            let Some(operand) = command.operand(index) else { break };
            if let Some(wanted) = type_mismatch(model, operand.kind, &argument.value) {
                let message = format!("`{}` needs {wanted} for `{}`", command.name, operand.name);
                cx.report(&OPERAND_KIND, argument.range, message);
            } else {
                check_constant(cx, invocation.step, command.name, operand, argument);
            }
        }
    }
}

/// What is wanted, if the argument's type rules it out.
pub(super) fn type_mismatch(
    model: &Model,
    kind: OperandKind,
    value: &ArgumentValue,
) -> Option<&'static str> {
    let found = match value {
        ArgumentValue::Constant(_) => ValueType::Any,
        ArgumentValue::Variable(variable) => model[*variable].value_type,
        ArgumentValue::Computed(value_type) => *value_type,
    };
    match kind {
        OperandKind::Variable(wanted, _) => {
            let fits = wanted == ValueType::Any || found == ValueType::Any || found == wanted;
            (!fits || !matches!(value, ArgumentValue::Variable(_))).then_some(match wanted {
                ValueType::Number => "a numeric variable",
                ValueType::Text => "a string variable",
                ValueType::Any | ValueType::TextSet => "a variable",
            })
        }
        OperandKind::Number { .. } | OperandKind::Real => {
            matches!(found, ValueType::Text | ValueType::TextSet).then_some("a number")
        }
        OperandKind::TextOrSet => None,
        _ => (found == ValueType::TextSet).then_some("a single value, not a set,"),
    }
}

fn check_constant<'a>(
    cx: &mut Context<'a>,
    step: StepId,
    command: &str,
    operand: &Operand,
    argument: &'a Argument,
) {
    if !matches!(
        operand.kind,
        OperandKind::Number { .. } | OperandKind::Real | OperandKind::Choice(_)
    ) {
        return;
    }
    let Some(value) = cx.argument_constant(step, argument) else { return };
    let needs = |wanted: &str| {
        format!(
            "`{command}` needs {wanted} for `{}`, not `{}`",
            operand.name,
            visible::shortened(value, 40)
        )
    };
    let number =
        value.trim().parse::<f64>().ok().filter(|_| value.contains(|it: char| it.is_ascii_digit()));
    match (operand.kind, number) {
        (OperandKind::Choice(choices), _)
            if !choices.iter().any(|it| it.eq_ignore_ascii_case(value)) =>
        {
            let written = &cx.text[argument.range];
            let near = nearest(value, choices.iter().copied()).filter(|_| written.contains(value));
            let near = near.map(|near| written.replacen(value, near, 1));
            let message = needs(&format!("one of {}", choices.join(", ")));
            cx.report(&OPERAND_KIND, argument.range, message).suggest(written, near.as_deref());
        }
        (OperandKind::Real, None) => {
            _ = cx.report(&OPERAND_KIND, argument.range, needs("a number"))
        }
        (OperandKind::Number { min, max }, _) => {
            match number.filter(|number| number.fract() == 0.0) {
                None => _ = cx.report(&OPERAND_KIND, argument.range, needs("a whole number")),
                Some(number) if number < min as f64 || number > max as f64 => {
                    let is_open = max >= i32::MAX.into() && number < min as f64;
                    let wanted =
                        if is_open { format!("{min} or more") } else { format!("{min} to {max}") };
                    cx.report(&OPERAND_RANGE, argument.range, needs(&wanted));
                }
                Some(_) => {}
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Alephino, Fido, Wais};

    use super::{OPERAND_KIND, OPERAND_RANGE};
    use crate::testing::check_rule;

    #[test]
    fn kinds() {
        check_rule(
            &OPERAND_KIND,
            Fido,
            "delay soon\ndelay &1\npop 5\ncd-bit \"129\"\ndelay 1.5\n",
            expect![[r#"
            1: error «soon» `DELAY` needs a whole number for `milliseconds`, not `soon`
            3: error «5» `POP` needs a variable for `register`
            4: error «"129"» `CD-BIT` needs one of 1, 2, 4, 8, 16, 32, 64, 128 for `mask`, not `129`; did you mean `"128"`?
            5: error «1.5» `DELAY` needs a whole number for `milliseconds`, not `1.5`
        "#]],
        );
    }

    #[test]
    fn both_limits_are_allowed() {
        check_rule(
            &OPERAND_RANGE,
            Fido,
            "delay 0\ndelay 1\ndelay 65000\ndelay 65001\n",
            expect![[r#"
            1: error «0» `DELAY` needs 1 to 65000 for `milliseconds`, not `0`
            4: error «65001» `DELAY` needs 1 to 65000 for `milliseconds`, not `65001`
        "#]],
        );
    }

    #[test]
    fn a_string_variable_cannot_be_counted_with() {
        let script = "\
SUBTRACT t$, 1
SUBTRACT t%, 1
";
        let expected = expect![[r#"
            1: error «t$» `SUBTRACT` needs a numeric variable for `n%`
        "#]];
        check_rule(&OPERAND_KIND, Wais, script, expected);
    }

    #[test]
    fn a_functions_arguments_have_kinds_too() {
        let script = r#"PROC COMPL
  :300$a = MUL("twelve", 2)
  :300$b = MUL(12, 2)
  :008 = DATE("DD/MM/YY/")
END PROC
"#;
        let expected = expect![[r#"
            2: error «"twelve"» `MUL` needs a whole number for `left`, not `twelve`
            4: error «"DD/MM/YY/"» `DATE` needs one of DD.MM.YYYY, DD.MM.YY, MM/DD/YYYY, MM/DD/YY, YYMMDD, YYYYMMDD, YYDDD, YYYYDDD for `format`, not `DD/MM/YY/`; did you mean `"DD.MM.YY"`?
               Unsafe fix: ["  :008 = DATE(\"DD.MM.YY\")"]
        "#]];
        check_rule(&OPERAND_KIND, Alephino, script, expected);
    }
}
