//! What [`crate::load`] gives for a dialect that does not run: a machine that only says so.

use std::sync::Arc;

use kruffy_syntax::{Dialect, DoesNotRun};

use crate::program::Outline;
use crate::{
    Assigned, Event, Frame, Inspect, Machine, Meter, Program, Reply, RuntimeError, Scope,
    ScriptFile, StatementId, Value,
};

#[derive(Clone)]
struct NoMachine {
    /// The file, with no statement.
    program: Program,
    reason: DoesNotRun,
}

pub(crate) fn load(dialect: Dialect, file: Arc<ScriptFile>) -> Box<dyn Machine> {
    let mut program = Program::default();
    // Only a fault in the outline would be an error, and this one is empty.
    let _ = program.add(file, Outline::default());
    Box::new(NoMachine { program, reason: DoesNotRun(dialect) })
}

impl Machine for NoMachine {
    fn run(&mut self, _: &mut Meter) -> Event {
        Event::Failed(RuntimeError::at_start(self.reason.to_string()))
    }

    fn resume(&mut self, _: Reply) {}

    fn program(&self) -> &Program {
        &self.program
    }

    fn position(&self) -> Option<StatementId> {
        None
    }

    fn checkpoint(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}

impl Inspect for NoMachine {
    fn frames(&self) -> Vec<Frame> {
        Vec::new()
    }

    fn depth(&self) -> usize {
        0
    }

    fn scopes(&self, _: usize) -> Vec<Scope> {
        Vec::new()
    }

    fn evaluate(&self, _: usize, _: &str) -> Result<Value, String> {
        Err(self.reason.to_string())
    }

    fn holds(&self, _: usize, _: &str) -> Result<bool, String> {
        Err(self.reason.to_string())
    }

    fn assign(&mut self, _: usize, _: &str, _: Assigned<'_>) -> Result<(), String> {
        Err(self.reason.to_string())
    }

    fn execute(&mut self, _: usize, _: &str) -> Result<bool, String> {
        Err(self.reason.to_string())
    }

    fn jump(&mut self, _: StatementId) -> Result<(), String> {
        Err(self.reason.to_string())
    }
}
