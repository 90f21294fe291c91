use crate::rules::{self, Context, rule};
use crate::{Edit, Safety};

rule! {
    /// Finds text that breaks the dialect's grammar.
    ///
    /// The statement is passed over, and the rest of the file is still checked.
    ///
    /// Fix: Some errors have one. It is safe where only one thing can be meant, as for `==` in
    /// place of `=`, and otherwise unsafe.
    ///
    /// ```fido bad
    /// message "Dialling
    /// ```
    ///
    /// ```fido good
    /// message "Dialling"
    /// ```
    SYNTAX_ERROR = "syntax-error", Error, (everywhere), check
}

fn check(cx: &mut Context<'_>) {
    for error in cx.parse.errors() {
        let rule = match error.rule.and_then(rules::named) {
            // Its own check has reported it.
            Some(rule) if rule.check.is_some() => continue,
            named => named.unwrap_or(&SYNTAX_ERROR),
        };
        let diagnostic = cx.report(rule, error.range, &error.message);
        if let Some(repair) = &error.repair {
            let safety = if repair.certain { Safety::Safe } else { Safety::Unsafe };
            diagnostic.fix(safety, repair.title, [Edit::replace(repair.range, &repair.text)]);
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Fido, Grads};

    use crate::testing::check_rule;

    #[test]
    fn an_unclosed_string_is_found_on_a_line_that_seldom_runs() {
        let script = "\
pull month
if (month > 12)
  say 'no such month
endif
";
        let expected = expect![[r#"
            3: error «'» this string is not closed
               Unsafe fix: ["  say 'no such month'"]
        "#]];
        check_rule(&super::SYNTAX_ERROR, Grads, script, expected);
    }

    #[test]
    fn a_doubled_sign_in_a_condition_has_a_safe_fix() {
        let script = "\
pull hour
while (hour == 0)
  pull hour
endwhile
";
        let expected = expect![[r#"
            2: error «=» GrADS has no `==`; write `=`
               Safe fix: ["while (hour = 0)"]
        "#]];
        check_rule(&super::SYNTAX_ERROR, Grads, script, expected);
    }

    #[test]
    fn a_register_needs_a_space_before_its_value() {
        let script = "\
&T=30
&A= 2
";
        let expected = expect![[r#"
            1: error «&T=» write `&T= value`: the space goes after the `=`, not before
               Safe fix: ["&T= 30"]
        "#]];
        check_rule(&super::SYNTAX_ERROR, Fido, script, expected);
    }
}
