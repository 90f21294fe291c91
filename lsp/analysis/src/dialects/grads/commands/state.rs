//! What is open and defined at each command, followed along the script.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use kruffy_syntax::TextRange;
use kruffy_syntax::grads::ast::Expression;
use kruffy_syntax::grads::program::{self, Axis};
use smol_str::SmolStr;

use super::effects::{self, Effect, Summary};
use super::{Reader, all_commands};
use crate::db::{self, Db, File};
use crate::model::{Model, Role, StepId};

/// So many defined names are followed one by one. The others count as always defined.
const FOLLOWED_NAMES: usize = 128;
/// A script that opens more files is not followed further.
const MAX_FILES: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct State {
    /// By number, with the descriptor of each that is in sight.
    pub(crate) files: Rc<[Option<File>]>,
    /// An index into `files`, unless it is not known.
    pub(crate) default: Option<usize>,
    /// A `reinit` lies behind. Otherwise the script is only taken to start with nothing open.
    pub(crate) is_certain: bool,
    /// A bit for each followed name that some path has defined.
    defined: u128,
    pub(crate) level: Option<Rc<Position>>,
    pub(crate) time: Option<Rc<Position>>,
}

/// The one value that a `set` has given a dimension.
#[derive(Debug, PartialEq)]
pub(crate) struct Position {
    /// The default file at the time.
    pub(crate) descriptor: File,
    /// Such as `t` or `lev`.
    pub(crate) dimension: SmolStr,
    pub(crate) value: SmolStr,
    pub(crate) range: TextRange,
}

#[derive(Clone, PartialEq)]
enum Knowledge {
    Unreached,
    Known(State),
    Unknown,
}

pub(crate) struct States<'a> {
    db: &'a dyn Db,
    file: File,
    model: &'a Model,
    /// By step.
    commands: Vec<Option<Expression<'a>>>,
    /// By step: what holds when it begins.
    before: Vec<Knowledge>,
    followed_names: Vec<SmolStr>,
    /// It reads other scripts, so it is made only when it is needed.
    summary: OnceCell<Summary>,
}

impl State {
    fn empty(is_certain: bool) -> Self {
        Self {
            files: Rc::new([]),
            default: Some(0),
            is_certain,
            defined: 0,
            level: None,
            time: None,
        }
    }

    fn without_positions(self) -> Self {
        Self { level: None, time: None, ..self }
    }
}

impl Knowledge {
    /// What holds whichever of two paths was taken.
    fn merged(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Unreached, only) | (only, Self::Unreached) => only.clone(),
            (Self::Known(one), Self::Known(other)) if one.files == other.files => {
                Self::Known(State {
                    files: one.files.clone(),
                    default: one.default.filter(|_| one.default == other.default),
                    is_certain: one.is_certain && other.is_certain,
                    defined: one.defined | other.defined,
                    level: one.level.clone().filter(|_| one.level == other.level),
                    time: one.time.clone().filter(|_| one.time == other.time),
                })
            }
            _ => Self::Unknown,
        }
    }
}

impl<'a> States<'a> {
    /// Without `follows_open`, a state is given up at the first `open`, which is much quicker.
    pub(crate) fn new(db: &'a dyn Db, file: File, follows_open: bool) -> Self {
        let model = db::model(db, file);
        let mut commands = vec![None; model.steps.len()];
        for (step, command) in all_commands(db, file) {
            commands[step.index()] = Some(command);
        }
        let before = vec![Knowledge::Unreached; model.steps.len()];
        let followed_names = Vec::new();
        let mut states =
            Self { db, file, model, commands, before, followed_names, summary: OnceCell::new() };
        states.follow(follows_open);
        states
    }

    /// Each command that can be reached, with the state before it if that is known.
    pub(crate) fn commands(&self) -> impl Iterator<Item = (Expression<'a>, Option<&State>)> {
        self.commands.iter().zip(&self.before).filter_map(|(command, before)| match before {
            Knowledge::Unreached => None,
            Knowledge::Known(state) => Some(((*command)?, Some(state))),
            Knowledge::Unknown => Some(((*command)?, None)),
        })
    }

    pub(crate) fn before(&self, step: StepId) -> Option<&State> {
        if let Knowledge::Known(state) = &self.before[step.index()] { Some(state) } else { None }
    }

    pub(crate) fn summary(&self) -> &Summary {
        self.summary.get_or_init(|| effects::summary(self.db, self.file))
    }

    /// Whether some path to a command may have defined a name.
    pub(crate) fn may_be_defined(&self, state: Option<&State>, name: &str) -> bool {
        let is_among = |names: &[SmolStr]| names.iter().any(|it| program::may_spell(it, name));
        let summary = self.summary();
        // Without a `reinit`, an earlier run of the script may have defined it.
        let Some(state) = state.filter(|it| it.is_certain) else {
            return is_among(&summary.defined);
        };
        if self.followed_names.len() == FOLLOWED_NAMES {
            return is_among(&summary.defined);
        }
        let mut followed = self.followed_names.iter().enumerate();
        followed.any(|(bit, it)| state.defined >> bit & 1 == 1 && program::may_spell(it, name))
            || is_among(&summary.defined_in_calls)
    }

