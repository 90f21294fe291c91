//! Fills a [`Model`] in one pass over a tree.
//!
//! The builder keeps the *open ends*: the steps from which control falls into the next one. A
//! plain statement needs no more than [`Builder::step`]. For a branch, a dialect takes the ends,
//! and later hands them back or connects them.

use std::borrow::Cow;
use std::path::Path;

use kruffy_syntax::commands::{Command, ValueType};
use kruffy_syntax::tree::Node;
use kruffy_syntax::{Function, Parse, TextRange};
use rustc_hash::FxHashMap;

use super::name::Name;
use super::{
    Argument, Groups, Invocation, Link, Model, Occurrence, Role, Routine, RoutineId, Step, StepId,
    Symbol, SymbolId, SymbolKind,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee {
    Builtin(&'static Command),
    Function(SymbolId),
    UnknownCommand,
}

pub(crate) struct Builder<'a> {
    pub(crate) parse: &'a Parse,
    pub(crate) text: &'a str,
    pub(crate) path: &'a Path,
    model: Model,
    names_match_case: bool,
    by_name: FxHashMap<Name<'a>, SymbolId>,
    ends: Vec<StepId>,
    edges: Vec<(StepId, StepId)>,
    leavers: Vec<StepId>,
    jumps: Vec<(StepId, SymbolId)>,
    labels: FxHashMap<SymbolId, StepId>,
}

impl<'a> Builder<'a> {
    pub(super) fn new(parse: &'a Parse, text: &'a str, path: &'a Path) -> Self {
        // Growing these by steps would copy them many times over.
        let statements = text.len() / 32;
        let model = Model {
            steps: Vec::with_capacity(statements),
            occurrences: Vec::with_capacity(statements),
            ..Model::default()
        };
        Self {
            parse,
            text,
            path,
            model,
            names_match_case: crate::dialects::language(parse.dialect()).names_match_case,
            by_name: FxHashMap::with_capacity_and_hasher(
                (statements / 4).min(256),
                Default::default(),
            ),
            ends: Vec::new(),
            edges: Vec::with_capacity(statements),
            leavers: Vec::new(),
            jumps: Vec::new(),
            labels: FxHashMap::default(),
        }
    }

    /// Builds one routine. Every step and occurrence belongs inside such a call. `name` is
    /// recorded as the definition of a function.
    pub(crate) fn routine(
        &mut self,
        name: Option<(&'a str, TextRange)>,
        range: TextRange,
        body: impl FnOnce(&mut Self),
    ) {
        let symbol = name.map(|(name, _)| self.global(SymbolKind::Function, name));
        let entry = StepId(self.model.steps.len() as u32);
        let parameters = Vec::new();
        self.model.routines.push(Routine {
            symbol,
            range,
            parameters,
            entry,
            exit: entry,
            has_computed_jump: false,
            new_symbols: self.model.symbols.len() as u32..0,
        });
        self.marker(TextRange::empty(range.start()));
        if let (Some(symbol), Some((_, range))) = (symbol, name) {
            self.occurrence(symbol, range, Role::Define);
        }
        body(self);
        self.current_routine().new_symbols.end = self.model.symbols.len() as u32;
        self.ends.append(&mut self.leavers);
        self.current_routine().exit = self.marker(TextRange::empty(range.end()));
        self.ends.clear();
        let jumps = self
            .jumps
            .drain(..)
            .filter_map(|(from, label)| Some((from, *self.labels.get(&label)?)));
        self.edges.extend(jumps);
        self.labels.clear();
    }

    /// Builds the statements before the first function, unless only functions follow, and then
    /// each function. `body` is given the function, if any, and its block.
    pub(crate) fn routines(
        &mut self,
        root: Node<'a>,
        mut body: impl FnMut(&mut Self, Option<Function<'a>>, Node<'a>),
    ) {
        let first = root.nodes().find(|node| Function::cast(*node).is_some());
        if first.is_none() || root.nodes().next().and_then(Function::cast).is_none() {
            let range = TextRange::up_to(first.map_or(root.range().end(), |it| it.range().start()));
            self.routine(None, range, |builder| body(builder, None, root));
        }
        for function in root.nodes().filter_map(Function::cast) {
            let name = function.name().map(|name| (name.text(), name.range()));
            let Some(block) = function.body() else { continue };
            self.routine(name, function.range(), |builder| body(builder, Some(function), block));
        }
    }

    /// The current step always leaves the routine, or ends the script.
    pub(crate) fn leave(&mut self) {
        self.may_leave();
        self.ends.clear();
    }

    /// Makes the open ends lead back to `target`.
    pub(crate) fn loop_back(&mut self, target: StepId) {
        self.edges.extend(self.ends.drain(..).map(|end| (end, target)));
    }

    pub(crate) fn current_routine(&mut self) -> &mut Routine {
        let id = self.routine_id();
        &mut self.model.routines[id.index()]
    }

    fn routine_id(&self) -> RoutineId {
        RoutineId(self.model.routines.len() as u32 - 1)
    }

    /// Adds a statement that the open ends lead to. It becomes the only open end.
    pub(crate) fn step(&mut self, range: TextRange) -> StepId {
        self.add_step(range, false, self.parse.error_in(range).is_some())
    }

    /// Like [`Self::step`], for a place that does nothing itself.
    pub(crate) fn marker(&mut self, range: TextRange) -> StepId {
        self.add_step(range, true, false)
    }

    fn add_step(&mut self, range: TextRange, is_marker: bool, is_damaged: bool) -> StepId {
        let id = StepId(self.model.steps.len() as u32);
        let routine = self.routine_id();
        let first_occurrence = self.model.occurrences.len() as u32;
        self.model.steps.push(Step { range, routine, is_marker, is_damaged, first_occurrence });
        self.ends.iter().for_each(|&end| self.edges.push((end, id)));
        self.ends.clear();
        self.ends.push(id);
        id
    }

    pub(crate) fn current_step(&self) -> StepId {
        StepId(self.model.steps.len() as u32 - 1)
    }

    /// Control does not fall into the next step, unless the ends are handed back.
    pub(crate) fn take_ends(&mut self) -> Vec<StepId> {
        std::mem::take(&mut self.ends)
    }

    pub(crate) fn add_ends(&mut self, ends: impl IntoIterator<Item = StepId>) {
        self.ends.extend(ends);
    }

    pub(crate) fn edge(&mut self, from: StepId, to: StepId) {
        self.edges.push((from, to));
    }

    /// The current step may leave the routine, or end the script.
    pub(crate) fn may_leave(&mut self) {
        self.leavers.push(self.current_step());
    }

    /// Defines a label at a new marker.
    pub(crate) fn label(
        &mut self,
        name: impl Into<Cow<'a, str>>,
        name_range: TextRange,
        range: TextRange,
    ) -> StepId {
        let symbol = self.global(SymbolKind::Label, name);
        let step = self.marker(range);
        self.labels.entry(symbol).or_insert(step);
        self.occurrence(symbol, name_range, Role::Define);
        step
    }

    /// Control may go from a step to a label, which may come later.
    pub(crate) fn edge_to_label(&mut self, from: StepId, label: SymbolId) {
        self.jumps.push((from, label));
    }

    pub(crate) fn global(&mut self, kind: SymbolKind, name: impl Into<Cow<'a, str>>) -> SymbolId {
        self.intern(kind, None, name.into())
    }

    /// A variable of the current routine.
    pub(crate) fn local(&mut self, name: &'a str) -> SymbolId {
        self.intern(SymbolKind::Variable, Some(self.routine_id()), name.into())
    }

    #[inline]
    fn intern(
        &mut self,
        kind: SymbolKind,
        scope: Option<RoutineId>,
        text: Cow<'a, str>,
    ) -> SymbolId {
        let name = Name { text, kind, scope, matches_case: self.names_match_case };
        self.by_name.get(&name).copied().unwrap_or_else(|| self.add_symbol(name))
    }

    fn add_symbol(&mut self, name: Name<'a>) -> SymbolId {
        let id = SymbolId(self.model.symbols.len() as u32);
        self.model.symbols.push(Symbol {
            name: name.text.as_ref().into(),
            kind: name.kind,
            scope: name.scope,
            value_type: ValueType::Any,
            is_predefined: false,
            is_shared: false,
            gets_constant: false,
            definition: None,
        });
        self.by_name.insert(name, id);
        id
    }

    pub(crate) fn symbol(&mut self, id: SymbolId) -> &mut Symbol {
        &mut self.model.symbols[id.index()]
    }

    /// Records a use in the current step.
    pub(crate) fn occurrence(&mut self, symbol: SymbolId, range: TextRange, role: Role) {
        let is_definition = match self.model.definition(symbol) {
            Some(known) => role == Role::Define && known.role != Role::Define,
            None => role == Role::Define || role.sets(),
        };
        if is_definition {
            self.symbol(symbol).definition = Some(self.model.occurrences.len() as u32);
        }
        self.model.occurrences.push(Occurrence {
            symbol,
            range,
            role,
            step: self.current_step(),
            constant: None,
            changes_in_place: false,
        });
    }

    /// Says that the read just recorded also changes its variable.
    pub(crate) fn changes_in_place(&mut self) {
        if let Some(read) = self.model.occurrences.last_mut() {
            read.changes_in_place = true;
        }
    }

    /// Says that the occurrence just recorded gives its variable this literal value.
    pub(crate) fn constant(&mut self, value: &str) {
        if let Some(write) = self.model.occurrences.last_mut() {
            write.constant = Some(self.model.constants.len() as u32);
            self.model.constants.push(value.into());
            self.model.symbols[write.symbol.index()].gets_constant = true;
        }
    }

    /// Records a command or call in the current step, for the general checks of its operands.
    pub(crate) fn invocation(
        &mut self,
        callee: Callee,
        name: TextRange,
        range: TextRange,
        arguments: impl IntoIterator<Item = Argument>,
    ) {
        let step = self.current_step();
        let first = self.model.arguments.len() as u32;
        self.model.steps[step.index()].is_damaged |= callee == Callee::UnknownCommand;
        self.model.arguments.extend(arguments);
        let arguments = first..self.model.arguments.len() as u32;
        self.model.invocations.push(Invocation { callee, name, range, step, arguments });
    }

    pub(crate) fn link(&mut self, link: Link) {
        self.model.links.push(link);
    }

    /// What is built so far, for a dialect to complete once it has seen the whole script.
    pub(crate) fn model(&mut self) -> &mut Model {
        &mut self.model
    }

    pub(super) fn finish(self) -> Model {
        let mut model = self.model;
        model.successors =
            Groups::new(model.steps.len(), self.edges.iter().map(|&(from, to)| (from.index(), to)));
        let uses = model
            .occurrences
            .iter()
            .zip(0..)
            .map(|(occurrence, index)| (occurrence.symbol.index(), index));
        model.occurrences_by_symbol = Groups::new(model.symbols.len(), uses);
        model
    }
}
