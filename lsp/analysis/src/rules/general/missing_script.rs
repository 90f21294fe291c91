use crate::rules::{Context, rule};
use crate::{db, links};

rule! {
    /// Finds a `CALL` to a script that is neither beside this one nor in `search-paths`.
    ///
    /// The call fails when it is reached, which may be long after the script has dialled.
    ///
    /// Fix: It puts in the name that was probably meant. It is unsafe, and manual where the two
    /// names may be meant to differ.
    ///
    /// ```fido bad
    /// call no-such-script
    /// ```
    ///
    /// ```fido good
    /// ; Which script to call is known only when it runs.
    /// call &1
    /// ```
    MISSING_SCRIPT = "missing-script", Warning, (with ScriptCalls), check
}

fn check(cx: &mut Context<'_>) {
    let targets = links::targets(cx.db, cx.file);
    for (link, _) in cx.model.links.iter().zip(targets).filter(|(_, target)| target.is_none()) {
        let Some(name) = link.file_names.first() else { continue };
        let Some(folder) = cx.file.path(cx.db).parent() else { continue };
        let neighbours = db::folder_at(cx.db, folder).names(cx.db).iter();
        let stems = neighbours
            .filter_map(|it| it.rsplit_once('.'))
            .filter(|it| it.1.eq_ignore_ascii_case(cx.dialect.extensions()[0]));
        let own_stem = cx.file.path(cx.db).file_stem().unwrap_or_default();
        let others = stems.map(|it| it.0).filter(|stem| own_stem != *stem);
        let written = &cx.text[link.range];
        let near = cx.nearest(written, others);
        cx.report(&MISSING_SCRIPT, link.range, format!("there is no script `{name}`"))
            .suggest_own(written, near);
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Fido;

    use crate::testing::check_rule;

    #[test]
    fn file_names_ignore_case() {
        check_rule(
            &super::MISSING_SCRIPT,
            Fido,
            "call login\ncall logn\n//- LOGIN.SCR\n",
            expect![[r#"
            2: warning «logn» there is no script `logn.scr`; did you mean `LOGIN`?
               Unsafe fix: ["call LOGIN"]
        "#]],
        );
    }
}
