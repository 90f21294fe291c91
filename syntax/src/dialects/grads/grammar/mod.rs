//! ```text
//! Script     = statement* Function*
//! Function   = Header('function' Name Parameters?) Block
//! If         = Header('if' expression) Block Else? Footer('endif')
//! Else       = Header('else') Block
//! While      = Header('while' expression) Block Footer('endwhile')
//! Assignment = (Name | Compound) '=' expression
//! Command    = Keyword? expression?
//! ```
//!
//! Text that GrADS passes over without a word, such as the condition of `else if`, is in an
//! `Error` node with no syntax error. A lint rule reports it.

mod expressions;

pub use expressions::MAX_NAME_LENGTH;
use expressions::{variable, whole_expression};

use crate::SyntaxKind::{self, *};
use crate::kind::KindSet;
use crate::lexer::{is_blank, is_in_name};
use crate::parser::Parser;
use crate::{Repair, SyntaxError, TextRange, TextSize};

const RECORD_END: KindSet = KindSet::of(&[Newline, Semicolon, End]);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Record {
    Assignment,
    Expression,
    If,
    Else,
    EndIf,
    While,
    EndWhile,
    Function,
    LoopJump,
    Pull,
    /// A keyword with an expression that may be left out.
    Optional,
}

/// Which blocks are open.
#[derive(Clone, Copy, Default)]
struct Open {
    is_in_if: bool,
    is_in_while: bool,
}

pub(super) fn script(p: &mut Parser<'_>) {
    statements(p, Open::default());
    while !p.at(End) {
        p.node(Function, |p| {
            p.node(Header, function_header);
            p.node(Block, |p| statements(p, Open::default()));
        });
    }
}

fn classify(p: &Parser<'_>) -> Record {
    if !p.at(Name) {
        return Record::Expression;
    }
    let after = p.bytes_after();
    let mut after_name = after.iter().skip_while(|&&it| is_in_name(it) || it == b'.');
    if after_name.find(|&&it| !is_blank(it)) == Some(&b'=') {
        return Record::Assignment;
    }
    const KEYWORDS: [(&str, Record); 14] = [
        ("if", Record::If),
        ("endif", Record::EndIf),
        ("else", Record::Else),
        ("say", Record::Optional),
        ("while", Record::While),
        ("endwhile", Record::EndWhile),
        ("return", Record::Optional),
        ("function", Record::Function),
        ("break", Record::LoopJump),
        ("continue", Record::LoopJump),
        ("pull", Record::Pull),
        ("print", Record::Optional),
        ("prompt", Record::Optional),
        ("exit", Record::Optional),
    ];
    let Some(&(word, record)) =
        KEYWORDS.iter().find(|it| it.0.as_bytes().eq_ignore_ascii_case(p.bytes()))
    else {
        return Record::Expression;
    };
    match after.first() {
        None | Some(b' ' | b'\t' | b';' | b'\r' | b'\n' | 0x1A) => record,
        Some(b'(') if matches!(word, "if" | "while" | "return") => record,
        Some(_) => Record::Expression,
    }
}

/// Stops at a record that an open block is waiting for, and says which.
fn statements(p: &mut Parser<'_>, open: Open) -> Option<Record> {
    loop {
        p.begin_statement();
        match p.current() {
            End => return None,
            Newline | Semicolon => p.bump(),
            Unknown if p.text().starts_with(['*', '#']) => indented_comment(p),
            _ => match classify(p) {
                record @ Record::Function => return Some(record),
                record @ (Record::Else | Record::EndIf) if open.is_in_if => return Some(record),
                record @ Record::EndWhile if open.is_in_while => return Some(record),
                record => statement(p, record, open),
            },
        }
    }
}

fn statement(p: &mut Parser<'_>, record: Record, open: Open) {
    match record {
        Record::If => p.node(If, |p| conditional(p, Open { is_in_if: true, ..open })),
        Record::While => p.node(While, |p| {
            let opening = header(p);
            let stop = p.node(Block, |p| statements(p, Open { is_in_while: true, ..open }));
            footer(p, stop == Some(Record::EndWhile), opening, "this `while` has no `endwhile`");
        }),
        Record::Assignment => p.node(Assignment, |p| {
            variable(p);
            p.bump();
            whole_expression(p);
        }),
        Record::Expression => p.node(Command, whole_expression),
        Record::Optional => p.node(Command, |p| {
            p.bump_as(Keyword);
            if !p.at_any(RECORD_END) {
                whole_expression(p);
            }
        }),
        Record::Pull => p.node(Command, |p| {
            p.bump_as(Keyword);
            if p.at(Name) {
                variable(p)
            } else {
                p.expected("the variable to read into")
            }
            p.skip_until(RECORD_END);
        }),
        Record::LoopJump => p.node(Command, |p| {
            if !open.is_in_while {
                p.report(SyntaxError::new(
                    p.range(),
                    format!("this `{}` is in no `while` loop", p.text()),
                ));
            }
            bare_keyword(p);
        }),
        Record::Else | Record::EndIf | Record::EndWhile | Record::Function => {
            let owner = if record == Record::EndWhile { "while" } else { "if" };
            p.report(SyntaxError::structure(
                p.range(),
                format!("this `{}` belongs to no `{owner}`", p.text()),
            ));
            p.node(Error, bare_keyword);
        }
    }
}

