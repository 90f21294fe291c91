//! What WAISStation cannot take.

use kruffy_syntax::wais::{Comm, MAX_LINE_LENGTH, MAX_VARIABLES};

use crate::rules::{Context, is_named, literal, rule};

rule! {
    /// Finds a `COMM` setting of the wrong form, a line of more than 1,024 characters, or more
    /// than 20 variables of one kind in a script that erases none.
    ///
    /// WAISStation cannot run such a script as it is written.
    ///
    /// ```wais bad
    /// COMM 2400-8-N-1-FULL
    /// ```
    ///
    /// ```wais good
    /// COMM 2400-N-8-1-FULL
    /// ```
    WAIS_LIMIT = "wais-limit", Warning, [Wais], check
}

fn check(cx: &mut Context<'_>) {
    let model = cx.model;
    for invocation in model.invocations.iter().filter(|it| is_named(it, &["COMM"])) {
        if let Some((Err(message), range)) =
            literal(cx, invocation).map(|(text, range)| (text.parse::<Comm>(), range))
        {
            cx.report(&WAIS_LIMIT, range, message).severity = crate::Severity::Error;
        }
    }
    for line in cx.parse.root().children().filter(|it| {
        it.kind() != kruffy_syntax::SyntaxKind::Ignored
            && cx.text[it.range()].chars().count() > MAX_LINE_LENGTH
    }) {
        cx.report(
            &WAIS_LIMIT,
            line.range(),
            format!("a line has at most {MAX_LINE_LENGTH} characters"),
        );
    }
    let erases = model.invocations.iter().any(|it| is_named(it, &["ERASE"]));
    for sign in ['%', '$'].into_iter().filter(|&sign| sign == '%' || !erases) {
        let mut set = model
            .symbols()
            .filter(|it| it.1.name.ends_with(sign))
            .filter_map(|it| model.definition(it.0));
        if let Some(extra) = set.nth(MAX_VARIABLES) {
            cx.report(
                &WAIS_LIMIT,
                extra.range,
                format!("only {MAX_VARIABLES} variables of one kind can hold a value at once"),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Wais;

    use crate::testing::check_rule;

    #[test]
    fn a_comm_setting_of_the_wrong_form_is_an_error() {
        let script = "\
COMM 1200-X-7-1-FULL
COMM 1200-E-7-1-FULL
";
        let expected = expect![[r#"
            1: error «1200-X-7-1-FULL» the parity must be one of N, E, O, M, S, not `X`
        "#]];
        check_rule(&super::WAIS_LIMIT, Wais, script, expected);
    }
}
