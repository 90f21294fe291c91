//! One model of a script, whatever its dialect: names, their uses, and the flow of control.
//! Each dialect fills it through [`Builder`]; navigation and the general rules only read it.

mod builder;
mod groups;
mod name;
mod search;

use std::ops::{Index, Range};
use std::path::Path;
use std::sync::OnceLock;

use kruffy_syntax::commands::{Command, ValueType};
use kruffy_syntax::{Parse, TextRange};
use smol_str::SmolStr;

pub(crate) use builder::{Builder, Callee};
use groups::Groups;
pub(crate) use search::Search;

#[derive(Debug, Default)]
pub(crate) struct Model {
    pub(crate) symbols: Vec<Symbol>,
    /// Step by step, and within a step in the order of evaluation: reads before the write.
    pub(crate) occurrences: Vec<Occurrence>,
    /// In source order, so each routine's steps are adjacent.
    pub(crate) steps: Vec<Step>,
    pub(crate) routines: Vec<Routine>,
    pub(crate) invocations: Vec<Invocation>,
    arguments: Vec<Argument>,
    pub(crate) links: Vec<Link>,
    /// Folders that the script itself names for its links.
    pub(crate) search_paths: Vec<String>,
    /// Other scripts can call its functions.
    pub(crate) is_library: bool,
    constants: Vec<SmolStr>,
    successors: Groups<StepId>,
    /// Few scripts need them.
    predecessors: OnceLock<Groups<StepId>>,
    occurrences_by_symbol: Groups<u32>,
}

