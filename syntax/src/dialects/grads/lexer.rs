//! A GrADS record ends at a line end or a `;`. Only its very first character can open a comment.

use crate::SyntaxKind;
use crate::lexer::{Lexer, is_in_name, punctuation};

pub(super) fn script(lexer: &mut Lexer<'_>) {
    while let Some(first) = lexer.peek() {
        lexer.blanks();
        if matches!(lexer.peek(), Some(b'*' | b'#')) {
            let is_first = matches!(first, b'*' | b'#');
            lexer.emit(
                if is_first { SyntaxKind::Comment } else { SyntaxKind::Unknown },
                lexer.line_length(),
            );
        }
        record(lexer);
    }
}

fn record(lexer: &mut Lexer<'_>) {
    while let Some(byte) = lexer.peek() {
        match byte {
            b' ' | b'\t' => lexer.blanks(),
            b'\r' | b'\n' => return lexer.newline(),
            b';' => return lexer.emit(SyntaxKind::Semicolon, 1),
            b'\'' | b'"' => {
                lexer.emit(SyntaxKind::String, string_length(lexer.rest().as_bytes(), byte))
            }
            b'0'..=b'9' => lexer.emit(SyntaxKind::Number, number_length(lexer)),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => name(lexer),
            b'<' | b'>' | b'!' => {
                lexer.emit(SyntaxKind::Operator, 1 + usize::from(lexer.peek_at(1) == Some(b'=')))
            }
            b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|' => lexer.emit(SyntaxKind::Operator, 1),
            b'=' | b'(' | b')' | b',' => lexer.emit(punctuation(byte), 1),
            _ => lexer.emit(SyntaxKind::Unknown, 1),
        }
    }
}

/// A doubled quote stands for one. A string that is not closed takes the rest of its line.
fn string_length(text: &[u8], quote: u8) -> usize {
    let mut at = 1;
    loop {
        let Some(found) = memchr::memchr3(quote, b'\n', b'\r', &text[at..]) else {
            return text.len();
        };
        at += found;
        match (text[at] == quote, text.get(at + 1) == Some(&quote)) {
            (false, _) => return at,
            (true, false) => return at + 1,
            (true, true) => at += 2,
        }
    }
}

fn number_length(lexer: &Lexer<'_>) -> usize {
    let digits_from = |start| lexer.span(start, |byte| byte.is_ascii_digit());
    let mut end = digits_from(0);
    if lexer.peek_at(end) == Some(b'.') {
        end = digits_from(end + 1);
    }
    if matches!(lexer.peek_at(end), Some(b'e' | b'E')) {
        let first = end + 1 + usize::from(matches!(lexer.peek_at(end + 1), Some(b'+' | b'-')));
        if lexer.peek_at(first).is_some_and(|byte| byte.is_ascii_digit()) {
            end = digits_from(first);
        }
    }
    end
}

fn name(lexer: &mut Lexer<'_>) {
    lexer.emit(SyntaxKind::Name, lexer.span(1, is_in_name));
    while lexer.peek() == Some(b'.') {
        lexer.emit(SyntaxKind::Dot, 1);
        let is_literal = lexer.peek().is_some_and(|byte| byte.is_ascii_digit());
        lexer.emit(
            if is_literal { SyntaxKind::Text } else { SyntaxKind::Name },
            lexer.span(0, is_in_name),
        );
    }
}
