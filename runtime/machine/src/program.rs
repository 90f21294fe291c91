//! The scripts of a run, and where each of their statements stands.

use std::path::PathBuf;
use std::sync::Arc;

use kruffy_syntax::{LineIndex, Position, Source, SyntaxError, TextRange, TextSize};

use crate::RuntimeError;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScriptFile {
    pub path: PathBuf,
    pub source: Source,
}

/// Counts on through all scripts of a run, in the order in which they were loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub u32);

impl StatementId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A place where a machine can halt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    pub range: TextRange,
    /// It has two outcomes, which the machine tells [`crate::Meter::branch`].
    pub branches: bool,
}

/// A label, function or procedure, and the first statement that runs there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: String,
    pub statement: StatementId,
}

#[derive(Debug)]
pub struct Script {
    pub file: Arc<ScriptFile>,
    pub lines: LineIndex,
    pub first: StatementId,
    /// In source order.
    pub statements: Vec<Statement>,
    pub entries: Vec<Entry>,
}

impl Script {
    pub fn position(&self, offset: TextSize) -> Position {
        self.lines.position(&self.file.source.text, offset)
    }

    /// The id of the statement at `index`.
    pub fn id(&self, index: usize) -> StatementId {
        StatementId(self.first.0 + index as u32)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    scripts: Vec<Arc<Script>>,
}

impl Program {
    pub fn scripts(&self) -> &[Arc<Script>] {
        &self.scripts
    }

    /// The index of the script that holds a statement.
    pub fn script_of(&self, statement: StatementId) -> usize {
        self.scripts.partition_point(|script| script.first <= statement) - 1
    }

    pub fn locate(&self, statement: StatementId) -> (&Script, Statement) {
        let script = &self.scripts[self.script_of(statement)];
        (script, script.statements[statement.index() - script.first.index()])
    }

    /// The name of the last entry that starts at or before a statement.
    pub(crate) fn routine_of(&self, statement: StatementId) -> Option<&str> {
        self.locate(statement)
            .0
            .entries
            .iter()
            .rfind(|entry| entry.statement <= statement)
            .map(|entry| entry.name.as_str())
    }

    /// An error that points at a whole statement.
    pub fn error_at(&self, statement: StatementId, message: impl Into<String>) -> RuntimeError {
        RuntimeError::new(self.script_of(statement), self.locate(statement).1.range, message)
    }

    /// The id that the first statement of the next script gets.
    pub fn next_id(&self) -> StatementId {
        self.scripts.last().map_or(StatementId(0), |last| last.id(last.statements.len()))
    }

    /// The script is added even if it has a fault, which then has a place.
    pub(crate) fn add(
        &mut self,
        file: Arc<ScriptFile>,
        outline: Outline,
    ) -> Result<(), RuntimeError> {
        let Outline { statements, mut entries, fault, .. } = outline;
        let lines = LineIndex::new(&file.source.text);
        let first = self.next_id();
        entries.retain(|entry| entry.statement.index() < first.index() + statements.len());
        self.scripts.push(Arc::new(Script { file, lines, first, statements, entries }));
        fault.map_or(Ok(()), |(range, message)| {
            Err(RuntimeError::new(self.scripts.len() - 1, range, message))
        })
    }
}

/// What every dialect notes of a script as it lowers it.
#[derive(Default)]
pub(crate) struct Outline {
    first: u32,
    pub(crate) statements: Vec<Statement>,
    entries: Vec<Entry>,
    /// The first reason why the script must not start.
    fault: Option<(TextRange, String)>,
}

impl Outline {
    /// For the next script of `program`.
    pub(crate) fn new(program: &Program, error: Option<&SyntaxError>) -> Self {
        let fault = error.map(|error| (error.range, error.message.clone()));
        Self { first: program.next_id().0, fault, ..Self::default() }
    }

    pub(crate) fn next_id(&self) -> StatementId {
        StatementId(self.first + self.statements.len() as u32)
    }

    pub(crate) fn add_statement(&mut self, range: TextRange, branches: bool) -> StatementId {
        let id = self.next_id();
        self.statements.push(Statement { range, branches });
        id
    }

    pub(crate) fn add_entry(&mut self, name: &str, statement: StatementId) {
        self.entries.push(Entry { name: name.to_owned(), statement });
    }

    pub(crate) fn add_fault(&mut self, range: TextRange, message: String) {
        self.fault.get_or_insert((range, message));
    }
}
