//! The text of a command statement, with holes where the script's values go.

use crate::grads::ast::{self, Expression};
use crate::{TextRange, TextSize};

/// Stands in the text for a value that may be anything: several words, or none.
pub(super) const ANY: u8 = 1;
/// Stands in the text for one number.
pub(super) const NUMBER: u8 = 2;

/// What is known of a computed part of a command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filling<'a> {
    Constant(&'a str),
    Number,
    Unknown,
}

#[derive(Debug, Default)]
pub struct Template {
    text: String,
    pieces: Vec<Piece>,
}

#[derive(Debug)]
struct Piece {
    /// In the template's text.
    span: TextRange,
    /// In the script.
    source: TextRange,
    /// The script has this very text at `source`.
    is_literal: bool,
}

impl Template {
    /// Takes another command in place of this one, without allocating anew. `fill` is asked about
    /// each part that is not a literal.
    pub fn read<'a>(
        &mut self,
        command: Expression<'a>,
        mut fill: impl FnMut(Expression<'a>) -> Filling<'a>,
    ) {
        self.text.clear();
        self.pieces.clear();
        match command {
            Expression::Chain(chain) if ast::is_join(chain) => {
                ast::expressions(chain).for_each(|part| self.add(part, &mut fill));
            }
            _ => self.add(command, &mut fill),
        }
    }

    fn add<'a>(
        &mut self,
        part: Expression<'a>,
        fill: &mut impl FnMut(Expression<'a>) -> Filling<'a>,
    ) {
        let start = TextSize::of(&self.text);
        let mut source = part.range();
        match part {
            Expression::String(literal) => {
                let inside = ast::inside_quotes(literal.text());
                source = TextRange::at(source.start() + TextSize::new(1), TextSize::of(inside));
                self.text.push_str(inside);
            }
            Expression::Number(literal) => self.text.push_str(literal.text()),
            _ => match fill(part) {
                Filling::Constant(value) => self.text.push_str(value),
                Filling::Number => self.text.push(NUMBER.into()),
                Filling::Unknown => self.text.push(ANY.into()),
            },
        }
        let span = TextRange::new(start, TextSize::of(&self.text));
        let is_literal = matches!(part, Expression::String(_) | Expression::Number(_));
        self.pieces.push(Piece { span, source, is_literal });
    }

    /// A control character stands for each hole.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the script has a span of the text. A computed part is taken whole.
    pub fn source(&self, span: TextRange) -> TextRange {
        let first = self.pieces.partition_point(|it| it.span.end() <= span.start());
        let last = self.pieces.partition_point(|it| it.span.end() < span.end()).max(first);
        let (Some(first), Some(last)) = (self.pieces.get(first), self.pieces.get(last)) else {
            return self.pieces.last().map(|it| it.source).unwrap_or_default();
        };
        let place = |piece: &Piece, at: TextSize| {
            piece.is_literal.then(|| piece.source.start() + (at - piece.span.start()))
        };
        let start = place(first, span.start()).unwrap_or(first.source.start());
        let end = place(last, span.end()).unwrap_or(last.source.end());
        TextRange::new(start, end)
    }

    /// Like [`Self::source`], if all of the span is written out in one literal.
    pub fn literal_source(&self, span: TextRange) -> Option<TextRange> {
        let piece = self.piece_at(span.start())?;
        (piece.is_literal && piece.span.contains_range(span)).then(|| self.source(span))
    }

    /// The start of a span, as far as it comes from one part of the statement.
    pub fn first_piece(&self, span: TextRange) -> TextRange {
        self.piece_at(span.start()).and_then(|it| it.span.intersect(span)).unwrap_or(span)
    }

    fn piece_at(&self, at: TextSize) -> Option<&Piece> {
        self.pieces.get(self.pieces.partition_point(|it| it.span.end() <= at))
    }
}

pub(super) fn is_hole(byte: u8) -> bool {
    byte == ANY || byte == NUMBER
}

/// Whether some of a template's text is computed.
pub fn has_hole(text: &str) -> bool {
    text.bytes().any(is_hole)
}

/// Whether some values of its holes make a text empty, or start with a blank.
pub fn may_be_blank(text: &str) -> bool {
    text.bytes().next().is_none_or(|first| first == ANY || first == b' ')
}

/// Whether some values of its holes make `pattern` spell `name`, in any case. Only what comes
/// before the first hole and after the last is compared.
pub fn may_spell(pattern: &str, name: &str) -> bool {
    let pattern = pattern.as_bytes();
    let name = name.as_bytes();
    let Some(first) = pattern.iter().position(|&it| is_hole(it)) else {
        return pattern.eq_ignore_ascii_case(name);
    };
    let last = pattern.iter().rposition(|&it| is_hole(it)).unwrap_or(first);
    let end = &pattern[last + 1..];
    name.len() >= first + end.len()
        && name[..first].eq_ignore_ascii_case(&pattern[..first])
        && name[name.len() - end.len()..].eq_ignore_ascii_case(end)
}

/// A template's text for a message, with `…` for each hole.
pub(super) fn shown(text: &str) -> String {
    text.replace([ANY.into(), char::from(NUMBER)], "…")
}
