//! A WAIS line is a comment, a label, or a command. Where an argument ends depends on its command,
//! so the lexer reads the table as it goes.

use super::table::TABLE;
use super::values::{TEST_OPERATORS, variable_type};
use crate::SyntaxKind;
use crate::commands::{Command, OperandKind};
use crate::lexer::{Lexer, is_blank};

pub(super) fn script(lexer: &mut Lexer<'_>) {
    let mut end = 0;
    let is_embedded = is_source_file(lexer.rest());
    if is_embedded {
        let Some(script) = embedded_script(lexer.rest()) else { return };
        end = lexer.rest().len() - script.end;
        lexer.emit(SyntaxKind::Ignored, script.start);
    }
    while lexer.rest().len() > end {
        let length = lexer.line_length().min(lexer.rest().len() - end);
        let text = lexer.rest()[..length].trim_end_matches([' ', '\t']);
        let trailing = length - text.len();
        Line { stop: lexer.rest().len() - text.len(), is_embedded, lexer }.statement();
        lexer.emit(SyntaxKind::Whitespace, trailing);
        lexer.newline();
    }
}

pub(super) fn is_source_file(text: &str) -> bool {
    let opening = text.trim_start().strip_prefix('(').unwrap_or_default().trim_start();
    opening.get(..7).is_some_and(|word| word.eq_ignore_ascii_case(":source"))
}

/// The inside of the string that follows `:script`.
fn embedded_script(text: &str) -> Option<std::ops::Range<usize>> {
    let bytes = text.as_bytes();
    let mut outside = 0;
    loop {
        let start = outside + memchr::memchr(b'"', &bytes[outside..])? + 1;
        let mut end = start;
        while let Some(&byte) = bytes.get(end).filter(|&&byte| byte != b'"') {
            end = (end + if byte == b'\\' { 2 } else { 1 }).min(bytes.len());
        }
        if text[outside..start - 1].trim_end().to_ascii_lowercase().ends_with(":script") {
            return Some(start..end);
        }
        outside = (end + 1).min(bytes.len());
    }
}

struct Line<'a, 'b> {
    lexer: &'b mut Lexer<'a>,
    /// How much of the file is left where the line's last word ends.
    stop: usize,
    is_embedded: bool,
}

