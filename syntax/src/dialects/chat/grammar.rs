//! ```text
//! Script  = (Command | Pair)*
//! Command = Operand Operand?, where the first is a keyword
//! Pair    = Operand Operand?, of which the first is awaited and the second is sent
//! Operand = Quote? (Keyword | Text | Escape | Variable | '-')* Quote?
//! ```

use crate::SyntaxError;
use crate::SyntaxKind::{self, Escape, Keyword, Operator, Quote, Text, Variable};
use crate::kind::KindSet;
use crate::parser::Parser;
use crate::unclosed_string::Sequels;

/// The rule that explains a `#` which is not in the first column.
pub const MISPLACED_COMMENT: &str = "misplaced-comment";

const PART: KindSet = KindSet::of(&[Keyword, Text, Escape, Variable, Operator]);

const AFTER_SECOND_WORD: Sequels = Sequels { comments: &[], code: &[], doubles_quotes: false };
/// Any blank may be the one before the second word.
const AFTER_FIRST_WORD: Sequels = Sequels { code: &[" ", "\t"], ..AFTER_SECOND_WORD };

// ABORT 'NO CARRIER'
// OK-AT-OK ATZ
pub(super) fn script(p: &mut Parser<'_>) {
    while !p.at(SyntaxKind::End) {
        let first = p.ahead().nth(p.at(Quote).into());
        let is_command = first.is_some_and(|(kind, _)| kind == Keyword);
        let kind = if is_command { SyntaxKind::Command } else { SyntaxKind::Pair };
        p.node(kind, |p| {
            word(p, &AFTER_FIRST_WORD);
            if !p.at(SyntaxKind::End) {
                word(p, &AFTER_SECOND_WORD);
            }
        });
    }
}

// 'AT+CGDCONT=1,"IP","\T"'
// 'no end
fn word(p: &mut Parser<'_>, sequels: &Sequels) {
    p.begin_statement();
    let first = p.range();
    // As an error it keeps the formatter from moving it to the first column.
    if p.text().starts_with('#') && p.starts_line() {
        let error = SyntaxError::new(first, "a comment must start in the first column");
        p.report(SyntaxError { rule: Some(MISPLACED_COMMENT), ..error });
    }
    p.node(SyntaxKind::Operand, |p| {
        let is_quoted = p.eat(Quote);
        while p.at_any(PART) && (p.is_glued() || p.range() == first) {
            p.bump();
        }
        if is_quoted && !(p.is_glued() && p.eat(Quote)) {
            p.unclosed_string(first, sequels);
        }
    });
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::Dialect::Chat;
    use crate::testing::{check_errors, check_round_trips, check_tree};

    #[test]
    fn words_count_in_twos_across_lines() {
        let script = r#"'ABORT' "NO CARRIER" ''
# between the two
AT OK
ABORT CONNECT"#;
        let expected = expect![[r#"
            Command(Operand(' Keyword:ABORT ') Operand(" Text:NO CARRIER "))
            Pair(Operand(' ') Comment:# between the two Operand(Text:AT))
            Pair(Operand(Text:OK) Operand(Text:ABORT))
            Pair(Operand(Text:CONNECT))
        "#]];
        check_tree(Chat, script, expected);
    }

    #[test]
    fn dashes_divide_only_what_is_awaited() {
        let expected = expect![[r#"
            Pair(Operand(Text:a Escape:\- Text:b - Keyword:BREAK - Text:c) Operand(Text:x- Variable:$Y Escape:^M Escape:\é))
        "#]];
        check_tree(Chat, r"a\-b-BREAK-c x-$Y^M\é", expected);
    }

    #[test]
    fn a_quote_counts_only_at_the_start_of_a_word() {
        let expected = expect![[r#"
            Pair(Operand(Text:a'b) Operand(' Text:c Escape:\' '))
            Pair(Operand(Text:d'))
        "#]];
        check_tree(Chat, r"a'b 'c\''d'", expected);
    }

    #[test]
    fn an_open_quote_ends_with_its_line() {
        let script = "OK 'ATZ\n'' AT\n  # indented\n";
        let expected = expect![[r#"
            1: «'» this string is not closed
            3: «#» a comment must start in the first column
        "#]];
        check_errors(Chat, script, expected);
    }

    #[test]
    fn any_bytes_come_back() {
        check_round_trips(Chat);
    }
}
