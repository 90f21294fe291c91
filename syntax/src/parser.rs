//! What the dialects' parsers share: recursive descent straight into rowan, with recovery.

use rowan::{TextRange, TextSize};

use crate::builder::{Checkpoint, TreeBuilder};
use crate::kind::KindSet;
use crate::lexer::Lexeme;
use crate::unclosed_string::{self, Sequels};
use crate::{Dialect, Parse, SyntaxError, SyntaxKind};

/// How deep a tree may get. Rowan drops a tree recursively, and so do its readers walk it.
pub const MAX_DEPTH: usize = 500;

/// With these, no text under the size limit takes more than seconds or a few gigabytes.
const MAX_NODES: usize = 3_000_000;
const MAX_ERRORS: usize = 100_000;

pub(crate) struct Parser<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme>,
    trivia: KindSet,
    /// The first lexeme that is not yet in the tree.
    written: usize,
    /// The first lexeme from `written` on that is not trivia.
    current: usize,
    current_kind: SyntaxKind,
    current_range: TextRange,
    /// The end of the last token that is not trivia.
    previous_end: TextSize,
    builder: TreeBuilder<'a>,
    depth: usize,
    nodes: usize,
    errors: Vec<SyntaxError>,
    statement_start: TextSize,
    statement_has_error: bool,
    gave_up: bool,
}

impl<'a> Parser<'a> {
    pub(crate) fn run(dialect: Dialect, text: &'a str, lexemes: Vec<Lexeme>) -> Parse {
        use SyntaxKind::{Comment, Ignored, Newline, Whitespace};
        let grammar = dialect.grammar();
        let mut parser = Self {
            text,
            lexemes,
            trivia: match grammar.free_form {
                true => KindSet::of(&[Whitespace, Comment, Ignored, Newline]),
                false => KindSet::of(&[Whitespace, Comment, Ignored]),
            },
            written: 0,
            current: 0,
            current_kind: SyntaxKind::End,
            current_range: TextRange::default(),
            previous_end: TextSize::new(0),
            builder: TreeBuilder::new(text),
            depth: 0,
            nodes: 0,
            errors: Vec::new(),
            statement_start: TextSize::new(0),
            statement_has_error: false,
            gave_up: false,
        };
        parser.move_to(0, TextSize::new(0));
        (grammar.parse)(&mut parser);
        parser.write_until(parser.lexemes.len());
        parser.errors.sort_by_key(|error| error.range.start());
        Parse { dialect, green: parser.builder.finish(SyntaxKind::Script), errors: parser.errors }
    }

    #[inline]
    pub(crate) fn current(&self) -> SyntaxKind {
        self.current_kind
    }

    #[inline]
    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    #[inline]
    pub(crate) fn at_any(&self, kinds: KindSet) -> bool {
        kinds.contains(self.current())
    }