    fn follow(&mut self, follows_open: bool) {
        let model = self.model;
        let mut reader = Reader::new(self.db, self.file);
        for (index, routine) in model.routines.iter().enumerate() {
            let is_main = index == 0 && !model.is_library && follows_open;
            self.before[routine.entry.index()] =
                if is_main { Knowledge::Known(State::empty(false)) } else { Knowledge::Unknown };
            // In source order, a step is seldom seen before all that leads to it.
            let mut waiting = BTreeSet::from([routine.entry]);
            while let Some(step) = waiting.pop_first() {
                let after = self.after(step, &mut reader, follows_open);
                for &next in model.successors(step) {
                    let merged = self.before[next.index()].merged(&after);
                    if merged != self.before[next.index()] {
                        self.before[next.index()] = merged;
                        waiting.insert(next);
                    }
                }
            }
        }
    }

    fn after(&mut self, step: StepId, reader: &mut Reader<'a>, follows_open: bool) -> Knowledge {
        let command = self.commands[step.index()];
        if command.is_some_and(super::is_reinit) {
            return Knowledge::Known(State::empty(true));
        }
        let mut state = self.before(step).filter(|_| !self.model[step].is_damaged).cloned();
        if state.is_some() && self.model.occurrences_in(step).iter().any(|it| it.role == Role::Call)
        {
            state = state.and_then(|state| self.after_call(state));
        }
        if let Some(command) = command.filter(|_| state.is_some()) {
            reader.read(command);
            state = match reader.effect(self.db, self.file) {
                Effect::Open(_) if !follows_open => None,
                effect => state.and_then(|state| self.after_effect(state, effect, reader)),
            };
        }
        state.map_or(Knowledge::Unknown, Knowledge::Known)
    }

    /// After a function or another script.
    fn after_call(&self, state: State) -> Option<State> {
        let summary = self.summary();
        (!summary.is_opaque && !summary.calls_change_files).then(|| state.without_positions())
    }

    fn after_effect(
        &mut self,
        mut state: State,
        effect: Effect,
        reader: &Reader<'_>,
    ) -> Option<State> {
        match effect {
            Effect::None => {}
            Effect::Define(name) => state.defined |= self.bit_of(name),
            Effect::Undefine(name) if program::has_hole(&name) => {}
            Effect::Undefine(name) => state.defined &= !self.bit_of(name),
            Effect::Open(_) if state.files.len() == MAX_FILES => return None,
            Effect::Open(descriptor) => {
                state.files = state.files.iter().copied().chain([descriptor]).collect();
            }
            // GrADS refuses to close any file but the last, or to pick one that is not open.
            Effect::Close(Some(number)) if state.is_certain && number != state.files.len() => {}
            Effect::SetDefault(Some(number)) if state.is_certain && number > state.files.len() => {}
            Effect::Close(number) => {
                let remaining =
                    state.files.len().checked_sub(1).filter(|&it| number == Some(it + 1))?;
                state.files = state.files[..remaining].into();
                state.default = state.default.map(|it| if it < remaining { it } else { 0 });
                return Some(state.without_positions());
            }
            Effect::SetDefault(number) => state.default = number.and_then(|it| it.checked_sub(1)),
            Effect::SetDimension(axis, spans) => {
                let descriptor = state.default.and_then(|it| *state.files.get(it)?);
                let position = spans.zip(descriptor).map(|((dimension, value), descriptor)| {
                    Rc::new(Position {
                        descriptor,
                        dimension: reader.text(dimension).into(),
                        value: reader.text(value).into(),
                        range: reader.template.source(dimension.cover(value)),
                    })
                });
                match axis {
                    Axis::Z => state.level = position,
                    Axis::T => state.time = position,
                    _ => {}
                }
            }
            Effect::SetAnything => {
                return Some(State { default: None, ..state.without_positions() });
            }
            Effect::Reset => return Some(State { default: Some(0), ..state.without_positions() }),
            Effect::Reinit => return Some(State::empty(true)),
            Effect::Run(_) => return self.after_call(state),
            Effect::Unknown => return None,
        }
        Some(state)
    }

    /// 0 for a name past those that are followed.
    fn bit_of(&mut self, name: SmolStr) -> u128 {
        let names = &mut self.followed_names;
        let bit = names.iter().position(|it| it.eq_ignore_ascii_case(&name)).unwrap_or(names.len());
        if bit == names.len() && bit < FOLLOWED_NAMES {
            names.push(name);
        }
        1u128.checked_shl(bit as u32).unwrap_or(0)
    }
}
