//! Conditions that do not say what they seem to.

use kruffy_syntax::SyntaxKind;
use kruffy_syntax::grads::ast::{self, Expression, Structured};
use kruffy_syntax::tree::Node;

use crate::rules::{Context, rule};

rule! {
    /// Finds a condition in which an operator is missing, or which has text after it.
    ///
    /// Two values that follow each other are joined into one text, and nearly any text is true.
    /// A statement after the condition needs a `;` before it.
    ///
    /// ```grads bad
    /// pull season
    /// if (season 'winter'); say 'cold'; endif
    /// ```
    ///
    /// ```grads good
    /// pull season
    /// if (season = 'winter'); say 'cold'; endif
    /// ```
    JOINED_CONDITION = "joined-condition", Warning, [Grads]
}

rule! {
    /// Finds `else if`. GrADS drops all that follows `else`, so the block runs whatever the condition.
    ///
    /// ```grads bad
    /// pull n
    /// if (n < 0)
    ///   say 'below'
    /// else if (n > 0)
    ///   say 'above'
    /// endif
    /// ```
    ///
    /// ```grads good
    /// pull n
    /// if (n < 0)
    ///   say 'below'
    /// else
    ///   if (n > 0); say 'above'; endif
    /// endif
    /// ```
    TEXT_AFTER_ELSE = "text-after-else", Error, [Grads]
}

pub(super) fn check(cx: &mut Context<'_>, node: Node<'_>, it: Structured<'_>) {
    if let Some(header) = it.header().filter(|header| cx.parse.error_in(header.range()).is_none()) {
        ast::expressions(header).for_each(|it| condition(cx, it));
        if node.kind() == SyntaxKind::While {
            super::loops::check(cx, node, header);
        }
    }
    let dropped = node
        .node(SyntaxKind::Else)
        .and_then(|it| it.node(SyntaxKind::Header)?.node(SyntaxKind::Error));
    if let Some(dropped) = dropped.filter(|it| !cx.text[it.range()].starts_with(['*', '#'])) {
        cx.report(
            &TEXT_AFTER_ELSE,
            dropped.range(),
            "GrADS drops all that follows `else`; give it a record of its own",
        );
    }
}

fn condition(cx: &mut Context<'_>, expression: Expression<'_>) {
    let Expression::Chain(chain) = expression.without_parentheses() else { return };
    let is_join =
        |it: Expression<'_>| matches!(it, Expression::Chain(chain) if ast::is_join(chain));
    let opens_with_brackets = |chain: Node<'_>| {
        matches!(ast::expressions(chain).next(), Some(Expression::Parenthesized(_)))
    };
    let mut sides = ast::expressions(chain);
    let message = match chain.token(SyntaxKind::Operator).map(|it| it.text()) {
        Some("&" | "|") => return sides.for_each(|side| condition(cx, side)),
        Some("+" | "-" | "*" | "/") => return,
        None | Some("%") => {
            "these values are joined into one text; an operator or a `;` is missing"
        }
        _ if sides.clone().count() > 2 && sides.clone().skip(1).take(1).any(is_join) => {
            "two comparisons need `&` or `|` between them"
        }
        _ if sides.next().is_some_and(|it| {
            is_join(it) && matches!(it, Expression::Chain(it) if opens_with_brackets(it))
        }) =>
        {
            "what follows the brackets becomes part of the condition; put `;` before it"
        }
        _ => return,
    };
    cx.report(&JOINED_CONDITION, chain.range(), message);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use crate::testing::check_rule;

    #[test]
    fn a_join_is_fine_as_one_side_of_a_comparison() {
        check_rule(
            &super::JOINED_CONDITION,
            Grads,
            "if (a = 'x' b); endif\nif (a = 1 b = 2); endif\nif (a) b=2; endif\n",
            expect![[r#"
            2: warning «a = 1 b = 2» two comparisons need `&` or `|` between them
            3: warning «(a) b=2» what follows the brackets becomes part of the condition; put `;` before it
        "#]],
        );
    }

    #[test]
    fn two_values_need_an_operator() {
        let script = "\
pull model
if (model 'gfs'); say 'global'; endif
";
        let expected = expect![[r#"
            2: warning «model 'gfs'» these values are joined into one text; an operator or a `;` is missing
        "#]];
        check_rule(&super::JOINED_CONDITION, Grads, script, expected);
    }

    #[test]
    fn a_condition_after_else_is_dropped() {
        let script = "\
pull wind
if (wind > 32)
  say 'hurricane'
else if (wind > 17)
  say 'gale'
endif
";
        let expected = expect![[r#"
            4: error «if (wind > 17)» GrADS drops all that follows `else`; give it a record of its own
        "#]];
        check_rule(&super::TEXT_AFTER_ELSE, Grads, script, expected);
    }
}
