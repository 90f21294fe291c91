//! ```text
//! Script   = statement* Function*
//! Function = Header Block
//! Loop     = '[' Block Else? ']'
//! Else     = '|' Block
//! Command  = Keyword Operand*
//! Operand  = Name | Variable | Number | Quote (Text | Escape)* Quote
//! ```

use super::table::TABLE;
use crate::SyntaxError;
use crate::SyntaxKind::{self, *};
use crate::commands::Command as Entry;
use crate::kind::KindSet;
use crate::parser::Parser;
use crate::unclosed_string::Sequels;

const OPERAND: KindSet = KindSet::of(&[Name, Variable, Number, Quote, Unknown]);

pub(super) fn script(p: &mut Parser<'_>) {
    statements(p, false);
    while at_function(p) {
        p.node(Function, |p| {
            p.begin_statement();
            p.node(Header, function_header);
            p.node(Block, |p| statements(p, false));
        });
    }
}

fn at_function(p: &Parser<'_>) -> bool {
    p.at_keyword("FUNCTION")
}

fn function_header(p: &mut Parser<'_>) {
    let keyword = p.range();
    p.bump();
    if !p.eat(Name) {
        p.report(SyntaxError::new(keyword, "expected the function's name"));
    }
}

fn statements(p: &mut Parser<'_>, in_loop: bool) {
    while !at_function(p) {
        p.begin_statement();
        match p.current() {
            End => return,
            Bar | RightBracket if in_loop => return,
            Semicolon => p.bump(),
            LeftBracket => p.node(Loop, repetition),
            Keyword | Name => p.node(Command, command),
            Bar | RightBracket => {
                p.report(SyntaxError::structure(
                    p.range(),
                    format!("this `{}` is in no loop", p.text()),
                ));
                p.node(Error, Parser::bump);
            }
            _ => p.node(Error, |p| {
                p.report(SyntaxError::new(p.range(), "expected a statement, such as `SET`"));
                operands(p, None);
            }),
        }
    }
}

// [ RANGE n 1 9; EXIT | SHOW "out"; EXIT ]
// [ SHOW n
fn repetition(p: &mut Parser<'_>) {
    let opening = p.range();
    p.bump();
    p.node(Block, |p| statements(p, true));
    for parts in 1.. {
        if !p.at(Bar) {
            break;
        } else if parts == 2 {
            p.report(SyntaxError::structure(p.range(), "a loop has only one else part"));
        }
        p.node(Else, |p| {
            p.bump();
            p.node(Block, |p| statements(p, true));
        });
    }
    if !p.eat(RightBracket) {
        p.report(SyntaxError::structure(opening, "this loop has no `]`"));
    }
}

fn command(p: &mut Parser<'_>) {
    let entry = TABLE.command(p.text());
    p.bump_as(Keyword);
    operands(p, entry);
}

fn operands(p: &mut Parser<'_>, entry: Option<&Entry>) {
    let mut count = 0;
    while p.at_any(OPERAND) && !(p.at(Name) && is_misspelt_statement(p, entry, count)) {
        p.node(Operand, operand);
        count += 1;
    }
}

/// No `;` is needed, so only its place shows that a word was meant to start a statement.
fn is_misspelt_statement(p: &Parser<'_>, entry: Option<&Entry>, count: usize) -> bool {
    let Some(entry) = entry else { return p.starts_line() };
    let looks_like_keyword = || TABLE.nearest_command(p.text()).is_some();
    let has_operand = || p.ahead().nth(1).is_some_and(|(kind, _)| OPERAND.contains(kind));
    match entry.operand(count) {
        None => p.starts_line() || looks_like_keyword(),
        Some(_) => {
            count >= entry.fewest_operands()
                && p.starts_line()
                && has_operand()
                && looks_like_keyword()
                && !p.is_continuation()
        }
    }
}

const AFTER_STRING: Sequels =
    Sequels { comments: &[" !", "\t!"], code: &[";", " |"], doubles_quotes: false };

fn operand(p: &mut Parser<'_>) {
    let (kind, range): (SyntaxKind, _) = (p.current(), p.range());
    if kind == Unknown {
        p.report(SyntaxError::new(
            range,
            format!("`{}` means nothing here; text goes in straight quotes", p.text()),
        ));
    }
    p.bump();
    if kind == Quote {
        while p.is_glued() && (p.eat(Text) || p.eat(Escape)) {}
        if !(p.is_glued() && p.eat(Quote)) {
            p.unclosed_string(range, &AFTER_STRING);
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::Dialect::Wart;
    use crate::testing::{check_errors, check_round_trips, check_tree, parse};

    #[test]
    fn statements_need_no_separator() {
        check_tree(
            Wart,
            "[ set a * \"x\\n\\7F\\w\" ! why\n -1,000 exit | exit ] function f show $NOW",
            expect![[r#"
            Loop([ Block(Command(Keyword:set Operand(Name:a) Operand(Variable:*) Operand(" Text:x Escape:\n Escape:\7F Text:\w ") Comment:! why Operand(-1,000)) Command(Keyword:exit)) Else(| Block(Command(Keyword:exit))) ])
            Function(Header(Keyword:function Name:f) Block(Command(Keyword:show Operand(Variable:$NOW))))
        "#]],
        );
    }

    #[test]
    fn a_misspelt_keyword_starts_a_statement_but_a_continued_line_does_not() {
        check_tree(
            Wart,
            "set a 1\n  text b\nshwo a\nshow a sett b 2",
            expect![[r#"
            Command(Keyword:set Operand(Name:a) Operand(1) Operand(Name:text) Operand(Name:b))
            Command(Keyword:shwo Operand(Name:a))
            Command(Keyword:show Operand(Name:a))
            Command(Keyword:sett Operand(Name:b) Operand(2))
        "#]],
        );
    }

    #[test]
    fn each_mistake_gives_one_error() {
        check_errors(
            Wart,
            "show \"open\nshow 1 ]\nshow “a”;\n\"x\" 1\n[ exit\nfunction\n",
            expect![[r#"
            1: «"» this string is not closed
            2: «]» this `]` is in no loop
            3: «“» `“` means nothing here; text goes in straight quotes
            4: «"» expected a statement, such as `SET`
            5: «[» this loop has no `]`
            6: «function» expected the function's name
        "#]],
        );
    }

    #[test]
    fn endless_nesting_is_one_error() {
        assert_eq!(parse(Wart, &"[".repeat(200_000)).errors().len(), 1);
    }

    #[test]
    fn any_bytes_come_back() {
        check_round_trips(Wart);
    }
}
