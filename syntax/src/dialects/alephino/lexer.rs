//! Alephino is free-form, with `//` opening a comment.

use super::table::is_reserved;
use crate::SyntaxKind;
use crate::lexer::Lexer;

pub(super) fn script(lexer: &mut Lexer<'_>) {
    while let Some(byte) = lexer.peek() {
        let (kind, length) = match (byte, lexer.peek_at(1)) {
            (b' ' | b'\t', _) => (SyntaxKind::Whitespace, lexer.span(1, crate::lexer::is_blank)),
            (b'\r' | b'\n', _) => {
                lexer.newline();
                continue;
            }
            (b':', _) => {
                // A tag such as `00a` is neither a name nor a number.
                lexer.emit(SyntaxKind::Colon, 1);
                (SyntaxKind::Text, lexer.span(0, is_in_word))
            }
            (b'$', _) => {
                lexer.emit(SyntaxKind::Dollar, 1);
                (SyntaxKind::Text, lexer.span(0, is_in_word))
            }
            (b'/', Some(b'/')) => (SyntaxKind::Comment, lexer.line_length()),
            (b'"', _) => {
                let inside = lexer.span(1, |it| !matches!(it, b'"' | b'\r' | b'\n'));
                (SyntaxKind::String, inside + usize::from(lexer.peek_at(inside) == Some(b'"')))
            }
            (b'&', _) => (SyntaxKind::Variable, lexer.span(1, is_in_word)),
            (b'0'..=b'9', _) | (b'-', Some(b'0'..=b'9')) => {
                (SyntaxKind::Number, lexer.span(1, |it| it.is_ascii_digit()))
            }
            (b'<' | b'>' | b'!' | b'=', Some(b'=')) | (b'<', Some(b'>')) => {
                (SyntaxKind::Operator, 2)
            }
            (b'<' | b'>' | b'#' | b'+', _) => (SyntaxKind::Operator, 1),
            _ if is_in_word(byte) => {
                let length = lexer.span(1, is_in_word);
                (
                    if is_reserved(&lexer.rest()[..length]) {
                        SyntaxKind::Keyword
                    } else {
                        SyntaxKind::Name
                    },
                    length,
                )
            }
            _ => (crate::lexer::punctuation(byte), 1),
        };
        lexer.emit(kind, length);
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
