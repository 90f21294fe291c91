use kruffy_syntax::alephino::ast::{self, Statement, Value};
use kruffy_syntax::commands::ValueType;
use kruffy_syntax::tree::Element;

use crate::model::{Role, SymbolKind};
use crate::rules::{Context, rule};

rule! {
    /// Finds a variable that is used before it is declared, is declared twice, or is given a value
    /// that its type cannot hold.
    ///
    /// The script does not start, or stops at that statement.
    ///
    /// Fix: It puts in the name that was probably meant. It is unsafe, and manual where the two
    /// names may be meant to differ.
    ///
    /// ```alephino bad
    /// PROC COMPL
    ///   note = "checked"
    ///   :500$a = note
    /// END PROC
    /// ```
    ///
    /// ```alephino good
    /// PROC COMPL
    ///   STRING note = "checked"
    ///   :500$a = note
    /// END PROC
    /// ```
    DECLARATION = "declaration", Error, [Alephino], check
}

fn check(cx: &mut Context<'_>) {
    let model = cx.model;
    for (id, symbol) in
        model.symbols().filter(|(_, it)| it.kind == SymbolKind::Variable && !it.is_predefined)
    {
        let name = &symbol.name;
        let mut all = model.occurrences_of(id);
        if let Some(early) =
            all.next().filter(|it| it.role != Role::Define && !cx.is_doubtful(name))
        {
            let near = cx.nearest_symbol(symbol);
            cx.report(&DECLARATION, early.range, format!("`{name}` is not declared"))
                .suggest_own(name, near);
        } else if let Some(again) = all.find(|it| it.role == Role::Define) {
            cx.report(&DECLARATION, again.range, format!("`{name}` is declared already"));
        }
    }
    let types: rustc_hash::FxHashMap<_, _> =
        model.occurrences.iter().map(|it| (it.range, model[it.symbol].value_type)).collect();
    let type_of = |value: Value<'_>| {
        if let Value::Set(_) = value {
            ValueType::TextSet
        } else {
            types.get(&value.range()).copied().unwrap_or(ValueType::Text)
        }
    };
    for (statement, _) in
        cx.parse.root().descendants().filter_map(Element::node).flat_map(ast::statements)
    {
        let (wanted, value) = match statement {
            Statement::Declaration { value_type, value: Some(value), .. } => (value_type, value),
            Statement::Assignment { target: Some(target), value: Some(value) } => {
                (type_of(target), value)
            }
            _ => continue,
        };
        if type_of(value) == ValueType::TextSet
            && matches!(wanted, ValueType::Text | ValueType::Number)
        {
            cx.report(&DECLARATION, value.range(), "only a `STRSET` can hold a set");
        } else if wanted == ValueType::Number
            && value.constant().is_some_and(|it| it.trim().parse::<i64>().is_err())
        {
            cx.report(&DECLARATION, value.range(), "an `INT` can hold only a whole number");
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Alephino;

    use crate::testing::check_rule;

    #[test]
    fn a_variable_is_declared_once_before_its_use() {
        let script = "\
PROC COMPL
  STRING author = :100$a
  :700$a = auhtor
  INT count = 1
  INT count = 2
END PROC
";
        let expected = expect![[r#"
            3: error «auhtor» `auhtor` is not declared; did you mean `author`?
               Unsafe fix: ["  :700$a = author"]
            5: error «count» `count` is declared already
        "#]];
        check_rule(&super::DECLARATION, Alephino, script, expected);
    }

    #[test]
    fn a_value_must_fit_the_type() {
        let script = r#"PROC COMPL
  INT pages = "many"
  STRING article = {"der", "die"}
  STRSET articles = {"der", "die"}
END PROC
"#;
        let expected = expect![[r#"
            2: error «"many"» an `INT` can hold only a whole number
            3: error «{"der", "die"}» only a `STRSET` can hold a set
        "#]];
        check_rule(&super::DECLARATION, Alephino, script, expected);
    }
}
