use kruffy_syntax::SyntaxKind;
use kruffy_syntax::alephino::ast::{self, Field, Value};
use kruffy_syntax::tree::Element;

use crate::rules::{Context, rule};

rule! {
    /// Finds two sets that are matched by position but differ in length.
    ///
    /// A member of the longer set has no partner, so the call cannot do what was meant.
    ///
    /// ```alephino bad
    /// PROC COMPL
    ///   :245$a = DELSTR(:245$a, {"(", "[", "<"}, {")", "]"})
    /// END PROC
    /// ```
    ///
    /// ```alephino good
    /// PROC COMPL
    ///   :245$a = DELSTR(:245$a, {"(", "["}, {")", "]"})
    /// END PROC
    /// ```
    UNEQUAL_SETS = "unequal-sets", Error, [Alephino], check
}

rule! {
    /// Finds a field address that no record can have: a tag that is not three characters long,
    /// more than two indicators, an index below 1, or a subfield of the leader.
    ///
    /// Such an address finds no field, so the check or change that uses it does nothing.
    ///
    /// ```alephino bad
    /// PROC COMPL
    ///   :650.0 = ""
    /// END PROC
    /// ```
    ///
    /// ```alephino good
    /// PROC COMPL
    ///   :650.1 = ""
    /// END PROC
    /// ```
    IMPOSSIBLE_ADDRESS = "impossible-address", Warning, [Alephino]
}

fn check(cx: &mut Context<'_>) {
    for node in cx.parse.root().descendants().filter_map(Element::node) {
        if let Some(field) = Field::cast(node).filter(|it| cx.parse.error_in(it.range()).is_none())
        {
            flaw(field).map(|message| cx.report(&IMPOSSIBLE_ADDRESS, field.range(), message));
        } else if let (SyntaxKind::Call, Some(list)) =
            (node.kind(), node.node(SyntaxKind::Arguments))
            && let [_, Value::Set(first), Value::Set(second)] =
                ast::values(list).collect::<Vec<_>>()[..]
            && let [wanted, given] = [first, second].map(|set| ast::values(set).count())
            && wanted != given
        {
            cx.report(
                &UNEQUAL_SETS,
                second.range(),
                format!("the first set has {wanted} members, but this has {given}"),
            );
        }
    }
}

fn flaw(field: Field<'_>) -> Option<&'static str> {
    let is_too_low = |index: Option<Value<'_>>| {
        index.and_then(Value::constant).is_some_and(|it| it.parse::<i64>().is_ok_and(|it| it < 1))
    };
    let flaws = [
        (field.tag()?.text().len() != 3, "a tag has three characters"),
        (
            field.indicators().and_then(Value::constant).is_some_and(|it| it.len() > 2),
            "a field has at most two indicators",
        ),
        (
            is_too_low(field.index()) || is_too_low(field.code_index()),
            "fields and subfields are counted from 1",
        ),
        (field.tag()?.text() == "LDR" && field.code().is_some(), "the leader has no subfields"),
    ];
    flaws.into_iter().find(|it| it.0).map(|it| it.1)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Alephino;

    use crate::testing::check_rule;

    #[test]
    fn the_second_set_is_reported() {
        let script = r#"PROC COMPL
  :100$a = REPLACE(:100$a, {"ae", "oe", "ue"}, {"a", "o"})
  :700$a = REPLACE(:700$a, {"ae", "oe"}, {"a", "o"})
END PROC
"#;
        let expected = expect![[r#"
            2: error «{"a", "o"}» the first set has 3 members, but this has 2
        "#]];
        check_rule(&super::UNEQUAL_SETS, Alephino, script, expected);
    }

    #[test]
    fn each_part_of_an_address_has_its_limits() {
        let script = r#"PROC COMPL
  :24$a = ""
  :245/"100"$a = ""
  :650.0 = ""
  :LDR$a = ""
  :650/"10".1$a = ""
END PROC
"#;
        let expected = expect![[r#"
            2: warning «:24$a» a tag has three characters
            3: warning «:245/"100"$a» a field has at most two indicators
            4: warning «:650.0» fields and subfields are counted from 1
            5: warning «:LDR$a» the leader has no subfields
        "#]];
        check_rule(&super::IMPOSSIBLE_ADDRESS, Alephino, script, expected);
    }
}
