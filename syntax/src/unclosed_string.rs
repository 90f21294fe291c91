//! Where the quote that a string lacks belongs, if that can be told.

use crate::{Repair, TextRange, TextSize};

/// What can follow a string on its line, and is taken into it when its quote is missing.
pub(crate) struct Sequels {
    /// Each opens a comment, so the string ends before it.
    pub(crate) comments: &'static [&'static str],
    /// Each may be code as well as text, so the string's end is not known.
    pub(crate) code: &'static [&'static str],
    /// A quote is doubled to stand in a string.
    pub(crate) doubles_quotes: bool,
}

/// `string` is the open string in `text`, from its quote to the end of its line.
pub(crate) fn repair(text: &str, string: TextRange, sequels: &Sequels) -> Option<Repair> {
    let start = usize::from(string.start());
    let line_start = text[..start].rfind(['\r', '\n']).map_or(0, |end| end + 1);
    let (quote, inside) = text[string].split_at(1);
    let line = &text[line_start..string.end().into()];
    let insertion = |title, at: usize| Repair {
        title,
        range: TextRange::empty(TextSize::new(at as u32)),
        text: quote.into(),
        certain: false,
    };
    if sequels.doubles_quotes
        && quote == "'"
        && let [apostrophe] = apostrophes(line)[..]
        && line_start + apostrophe < start
    {
        return Some(insertion("Double the apostrophe", line_start + apostrophe));
    }
    let meant = before_comment(inside, sequels);
    // After another string, any of the line's quotes may be the one that lacks its partner.
    let is_in_doubt = text[line_start..start].contains(quote) && !meant.starts_with(' ');
    (!is_in_doubt && is_plain_text(meant, sequels))
        .then(|| insertion("Close the string", start + quote.len() + meant.len()))
}

/// Where `line` has the apostrophe of a word such as "it's" or "can't".
fn apostrophes(line: &str) -> Vec<usize> {
    const ENDINGS: [&str; 7] = ["s", "t", "d", "m", "re", "ll", "ve"];
    let is_apostrophe = |&at: &usize| {
        let after = &line[at + 1..];
        let has_ending = |ending: &&str| {
            after.strip_prefix(ending).is_some_and(|it| it.starts_with([' ', '.', ',', '!', '?']))
        };
        line[..at].ends_with(char::is_alphabetic) && ENDINGS.iter().any(has_ending)
    };
    line.match_indices('\'').map(|(at, _)| at).filter(is_apostrophe).collect()
}

fn before_comment<'a>(inside: &'a str, sequels: &Sequels) -> &'a str {
    let comment = sequels.comments.iter().filter_map(|sign| inside.find(sign)).min();
    comment.map_or(inside, |at| inside[..at].trim_end_matches([' ', '\t']))
}

/// Whether all of it reads as the inside of one string.
fn is_plain_text(meant: &str, sequels: &Sequels) -> bool {
    let closes_outer_bracket = [('(', ')'), ('[', ']'), ('{', '}')]
        .into_iter()
        .any(|(open, close)| meant.matches(close).count() > meant.matches(open).count());
    let upper_case = meant.to_ascii_uppercase();
    let may_hold_code = sequels.code.iter().any(|sign| upper_case.contains(sign));
    // The writer may have closed it already, with a quote that is escaped or of the other kind.
    let seems_closed = meant.trim_end().ends_with(['"', '\'', '\\', '’', '”']);
    !(meant.trim().is_empty() || closes_outer_bracket || may_hold_code || seems_closed)
}

#[cfg(test)]
mod tests {
    use crate::Dialect::{self, Alephino, Fido, Grads, Wart};

    fn repaired(dialect: Dialect, line: &str) -> Option<String> {
        let mut script = match dialect {
            Alephino => format!("PROC p\n{line}\nEND PROC\n"),
            _ => format!("\n{line}\n"),
        };
        let parse = dialect.parse(&script);
        let error = parse.errors().iter().find(|it| it.message == "this string is not closed");
        let repair = error.expect(line).repair.as_ref()?;
        script.insert_str(repair.range.start().into(), &repair.text);
        assert_eq!(dialect.parse(&script).errors(), [], "{script}");
        script.lines().nth(1).map(str::to_owned)
    }

    #[test]
    fn the_quote_goes_before_a_comment() {
        for (dialect, line, meant) in [
            (Fido, r#"output "abc\r  ; sends abc"#, r#"output "abc\r"  ; sends abc"#),
            (Grads, "say 'done ;* the end", "say 'done' ;* the end"),
            (Wart, "show \"done\t! the end", "show \"done\"\t! the end"),
            (Alephino, r#":245$a = "x // title"#, r#":245$a = "x" // title"#),
        ] {
            assert_eq!(repaired(dialect, line).as_deref(), Some(meant));
        }
    }

    #[test]
    fn a_comment_sign_inside_a_word_is_text() {
        for (dialect, line) in [
            (Fido, r#"output "ATDT555;\r"#),
            (Wart, r#"show "Done! Bye"#),
            (Alephino, r#":856$u = "http://localhost"#),
        ] {
            assert_eq!(repaired(dialect, line), Some(format!("{line}\"")));
        }
    }

    #[test]
    fn text_that_goes_on_after_a_variable_is_closed() {
        assert_eq!(repaired(Grads, "say 'at 'h' UTC").unwrap(), "say 'at 'h' UTC'");
    }

    #[test]
    fn an_apostrophe_is_doubled() {
        assert_eq!(repaired(Grads, "say 'it's fine'").unwrap(), "say 'it''s fine'");
        assert_eq!(repaired(Grads, "say 'can't do 'n").unwrap(), "say 'can''t do 'n");
    }

    #[test]
    fn there_is_no_repair_where_the_quote_may_belong_elsewhere() {
        for (dialect, line) in [
            (Grads, "say 'five o'clock'"),
            (Grads, "'set lat 'south 'north"),
            (Grads, "x = subwrd('a b, 1)"),
            (Grads, "say 'late; return"),
            (Grads, "say 'mixed\""),
            (Fido, r#"match "WORD: 30"#),
            (Fido, r#"message "C:\""#),
            (Fido, r#"message "busy; again"#),
            (Wart, r#"show "a; show b"#),
            (Wart, r#"rep name "St "Street""#),
            (Alephino, r#":245$a = UPPER("abc)"#),
            (Alephino, r#"IF :245$a = "x THEN"#),
        ] {
            assert_eq!(repaired(dialect, line), None, "{line}");
        }
    }
}
