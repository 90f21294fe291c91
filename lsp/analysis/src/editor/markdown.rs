//! Pieces of Markdown in which a script's text stays text.

use kruffy_syntax::commands::Command;
use kruffy_syntax::{Dialect, TextRange, visible};

use super::Site;
use crate::File;
use crate::db::{self, Db};
use crate::dialects::language;

const MAX_COMMENT_LINES: usize = 20;
const MAX_BYTES: usize = 64;

/// The fence is longer than any run of backticks in `text`.
pub(crate) fn code(language: &str, text: &str) -> String {
    let fence = "`".repeat(3 + text.matches('`').count());
    format!("{fence}{language}\n{}\n{fence}\n", visible::text(text))
}

pub(crate) fn escaped(text: &str) -> String {
    let escape = |it: char| [it.is_ascii_punctuation().then_some('\\'), Some(it)];
    visible::text(text).chars().flat_map(escape).flatten().collect()
}

/// Takes out fences and escapes, for a client that shows no Markdown.
pub fn plain_text(markdown: &str) -> String {
    let mut lines = Vec::new();
    let mut is_in_fence = false;
    for line in markdown.lines() {
        if line.starts_with("```") {
            is_in_fence = !is_in_fence;
        } else {
            lines.push(if is_in_fence { line.to_owned() } else { unescaped(line.trim_end()) });
        }
    }
    lines.join("\n")
}

fn unescaped(line: &str) -> String {
    let mut plain = String::new();
    let mut is_in_code = false;
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        is_in_code ^= character == '`';
        let is_escape = character == '\\' && !is_in_code;
        plain.extend(if is_escape { characters.next() } else { Some(character) });
    }
    plain
}

/// How a command or function is written, with the separators of its dialect.
pub fn usage(dialect: Dialect, command: &Command) -> String {
    dialect.table().usage(command, language(dialect).editor.separator_of(command))
}

pub(super) fn command(site: &Site<'_>, command: &Command) -> String {
    code(site.dialect.id(), &usage(site.dialect, command)) + &command.description()
}

/// The exact bytes of a literal.
pub(crate) fn bytes(bytes: &[u8]) -> String {
    let mut hex: Vec<_> = bytes.iter().take(MAX_BYTES).map(|byte| format!("{byte:02X}")).collect();
    hex.extend((bytes.len() > MAX_BYTES).then(|| "…".into()));
    match bytes.len() {
        0 => "No bytes".into(),
        1 => format!("1 byte: `{}`", hex[0]),
        count => format!("{count} bytes: `{}`", hex.join(" ")),
    }
}

/// The comment lines above a name or, failing that, those right below it.
pub(super) fn comment_at(db: &dyn Db, file: File, name: TextRange) -> String {
    let text = db::text(db, file);
    let lines = db::lines(db, file);
    let line = lines.line_of(name.start());
    let has_gap = line > 0 && text[lines.line(text, line - 1)].trim().is_empty();
    let mut above = comments(db, file, (0..line - usize::from(has_gap)).rev());
    above.reverse();
    if above.is_empty() { comments(db, file, line + 1..) } else { above }.join("  \n")
}

/// The comment lines that a script starts with.
pub(super) fn opening_comment(db: &dyn Db, file: File) -> String {
    comments(db, file, 0..).join("  \n")
}

/// Stops at the first line that is no comment, and leaves out those that are mere decoration.
fn comments(db: &dyn Db, file: File, numbers: impl Iterator<Item = usize>) -> Vec<String> {
    let text = db::text(db, file);
    let lines = db::lines(db, file);
    let dialect = file.dialect(db);
    let (opening, closing) = dialect.comment();
    let content = |number| {
        let line = text[lines.line(text, number)].trim();
        let other = || {
            let sign = language(dialect).editor.other_comment?;
            line.split_at_checked(sign.len())
                .filter(|it| it.0.eq_ignore_ascii_case(sign))
                .map(|it| it.1)
        };
        let usual = line.strip_prefix(opening).and_then(|rest| rest.strip_suffix(closing));
        Some(usual.or_else(other)?.trim_start_matches(opening).trim())
    };
    let found = numbers.take(MAX_COMMENT_LINES).map_while(content);
    found.filter(|line| line.contains(char::is_alphanumeric)).map(escaped).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_text_is_what_the_script_had() {
        let page = code("fido", r#"copy "\r""#) + &escaped(r"*a* `b` \c") + r" and `\n`";
        assert_eq!(plain_text(&page), "copy \"\\r\"\n*a* `b` \\c and `\\n`");
    }
}
