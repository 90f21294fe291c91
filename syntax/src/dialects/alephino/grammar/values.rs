//! ```text
//! condition = Chain(condition ('OR' | 'AND') condition …) | Chain(value operator value) | '(' condition ')'
//! value     = String | Number | Variable | Name | Set | Call | Field
//! Field     = ':' Text Indicators? Index? Subfield?
//! ```

use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::unclosed_string::Sequels;
use crate::{Repair, SyntaxError};

pub(super) fn condition(p: &mut Parser<'_>) {
    joined(p, "OR", |p| joined(p, "AND", comparison));
}

fn joined(p: &mut Parser<'_>, keyword: &str, part: fn(&mut Parser<'_>)) {
    let start = p.checkpoint();
    part(p);
    if p.at_keyword(keyword) {
        p.node_from(start, Chain, |p| {
            while p.at_keyword(keyword) {
                p.bump();
                part(p);
            }
        });
    }
}

fn comparison(p: &mut Parser<'_>) {
    if p.at(LeftParen) {
        return p.node(Parenthesized, |p| {
            p.bump();
            condition(p);
            if !p.eat(RightParen) {
                p.expected("`)`");
            }
        });
    }
    p.node(Chain, |p| {
        value(p);
        if comparison_operator(p) {
            value(p);
        }
    });
}

pub(super) fn comparison_operator(p: &mut Parser<'_>) -> bool {
    let is_there = p.at(Equals) || (p.at(Operator) && p.text() != "+");
    if !is_there {
        p.expected("one of `=`, `#`, `<`, `<=`, `>` and `>=`");
        return false;
    }
    if let found @ ("==" | "!=" | "<>") = p.text() {
        let right = if found == "==" { "=" } else { "#" };
        let repair = Repair {
            title: "Use Alephino's operator",
            range: p.range(),
            text: right.into(),
            certain: true,
        };
        p.report(
            SyntaxError::new(p.range(), format!("write `{right}` for `{found}`")).repaired(repair),
        );
    }
    p.bump_as(Operator);
    true
}

pub(super) fn value(p: &mut Parser<'_>) {
    let next = p.ahead().nth(1).map(|it| it.0);
    match p.current() {
        // The start of the next statement.
        Name if p.starts_line() && next == Some(Equals) && p.previous_kind() == Equals => {
            p.expected("a value")
        }
        Name if next == Some(LeftParen) || p.text().eq_ignore_ascii_case("NL") => {
            p.node(Call, |p| {
                p.bump();
                if p.at(LeftParen) {
                    arguments(p);
                }
            })
        }
        Name => p.bump(),
        Number if p.text().parse::<i64>().is_err() => p.bump_with_error("this number is too large"),
        Number => p.bump(),
        Variable if super::super::ast::parameter_number(p.text()).is_none() => {
            p.bump_with_error("a parameter is `&P` and a number from 1");
        }
        Variable => p.bump(),
        String => string(p),
        Colon => field(p),
        LeftBrace => p.node(Set, |p| list(p, RightBrace, "`,` or `}`")),
        _ => p.expected("a value"),
    }
}

const AFTER_STRING: Sequels =
    Sequels { comments: &[" //", "\t//"], code: &[" THEN", " + "], doubles_quotes: false };

fn string(p: &mut Parser<'_>) {
    let text = p.text();
    let range = p.range();
    p.bump();
    if text.len() < 2 || !text.ends_with('"') {
        p.unclosed_string(range, &AFTER_STRING);
    }
}

pub(super) fn arguments(p: &mut Parser<'_>) {
    p.node(Arguments, |p| list(p, RightParen, "`,` or `)`"));
}

fn list(p: &mut Parser<'_>, closing: SyntaxKind, wanted: &str) {
    p.bump();
    if p.eat(closing) {
        return;
    }
    value(p);
    while p.eat(Comma) {
        value(p);
    }
    if !p.eat(closing) {
        p.expected(wanted);
    }
}

// :650/" 0".2$x.1
// :650$
pub(super) fn field(p: &mut Parser<'_>) {
    p.node(Field, |p| {
        p.bump();
        if !p.eat(Text) {
            p.expected("a field's tag after `:`");
        }
        if p.at(Slash) {
            p.node(Indicators, |p| {
                p.bump();
                if p.at(String) { string(p) } else { p.expected("the indicators, in quotes") }
            });
        }
        index(p);
        if p.at(Dollar) {
            p.node(Subfield, |p| {
                p.bump();
                if p.at(Text) && p.text().len() > 1 {
                    p.bump_with_error("a subfield's code is one character");
                } else if !p.eat(Text) {
                    p.expected("a subfield's code after `$`");
                }
                index(p);
            });
        }
    });
}

fn index(p: &mut Parser<'_>) {
    if p.at(Dot) {
        p.node(Index, |p| {
            p.bump();
            if matches!(p.current(), Number | Name | Variable) && p.is_glued() {
                p.bump();
            } else {
                p.expected("a number or an `INT` variable after `.`");
            }
        });
    }
}
