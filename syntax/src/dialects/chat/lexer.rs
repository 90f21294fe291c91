//! A script is words, which count in twos whatever lines they stand on.

use super::Keyword;
use super::table::TABLE;
use super::values::{Unit, units};
use super::words::{between_dashes, extent};
use crate::SyntaxKind;
use crate::lexer::Lexer;

#[derive(Clone, Copy)]
enum Position {
    First,
    Reply,
    Operand,
}

pub(super) fn script(lexer: &mut Lexer<'_>) {
    let mut position = Position::First;
    while lexer.peek().is_some() {
        if lexer.peek() == Some(b'#') {
            lexer.emit(SyntaxKind::Comment, lexer.line_length());
        }
        lexer.blanks();
        while !lexer.at_line_end() {
            position = word(lexer, position);
            lexer.blanks();
        }
        lexer.newline();
    }
}

/// Gives the position of the next word.
fn word(lexer: &mut Lexer<'_>, position: Position) -> Position {
    let extent = extent(lexer.rest().as_bytes());
    lexer.emit(SyntaxKind::Quote, extent.is_quoted.into());
    let content = &lexer.rest()[..extent.length];
    let next = match position {
        Position::First if Keyword::from_name(content).is_some() => {
            lexer.emit(SyntaxKind::Keyword, content.len());
            Position::Operand
        }
        Position::First => {
            attempts(lexer, content);
            Position::Reply
        }
        Position::Reply => {
            reply(lexer, content);
            Position::First
        }
        Position::Operand => {
            text(lexer, content);
            Position::First
        }
    };
    lexer.emit(SyntaxKind::Quote, extent.is_closed.into());
    next
}

fn attempts(lexer: &mut Lexer<'_>, content: &str) {
    for (index, part) in between_dashes(content.as_bytes()).into_iter().enumerate() {
        lexer.emit(SyntaxKind::Operator, usize::from(index > 0));
        if index % 2 == 0 {
            text(lexer, &content[part]);
        } else {
            reply(lexer, &content[part]);
        }
    }
}

fn reply(lexer: &mut Lexer<'_>, content: &str) {
    if TABLE.keywords.iter().any(|special| special.name == content) {
        lexer.emit(SyntaxKind::Keyword, content.len());
    } else {
        text(lexer, content);
    }
}

fn text(lexer: &mut Lexer<'_>, content: &str) {
    let mut emitted = 0;
    let mut start = 0;
    for (unit, spelling) in units(content.as_bytes()) {
        let end = start + spelling.len();
        let kind = match unit {
            Unit::Plain(_) | Unit::Variable([]) => None,
            Unit::Variable(_) => Some(SyntaxKind::Variable),
            Unit::Control(_) | Unit::Octal(_) | Unit::Escape(_) => Some(SyntaxKind::Escape),
        };
        if let Some(kind) = kind {
            // An escape takes one byte after its sign, but a token holds whole characters.
            let end = content.ceil_char_boundary(end);
            lexer.emit(SyntaxKind::Text, start - emitted);
            lexer.emit(kind, end - start);
            emitted = end;
        }
        start = end;
    }
    lexer.emit(SyntaxKind::Text, content.len() - emitted);
}
