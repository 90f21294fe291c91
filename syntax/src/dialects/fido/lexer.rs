//! A Fido line is a label, or an instruction with operands, and then perhaps a comment.

use super::Register;
use crate::SyntaxKind;
use crate::lexer::{Lexer, is_blank};

pub(super) fn script(lexer: &mut Lexer<'_>) {
    // Unlike in the other dialects, a Ctrl-Z in the middle of a line ends the file too.
    while !matches!(lexer.peek(), None | Some(CTRL_Z)) {
        lexer.blanks();
        if lexer.peek() == Some(b':') {
            label(lexer);
        } else {
            instruction(lexer);
        }
        lexer.emit(SyntaxKind::Comment, lexer.span(0, is_in_line));
        lexer.newline();
    }
}

const CTRL_Z: u8 = 0x1A;

fn is_in_line(byte: u8) -> bool {
    !matches!(byte, b'\r' | b'\n' | CTRL_Z)
}

fn is_in_word(byte: u8) -> bool {
    is_in_line(byte) && !is_blank(byte) && !matches!(byte, b';' | b'"')
}

fn label(lexer: &mut Lexer<'_>) {
    lexer.emit(SyntaxKind::Colon, 1);
    lexer.blanks();
    lexer.emit(SyntaxKind::Name, lexer.span(0, is_in_word));
    lexer.blanks();
}

fn instruction(lexer: &mut Lexer<'_>) {
    // `&A=5` and `&A = 5` are mistakes, but it is plain where their keyword ends.
    let equals = lexer.span(2, is_blank);
    let sets_register = lexer.peek() == Some(b'&')
        && lexer.peek_at(1).is_some_and(|name| name.is_ascii_alphanumeric())
        && lexer.peek_at(equals) == Some(b'=');
    let length = if sets_register { equals + 1 } else { lexer.span(0, is_in_word) };
    lexer.emit(SyntaxKind::Keyword, length);
    loop {
        lexer.blanks();
        match lexer.peek() {
            Some(b'"') => quoted(lexer),
            Some(byte) if is_in_word(byte) => parts(lexer, is_in_word),
            _ => return,
        }
    }
}

fn quoted(lexer: &mut Lexer<'_>) {
    lexer.emit(SyntaxKind::Quote, 1);
    parts(lexer, |byte| is_in_line(byte) && byte != b'"');
    if lexer.peek() == Some(b'"') {
        lexer.emit(SyntaxKind::Quote, 1);
    }
}

fn parts(lexer: &mut Lexer<'_>, belongs: fn(u8) -> bool) {
    while lexer.peek().is_some_and(belongs) {
        let (kind, length) = macro_at(lexer, 0).unwrap_or_else(|| {
            let is_text = |&at: &usize| {
                lexer.peek_at(at).is_some_and(belongs) && macro_at(lexer, at).is_none()
            };
            (SyntaxKind::Text, 1 + (1..).take_while(is_text).count())
        });
        lexer.emit(kind, length);
    }
}

/// The register or escape that starts `at` bytes ahead, with its length.
fn macro_at(lexer: &Lexer<'_>, at: usize) -> Option<(SyntaxKind, usize)> {
    let second = lexer.peek_at(at + 1).filter(|&byte| is_in_line(byte))?;
    match (lexer.peek_at(at)?, second) {
        (b'&', name) => Register::from_letter(name).map(|_| (SyntaxKind::Variable, 2)),
        (b'\\', b'0'..=b'9') => {
            let is_digit =
                |ahead: &usize| lexer.peek_at(at + ahead).is_some_and(|it| it.is_ascii_digit());
            Some((SyntaxKind::Escape, 1 + (1..=3).take_while(is_digit).count()))
        }
        (b'\\', _) => Some((SyntaxKind::Escape, 2)),
        // In `^\"` the backslash belongs to the quote.
        (b'^', b'\\') if lexer.peek_at(at + 2) == Some(b'"') => None,
        (b'^', b'@'..=b'_' | b'a'..=b'z') => Some((SyntaxKind::Escape, 2)),
        _ => None,
    }
}
