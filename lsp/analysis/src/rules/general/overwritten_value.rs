use crate::model::{Model, Occurrence, Role, Search, SymbolKind};
use crate::rules::{Context, rule};

rule! {
    /// Finds a value that is replaced on every path before anything reads it.
    ///
    /// Often a line was copied and its variable was not renamed. That is a warning, and other
    /// cases are hints. A literal is passed over, since it is mostly a default or one of several
    /// values to choose from.
    ///
    /// ```grads bad
    /// pull box
    /// west = subwrd(box,1)
    /// west = subwrd(box,2)
    /// say west
    /// ```
    ///
    /// ```grads good
    /// pull box
    /// west = subwrd(box,1)
    /// east = subwrd(box,2)
    /// say west' 'east
    /// ```
    OVERWRITTEN_VALUE = "overwritten-value", Warning, (with Variables), check
}

/// How many steps ahead the search looks. It keeps the rule linear.
const HORIZON: usize = 64;

fn check(cx: &mut Context<'_>) {
    let model = cx.model;
    if cx.has_broken_structure() {
        return;
    }
    let mut search = Search::new(model, HORIZON);
    for (id, symbol) in model.symbols().filter(|(_, it)| it.kind == SymbolKind::Variable) {
        let all = model.occurrences_of(id);
        // A variable that nothing reads is there to throw values away.
        if symbol.is_shared || symbol.is_predefined || !all.clone().any(|it| it.role.uses()) {
            continue;
        }
        for (write, next) in all.clone().zip(all.skip(1)) {
            let is_candidate =
                write.role == Role::Write && next.role == Role::Write && write.step != next.step;
            if is_candidate
                && model.constant(write).is_none()
                && cx.flow.is_reached(write.step)
                && is_always_replaced(model, write, &mut search)
            {
                let message =
                    format!("this value of `{}` is replaced before it is read", symbol.name);
                let is_copy = is_copied_line(cx, write, next);
                let diagnostic = cx.report(&OVERWRITTEN_VALUE, write.range, message);
                diagnostic.related(next.range, "replaced here");
                if !is_copy {
                    diagnostic.severity = crate::Severity::Hint;
                }
            }
        }
    }
}

/// Whether two statements in a row cut a value out of one text, and differ only in its position.
fn is_copied_line(cx: &Context<'_>, write: &Occurrence, next: &Occurrence) -> bool {
    let model = cx.model;
    let [first, second] = [write, next].map(|it| &cx.text[model[it.step].range]);
    let shape = |line: &str| line.replace(|it: char| it.is_ascii_digit() || it == ' ', "");
    cx.cuts_text(write.step)
        && next.step.0 == write.step.0 + 1
        && first != second
        && shape(first) == shape(second)
}

fn is_always_replaced(model: &Model, write: &Occurrence, search: &mut Search) -> bool {
    let is_global = model[write.symbol].scope.is_none();
    let exit = model[model[write.step].routine].exit;
    let mut is_replaced = false;
    search.restart(model.successors(write.step));
    while let Some(step) = search.next_step() {
        if step == exit || model[step].is_damaged || search.is_past_horizon() {
            return false;
        }
        let mut occurrences = model.occurrences_in(step).iter();
        match occurrences
            .find(|it| it.symbol == write.symbol || (is_global && it.role == Role::Call))
        {
            Some(found) if found.role == Role::Write => is_replaced = true,
            Some(_) => return false,
            None => search.add(model.successors(step)),
        }
    }
    is_replaced && !model[write.step].is_damaged
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use crate::testing::check_rule;

    #[test]
    fn every_path_must_replace_it() {
        let script = "pull k\na = subwrd(k,1)\nb = subwrd(k,1)\nc = 5\nif (k = 1)\n  a = 1\n  b = 1\nelse\n  b = 2\nendif\n\
                      c = 6\nsay a b c\n";
        check_rule(
            &super::OVERWRITTEN_VALUE,
            Grads,
            script,
            expect![[r#"
            3: hint «b» this value of `b` is replaced before it is read
        "#]],
        );
    }

    #[test]
    fn a_copied_line_is_a_warning() {
        let script = "\
pull corner
south = subwrd(corner, 3)
south = subwrd(corner, 4)
say south
";
        let expected = expect![[r#"
            2: warning «south» this value of `south` is replaced before it is read
        "#]];
        check_rule(&super::OVERWRITTEN_VALUE, Grads, script, expected);
    }
}
