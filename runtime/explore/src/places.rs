//! Names for statements that hold across calls. A machine numbers its statements in the order in
//! which their scripts are loaded, and a fault may change that order.

use std::path::PathBuf;
use std::sync::Arc;

use kruffy_machine::{Program, Script, StatementId};
use kruffy_syntax::{TextRange, TextSize};

/// Within one script, places are in source order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    script: u32,
    statement: u32,
}

/// Some lines of one script, counted from 1 and in order.
pub struct Lines {
    pub path: PathBuf,
    pub lines: Vec<u32>,
}

/// Every script that some call has loaded.
#[derive(Default)]
pub(crate) struct Places {
    scripts: Vec<Arc<Script>>,
    /// For each script, which of its statements have run.
    reached: Vec<Vec<bool>>,
    /// For each script of the current call, its index in `scripts`.
    loaded: Vec<usize>,
}

impl Places {
    pub(crate) fn begin_call(&mut self) {
        self.loaded.clear();
    }

    /// For a statement of the current call.
    pub(crate) fn of(&mut self, program: &Program, statement: StatementId) -> Place {
        for script in &program.scripts()[self.loaded.len()..] {
            let known = self.scripts.iter().position(|it| it.file.path == script.file.path);
            self.loaded.push(known.unwrap_or(self.scripts.len()));
            if known.is_none() {
                self.scripts.push(Arc::clone(script));
                self.reached.push(vec![false; script.statements.len()]);
            }
        }
        let index = program.script_of(statement);
        let first = program.scripts()[index].first;
        Place { script: self.loaded[index] as u32, statement: statement.0 - first.0 }
    }

    pub(crate) fn mark_reached(&mut self, place: Place) {
        let reached = &mut self.reached[place.script as usize];
        // A script may have been rewritten since it was first loaded.
        if let Some(is_reached) = reached.get_mut(place.statement as usize) {
            *is_reached = true;
        }
    }

    pub(crate) fn locate(&self, place: Place) -> (&Arc<Script>, TextRange) {
        let script = &self.scripts[place.script as usize];
        let statement = script.statements.get(place.statement as usize);
        (script, statement.map_or(TextRange::empty(TextSize::new(0)), |it| it.range))
    }

    pub(crate) fn line(&self, place: Place) -> u32 {
        let (script, range) = self.locate(place);
        script.position(range.start()).line
    }

    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        self.scripts.iter().map(|script| script.file.path.clone()).collect()
    }

    /// The lines on which a statement starts that has never run.
    pub(crate) fn unreached(&self) -> Vec<Lines> {
        let scripts = self.scripts.iter().zip(&self.reached).map(|(script, reached)| {
            let missed =
                script.statements.iter().zip(reached).filter(|(_, is_reached)| !**is_reached);
            let mut lines: Vec<u32> = missed
                .map(|(statement, _)| script.position(statement.range.start()).line)
                .collect();
            lines.dedup();
            Lines { path: script.file.path.clone(), lines }
        });
        scripts.filter(|it| !it.lines.is_empty()).collect()
    }
}
