use kruffy_syntax::SyntaxError;
use rustc_hash::FxHashSet;

use crate::model::SymbolKind;
use crate::rules::{Context, rule};
use crate::{Edit, Safety};

rule! {
    /// Finds a comment with a blank before it, which GrADS reads as a broken expression.
    ///
    /// A line such as `* 3` may be meant to continue the one before it, which GrADS does not
    /// allow either. `--fix` leaves such a line alone.
    ///
    /// Fix: It removes the blanks before the `*`. It is safe, but manual for a line that may be
    /// code.
    ///
    /// ```grads bad
    /// x = 1; * the default
    /// say x
    /// ```
    ///
    /// ```grads good
    /// x = 1;* the default
    /// say x
    /// ```
    INDENTED_COMMENT = "indented-comment", Error, [Grads], check
}

fn check(cx: &mut Context<'_>) {
    let is_own = |error: &&SyntaxError| error.rule == Some(INDENTED_COMMENT.name);
    let mut errors = cx.parse.errors().iter().filter(is_own).peekable();
    if errors.peek().is_none() {
        return;
    }
    let model = cx.model;
    let variables = model.symbols().filter(|(_, it)| it.kind == SymbolKind::Variable);
    let variables: FxHashSet<_> = variables.map(|(_, it)| stem(&it.name)).collect();
    for error in errors {
        let factor = cx.text[error.range].strip_prefix('*');
        let may_be_code = factor.is_some_and(|it| is_arithmetic(it, &variables));
        let diagnostic = cx.report(&INDENTED_COMMENT, error.range, &error.message);
        if may_be_code {
            diagnostic.message += "; if this continues an expression, join the two lines";
        }
        if let Some(repair) = &error.repair {
            let safety = if may_be_code { Safety::Manual } else { Safety::Safe };
            diagnostic.fix(safety, repair.title, [Edit::replace(repair.range, &repair.text)]);
        }
    }
}

/// Whether the text after a `*` reads as a factor, and not as prose or a statement switched off.
fn is_arithmetic(text: &str, variables: &FxHashSet<&str>) -> bool {
    let is_in_word = |it: char| it.is_ascii_alphanumeric() || matches!(it, '_' | '.');
    let record = text.split(';').next().unwrap_or_default().trim();
    let operand = record.strip_prefix('-').unwrap_or(record).trim_start_matches(['(', ' ', '-']);
    let rest = operand.trim_start_matches(is_in_word);
    let word = &operand[..operand.len() - rest.len()];
    let is_number = word.parse::<f64>().is_ok() && word.contains(|it: char| it.is_ascii_digit());
    let is_call = !word.is_empty() && rest.starts_with('(') && !matches!(word, "if" | "while");
    let is_value = is_number || is_call || variables.contains(stem(word));
    let is_rule = record.starts_with("--");
    let is_assignment = rest.trim_start().starts_with('=') && !record.contains(')');
    let is_prose = rest.trim_start().starts_with(is_in_word);
    is_value && !is_rule && !is_assignment && !is_prose
}

fn stem(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Grads;

    use crate::Safety;
    use crate::testing::{Fixture, check_rule};

    fn fixed(line: &str) -> Option<String> {
        let script = format!("scale = 2\n  {line}\nsay scale\n");
        let (analysis, file) = Fixture::new(Grads, &script).open();
        analysis.fix_all(file, Safety::Unsafe)
    }

    #[test]
    fn a_continued_expression_is_not_made_a_comment() {
        for line in [
            "* 3",
            "*-0.5",
            "* scale",
            "* (scale + 1)",
            "* math_abs(scale)",
            "* 3; say 1",
            "* 2 ' m'",
        ] {
            assert_eq!(fixed(line), None, "{line}");
        }
    }

    #[test]
    fn prose_and_statements_that_are_switched_off_are_moved() {
        for line in [
            "* plot",
            "* 3 hours later",
            "* scale it",
            "* scale = 3",
            "* 'c'",
            "*--- 1 ---",
            "*",
            "# 3",
        ] {
            assert_eq!(fixed(line), Some(format!("scale = 2\n{line}\nsay scale\n")));
        }
    }

    #[test]
    fn the_fix_moves_the_comment_to_the_first_column() {
        let script = "\
while (1)
  * next panel
* last panel
  break
endwhile
";
        let expected = expect![[r#"
            2: error «* next panel» a comment must start in the first column, or right after `;`
               Safe fix: ["* next panel"]
        "#]];
        check_rule(&super::INDENTED_COMMENT, Grads, script, expected);
    }
}
