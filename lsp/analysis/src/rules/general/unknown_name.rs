use kruffy_syntax::commands::Command;

use crate::dialects::language;
use crate::links;
use crate::model::SymbolKind;
use crate::rules::{Context, rule};

rule! {
    /// Finds a jump to a label that the script does not have. The script stops there.
    ///
    /// Fix: It puts in the name that was probably meant. It is unsafe, and manual where the two
    /// names may be meant to differ.
    ///
    /// ```fido bad
    /// &A= 3
    /// :count-down
    /// djnz countdown
    /// ```
    ///
    /// ```fido good
    /// &A= 3
    /// :count-down
    /// djnz count-down
    /// ```
    UNKNOWN_LABEL = "unknown-label", Error, (with Labels), labels
}

rule! {
    /// Finds a call to a function or procedure that is not defined.
    ///
    /// The call fails when it is reached, perhaps only on a rare path.
    ///
    /// A GrADS script that calls `gsfallow` may get a function from a `.gsf` file. Such a file is
    /// looked for beside the script and in `search-paths`. If it may be on GASCRP, nothing is said.
    ///
    /// Fix: It puts in the name that was probably meant. It is unsafe, and manual where the two
    /// names may be meant to differ.
    ///
    /// ```grads bad
    /// say strlength('abc')
    /// ```
    ///
    /// ```grads good
    /// say strlen('abc')
    /// ```
    UNKNOWN_FUNCTION = "unknown-function", Error, (with Functions), functions
}

fn labels(cx: &mut Context<'_>) {
    check(cx, SymbolKind::Label);
}

fn functions(cx: &mut Context<'_>) {
    check(cx, SymbolKind::Function);
}

fn check(cx: &mut Context<'_>, kind: SymbolKind) {
    let model = cx.model;
    let mut is_linked = vec![false; model.symbols.len()];
    for (function, library) in links::imports(cx.db, cx.file) {
        is_linked[function.index()] = library.is_some();
    }
    for (id, symbol) in model.symbols().filter(|(_, it)| it.kind == kind) {
        let name = &symbol.name;
        let is_provided = symbol.is_predefined || symbol.is_shared || is_linked[id.index()];
        if is_provided
            || model.definition(id).is_some()
            || cx.is_known_global(name)
            || cx.is_doubtful(name)
        {
            continue;
        }
        let own = cx.nearest_symbol(symbol);
        let (rule, noun, near) = if symbol.kind == SymbolKind::Label {
            (&UNKNOWN_LABEL, "label", own)
        } else {
            let builtins = cx.dialect.table().functions.iter().flat_map(Command::names);
            (
                &UNKNOWN_FUNCTION,
                language(cx.dialect).function_noun,
                cx.nearest(name, own.into_iter().chain(builtins.map(|it| it as &str))),
            )
        };
        for occurrence in model.occurrences_of(id).filter(|it| !model[it.step].is_damaged) {
            let written = &cx.text[occurrence.range];
            cx.report(rule, occurrence.range, format!("unknown {noun} `{written}`"))
                .suggest_own(written, near);
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::{Fido, Grads, Wais, Wart};

    use super::{UNKNOWN_FUNCTION, UNKNOWN_LABEL};
    use crate::testing::check_rule;

    #[test]
    fn labels_ignore_case_and_a_computed_jump_is_left_alone() {
        check_rule(
            &UNKNOWN_LABEL,
            Fido,
            ":Retry\njz RETRY\njz \"retyr\"\njz &1\ntrap gone\n",
            expect![[r#"
            3: error «retyr» unknown label `retyr`; did you mean `Retry`?
               Unsafe fix: ["jz \"Retry\""]
            5: error «gone» unknown label `gone`
        "#]],
        );
    }

    #[test]
    fn own_and_built_in_functions_are_suggested() {
        check_rule(
            &UNKNOWN_FUNCTION,
            Grads,
            "say twise(1)\nsay SUBWRD('a',1)\nfunction twice(n)\n",
            expect![[r#"
            1: error «twise» unknown function `twise`; did you mean `twice`?
               Unsafe fix: ["say twice(1)"]
            2: error «SUBWRD» unknown function `SUBWRD`; did you mean `subwrd`?
               Unsafe fix: ["say subwrd('a',1)"]
        "#]],
        );
    }

    #[test]
    fn a_jump_inside_an_alert_is_checked() {
        let script = "\
ALERT1 NO CARRIER/JUMPTO redail
ALERT2 BUSY/JUMPTO redial
PROMPT CONNECT
:redial
";
        let expected = expect![[r#"
            1: error «redail» unknown label `redail`; did you mean `redial`?
               Unsafe fix: ["ALERT1 NO CARRIER/JUMPTO redial"]
        "#]];
        check_rule(&UNKNOWN_LABEL, Wais, script, expected);
    }

    #[test]
    fn a_wart_call_needs_its_function() {
        let script = r#"call reprot "roads"
call report "rivers"
function report
show *
"#;
        let expected = expect![[r#"
            1: error «reprot» unknown function `reprot`; did you mean `report`?
               Unsafe fix: ["call report \"roads\""]
        "#]];
        check_rule(&UNKNOWN_FUNCTION, Wart, script, expected);
    }
}
