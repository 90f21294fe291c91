//! Names for statements that hold across calls. A machine numbers its statements in the order in
//! which their scripts are loaded, and a fault may change that order.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kruffy_machine::{Program, Script, StatementId};
use kruffy_syntax::{TextRange, TextSize};
use rustc_hash::FxHashSet;

/// Within one script, places are in source order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    script: u32,
    statement: u32,
}

impl Place {
    pub(crate) fn is_in_same_script(self, other: Self) -> bool {
        self.script == other.script
    }
}

/// Some lines of one script, counted from 1 and in order.
pub struct Lines {
    pub path: PathBuf,
    pub lines: Vec<u32>,
}

/// Every script that some call has loaded. Calls that run side by side share it.
#[derive(Default)]
pub(crate) struct Places(Mutex<Vec<Arc<Script>>>);

/// Gives the places of one call's statements.
pub(crate) struct CallPlaces<'a> {
    all: &'a Places,
    /// For each script of the call, its index in `all`.
    loaded: Vec<u32>,
}

impl CallPlaces<'_> {
    pub(crate) fn of(&mut self, program: &Program, statement: StatementId) -> Place {
        for script in &program.scripts()[self.loaded.len()..] {
            self.loaded.push(self.all.index_of(script));
        }
        let index = program.script_of(statement);
        let first = program.scripts()[index].first;
        Place { script: self.loaded[index], statement: statement.0 - first.0 }
    }
}

impl Places {
    pub(crate) fn begin_call(&self) -> CallPlaces<'_> {
        CallPlaces { all: self, loaded: Vec::new() }
    }

    pub(crate) fn locate(&self, place: Place) -> (Arc<Script>, TextRange) {
        let script = Arc::clone(&self.scripts()[place.script as usize]);
        // A script may have been rewritten since it was first loaded.
        let statement = script.statements.get(place.statement as usize);
        let range = statement.map_or(TextRange::empty(TextSize::new(0)), |it| it.range);
        (script, range)
    }

    pub(crate) fn line(&self, place: Place) -> u32 {
        let (script, range) = self.locate(place);
        script.position(range.start()).line
    }

    /// Whether the statement has two outcomes.
    pub(crate) fn branches(&self, place: Place) -> bool {
        let script = &self.scripts()[place.script as usize];
        script.statements.get(place.statement as usize).is_some_and(|it| it.branches)
    }

    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.in_order().iter().map(|(_, script)| script.file.path.clone()).collect()
    }

    /// The lines on which a statement starts that is not among `reached`.
    pub(crate) fn unreached(&self, reached: &FxHashSet<Place>) -> Vec<Lines> {
        let mut unreached = Vec::new();
        for (index, script) in self.in_order() {
            let mut lines = Vec::new();
            for (number, statement) in (0..).zip(&script.statements) {
                if !reached.contains(&Place { script: index, statement: number }) {
                    lines.push(script.position(statement.range.start()).line);
                }
            }
            lines.dedup();
            if !lines.is_empty() {
                unreached.push(Lines { path: script.file.path.clone(), lines });
            }
        }
        unreached
    }

    fn index_of(&self, script: &Arc<Script>) -> u32 {
        let mut scripts = self.scripts();
        let known = scripts.iter().position(|it| it.file.path == script.file.path);
        let index = known.unwrap_or(scripts.len());
        if known.is_none() {
            scripts.push(Arc::clone(script));
        }
        index as u32
    }

    /// The explored script, and then the others by name, as the order of loading is left to chance.
    fn in_order(&self) -> Vec<(u32, Arc<Script>)> {
        let mut scripts: Vec<_> = (0..).zip(self.scripts().iter().cloned()).collect();
        scripts.sort_by_key(|(index, script)| (*index != 0, script.file.path.clone()));
        scripts
    }

    fn scripts(&self) -> MutexGuard<'_, Vec<Arc<Script>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
