use crate::dialects::language;
use crate::model::{Role, SymbolKind};
use crate::rules::{Context, Rule, rule};

rule! {
    /// Finds a label that is defined twice. Every jump goes to the first.
    ///
    /// ```fido bad
    /// jz done
    /// :done
    /// message "one"
    /// :DONE
    /// ```
    ///
    /// ```fido good
    /// jz done
    /// message "one"
    /// :done
    /// ```
    DUPLICATE_LABEL = "duplicate-label", Error, (with Labels), labels
}

rule! {
    /// Finds a function or procedure that is defined twice. The second never runs.
    ///
    /// ```grads bad
    /// say half(8)
    /// function half(n)
    /// return n/2
    /// function half(n)
    /// return n*0.5
    /// ```
    ///
    /// ```grads good
    /// say half(8)
    /// function half(n)
    /// return n/2
    /// ```
    DUPLICATE_FUNCTION = "duplicate-function", Warning, (with Functions), functions
}

fn labels(cx: &mut Context<'_>) {
    check(cx, &DUPLICATE_LABEL, SymbolKind::Label, "label");
}

fn functions(cx: &mut Context<'_>) {
    check(cx, &DUPLICATE_FUNCTION, SymbolKind::Function, language(cx.dialect).function_noun);
}

fn check(cx: &mut Context<'_>, rule: &'static Rule, kind: SymbolKind, noun: &str) {
    for (id, symbol) in cx.model.symbols().filter(|(_, it)| it.kind == kind) {
        let mut definitions = cx.model.occurrences_of(id).filter(|it| it.role == Role::Define);
        let Some(first) = definitions.next() else { continue };
        for again in definitions {
            let message =
                format!("the {noun} `{}` is already defined, and the first one wins", symbol.name);
            cx.report(rule, again.range, message).related(first.range, "first defined here");
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Fido, Wart};

    use crate::testing::check_rule;

    #[test]
    fn each_later_definition_is_reported_once() {
        check_rule(
            &super::DUPLICATE_LABEL,
            Fido,
            ":a\n:b\n:A\n",
            expect![[r#"
            3: error «A» the label `a` is already defined, and the first one wins
        "#]],
        );
        check_rule(
            &super::DUPLICATE_FUNCTION,
            Wart,
            "function f show 1\nfunction F show 2\n",
            expect![[r#"
            2: warning «F» the function `f` is already defined, and the first one wins
        "#]],
        );
    }
}
