//! A place in a file, and what stands there.

use kruffy_syntax::commands::{Command, Operand};
use kruffy_syntax::tree::{Element, Node, Token};
use kruffy_syntax::{Dialect, SyntaxKind, TextRange, TextSize};

use super::{InnerNames, Support};
use crate::db::{self, Db};
use crate::dialects::language;
use crate::model::{Invocation, Model, Occurrence, RoutineId};
use crate::{Analysis, File};

pub(crate) struct Site<'a> {
    pub(crate) db: &'a dyn Db,
    pub(crate) file: File,
    pub(crate) dialect: Dialect,
    pub(crate) text: &'a str,
    pub(crate) root: Node<'a>,
    pub(crate) model: &'a Model,
    pub(crate) offset: TextSize,
    pub(crate) support: &'static Support,
}

impl<'a> Site<'a> {
    pub(crate) fn new(analysis: &'a Analysis, file: File, offset: TextSize) -> Self {
        let db = &analysis.db;
        let dialect = analysis.dialect(file);
        let text = db::text(db, file);
        let root = db::parse(db, file).root();
        let model = db::model(db, file);
        let offset = TextSize::new(text.floor_char_boundary(offset.into()) as u32);
        Self { db, file, dialect, text, root, model, offset, support: language(dialect).editor }
    }

    pub(crate) fn line_before(&self) -> &'a str {
        self.text[..self.offset.into()].rsplit(['\n', '\r']).next().unwrap_or_default()
    }

    /// The last `length` bytes before the place.
    pub(crate) fn back(&self, length: usize) -> TextRange {
        TextRange::new(self.offset - TextSize::new(length as u32), self.offset)
    }

    /// The part of a name that has been typed.
    pub(crate) fn word(&self) -> TextRange {
        let before = self.line_before();
        self.back(before.len() - before.trim_end_matches(|it| self.is_in_name(it)).len())
    }

    /// The name that the place is in.
    pub(crate) fn whole_word(&self) -> TextRange {
        let rest = self.text[self.offset.into()..].trim_start_matches(|it| self.is_in_name(it));
        self.word().cover_offset(TextSize::of(self.text) - TextSize::of(rest))
    }

    fn is_in_name(&self, character: char) -> bool {
        character.is_alphanumeric()
            || character == '_'
            || self.support.name_signs.contains(character)
    }

    /// The token that was typed last.
    pub(crate) fn token_before(&self) -> Option<Token<'a>> {
        self.root.path_to(self.offset.checked_sub(1.into())?).last()?.token()
    }

    /// The token under the cursor or, where that is blank, the one that ends there.
    pub(crate) fn token(&self) -> Option<Token<'a>> {
        let under = self.root.path_to(self.offset).last().and_then(Element::token);
        under
            .filter(|it| !matches!(it.kind(), SyntaxKind::Whitespace | SyntaxKind::Newline))
            .or_else(|| self.token_before())
    }

    /// The innermost node of a kind around a token.
    pub(crate) fn around(&self, token: Token<'a>, kind: SyntaxKind) -> Option<Node<'a>> {
        self.root
            .path_to(token.range().start())
            .filter_map(Element::node)
            .filter(|node| node.kind() == kind)
            .last()
    }

    pub(crate) fn is_in_string(&self) -> bool {
        let Some(token) = self.token_before() else { return false };
        if token.kind() == SyntaxKind::String {
            // A doubled quote inside a string does not close it.
            let is_closed = token.text().matches(&token.text()[..1]).count().is_multiple_of(2);
            return self.offset < token.range().end() || !is_closed;
        }
        let parts = self.around(token, SyntaxKind::Operand).into_iter().flat_map(Node::tokens);
        parts.filter(|it| it.kind() == SyntaxKind::Quote && it.range().end() <= self.offset).count()
            == 1
    }

    pub(crate) fn occurrence(&self) -> Option<&'a Occurrence> {
        let here = self
            .model
            .occurrences
            .iter()
            .filter(|it| it.range.contains_inclusive(self.offset) && !it.range.is_empty());
        here.max_by_key(|it| it.range.start())
    }

    /// The name here that only the dialect knows, with the queries on it.
    pub(crate) fn inner_name(&self) -> Option<(TextRange, &'static InnerNames)> {
        let names = self.support.inner_names?;
        Some(((names.name_at)(self)?, names))
    }

    pub(crate) fn routine(&self) -> Option<RoutineId> {
        let index =
            self.model.routines.iter().rposition(|routine| routine.range.start() <= self.offset)?;
        Some(RoutineId(index as u32))
    }

    /// The innermost command or call whose operands are being written, and which one is.
    pub(crate) fn invocation(&self) -> Option<(&'a Invocation, usize)> {
        let is_open =
            |it: &&Invocation| match self.text.get(it.range.end().into()..self.offset.into()) {
                Some(after) => {
                    after.bytes().all(|byte| b" \t,/".contains(&byte)) && !self.is_closed(it)
                }
                None => true,
            };
        let started = self.model.invocations.iter().filter(|it| it.name.end() < self.offset);
        let invocation = started.filter(is_open).max_by_key(|it| it.name.start())?;
        let separator =
            invocation.command().map_or(self.support.separator, |it| self.support.separator_of(it));
        let needs_comma = separator != " ";
        let is_past = |end: TextSize| {
            let between = self.text.get(end.into()..self.offset.into()).unwrap_or_default();
            if needs_comma { between.contains([',', '/', '+']) } else { !between.is_empty() }
        };
        Some((
            invocation,
            self.model
                .arguments(invocation)
                .iter()
                .take_while(|it| is_past(it.range.end()))
                .count(),
        ))
    }

    /// Whether it is a call that has its closing bracket.
    fn is_closed(&self, invocation: &Invocation) -> bool {
        let name = self.root.path_to(invocation.name.start()).last().and_then(Element::token);
        let arguments =
            name.and_then(|it| self.around(it, SyntaxKind::Call)?.node(SyntaxKind::Arguments));
        arguments.is_some_and(|it| it.token(SyntaxKind::RightParen).is_some())
    }

    /// The bytes of a literal, as a hover.
    pub(crate) fn bytes_of(&self, literal: &str) -> String {
        super::markdown::bytes(&self.file.source(self.db).encoding.literal(literal))
    }

    /// The part of the operand at this place that has been typed.
    pub(crate) fn operand_before(&self) -> &'a str {
        let argument =
            self.invocation().and_then(|(it, index)| self.model.arguments(it).get(index));
        let typed =
            argument.and_then(|it| self.text.get(it.range.start().into()..self.offset.into()));
        typed.unwrap_or(&self.text[self.word()])
    }

    /// The table's command and operand at this place.
    pub(crate) fn operand(&self) -> Option<(&'static Command, &'static Operand)> {
        let (invocation, index) = self.invocation()?;
        Some((invocation.command()?, invocation.command()?.operand(index)?))
    }
}
