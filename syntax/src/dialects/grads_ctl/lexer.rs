//! A line is a comment, or words with blanks between them.

use super::MAX_RECORD_LENGTH;
use super::numbers::is_numeral;
use crate::SyntaxKind;
use crate::lexer::{Lexer, is_blank};

pub(super) fn descriptor(lexer: &mut Lexer<'_>) {
    while lexer.peek().is_some() {
        match lexer.peek_at(lexer.span(0, is_blank)) {
            Some(first) if can_start_record(first) => record(lexer),
            _ => {
                lexer.blanks();
                lexer.emit(SyntaxKind::Comment, lexer.line_length());
            }
        }
        lexer.newline();
    }
}

/// Any other sign opens a comment, and not only the `*` of the manual.
fn can_start_record(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"@+-./".contains(&byte)
}

fn record(lexer: &mut Lexer<'_>) {
    let is_too_long = lexer.line_length() > MAX_RECORD_LENGTH;
    blanks(lexer, is_too_long);
    if lexer.peek() == Some(b'@') {
        lexer.emit(SyntaxKind::Name, word_length(lexer));
    } else if let Some(arrow) = lexer.rest()[..word_length(lexer)].find("=>") {
        lexer.emit(SyntaxKind::Name, arrow);
        lexer.emit(SyntaxKind::Operator, 2);
    }
    while !lexer.at_line_end() {
        let kind = if is_numeral(lexer.rest()) { SyntaxKind::Number } else { SyntaxKind::Name };
        lexer.emit(kind, word_length(lexer));
        blanks(lexer, is_too_long);
    }
}

fn word_length(lexer: &Lexer<'_>) -> usize {
    lexer.span(0, |byte| !is_blank(byte) && !matches!(byte, b'\r' | b'\n'))
}

/// To GrADS a tab is not always a space, and each blank decides where a long line is cut. Such
/// blanks are `Ignored`, which keeps the formatter from them.
fn blanks(lexer: &mut Lexer<'_>, is_too_long: bool) {
    let length = lexer.span(0, is_blank);
    let must_stay = is_too_long || lexer.rest()[..length].contains('\t');
    lexer.emit(if must_stay { SyntaxKind::Ignored } else { SyntaxKind::Whitespace }, length);
}
