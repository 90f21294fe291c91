//! Text that looks as if WAISStation would work it out, and that it takes as it stands.

use kruffy_syntax::tree::{Element, Token};
use kruffy_syntax::wais::ast::{Command, Operand};
use kruffy_syntax::{SyntaxKind, TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::model::SymbolKind;
use crate::rules::{Context, rule};
use crate::{Edit, Safety};

rule! {
    /// Finds text for `TYPE` or `PROMPT` that stands for other bytes than it seems to.
    ///
    /// The far end then gets a wrong command or password, or the script waits for text that never
    /// comes.
    ///
    /// A variable gives its value only where it is the whole argument. Quotes are part of the
    /// text. A backslash is only a backslash: Return is `^M`, and a line feed is `^J`.
    ///
    /// Fix: It sends the variable on its own, removes the quotes, or writes `^M` or `^J`. It is
    /// unsafe, since other bytes reach the far end.
    ///
    /// ```wais bad
    /// QUERY n$, Your name?
    /// TYPE n$^M
    /// TYPE "help"
    /// TYPE quit\r
    /// ```
    ///
    /// ```wais good
    /// QUERY n$, Your name?
    /// TYPE n$
    /// TYPE ^M
    /// TYPE help
    /// TYPE quit^M
    /// ```
    LITERAL_TEXT = "literal-text", Warning, [Wais], check
}

fn check(cx: &mut Context<'_>) {
    let model = cx.model;
    let variables: FxHashSet<String> = model
        .symbols()
        .filter(|&(id, it)| it.kind == SymbolKind::Variable && model.definition(id).is_some())
        .map(|(_, it)| it.name.to_ascii_lowercase())
        .collect();
    for line in cx.parse.root().children().filter_map(Element::node) {
        let nesting = std::iter::successors(Command::cast(line), |it| it.nested());
        let Some(command) = nesting.last() else { continue };
        let verb = match command.entry().map(|entry| entry.name) {
            Some("TYPE") => "sent",
            Some("PROMPT") => "awaited",
            _ => continue,
        };
        let Some(operand) = command.operands().next() else { continue };
        quotes(cx, operand, verb);
        for token in operand.syntax().tokens().filter(|it| it.kind() == SyntaxKind::Text) {
            backslashes(cx, token, verb);
            if let Some(name) = variable_in(token, &variables) {
                let message = format!(
                    "`{}` is {verb} as its name; a variable gives its value only where it stands alone",
                    &cx.text[name]
                );
                let can_split = verb == "sent" && command.range() == line.range();
                let edits = can_split.then(|| own_line(cx, command, operand, name)).flatten();
                let diagnostic = cx.report(&LITERAL_TEXT, name, message);
                if let Some(edits) = edits {
                    diagnostic.fix(Safety::Unsafe, "Give the variable a `TYPE` of its own", edits);
                }
            }
        }
    }
}

fn quotes(cx: &mut Context<'_>, operand: Operand<'_>, verb: &str) {
    let value = operand.text();
    let value = value.trim_end_matches(|it: char| it.is_ascii_control());
    let is_around = |quote: &char| {
        let inside = value.strip_prefix(*quote).and_then(|it| it.strip_suffix(*quote));
        inside.is_some_and(|it| !it.contains(*quote))
    };
    let Some(quote) = ['"', '\''].into_iter().find(is_around) else { return };
    let range = operand.range();
    let written = &cx.text[range];
    let message = format!("the quotes are {verb} too; text needs none");
    let diagnostic = cx.report(&LITERAL_TEXT, range, message);
    // Without its quotes, a text would lose the blanks at its ends.
    let inside = &value[1..value.len() - 1];
    if written.starts_with(quote) && !inside.is_empty() && inside.trim_matches(' ') == inside {
        let edit = Edit::replace(range, written.replace(quote, ""));
        diagnostic.fix(Safety::Unsafe, "Remove the quotes", [edit]);
    }
}

fn backslashes(cx: &mut Context<'_>, token: Token<'_>, verb: &str) {
    let text = token.text();
    for (at, _) in text.match_indices('\\') {
        let control = match text.as_bytes()[at + 1..] {
            // A DOS path such as `\news`, or a modem command such as `\n3`.
            [_, next, ..] if next.is_ascii_alphanumeric() => continue,
            [b'r', ..] => "^M",
            [b'n', ..] => "^J",
            _ => continue,
        };
        let range = part(token, at, at + 2);
        let message =
            format!("`{}` is {verb} as these two characters; write `{control}`", &cx.text[range]);
        let edit = Edit::replace(range, control);
        let title = format!("Change to `{control}`");
        cx.report(&LITERAL_TEXT, range, message).fix(Safety::Unsafe, title, [edit]);
    }
}

/// The name of a variable that is all of the text between control characters. One that the script
/// sets also counts as a word of the text, or as a number to dial.
fn variable_in(token: Token<'_>, variables: &FxHashSet<String>) -> Option<TextRange> {
    let text = token.text().to_ascii_lowercase();
    if let [b'a'..=b'z', b'$' | b'%'] | [b'a'..=b'z', b'0'..=b'9', b'$' | b'%'] = text.as_bytes() {
        return Some(token.range());
    }
    let is_in_word = |it: char| it.is_ascii_alphanumeric();
    text.match_indices(['$', '%']).find_map(|(sign, _)| {
        let word = &text[text[..sign].trim_end_matches(is_in_word).len()..=sign];
        let name = word.strip_prefix("atdt").or(word.strip_prefix("atdp")).unwrap_or(word);
        let end = sign + 1;
        (variables.contains(name) && !text[end..].starts_with(is_in_word))
            .then(|| part(token, end - name.len(), end))
    })
}

/// Breaks the line before and after `name`. A blank there would be trimmed, so a line that has one
/// is left to its author.
fn own_line(
    cx: &Context<'_>,
    command: Command<'_>,
    operand: Operand<'_>,
    name: TextRange,
) -> Option<Vec<Edit>> {
    let before = &cx.text[TextRange::new(operand.range().start(), name.start())];
    let after = &cx.text[TextRange::new(name.end(), operand.range().end())];
    if before.ends_with([' ', '\t', '"', '\'']) || after.starts_with([' ', '\t', '"', '\'']) {
        return None;
    }
    let keyword = command.keyword()?.text();
    let earlier = &cx.text[..command.range().start().into()];
    let indent = &earlier[earlier.trim_end_matches([' ', '\t']).len()..];
    let new_line = format!("{}{indent}{keyword} ", cx.line_end());
    let breaks = [(before, name.start()), (after, name.end())];
    let breaks = breaks.into_iter().filter(|(text, _)| !text.is_empty());
    Some(breaks.map(|(_, at)| Edit::insert(at, &new_line)).collect())
}

fn part(token: Token<'_>, start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)) + token.range().start()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;
    use kruffy_syntax::Dialect::Wais;

    use super::LITERAL_TEXT;
    use crate::testing::check_rule;

    #[test]
    fn a_variable_among_other_text_is_only_its_name() {
        let script = "\
QUERY p$, Number?
TYPE p$^M
  type ATDTP$^J
TYPE call p$
IF YES TYPE q$^M
";
        check_rule(
            &LITERAL_TEXT,
            Wais,
            script,
            expect![[r#"
            2: warning «p$» `p$` is sent as its name; a variable gives its value only where it stands alone
               Unsafe fix: ["TYPE p$", "TYPE ^M"]
            3: warning «P$» `P$` is sent as its name; a variable gives its value only where it stands alone
               Unsafe fix: ["  type ATDT", "  type P$", "  type ^J"]
            4: warning «p$» `p$` is sent as its name; a variable gives its value only where it stands alone
            5: warning «q$» `q$` is sent as its name; a variable gives its value only where it stands alone
        "#]],
        );
    }

    #[test]
    fn quotes_and_backslashes_are_text() {
        let script = r#"TYPE "hello"^M
PROMPT "login: "
TYPE hello\r
"#;
        check_rule(
            &LITERAL_TEXT,
            Wais,
            script,
            expect![[r#"
            1: warning «"hello"^M» the quotes are sent too; text needs none
               Unsafe fix: ["TYPE hello^M"]
            2: warning «"login: "» the quotes are awaited too; text needs none
            3: warning «\r» `\r` is sent as these two characters; write `^M`
               Unsafe fix: ["TYPE hello^M"]
        "#]],
        );
    }

    #[test]
    fn modem_commands_paths_and_quoted_words_are_meant() {
        let script = r#"LET EQUAL t%, 1
TYPE AT%C0\n3^M
TYPE cd \news^M
TYPE find "tides"^M
TYPE "a" or "b"
TYPE t%
PROMPT a$ ready
"#;
        check_rule(&LITERAL_TEXT, Wais, script, expect![""]);
    }
}
