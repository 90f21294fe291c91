//! Grid expressions: operands, operators and brackets.

use super::values::real_length;
use super::{Parsed, Parser, Stop, span};
use crate::TextRange;
use crate::grads::program::template::{ANY, NUMBER, is_hole, shown};
use crate::grads::program::versions::SINCE_2_1;
use crate::grads::program::{FaultKind, PartKind};

/// What lies deeper in brackets is not judged.
const MAX_DEPTH: usize = 64;

/// What may come next. After a hole that can be anything, so can the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Expecting {
    Operand,
    Operator,
    Either,
}

impl Parser<'_> {
    /// The rest of the command. The parts of a vector have `;` between them.
    // u;v;mag(u,v)
    // u,v
    pub(super) fn expressions(&mut self, allows_vector: bool) {
        if self.components(allows_vector).is_err() {
            self.loose_until(self.text.len(), PartKind::PossibleField);
        }
    }

    fn components(&mut self, allows_vector: bool) -> Parsed {
        loop {
            self.expression()?;
            match self.peek() {
                None => return Ok(()),
                Some(b';') if allows_vector => {
                    let separator = self.take(1);
                    self.leaf(PartKind::Operator, separator);
                }
                // A hole may have opened a call.
                Some(b',') if self.text.as_bytes()[..self.at].contains(&ANY) => return Err(Stop),
                Some(_) => return self.misplaced_separator(),
            }
        }
    }

    fn misplaced_separator(&mut self) -> Parsed {
        let message = match self.peek() {
            Some(b';') => "`;` can stand only between the components of a `display`",
            _ => "this `,` is not between the arguments of a function",
        };
        let separator = self.take(1);
        self.stop(separator, message.into())
    }

    /// Reads up to a `,`, a `;`, the bracket that closes it, or the end.
    pub(super) fn expression(&mut self) -> Parsed {
        self.skip_filler();
        self.node(PartKind::Expression, self.here(), |parser| {
            let mut expecting = Expecting::Operand;
            loop {
                parser.skip_filler();
                expecting = match parser.peek() {
                    Some(b')') if parser.depth == 0 && expecting != Expecting::Operand => {
                        let bracket = parser.take(1);
                        let message = "this bracket closes nothing".into();
                        parser.fault(FaultKind::SurplusBracket, bracket, message);
                        Expecting::Operator
                    }
                    None | Some(b',' | b';' | b')') => return parser.end_of_expression(expecting),
                    Some(b'+' | b'-' | b'*' | b'/' | b'<' | b'>' | b'=' | b'!' | b'&' | b'|') => {
                        parser.operator(expecting)?;
                        Expecting::Operand
                    }
                    Some(_) => parser.operand(expecting)?,
                };
            }
        })
    }

    /// GrADS drops blanks and double quotes from an expression.
    pub(super) fn skip_filler(&mut self) {
        self.take_while(is_filler);
    }

    fn end_of_expression(&mut self, expecting: Expecting) -> Parsed {
        if expecting != Expecting::Operand {
            return Ok(());
        }
        let before = self.text[..self.at].trim_end_matches([' ', '\t', '"']);
        let is_in_word = |it: char| it.is_ascii_alphabetic();
        let last_length = (before.len() - before.trim_end_matches(is_in_word).len()).max(1);
        let last = span(before.floor_char_boundary(before.len() - last_length), before.len());
        self.stop(last, format!("an expression is missing after `{}`", shown(self.slice(last))))
    }

    // a * -b
    // a ** 2
    fn operator(&mut self, expecting: Expecting) -> Parsed {
        let is_double = matches!(
            self.rest().as_bytes(),
            [b'<' | b'>' | b'=' | b'!', b'=', ..] | [b'&', b'&', ..] | [b'|', b'|', ..]
        );
        let operator = self.take(if is_double { 2 } else { 1 });
        let text = self.slice(operator);
        if expecting == Expecting::Operand && text != "-" {
            let is_power = self.text[..self.at].ends_with("**");
            let message = match is_power {
                true => "there is no operator `**`; use `pow(x,y)`".into(),
                false => format!("an operand is missing before `{text}`"),
            };
            return self.stop(operator, message);
        }
        self.leaf(PartKind::Operator, operator);
        if expecting == Expecting::Operator && !matches!(text, "+" | "-" | "*" | "/") {
            self.require(operator, SINCE_2_1);
        }
        Ok(())
    }

    fn operand(&mut self, expecting: Expecting) -> Result<Expecting, Stop> {
        let start = self.at;
        let term = self.take_while(is_in_term);
        let text = self.slice(term);
        if text.as_bytes().contains(&ANY) {
            let may_be_operator = text.as_bytes()[0] == ANY;
            if expecting == Expecting::Operator && !may_be_operator {
                self.missing_operator(term)?;
            }
            self.computed(term)?;
            let is_open_ended = self.text[..self.at].trim_end().ends_with(|it| it != ')');
            return Ok(if is_open_ended { Expecting::Either } else { Expecting::Operator });
        }
        self.at = start;
        match self.peek() {
            // The number may be negative.
            Some(NUMBER) => self.number(term)?,
            Some(b'(' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z')
                if expecting == Expecting::Operator =>
            {
                let next = if term.is_empty() { span(start, start + 1) } else { term };
                self.missing_operator(next)?;
            }
            Some(b'(') => self.group()?,
            Some(b'0'..=b'9') => self.number(term)?,
            Some(b'a'..=b'z' | b'A'..=b'Z') => self.named(term)?,
            // It may be the file number of a computed name.
            Some(b'.') if expecting == Expecting::Either => {
                self.at = term.end().into();
                self.computed(term)?;
            }
            _ => self.stray_character(term)?,
        }
        Ok(Expecting::Operator)
    }

    fn missing_operator(&mut self, next: TextRange) -> Parsed {
        self.stop(next, format!("an operator is missing before `{}`", shown(self.slice(next))))
    }

    // .5
    // a ^ 2
    fn stray_character(&mut self, term: TextRange) -> Parsed {
        let text = self.slice(term);
        if text.starts_with('.') && real_length(text) > 0 {
            let message = "a number in an expression must start with a digit".into();
            self.fault(FaultKind::Expression, term, message).suggestion = Some(format!("0{text}"));
            return Err(Stop);
        }
        let character = self.take_character();
        let message = match self.slice(character) {
            "^" => "there is no operator `^`; use `pow(x,y)`".into(),
            other => format!("`{other}` cannot stand here in an expression"),
        };
        self.stop(character, message)
    }

    fn number(&mut self, term: TextRange) -> Parsed {
        let text = self.slice(term);
        if text.as_bytes().contains(&NUMBER) {
            self.at = term.end().into();
            self.leaf(PartKind::Hole, term);
            return Ok(());
        }
        let mut length = real_length(self.rest());
        // The exponent's digits may be a hole after a sign.
        if let [b'e' | b'E', b'+' | b'-', ANY, ..] = self.rest().as_bytes()[length..] {
            length += 3;
        }
        let number = self.take(length);
        self.leaf(PartKind::Number, number);
        Ok(())
    }

    // (a + b)
    // (a + b
    fn group(&mut self) -> Parsed {
        self.node(PartKind::Group, self.here(), |parser| {
            let end = parser.closing_bracket()?;
            parser.in_brackets(end, |parser| {
                parser.expression()?;
                if parser.at < end { parser.misplaced_separator() } else { Ok(()) }
            })
        })
    }

    /// Where the bracket that is next is closed.
    pub(super) fn closing_bracket(&mut self) -> Result<usize, Stop> {
        let mut depth = 0;
        for (offset, byte) in self.rest().bytes().enumerate() {
            match byte {
                b'(' => depth += 1,
                b')' if depth == 1 => return Ok(self.at + offset),
                b')' => depth -= 1,
                _ => {}
            }
        }
        let bracket = self.take(1);
        self.fault(FaultKind::UnclosedBracket, bracket, "this bracket is never closed".into());
        Err(Stop)
    }

    /// Takes the bracket that is next, what `inside` reads, and the bracket at `end`.
    pub(super) fn in_brackets(
        &mut self,
        end: usize,
        inside: impl FnOnce(&mut Self) -> Parsed,
    ) -> Parsed {
        if self.depth == MAX_DEPTH {
            return Err(Stop);
        }
        self.take(1);
        self.depth += 1;
        inside(self)?;
        self.depth -= 1;
        self.at = end + 1;
        Ok(())
    }

    /// Marks the numbers, operators and names of text that is not judged. `name` is the kind of a name.
    pub(super) fn loose_until(&mut self, end: usize, name: PartKind) {
        while self.at < end {
            let term = self.take_while(is_in_term);
            let text = self.slice(term);
            match text.as_bytes() {
                [] => {
                    let sign = self.take_character();
                    if matches!(self.slice(sign), "+" | "-" | "*" | "/" | "=") {
                        self.leaf(PartKind::Operator, sign);
                    }
                }
                bytes if bytes.iter().copied().any(is_hole) => self.leaf(PartKind::Hole, term),
                [b'0'..=b'9' | b'.', ..] => self.leaf(PartKind::Number, term),
                _ if self.is_limit(term.start().into())
                    && self.rest().trim_start().starts_with('=') => {}
                _ => self.leaf(name, self.without_file_number(term)),
            }
        }
    }

    pub(super) fn without_file_number(&self, term: TextRange) -> TextRange {
        let length = self.slice(term).bytes().take_while(|&byte| byte != b'.').count();
        span(term.start().into(), usize::from(term.start()) + length)
    }
}

pub(super) fn is_filler(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'"')
}

/// A term is a name with its file number, or a number up to any sign in it.
pub(super) fn is_in_term(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | ANY | NUMBER)
}
