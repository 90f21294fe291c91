use crate::rules::{self, Context, rule};
use crate::{Edit, Safety};

rule! {
    /// Finds text that breaks the dialect's grammar.
    ///
    /// The statement is passed over, and the rest of the file is still checked.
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