impl<'a> Line<'a, '_> {
    fn rest(&self) -> &'a str {
        let rest = self.lexer.rest();
        &rest[..rest.len().saturating_sub(self.stop)]
    }

    fn blanks(&mut self) {
        self.lexer.emit(
            SyntaxKind::Whitespace,
            self.rest().bytes().take_while(|&it| is_blank(it)).count(),
        );
    }

    fn statement(&mut self) {
        self.blanks();
        let rest = self.rest();
        if rest.starts_with('(') {
            let kind = if rest.ends_with(')') { SyntaxKind::Comment } else { SyntaxKind::Unknown };
            self.lexer.emit(kind, rest.len());
        } else if rest.starts_with(':') {
            self.lexer.emit(SyntaxKind::Colon, 1);
            self.blanks();
            self.lexer.emit(SyntaxKind::Name, self.rest().len());
        } else {
            // A nested command is always the last argument, so this needs no recursion.
            while self.command() {}
        }
    }

    /// Says whether a nested command follows.
    fn command(&mut self) -> bool {
        let (length, command) = keyword(self.rest());
        self.lexer.emit(SyntaxKind::Keyword, length);
        self.blanks();
        let Some(command) = command else {
            self.lexer.emit(SyntaxKind::Text, self.rest().len());
            return false;
        };
        match command.name {
            "COMMENT" => self.lexer.emit(SyntaxKind::Comment, self.rest().len()),
            "TEST" => self.test(),
            _ => return self.arguments(command),
        }
        false
    }

    fn arguments(&mut self, command: &Command) -> bool {
        for index in 0.. {
            let rest = self.rest();
            let next = command.operand(index + 1).map(|it| it.kind);
            let kind = command.operand(index).map(|it| it.kind);
            let (length, separator) = match kind {
                _ if rest.is_empty() => break,
                Some(OperandKind::Command) => return true,
                Some(_) if next == Some(OperandKind::Command) => {
                    (alert_slash(rest), SyntaxKind::Slash)
                }
                Some(
                    OperandKind::Text
                    | OperandKind::Pattern
                    | OperandKind::Label
                    | OperandKind::Path,
                ) if next.is_none() => (None, SyntaxKind::Comma),
                _ => (rest.find(','), SyntaxKind::Comma),
            };
            self.argument(rest[..length.unwrap_or(rest.len())].trim_end_matches([' ', '\t']), kind);
            self.blanks();
            self.lexer.emit(separator, usize::from(length.is_some()));
            self.blanks();
        }
        false
    }

    fn test(&mut self) {
        let is_sign =
            |it: char| TEST_OPERATORS.iter().any(|operator| operator.contains(it)) || it == '!';
        while let Some(first) = self.rest().chars().next() {
            let rest = self.rest();
            if first == ',' {
                self.lexer.emit(SyntaxKind::Comma, 1);
            } else if is_sign(first) {
                self.lexer
                    .emit(SyntaxKind::Operator, rest.find(|it| !is_sign(it)).unwrap_or(rest.len()));
            } else {
                let end = rest.find(|it| is_sign(it) || matches!(it, ',' | ' ' | '\t'));
                self.argument(&rest[..end.unwrap_or(rest.len())], None);
            }
            self.blanks();
        }
    }

    fn argument(&mut self, text: &str, kind: Option<OperandKind>) {
        match kind {
            Some(OperandKind::Label) => self.lexer.emit(SyntaxKind::Name, text.len()),
            _ if variable_type(text).is_some() => self.lexer.emit(SyntaxKind::Variable, text.len()),
            Some(OperandKind::Number { .. }) | None if super::number(text.as_bytes()).is_some() => {
                self.lexer.emit(SyntaxKind::Number, text.len());
            }
            _ => self.text(text.as_bytes()),
        }
    }

    fn text(&mut self, mut rest: &[u8]) {
        let is_embedded = self.is_embedded;
        let is_escape = |at: &[u8]| match at {
            [b'^', b'\\', b'"', ..] => !is_embedded,
            [b'^', b'@'..=b'_' | b'a'..=b'z', ..] => true,
            [b'\\', b'"' | b'\\', ..] => is_embedded,
            _ => false,
        };
        while !rest.is_empty() {
            let plain = (0..rest.len()).take_while(|&at| !is_escape(&rest[at..])).count();
            let (kind, length) =
                if plain == 0 { (SyntaxKind::Escape, 2) } else { (SyntaxKind::Text, plain) };
            self.lexer.emit(kind, length);
            rest = &rest[length..];
        }
    }
}

/// The length of the one or two words that name the command at the start of `text`.
fn keyword(text: &str) -> (usize, Option<&'static Command>) {
    let word_end = |from: usize| text[from..].find([' ', '\t']).map_or(text.len(), |it| from + it);
    let first = word_end(0);
    let opens_pair = |name: &str| {
        name.as_bytes().get(first) == Some(&b' ')
            && name[..first].eq_ignore_ascii_case(&text[..first])
    };
    let is_pair = TABLE.commands.iter().any(|command| opens_pair(command.name));
    let length = if is_pair {
        word_end(text.len() - text[first..].trim_start_matches([' ', '\t']).len())
    } else {
        first
    };
    (length, super::ast::command_named(&text[..length]))
}

/// The first `/` that a command follows, or else the last.
fn alert_slash(text: &str) -> Option<usize> {
    let starts_command = |&at: &usize| {
        let after = text[at + 1..].trim_start();
        keyword(&after[..after.floor_char_boundary(64)]).1.is_some()
    };
    memchr::memchr_iter(b'/', text.as_bytes()).find(starts_command).or_else(|| text.rfind('/'))
}
