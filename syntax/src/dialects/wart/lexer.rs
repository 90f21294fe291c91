//! WART is free-form: words, strings and loop brackets, with `!` opening a comment.

use super::table::TABLE;
use crate::SyntaxKind;
use crate::lexer::Lexer;

pub(super) fn script(lexer: &mut Lexer<'_>) {
    while let Some(byte) = lexer.peek() {
        match byte {
            b' ' | b'\t' => lexer.blanks(),
            b'\r' | b'\n' => lexer.newline(),
            b'!' => lexer.emit(SyntaxKind::Comment, lexer.line_length()),
            b';' => lexer.emit(SyntaxKind::Semicolon, 1),
            b'[' => lexer.emit(SyntaxKind::LeftBracket, 1),
            b']' => lexer.emit(SyntaxKind::RightBracket, 1),
            b'|' => lexer.emit(SyntaxKind::Bar, 1),
            b'*' => lexer.emit(SyntaxKind::Variable, 1),
            b'"' => string(lexer),
            b'$' => lexer.emit(SyntaxKind::Variable, lexer.span(1, is_in_word)),
            b'0'..=b'9' => number(lexer),
            b'-' | b'+' if lexer.peek_at(1).is_some_and(|it| it.is_ascii_digit()) => number(lexer),
            _ if is_in_word(byte) => {
                let length = lexer.span(1, is_in_word);
                let is_keyword = TABLE.command(&lexer.rest()[..length]).is_some();
                lexer.emit(if is_keyword { SyntaxKind::Keyword } else { SyntaxKind::Name }, length);
            }
            _ => lexer.emit(SyntaxKind::Unknown, 1),
        }
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn number(lexer: &mut Lexer<'_>) {
    lexer.emit(
        SyntaxKind::Number,
        lexer.span(1, |byte| is_in_word(byte) || matches!(byte, b',' | b'.')),
    );
}

/// A backslash that starts no escape stands for itself.
fn string(lexer: &mut Lexer<'_>) {
    lexer.emit(SyntaxKind::Quote, 1);
    while !lexer.at_line_end() {
        match lexer.rest().as_bytes() {
            [b'"', ..] => return lexer.emit(SyntaxKind::Quote, 1),
            [b'\\', b'n' | b'r' | b'l' | b'\\' | b'Q' | b'q', ..] => {
                lexer.emit(SyntaxKind::Escape, 2)
            }
            [b'\\', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                lexer.emit(SyntaxKind::Escape, 3);
            }
            _ => lexer.emit(
                SyntaxKind::Text,
                lexer.span(1, |it| !matches!(it, b'"' | b'\\' | b'\r' | b'\n')),
            ),
        }
    }
}
