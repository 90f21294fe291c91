//! What the dialects' lexers share: a cursor that cuts text into lexemes and loses none of it.

use rowan::TextSize;

use crate::SyntaxKind;

/// DOS ends a text file here.
const CTRL_Z: u8 = 0x1A;

#[derive(Clone, Copy)]
pub(crate) struct Lexeme {
    pub(crate) kind: SyntaxKind,
    pub(crate) end: TextSize,
}

pub(crate) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    lexemes: Vec<Lexeme>,
}

impl<'a> Lexer<'a> {
    /// Cuts `text` with a dialect's `lex`. Whatever `lex` leaves over, and all from a Ctrl-Z that
    /// starts a line or ends the file, becomes one `Ignored` lexeme.
    pub(crate) fn run(text: &'a str, lex: fn(&mut Lexer<'_>)) -> Vec<Lexeme> {
        let lexemes = Vec::with_capacity(text.len() / 4);
        let mut lexer = Self { text: &text[..script_end(text.as_bytes())], at: 0, lexemes };
        lex(&mut lexer);
        lexer.text = text;
        lexer.emit(SyntaxKind::Ignored, text.len() - lexer.at);
        lexer.lexemes
    }

    /// The text that is not yet cut.
    #[inline]
    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline]
    pub(crate) fn peek(&self) -> Option<u8> {
        self.peek_at(0)
    }

    #[inline]
    pub(crate) fn peek_at(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.at + ahead).copied()
    }

    pub(crate) fn at_line_end(&self) -> bool {
        matches!(self.peek(), None | Some(b'\r' | b'\n'))
    }

    /// How far the bytes that `belongs` accepts reach, when the first `skip` are taken unseen.
    #[inline]
    pub(crate) fn span(&self, skip: usize, belongs: impl Fn(u8) -> bool) -> usize {
        let bytes = self.text.as_bytes();
        let mut end = self.at + skip;
        while bytes.get(end).is_some_and(|&byte| belongs(byte)) {
            end += 1;
        }
        end.min(bytes.len()) - self.at
    }

    /// The length of what is left of the line, without the line end.
    #[inline]
    pub(crate) fn line_length(&self) -> usize {
        let rest = &self.text.as_bytes()[self.at..];
        memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
    }

    /// Cuts off `length` bytes, rounded up to a whole character. Nothing is cut for 0.
    #[inline]
    pub(crate) fn emit(&mut self, kind: SyntaxKind, length: usize) {
        if length > 0 {
            self.at += length;
            if !self.text.is_char_boundary(self.at) {
                self.at = self.text.ceil_char_boundary(self.at);
            }
            self.lexemes.push(Lexeme { kind, end: TextSize::new(self.at as u32) });
        }
    }

    /// Cuts off any spaces and tabs.
    #[inline]
    pub(crate) fn blanks(&mut self) {
        self.emit(SyntaxKind::Whitespace, self.span(0, is_blank));
    }

    /// Cuts off a line end, if one is next.
    #[inline]
    pub(crate) fn newline(&mut self) {
        let length = match (self.peek(), self.peek_at(1)) {
            (Some(b'\r'), Some(b'\n')) => 2,
            (Some(b'\r' | b'\n'), _) => 1,
            _ => 0,
        };
        self.emit(SyntaxKind::Newline, length);
    }
}

#[inline]
pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// A letter, a digit or `_`.
#[inline]
pub(crate) fn is_in_name(byte: u8) -> bool {
    static TABLE: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0u8;
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

/// The kind of a sign that is a token by itself.
pub(crate) fn punctuation(byte: u8) -> SyntaxKind {
    match byte {
        b'=' => SyntaxKind::Equals,
        b'(' => SyntaxKind::LeftParen,
        b')' => SyntaxKind::RightParen,
        b'{' => SyntaxKind::LeftBrace,
        b'}' => SyntaxKind::RightBrace,
        b',' => SyntaxKind::Comma,
        b';' => SyntaxKind::Semicolon,
        b'.' => SyntaxKind::Dot,
        b'/' => SyntaxKind::Slash,
        _ => SyntaxKind::Unknown,
    }
}

fn script_end(bytes: &[u8]) -> usize {
    let padding =
        bytes.iter().rev().take_while(|&&byte| matches!(byte, CTRL_Z | 0 | b'\r' | b'\n'));
    let tail = bytes.len() - padding.count();
    memchr::memchr_iter(CTRL_Z, bytes)
        .find(|&at| at >= tail || at == 0 || matches!(bytes[at - 1], b'\r' | b'\n'))
        .unwrap_or(bytes.len())
}