impl Model {
    pub(crate) fn build(parse: &Parse, text: &str, path: &Path) -> Self {
        let mut builder = Builder::new(parse, text, path);
        (crate::dialects::language(parse.dialect()).build)(parse.root(), &mut builder);
        builder.finish()
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = (SymbolId, &Symbol)> + Clone {
        (0..).map(SymbolId).zip(&self.symbols)
    }

    /// The symbols of the same kind and scope as `like`.
    pub(crate) fn neighbours(&self, like: &Symbol) -> impl Iterator<Item = (SymbolId, &Symbol)> {
        let all = 0..self.symbols.len() as u32;
        let ids = like.scope.map_or(all, |routine| self[routine].new_symbols.clone());
        let symbols = ids.map(|id| (SymbolId(id), &self[SymbolId(id)]));
        symbols.filter(|(_, it)| it.kind == like.kind && it.scope == like.scope)
    }

    pub(crate) fn occurrences_of(
        &self,
        symbol: SymbolId,
    ) -> impl Iterator<Item = &Occurrence> + Clone {
        let indices = self.occurrences_by_symbol.get(symbol.index());
        indices.iter().map(|&index| &self.occurrences[index as usize])
    }

    /// Where a name is defined or, failing that, first set.
    pub(crate) fn definition(&self, symbol: SymbolId) -> Option<&Occurrence> {
        self[symbol].definition.map(|index| &self.occurrences[index as usize])
    }

    pub(crate) fn occurrences_in(&self, step: StepId) -> &[Occurrence] {
        let end = self.steps.get(step.index() + 1).map(|next| next.first_occurrence as usize);
        &self.occurrences
            [self[step].first_occurrence as usize..end.unwrap_or(self.occurrences.len())]
    }

    /// The constant that a write gives its variable.
    pub(crate) fn constant(&self, write: &Occurrence) -> Option<&str> {
        write.constant.map(|index| self.constants[index as usize].as_str())
    }

    /// Whether nothing but one run of one routine can set a variable, so that the routine's own
    /// edges tell when it is set.
    pub(crate) fn is_confined(&self, variable: SymbolId) -> bool {
        let in_first = |it: &Occurrence| self[it.step].routine.index() == 0;
        let is_outermost =
            || self.routines[0].symbol.is_none() && self.occurrences_of(variable).all(in_first);
        self[variable].scope.is_some() || is_outermost()
    }

    pub(crate) fn successors(&self, step: StepId) -> &[StepId] {
        self.successors.get(step.index())
    }

    pub(crate) fn predecessors(&self, step: StepId) -> &[StepId] {
        let steps = (0..self.steps.len() as u32).map(StepId);
        let edges =
            steps.flat_map(|from| self.successors(from).iter().map(move |to| (to.index(), from)));
        self.predecessors.get_or_init(|| Groups::new(self.steps.len(), edges)).get(step.index())
    }

    pub(crate) fn arguments(&self, invocation: &Invocation) -> &[Argument] {
        &self.arguments[invocation.arguments.start as usize..invocation.arguments.end as usize]
    }
}

macro_rules! id {
    ($id:ident, $field:ident: $item:ident) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $id(pub(crate) u32);

        impl $id {
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Model {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }
    };
}
id!(SymbolId, symbols: Symbol);
id!(StepId, steps: Step);
id!(RoutineId, routines: Routine);

#[derive(Debug)]
pub(crate) struct Symbol {
    /// As it was first written.
    pub(crate) name: SmolStr,
    pub(crate) kind: SymbolKind,
    /// `None` if the whole file sees it.
    pub(crate) scope: Option<RoutineId>,
    pub(crate) value_type: ValueType,
    /// The language provides it, so it needs no definition and cannot be renamed.
    pub(crate) is_predefined: bool,
    /// Code that is not in this file may define, set or use it.
    pub(crate) is_shared: bool,
    /// Some statement gives it a literal.
    pub(crate) gets_constant: bool,
    definition: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SymbolKind {
    Label,
    Function,
    Variable,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Occurrence {
    pub(crate) symbol: SymbolId,
    /// The name alone. It is empty where a command uses a variable without naming it.
    pub(crate) range: TextRange,
    pub(crate) role: Role,
    pub(crate) step: StepId,
    constant: Option<u32>,
    /// A read that leaves another value behind, but gives none to a variable that is not set.
    pub(crate) changes_in_place: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A label, a function's header, a parameter or a declaration.
    Define,
    /// Replaces the whole value.
    Write,
    /// May leave some or all of the old value, or sets a value that nobody need want.
    MayWrite,
    Read,
    /// A read for which being unset is no mistake.
    ReadIfSet,
    Jump,
    Call,
}

impl Role {
    pub(crate) fn sets(self) -> bool {
        matches!(self, Self::Write | Self::MayWrite)
    }

    pub(crate) fn uses(self) -> bool {
        matches!(self, Self::Read | Self::ReadIfSet | Self::Jump | Self::Call)
    }
}

/// A node of the control-flow graph.
#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) range: TextRange,
    pub(crate) routine: RoutineId,
    /// It does nothing itself: a label, a routine's entry or exit, or a place where paths meet.
    pub(crate) is_marker: bool,
    /// It has a syntax error or an unknown command, so what it does is not known.
    pub(crate) is_damaged: bool,
    first_occurrence: u32,
}

/// A function, or the statements outside any function. No edge leaves a routine.
#[derive(Debug)]
pub(crate) struct Routine {
    pub(crate) symbol: Option<SymbolId>,
    pub(crate) range: TextRange,
    pub(crate) parameters: Vec<SymbolId>,
    pub(crate) entry: StepId,
    /// Its last step. Every way out, also one that ends the script, leads here.
    pub(crate) exit: StepId,
    pub(crate) has_computed_jump: bool,
    /// The symbols that it is the first to mention.
    new_symbols: Range<u32>,
}

impl Routine {
    pub(crate) fn steps(&self) -> impl DoubleEndedIterator<Item = StepId> + Clone + use<> {
        (self.entry.0..=self.exit.0).map(StepId)
    }
}

/// A command or function with what it is given.
#[derive(Debug)]
pub(crate) struct Invocation {
    pub(crate) callee: Callee,
    pub(crate) name: TextRange,
    pub(crate) range: TextRange,
    pub(crate) step: StepId,
    arguments: Range<u32>,
}

impl Invocation {
    pub(crate) fn command(&self) -> Option<&'static Command> {
        match self.callee {
            Callee::Builtin(command) => Some(command),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub(crate) range: TextRange,
    pub(crate) value: ArgumentValue,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ArgumentValue {
    /// A literal, with its escapes worked out. A number is given in decimal.
    Constant(SmolStr),
    Variable(SymbolId),
    /// Anything else, with its type as far as that is known.
    Computed(ValueType),
}

/// A mention of another script.
#[derive(Debug)]
pub(crate) struct Link {
    pub(crate) range: TextRange,
    /// Tried in turn in each folder.
    pub(crate) file_names: Vec<SmolStr>,
    pub(crate) any_case: bool,
    /// The function that the other file is to define. Without one, that file is run as a whole.
    pub(crate) function: Option<SymbolId>,
}