fn conditional(p: &mut Parser<'_>, open: Open) {
    let opening = header(p);
    let mut stop = p.node(Block, |p| statements(p, open));
    for count in 0.. {
        if stop != Some(Record::Else) {
            break;
        } else if count == 1 {
            p.report(SyntaxError::structure(p.range(), "this `if` has an `else` already"));
        }
        stop = p.node(Else, |p| {
            p.node(Header, bare_keyword);
            p.node(Block, |p| statements(p, open))
        });
    }
    footer(p, stop == Some(Record::EndIf), opening, "this `if` has no `endif`");
}

/// Gives the range of the keyword.
fn header(p: &mut Parser<'_>) -> TextRange {
    let keyword = p.range();
    p.node(Header, |p| {
        p.bump_as(Keyword);
        whole_expression(p);
    });
    keyword
}

fn footer(p: &mut Parser<'_>, is_there: bool, opening: TextRange, complaint: &str) {
    if is_there {
        p.node(Footer, bare_keyword);
    } else {
        p.report(SyntaxError::structure(opening, complaint));
    }
}

fn bare_keyword(p: &mut Parser<'_>) {
    p.bump_as(Keyword);
    p.skip_until(RECORD_END);
}

// function area(width, height)
// function area width
fn function_header(p: &mut Parser<'_>) {
    let keyword = p.range();
    p.bump_as(Keyword);
    let is_name = |p: &Parser<'_>| {
        p.at(Name) && !p.text().starts_with('_') && p.text().len() <= MAX_NAME_LENGTH
    };
    let wanted = format_args!(
        "a name that starts with a letter and has at most {MAX_NAME_LENGTH} characters"
    );
    if !is_name(p) {
        let place = if p.at_any(RECORD_END) { keyword } else { p.range() };
        p.report(SyntaxError::structure(place, format!("a function needs {wanted}")));
    }
    p.eat(Name);
    if p.at(LeftParen) {
        p.node(Parameters, |p| {
            p.bump();
            while p.at(Comma) || is_name(p) {
                if !p.eat(Comma) {
                    variable(p);
                }
            }
            if !p.eat(RightParen) {
                p.expected(&format!("`)`, or a parameter with {wanted}"));
            }
        });
    } else if !p.at_any(RECORD_END) {
        p.expected("`(` before the parameters");
    }
    p.skip_until(RECORD_END);
}

fn indented_comment(p: &mut Parser<'_>) {
    let before = p.before();
    let indent = TextSize::of(before) - TextSize::of(before.trim_end_matches([' ', '\t']));
    let range = TextRange::new(p.range().start() - indent, p.range().start());
    let repair = Repair {
        title: "Remove the blanks before the comment",
        range,
        text: "".into(),
        certain: true,
    };
    let error =
        SyntaxError::new(p.range(), "a comment must start in the first column, or right after `;`");
    p.report(SyntaxError { rule: Some("indented-comment"), ..error.repaired(repair) });
    p.node(SyntaxKind::Error, Parser::bump);
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::Dialect::Grads;
    use crate::testing::{check_errors, check_round_trips, check_tree, parse};

    #[test]
    fn chains_are_flat_and_follow_precedence() {
        check_tree(
            Grads,
            "x.i.2 = 1+2-3*-4 'a''b' % f(y,) > 5 | !z\nif = 1;* note\nsay'x'\n",
            expect![[r#"
            Assignment(Compound(Name:x . Name:i . Text:2) = Chain(Chain(Chain(Chain(1 + 2 - Chain(3 * Unary(- 4))) 'a''b' % Call(Name:f Arguments(( Name:y , )))) > 5) | Unary(! Name:z)))
            Assignment(Name:if = 1)
            Command(Chain(Name:say 'x'))
        "#]],
        );
    }

    #[test]
    fn blocks_nest_and_text_after_else_is_set_aside() {
        check_tree(
            Grads,
            "function f(a b)\nIF(a); break=1; else if (b)\nendif\n",
            expect![[r#"
            Function(Header(Keyword:function Name:f Parameters(( Name:a Name:b ))) Block(If(Header(Keyword:IF Parenthesized(( Name:a ))) Block(; Assignment(Name:break = 1) ;) Else(Header(Keyword:else Error(Name:if ( Name:b ))) Block()) Footer(Keyword:endif))))
        "#]],
        );
    }

    #[test]
    fn each_mistake_gives_one_error() {
        let script = "say 'open\nx = .5\nif (a == 1 && b)\n * note\nendif\nsay f(g(1,2))\nsay 'a' (1)\nsay --1\nx =\n\
                      say (1\nbreak\nendif\nwhile (1)\nif (1)\nendwhile\nsay “a”\n";
        check_errors(
            Grads,
            script,
            expect![[r#"
            1: «'» this string is not closed
            2: «.» a number must start with a digit
            3: «=» GrADS has no `==`; write `=`
            4: «* note» a comment must start in the first column, or right after `;`
            6: «,» GrADS cannot read a comma inside a nested call; give the inner call a variable of its own
            7: «(» expected an operator before `(`; to join texts, write `%`
            8: «-» two signs in a row need brackets
            9: «» expected a value
            10: «(» this `(` is not closed
            11: «break» this `break` is in no `while` loop
            12: «endif» this `endif` belongs to no `if`
            14: «if» this `if` has no `endif`
            16: «“» GrADS needs straight quotes
        "#]],
        );
    }

    #[test]
    fn size_does_not_overflow_the_stack() {
        assert_eq!(parse(Grads, &format!("x = 1{}\n", "+1".repeat(50_000))).errors(), []);
        for opening in ["(", "if (1)\n", "f("] {
            assert_eq!(parse(Grads, &opening.repeat(20_000)).errors().len(), 1);
        }
    }

    #[test]
    fn any_bytes_come_back() {
        check_round_trips(Grads);
    }
}
