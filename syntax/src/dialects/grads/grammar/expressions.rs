//! ```text
//! Chain   = operand (Operator? operand)+, all of one precedence
//! operand = String | Number | Name | Compound | Call | Unary | Parenthesized
//! ```

use super::RECORD_END;
use crate::SyntaxKind::*;
use crate::parser::Parser;
use crate::unclosed_string::Sequels;
use crate::{Repair, SyntaxError, TextRange};

pub const MAX_NAME_LENGTH: usize = 16;

/// The precedence of `%`, and of two operands that simply follow each other.
const JOIN: u8 = 4;

const AFTER_STRING: Sequels =
    Sequels { comments: &[";*", ";#"], code: &[";"], doubles_quotes: true };

/// Reads to the end of the record.
pub(super) fn whole_expression(p: &mut Parser<'_>) {
    expression(p, 1, 0);
    if !p.at_any(RECORD_END) {
        unexpected(p);
        p.skip_until(RECORD_END);
    }
}

fn precedence(p: &Parser<'_>) -> u8 {
    match p.current() {
        String | Number | Name => JOIN,
        Equals => 3,
        Operator => match p.bytes() {
            b"|" => 1,
            b"&" => 2,
            b"%" => JOIN,
            b"+" | b"-" => 5,
            b"*" | b"/" => 6,
            b"!" => 0,
            _ => 3,
        },
        _ => 0,
    }
}

/// `calls` counts the argument lists that are open.
fn expression(p: &mut Parser<'_>, lowest: u8, calls: usize) {
    let start = p.checkpoint();
    operand(p, calls);
    while let level @ 1.. = precedence(p)
        && level >= lowest
    {
        p.node_from(start, Chain, |p| {
            while precedence(p) == level {
                if p.at(Operator) || p.at(Equals) {
                    p.bump_as(Operator);
                }
                expression(p, level + 1, calls);
            }
        });
    }
}

fn operand(p: &mut Parser<'_>, calls: usize) {
    match p.current() {
        Number => p.bump(),
        String => {
            let text = p.text();
            let range = p.range();
            p.bump();
            if !super::super::ast::is_closed(text) {
                p.unclosed_string(range, &AFTER_STRING);
            }
        }
        Name => variable_or_call(p, calls),
        LeftParen => p.node(Parenthesized, |p| {
            let opening = p.range();
            p.bump();
            expression(p, 1, calls);
            close(p, opening);
        }),
        Operator if matches!(p.text(), "-" | "!") => p.node(Unary, |p| {
            p.bump();
            if matches!(p.text(), "-" | "!") {
                p.report(SyntaxError::new(p.range(), "two signs in a row need brackets"));
            }
            operand(p, calls);
        }),
        Newline | Semicolon | End | RightParen | Comma => p.expected("a value"),
        _ => unexpected(p),
    }
}

pub(super) fn variable(p: &mut Parser<'_>) {
    if p.bytes_after().first() != Some(&b'.') {
        return p.bump();
    }
    p.node(Compound, |p| {
        p.bump();
        while p.is_glued() && matches!(p.current(), Dot | Name | Text) {
            p.bump();
        }
    });
}

fn variable_or_call(p: &mut Parser<'_>, calls: usize) {
    let start = p.checkpoint();
    let first = p.range();
    variable(p);
    let name = TextRange::new(first.start(), p.previous_end());
    if usize::from(name.len()) > MAX_NAME_LENGTH {
        let error =
            SyntaxError::new(name, format!("a name has at most {MAX_NAME_LENGTH} characters"));
        p.report(SyntaxError { rule: Some("long-name"), ..error });
    }
    if p.at(LeftParen) {
        if name != first {
            p.report(SyntaxError::new(
                name,
                "a name before `(` is a call, and a function's name has no `.`",
            ));
        }
        p.node_from(start, Call, |p| p.node(Arguments, |p| arguments(p, calls + 1)));
    }
}

fn arguments(p: &mut Parser<'_>, calls: usize) {
    let opening = p.range();
    p.bump();
    // Not even a blank may stand for an argument.
    while !(p.at(RightParen) && p.is_glued()) {
        expression(p, 1, calls);
        if p.at(Comma) && calls > 1 {
            let message = "GrADS cannot read a comma inside a nested call; give the inner call a variable of its own";
            p.report(SyntaxError {
                rule: Some("nested-call-comma"),
                ..SyntaxError::new(p.range(), message)
            });
        }
        if !p.eat(Comma) {
            break;
        }
    }
    close(p, opening);
}

fn close(p: &mut Parser<'_>, opening: TextRange) {
    if p.at_any(RECORD_END) {
        p.report(SyntaxError::new(opening, "this `(` is not closed"));
    } else if !p.eat(RightParen) {
        unexpected(p);
    }
}

/// Says what is wrong with the current token, which fits nowhere.
#[cold]
fn unexpected(p: &mut Parser<'_>) {
    let found = p.text();
    let range = p.range();
    let previous = p.before().chars().next_back().unwrap_or(' ');
    let repair =
        |title, text: &str, certain| Some(Repair { title, range, text: text.into(), certain });
    let (message, repair) = match found {
        // In Rexx, which GrADS is modelled on, this joins texts.
        "|" if previous == '|' && !is_in_condition(p.before()) => {
            ("GrADS has no `||`; write `|` for or, and `%` to join texts".into(), None)
        }
        "=" | "&" | "|" if found.starts_with(previous) => (
            format!("GrADS has no `{found}{found}`; write `{found}`"),
            repair("Remove the second sign", "", is_in_condition(p.before())),
        ),
        "<" | ">" if previous == '=' => {
            (format!("GrADS has no `={found}`; write `{found}=`"), None)
        }
        ">" if previous == '<' => ("GrADS has no `<>`; write `!=`".into(), None),
        "." if p.rest()[1..].starts_with(|it: char| it.is_ascii_digit())
            && !previous.is_ascii_alphanumeric() =>
        {
            (
                "a number must start with a digit".into(),
                repair("Add a 0", "0.", awaits_value(p.before())),
            )
        }
        "+" => ("GrADS has no `+` as a sign".into(), None),
        "(" => ("expected an operator before `(`; to join texts, write `%`".into(), None),
        ")" => ("this `)` closes nothing".into(), None),
        "#" => ("a comment after a statement needs `;` right before it".into(), None),
        "‘" | "’" | "“" | "”" | "´" | "`" => ("GrADS needs straight quotes".into(), None),
        _ => (format!("`{found}` cannot stand here; if this is a command, put it in quotes"), None),
    };
    p.report(SyntaxError { repair, ..SyntaxError::new(range, message) });
}

fn last_record(before: &str) -> &str {
    before.rsplit(['\n', '\r', ';']).next().unwrap_or_default().trim()
}

fn is_in_condition(before: &str) -> bool {
    let word = last_record(before).split([' ', '\t', '(']).next().unwrap_or_default();
    word.eq_ignore_ascii_case("if") || word.eq_ignore_ascii_case("while")
}

/// After another value, a 0 would be joined to it: `'1'0.5` is 10.5.
fn awaits_value(before: &str) -> bool {
    let record = last_record(before);
    record.ends_with(['=', '<', '>', '+', '-', '*', '/', '(', ',', '&', '|'])
        || ["say", "return"].iter().any(|it| it.eq_ignore_ascii_case(record))
}
