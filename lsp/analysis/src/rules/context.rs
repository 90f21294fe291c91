//! What a rule can see, and where it reports.

use std::cell::{Cell, RefCell};

use kruffy_syntax::{Dialect, Encoding, Parse, TextRange, nearest};
use rustc_hash::FxHashSet;

use super::Rule;
use crate::constants::Constants;
use crate::db::{self, Db, File};
use crate::flow::Flow;
use crate::model::{
    Argument, ArgumentValue, Invocation, Model, RoutineId, Step, StepId, Symbol, SymbolId,
};
use crate::{Diagnostic, Settings};

/// How many names one file may compare in search of suggestions.
const SUGGESTION_BUDGET: usize = 2_000_000;

pub(crate) struct Context<'a> {
    pub(crate) db: &'a dyn Db,
    pub(crate) file: File,
    pub(crate) dialect: Dialect,
    pub(crate) text: &'a str,
    pub(crate) encoding: Encoding,
    pub(crate) parse: &'a Parse,
    pub(crate) model: &'a Model,
    pub(crate) flow: &'a Flow,
    pub(crate) settings: &'a Settings,
    /// The words of damaged steps, in lower case.
    doubtful_words: FxHashSet<String>,
    names_compared: Cell<usize>,
    /// Made when it is first needed.
    constants: RefCell<Option<Constants<'a>>>,
    found: Vec<Diagnostic>,
}

impl<'a> Context<'a> {
    pub(super) fn new(db: &'a dyn Db, file: File, flow: &'a Flow) -> Self {
        let source = file.source(db);
        let model = db::model(db, file);
        let damaged = model.steps.iter().filter(|step| step.is_damaged);
        let words = damaged.flat_map(|step| words(&source.text[step.range]));
        Self {
            db,
            file,
            dialect: file.dialect(db),
            text: &source.text,
            encoding: source.encoding,
            parse: db::parse(db, file),
            model,
            flow,
            settings: file.settings(db),
            doubtful_words: words.map(str::to_ascii_lowercase).collect(),
            names_compared: Cell::new(0),
            constants: RefCell::default(),
            found: Vec::new(),
        }
    }

    /// One mistake gives one diagnostic, so a rule says nothing of a damaged step.
    pub(crate) fn report(
        &mut self,
        rule: &'static Rule,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        self.found.push_mut(Diagnostic::new(rule, range, message.into()))
    }

    /// The line end that the file uses, for a fix that adds a line.
    pub(crate) fn line_end(&self) -> &'static str {
        line_end(self.text)
    }

    /// The constant that a variable is sure to hold when `step` begins.
    pub(crate) fn constant(&self, step: StepId, variable: SymbolId) -> Option<&'a str> {
        if self.model[variable].is_shared || !self.model[variable].gets_constant {
            return None;
        }
        let mut constants = self.constants.borrow_mut();
        constants.get_or_insert_with(|| Constants::new(self.model)).value_before(step, variable)
    }

    /// The value of an argument that is a literal, or a variable that is sure to hold one.
    pub(crate) fn argument_constant(
        &self,
        step: StepId,
        argument: &'a Argument,
    ) -> Option<&'a str> {
        match &argument.value {
            ArgumentValue::Constant(value) => Some(value),
            ArgumentValue::Variable(variable) => self.constant(step, *variable),
            ArgumentValue::Computed(_) => None,
        }
    }

    /// "Did you mean" among the defined names of the same kind and scope. A file with thousands of
    /// unknown names gets suggestions for the first ones only.
    pub(crate) fn nearest_symbol(&self, unknown: &Symbol) -> Option<&'a str> {
        let model = self.model;
        let compared = self.names_compared.replace(self.names_compared.get() + model.symbols.len());
        let defined = model.neighbours(unknown).filter(|&(id, _)| model.definition(id).is_some());
        (compared < SUGGESTION_BUDGET)
            .then(|| nearest(&unknown.name, defined.map(|(_, it)| it.name.as_str())))?
    }

    /// "Did you mean" among a fixed set of names. Findings that are past the limit get none.
    pub(crate) fn nearest<'b>(
        &self,
        name: &str,
        names: impl IntoIterator<Item = &'b str>,
    ) -> Option<&'b str> {
        (self.found.len() < 2 * super::MAX_FINDINGS).then(|| nearest(name, names))?
    }

    /// Within the same budget as [`Self::nearest_symbol`].
    pub(crate) fn has_symbol(&self, fits: impl Fn(SymbolId, &Symbol) -> bool) -> bool {
        let compared =
            self.names_compared.replace(self.names_compared.get() + self.model.symbols.len());
        compared < SUGGESTION_BUDGET && self.model.symbols().any(|(id, symbol)| fits(id, symbol))
    }

    /// Whether a step cuts a part out of a text by its position.
    pub(crate) fn cuts_text(&self, step: StepId) -> bool {
        let invocations = &self.model.invocations;
        let first = invocations.get(invocations.partition_point(|it| it.step < step));
        let cutters = crate::dialects::language(self.dialect).substring_commands;
        first.is_some_and(|it| it.step == step && is_named(it, cutters))
    }

    /// Whether a statement that was not understood may define or use this name.
    pub(crate) fn is_doubtful(&self, name: &str) -> bool {
        !self.doubtful_words.is_empty()
            && words(name).all(|word| self.doubtful_words.contains(&word.to_ascii_lowercase()))
    }

    pub(crate) fn is_known_global(&self, name: &str) -> bool {
        let any_case = !crate::dialects::language(self.dialect).names_match_case;
        self.settings
            .known_globals
            .iter()
            .any(|it| it == name || (any_case && it.eq_ignore_ascii_case(name)))
    }

    /// Whether blocks are so broken that the edges between steps may be wrong.
    pub(crate) fn has_broken_structure(&self) -> bool {
        self.parse.errors().iter().any(|error| error.breaks_structure)
    }

    /// The routines in which every edge is known: no step is damaged, and no jump goes nowhere.
    pub(crate) fn sound_routines(&self) -> Vec<RoutineId> {
        let model = self.model;
        let mut is_sound = vec![!self.has_broken_structure(); model.routines.len()];
        let lost_labels = model.symbols().filter(|&(id, symbol)| {
            symbol.kind == crate::model::SymbolKind::Label && model.definition(id).is_none()
        });
        let lost_jumps =
            lost_labels.flat_map(|(id, _)| model.occurrences_of(id)).map(|it| &model[it.step]);
        for Step { routine, .. } in
            model.steps.iter().filter(|step| step.is_damaged).chain(lost_jumps)
        {
            is_sound[routine.index()] = false;
        }
        (0..)
            .map(RoutineId)
            .zip(is_sound)
            .filter_map(|(id, is_sound)| is_sound.then_some(id))
            .collect()
    }

    /// What has been reported so far. The dialect's own rules run before the general ones.
    pub(crate) fn found(&self) -> &[Diagnostic] {
        &self.found
    }

    pub(super) fn take_found(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.found)
    }
}

pub(crate) fn is_named(invocation: &Invocation, names: &[&str]) -> bool {
    invocation.command().is_some_and(|command| names.contains(&command.name))
}

/// The first argument, if its value is known and the statement is sound.
pub(crate) fn literal<'a>(
    cx: &Context<'a>,
    invocation: &Invocation,
) -> Option<(&'a str, TextRange)> {
    let first =
        cx.model.arguments(invocation).first().filter(|_| !cx.model[invocation.step].is_damaged)?;
    Some((cx.argument_constant(invocation.step, first)?, first.range))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|word| !word.is_empty())
}

pub(crate) fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}
