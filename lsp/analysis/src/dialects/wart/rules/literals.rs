//! Strings that do not hold what they seem to.

use kruffy_syntax::wart::columns_of;
use kruffy_syntax::{SyntaxKind, TextRange};

use crate::rules::{Context, is_named, rule};

rule! {
    /// Finds a backslash that starts no escape, or one in a Windows path that happens to start
    /// one. Write `\\`, or `/` in the name of a file.
    ///
    /// Otherwise the text, or the name of the file, is not the one that it seems to be.
    ///
    /// ```wart bad
    /// store "D:\new.txt" "x"
    /// ```
    ///
    /// ```wart good
    /// store "D:/new.txt" "x"
    /// ```
    LONE_BACKSLASH = "lone-backslash", Warning, [Wart], backslashes
}

rule! {
    /// Finds a result of `SUBSTR` whose letter is not in the pattern, so that it is always empty.
    ///
    /// ```wart bad
    /// substr "12:30" "AA.CC" hours minutes
    /// ```
    ///
    /// ```wart good
    /// substr "12:30" "AA.BB" hours minutes
    /// ```
    UNFILLED_RESULT = "unfilled-result", Warning, [Wart], results
}

rule! {
    /// Finds a delimiter of `FIELD` that has several characters, other than `\n`.
    ///
    /// WART's manual allows only one. Kruffy splits at the whole text, which the original may not.
    ///
    /// ```wart bad
    /// field "Ames, Iowa" ", " 2
    /// ```
    ///
    /// ```wart good
    /// field "Ames,Iowa" "," 2
    /// ```
    LONG_DELIMITER = "long-delimiter", Warning, [Wart], delimiters
}

fn delimiters(cx: &mut Context<'_>) {
    let model = cx.model;
    for invocation in model.invocations.iter().filter(|it| is_named(it, &["FIELD"])) {
        let [_, delimiter, _] = model.arguments(invocation) else { continue };
        let Some(text) = cx.argument_constant(invocation.step, delimiter) else { continue };
        let length = text.chars().count();
        if length > 1 && text != "\r\n" && !model[invocation.step].is_damaged {
            let message = format!("`FIELD` needs a delimiter of one character, not {length}");
            cx.report(&LONG_DELIMITER, delimiter.range, message);
        }
    }
}

fn backslashes(cx: &mut Context<'_>) {
    for token in
        cx.parse.root().leaves().filter(|it| it.text().starts_with('\\') && it.text() != "\\\\")
    {
        let follows_drive = matches!(
            cx.text.as_bytes()[..token.range().start().into()],
            [.., b'"', b'A'..=b'Z' | b'a'..=b'z', b':']
        );
        let is_path = follows_drive
            && cx.text[token.range().end().into()..].starts_with(char::is_alphanumeric);
        if token.kind() == SyntaxKind::Text || (token.kind() == SyntaxKind::Escape && is_path) {
            cx.report(
                &LONE_BACKSLASH,
                TextRange::at(token.range().start(), 1.into()),
                "a backslash is written `\\\\`",
            );
        }
    }
}

fn results(cx: &mut Context<'_>) {
    for invocation in cx.model.invocations.iter().filter(|it| is_named(it, &["SUBSTR"])) {
        let [_, pattern, results @ ..] = cx.model.arguments(invocation) else { continue };
        let Some(pattern) = cx.argument_constant(invocation.step, pattern) else { continue };
        for (_, result) in results
            .iter()
            .enumerate()
            .filter(|it| columns_of(pattern.as_bytes(), it.0).next().is_none())
            .take(1)
        {
            cx.report(&UNFILLED_RESULT, result.range, "the pattern has no column for this result");
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Wart;

    use crate::testing::check_rule;

    #[test]
    fn an_escape_is_fine_unless_it_follows_a_drive() {
        let script = r#"load roads "E:\maps"
load names "E:\names"
load towns "E:\\towns"
show "one\ntwo"
"#;
        let expected = expect![[r#"
            1: warning «\» a backslash is written `\\`
            2: warning «\» a backslash is written `\\`
        "#]];
        check_rule(&super::LONE_BACKSLASH, Wart, script, expected);
    }

    #[test]
    fn a_delimiter_is_one_character_or_a_line_end() {
        let script = r#"field "a, b" ", " 2
set gap "::"
field "a::b" gap 2
field "a\nb" "\n" 2
field "a\Qb" "\Q" 2
field "a§b" "§" 2
"#;
        let expected = expect![[r#"
            1: warning «", "» `FIELD` needs a delimiter of one character, not 2
            3: warning «gap» `FIELD` needs a delimiter of one character, not 2
        "#]];
        check_rule(&super::LONG_DELIMITER, Wart, script, expected);
    }

    #[test]
    fn each_result_needs_its_letter() {
        let script = r#"substr "1999-12-31" "AAAA.BB" year month day
substr "1999-12-31" "AAAA.BB.CC" year month day
"#;
        let expected = expect![[r#"
            1: warning «day» the pattern has no column for this result
        "#]];
        check_rule(&super::UNFILLED_RESULT, Wart, script, expected);
    }
}