    #[inline]
    pub(crate) fn text(&self) -> &'a str {
        &self.text[self.range()]
    }

    #[inline]
    pub(crate) fn range(&self) -> TextRange {
        self.current_range
    }

    /// Like [`Self::text`], and quicker.
    #[inline]
    pub(crate) fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[std::ops::Range::from(self.range())]
    }

    /// What follows the current token.
    #[inline]
    pub(crate) fn bytes_after(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.range().end().into()..]
    }

    /// The text from the current token on.
    #[inline]
    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.range().start().into()..]
    }

    /// The text before the current token.
    pub(crate) fn before(&self) -> &'a str {
        &self.text[..self.range().start().into()]
    }

    pub(crate) fn previous_end(&self) -> TextSize {
        self.previous_end
    }

    pub(crate) fn previous_kind(&self) -> SyntaxKind {
        let kinds = (0..self.current).rev().map(|index| self.kind_of(index));
        kinds.into_iter().find(|&kind| !self.trivia.contains(kind)).unwrap_or(SyntaxKind::End)
    }

    pub(crate) fn at_keyword(&self, word: &str) -> bool {
        self.at(SyntaxKind::Keyword) && self.text().eq_ignore_ascii_case(word)
    }

    /// Whether the current token is the first of its line.
    pub(crate) fn starts_line(&self) -> bool {
        self.indent_at(self.range().start()).is_some()
    }

    /// Whether the current token starts a line that is indented further than the statement's first.
    pub(crate) fn is_continuation(&self) -> bool {
        self.indent_at(self.range().start()) > self.indent_at(self.statement_start).or(Some(0))
    }

    /// How many blanks stand before `offset`, if nothing else does on its line.
    fn indent_at(&self, offset: TextSize) -> Option<usize> {
        let before = &self.text[..usize::from(offset)];
        let trimmed = before.trim_end_matches([' ', '\t']);
        (trimmed.is_empty() || trimmed.ends_with(['\r', '\n']))
            .then_some(before.len() - trimmed.len())
    }

    /// Whether the current token touches the one before it.
    pub(crate) fn is_glued(&self) -> bool {
        self.range().start() == self.previous_end
    }

    /// The kinds and texts of the tokens from the current one on, without trivia.
    pub(crate) fn ahead(&self) -> impl Iterator<Item = (SyntaxKind, &'a str)> {
        (self.current..self.lexemes.len())
            .filter(|&index| !self.trivia.contains(self.kind_of(index)))
            .map(|index| (self.kind_of(index), &self.text[self.range_of(index)]))
    }

    #[inline]
    pub(crate) fn bump(&mut self) {
        self.bump_as(self.current());
    }

    /// Takes the current token under another kind, such as a name that turns out to be a keyword.
    pub(crate) fn bump_as(&mut self, kind: SyntaxKind) {
        if self.current < self.lexemes.len() {
            self.write_trivia();
            self.builder.token(kind, self.current_range.into());
            self.lexemes[self.current].kind = kind;
            self.previous_end = self.current_range.end();
            self.written = self.current + 1;
            self.move_to(self.written, self.previous_end);
        }
    }

    #[inline]
    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Wraps what `contents` takes in a node. A node neither starts nor ends with trivia.
    #[inline]
    pub(crate) fn node<T>(&mut self, kind: SyntaxKind, contents: impl FnOnce(&mut Self) -> T) -> T {
        let start = self.checkpoint();
        self.node_from(start, kind, contents)
    }

    /// Marks a place where [`Self::node_from`] may later open a node.
    #[inline]
    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        self.write_trivia();
        self.builder.checkpoint()
    }

    /// Like [`Self::node`], but the node also holds all that was taken since `start`. Use a
    /// checkpoint a bounded number of times: each use deepens the tree unseen by the depth limit.
    #[inline]
    pub(crate) fn node_from<T>(
        &mut self,
        start: Checkpoint,
        kind: SyntaxKind,
        contents: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.depth += 1;
        self.nodes += 1;
        if self.depth > MAX_DEPTH || self.nodes > MAX_NODES || self.errors.len() >= MAX_ERRORS {
            self.give_up();
        }
        let result = contents(self);
        self.depth -= 1;
        self.builder.wrap(kind, start);
        result
    }

    /// Allows one more error. One mistake tends to confuse the rest of its statement, so only the
    /// first error of each statement is kept.
    #[inline]
    pub(crate) fn begin_statement(&mut self) {
        self.statement_start = self.range().start();
        self.statement_has_error = false;
    }

    pub(crate) fn statement_has_error(&self) -> bool {
        self.statement_has_error
    }

    /// Reports that `what` is missing after the last token taken.
    pub(crate) fn expected(&mut self, what: &str) {
        self.report(SyntaxError::new(
            TextRange::empty(self.previous_end),
            format!("expected {what}"),
        ));
    }

    pub(crate) fn bump_with_error(&mut self, message: &str) {
        self.report(SyntaxError::new(self.range(), message));
        self.bump();
    }

    /// Reports that the string which starts `opening`, and was just taken, lacks its quote.
    pub(crate) fn unclosed_string(&mut self, opening: TextRange, sequels: &Sequels) {
        let string = TextRange::new(opening.start(), self.previous_end);
        let repair = unclosed_string::repair(self.text, string, sequels);
        let quote = TextRange::at(opening.start(), TextSize::new(1));
        self.report(SyntaxError { repair, ..SyntaxError::new(quote, "this string is not closed") });
    }

    /// Takes `:` and a name.
    pub(crate) fn label(&mut self) {
        let colon = self.range();
        self.bump();
        if !self.eat(SyntaxKind::Name) {
            self.report(SyntaxError::new(colon, "expected the label's name after `:`"));
        }
    }

    pub(crate) fn report(&mut self, error: SyntaxError) {
        if !self.gave_up && (error.breaks_structure || !self.statement_has_error) {
            self.statement_has_error = true;
            self.errors.push(error);
        }
    }

    /// Puts all tokens up to one of `stop` into an `Error` node.
    pub(crate) fn skip_until(&mut self, stop: KindSet) {
        let stops = |parser: &Self| parser.at_any(stop) || parser.at(SyntaxKind::End);
        if !stops(self) {
            self.node(SyntaxKind::Error, |parser| {
                while !stops(parser) {
                    parser.bump();
                }
            });
        }
    }

    /// Takes the rest of the text unread, so that every open construct meets the end and returns.
    #[cold]
    fn give_up(&mut self) {
        let cause = if self.depth > MAX_DEPTH {
            format!("nested more than {MAX_DEPTH} levels deep")
        } else if self.nodes > MAX_NODES {
            format!("more than {MAX_NODES} statements and parts of them")
        } else {
            format!("{MAX_ERRORS} syntax errors")
        };
        let message = format!("{cause}; the rest of the file is not read");
        self.report(SyntaxError::structure(self.range(), message));
        self.gave_up = true;
        let start = self.range_of(self.written).start();
        self.lexemes.truncate(self.written);
        if start < TextSize::of(self.text) {
            self.lexemes.push(Lexeme { kind: SyntaxKind::Ignored, end: TextSize::of(self.text) });
        }
        self.move_to(self.written, start);
    }

    #[inline]
    fn write_trivia(&mut self) {
        if self.written < self.current {
            self.write_until(self.current);
        }
    }

    fn write_until(&mut self, end: usize) {
        let mut start = self.range_of(self.written).start();
        for lexeme in &self.lexemes[self.written..end] {
            self.builder.token(lexeme.kind, start.into()..lexeme.end.into());
            start = lexeme.end;
        }
        self.written = end;
    }

    /// Goes to the first lexeme that is not trivia, from the one at `index` and `start` on.
    #[inline]
    fn move_to(&mut self, mut index: usize, mut start: TextSize) {
        let Lexeme { kind, end } = loop {
            match self.lexemes.get(index) {
                Some(lexeme) if self.trivia.contains(lexeme.kind) => start = lexeme.end,
                Some(&lexeme) => break lexeme,
                None => break Lexeme { kind: SyntaxKind::End, end: start },
            }
            index += 1;
        };
        self.current = index;
        self.current_kind = kind;
        self.current_range = TextRange::new(start, end);
    }

    #[inline]
    fn kind_of(&self, index: usize) -> SyntaxKind {
        self.lexemes.get(index).map_or(SyntaxKind::End, |lexeme| lexeme.kind)
    }

    #[inline]
    fn range_of(&self, index: usize) -> TextRange {
        let end_of =
            |index: usize| self.lexemes.get(index).map_or(TextSize::of(self.text), |it| it.end);
        TextRange::new(index.checked_sub(1).map_or(TextSize::new(0), end_of), end_of(index))
    }
}
