use kruffy_syntax::commands::Command;

use crate::model::Callee;
use crate::rules::{Context, rule};

rule! {
    /// Finds a statement that starts with a word that the dialect does not have.
    ///
    /// ```fido bad
    /// mesage "Dialling"
    /// ```
    ///
    /// ```fido good
    /// message "Dialling"
    /// ```
    UNKNOWN_COMMAND = "unknown-command", Error, (everywhere), check
}

fn check(cx: &mut Context<'_>) {
    for invocation in cx.model.invocations.iter().filter(|it| it.callee == Callee::UnknownCommand) {
        if cx.parse.error_in(cx.model[invocation.step].range).is_some() {
            continue;
        }
        let name = &cx.text[invocation.name];
        let is_lower = !name.contains(char::is_uppercase);
        let near = cx.nearest(name, cx.dialect.table().commands.iter().flat_map(Command::names));
        let near = near.map(|near| if is_lower { near.to_lowercase() } else { near.to_owned() });
        cx.report(&UNKNOWN_COMMAND, invocation.name, format!("unknown command `{name}`"))
            .suggest(name, near.as_deref());
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Fido;

    use crate::testing::check_rule;

    #[test]
    fn the_suggestion_keeps_the_authors_case() {
        check_rule(
            &super::UNKNOWN_COMMAND,
            Fido,
            "smaple\nOUPUT x\nfrobnicate\nwhat \"open\n",
            expect![[r#"
            1: error «smaple» unknown command `smaple`; did you mean `sample`?
               Unsafe fix: ["sample"]
            2: error «OUPUT» unknown command `OUPUT`; did you mean `OUTPUT`?
               Unsafe fix: ["OUTPUT x"]
            3: error «frobnicate» unknown command `frobnicate`
        "#]],
        );
    }
}
