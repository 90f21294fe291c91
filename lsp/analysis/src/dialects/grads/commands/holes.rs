//! What the script decides of the computed parts of a command.

use kruffy_syntax::SyntaxKind;
use kruffy_syntax::grads::ast::{self, Expression, Statement};
use kruffy_syntax::grads::program::{self, Filling};
use kruffy_syntax::tree::{Element, Node};

use super::step_at;
use crate::constants::Constants;
use crate::model::{Model, Occurrence, Role, StepId, SymbolId};

/// So many of a variable's writes are looked at for each hole.
const PEEKED_WRITES: usize = 4;

pub(crate) struct Holes<'a> {
    model: &'a Model,
    root: Node<'a>,
    text: &'a str,
    /// By symbol: what holds of a variable wherever it is read. It is filled on demand.
    anywhere: Vec<Option<Filling<'a>>>,
    /// Made when it is first needed.
    constants: Option<Constants<'a>>,
}

impl<'a> Holes<'a> {
    pub(super) fn new(model: &'a Model, root: Node<'a>, text: &'a str) -> Self {
        Self { model, root, text, anywhere: Vec::new(), constants: None }
    }

    pub(super) fn filling(&mut self, part: Expression<'a>) -> Filling<'a> {
        match self.read_of(part) {
            Some(read) => self.value(read.step, read.symbol),
            None if is_number(part) => Filling::Number,
            None => Filling::Unknown,
        }
    }

    /// What a variable holds when a step begins.
    pub(crate) fn value(&mut self, step: StepId, variable: SymbolId) -> Filling<'a> {
        let model = self.model;
        self.anywhere.resize(model.symbols.len(), None);
        let anywhere =
            self.anywhere[variable.index()].unwrap_or_else(|| self.of_all_writes(variable));
        self.anywhere[variable.index()] = Some(anywhere);
        let may_be_constant = model[variable].gets_constant && !model[variable].is_shared;
        if matches!(anywhere, Filling::Constant(_)) || !may_be_constant {
            return anywhere;
        }
        // A counter or a running position is seldom a constant, and the search is slow to say so.
        let is_computed = |write: &Occurrence| model.constant(write).is_none();
        if anywhere == Filling::Number && self.writes(variable).take(PEEKED_WRITES).any(is_computed)
        {
            return anywhere;
        }
        let constants = self.constants.get_or_insert_with(|| Constants::new(model));
        constants.value_before(step, variable).map_or(anywhere, Filling::Constant)
    }

    /// Whether a variable of the command is somewhere given half a pair of brackets.
    pub(crate) fn may_hold_lone_bracket(&self, command: Expression<'a>) -> bool {
        let reads = self.model.occurrences_in(step_at(self.model, command.range()));
        let mut writes = reads.iter().flat_map(|read| self.writes(read.symbol));
        writes.any(|write| {
            let statement = &self.text[self.model[write.step].range];
            statement.matches('(').count() != statement.matches(')').count()
        })
    }

    fn read_of(&self, part: Expression<'a>) -> Option<&'a Occurrence> {
        let Expression::Variable(name) = part.without_parentheses() else { return None };
        let reads = self.model.occurrences_in(step_at(self.model, name.range()));
        // Reads come in source order.
        reads
            .get(reads.partition_point(|it| it.range.start() < name.range().start()))
            .filter(|it| it.range == name.range())
    }

    fn writes(&self, variable: SymbolId) -> impl Iterator<Item = &'a Occurrence> + Clone + use<'a> {
        self.model.occurrences_of(variable).filter(|it| !it.role.uses())
    }

    fn of_all_writes(&self, variable: SymbolId) -> Filling<'a> {
        let symbol = &self.model[variable];
        let has_libraries = || self.model.links.last().is_some_and(|it| it.function.is_some());
        let mut writes = self.writes(variable);
        let Some(first) = writes.clone().next().filter(|it| it.role == Role::Write) else {
            return Filling::Unknown;
        };
        if symbol.is_shared || (symbol.scope.is_none() && has_libraries()) {
            return Filling::Unknown;
        }
        let is_same = |value: &&str| {
            writes
                .clone()
                .all(|it| it.role == Role::Write && self.model.constant(it) == Some(value))
        };
        match self.model.constant(first).filter(is_same) {
            Some(value) => Filling::Constant(value),
            None if writes.all(|write| self.gives_number(write)) => Filling::Number,
            None => Filling::Unknown,
        }
    }

    fn gives_number(&self, write: &Occurrence) -> bool {
        if write.role != Role::Write {
            return false;
        }
        if let Some(constant) = self.model.constant(write) {
            return program::number(constant).is_some();
        }
        // Most other values can be told from their text, without a search of the tree.
        let range = self.model[write.step].range;
        if !self.text[range].bytes().any(|byte| matches!(byte, b'+' | b'-' | b'*' | b'/' | b'_')) {
            return false;
        }
        let mut around = self.root.path_to(range.start()).filter_map(Element::node);
        let assignment = around.find(|node| node.kind() == SyntaxKind::Assignment);
        matches!(
            assignment.map(ast::statement),
            Some(Statement::Assignment { value: Some(value), .. }) if is_number(value)
        )
    }
}

fn is_number(value: Expression<'_>) -> bool {
    match value.without_parentheses() {
        Expression::Number(_) | Expression::Unary(_) => true,
        Expression::Chain(chain) => !ast::is_join(chain),
        Expression::Call(call) => call
            .name()
            .is_some_and(|name| name.text().starts_with("math_") && name.text() != "math_format"),
        _ => false,
    }
}
