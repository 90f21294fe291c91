//! The GrADS interpreter.

mod code;
mod command;
mod compile;
mod effects;
#[cfg(test)]
mod formatting_tests;
mod inspect;
mod intrinsics;
mod numbers;
mod operators;
mod problem;
mod run;
mod value;
mod variables;

use std::collections::VecDeque;
use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use kruffy_syntax::{TextRange, visible};
use rustc_hash::FxHashMap;

use crate::{
    Event, Machine, Meter, Program, Reply, RuntimeError, Script, ScriptFile, Start, StatementId,
};
use code::{Function, Names};
pub use command::{Action, script_search};
use effects::{OpenFile, Waiting};
use intrinsics::{Cause, Fault};
pub use problem::{Problem, Severity};
use run::Exit;
use value::Value;
use variables::Members;

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Gives an [`Answer`], or the `Bytes` that the command printed if it has made GrADS quit, or
    /// `Absent` if GrADS had quit before.
    Command(Vec<u8>),
    /// A command whose answer the script never reads. The world may give `Done` at once, and must
    /// then report any problem itself.
    Unread { command: Vec<u8>, origin: Origin },
    /// Gives the output as `Bytes` if it is captured.
    Shell { command: Vec<u8>, captures: bool },
    /// Shows and counts a problem.
    Report { place: String, problem: Box<Problem> },
    /// The script ends with `quit`.
    Quit,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    pub rc: i32,
    pub result: Vec<u8>,
    /// What GrADS wrote to its terminal meanwhile.
    pub printed: Vec<u8>,
}

/// The statement that gave a command. It is shown as `file:line:column`.
#[derive(Clone, Debug)]
pub struct Origin {
    pub statement: StatementId,
    script: Arc<Script>,
}

impl PartialEq for Origin {
    fn eq(&self, other: &Self) -> bool {
        self.statement == other.statement
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let statement = self.script.statements[self.statement.index() - self.script.first.index()];
        f.write_str(&place(&self.script, statement.range))
    }
}

fn place(script: &Script, range: TextRange) -> String {
    let position = script.position(range.start());
    format!("{}:{}:{}", script.file.path.display(), position.line, position.column)
}

pub(crate) fn load(file: Arc<ScriptFile>, start: &Start) -> Box<dyn Machine> {
    let mut machine = Grads { is_strict: start.strict, ..Grads::default() };
    if let Err(error) = machine.enter_script(file, start.args.join(" ").as_bytes()) {
        machine.ending = Some(Event::Failed(error));
    }
    Box::new(machine)
}

#[derive(Clone, Default)]
struct Grads {
    program: Program,
    /// One for each script of the program.
    compiled: Vec<Result<Range<usize>, RuntimeError>>,
    /// Those of all scripts.
    functions: Rc<Vec<Rc<Function>>>,
    by_path: FxHashMap<PathBuf, usize>,
    global_names: Rc<Names>,
    function_names: Rc<Names>,
    /// The script that is running, and those that have `run` it.
    script: Instance,
    callers: Vec<Instance>,
    frames: Vec<Frame>,
    /// The registers of each frame. What lies above them is left over.
    stack: Vec<Value>,
    room: Vec<u8>,
    is_strict: bool,
    /// Requests to make before anything else. The answer to the last goes to `waiting`.
    outbox: VecDeque<crate::Request>,
    waiting: Waiting,
    /// Where on the stack the result of the effect that is under way goes.
    result: usize,
    ending: Option<Event>,
}

/// One run of a script, with the libraries that it has loaded.
#[derive(Clone, Default)]
struct Instance {
    /// How many frames are below its own.
    floor: usize,
    /// For each name, the index of the function.
    functions: Vec<Option<usize>>,
    globals: Vec<Value>,
    members: Option<Rc<Members>>,
    files: FxHashMap<Vec<u8>, OpenFile>,
    folder: PathBuf,
    loads_libraries: bool,
    library_folders: Vec<PathBuf>,
}

#[derive(Clone)]
struct Frame {
    function: usize,
    next: usize,
    /// Where its slots start on the stack.
    base: usize,
    statement: Option<StatementId>,
    members: Option<Rc<Members>>,
}

impl Machine for Grads {
    fn run(&mut self, meter: &mut Meter) -> Event {
        loop {
            if let Some(event) =
                self.outbox.pop_front().map(Event::Request).or_else(|| self.ending.clone())
            {
                return event;
            }
            let outcome = match self.interpret(meter) {
                Ok(Exit::Halted) => return Event::Halted,
                Ok(Exit::Returned(value)) => {
                    self.leave_script(0, Answer { result: value.to_vec(), ..Answer::default() });
                    Ok(())
                }
                Ok(Exit::Effect { name, arguments, result }) => {
                    self.result = result;
                    self.effect(name, &arguments)
                }
                Ok(Exit::Unknown(function)) => self.find_library(function),
                Err(fault) => Err(fault),
            };
            if let Err(fault) = outcome {
                self.fail(self.error(fault));
            }
        }
    }

    fn resume(&mut self, reply: Reply) {
        if self.outbox.is_empty()
            && let Err(error) = self.take_answer(reply.answer)
        {
            self.fail(error);
        }
    }

    fn program(&self) -> &Program {
        &self.program
    }

    fn position(&self) -> Option<StatementId> {
        self.frames.iter().rev().find_map(|frame| frame.statement)
    }

    fn checkpoint(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}

impl Grads {
    fn enter_script(
        &mut self,
        file: Arc<ScriptFile>,
        arguments: &[u8],
    ) -> Result<(), RuntimeError> {
        let folder = file.path.parent().map(Into::into).unwrap_or_default();
        let functions = self.compile(file)?;
        self.callers.push(std::mem::replace(
            &mut self.script,
            Instance { floor: self.frames.len(), folder, ..Instance::default() },
        ));
        self.bind(functions.clone());
        let base =
            self.frames.last().map_or(0, |it| it.base + self.functions[it.function].registers);
        self.stack.resize(self.stack.len().max(base + 1), Value::EMPTY);
        self.stack[base] = Value::text(arguments);
        let main = Rc::clone(&self.functions[functions.start]);
        self.enter(functions.start, &main, base, 1).map_err(|fault| self.error(fault))
    }

    /// The first of two definitions wins.
    fn bind(&mut self, functions: Range<usize>) {
        let new_globals = &self.global_names.list[self.script.globals.len()..];
        self.script.globals.extend(new_globals.iter().map(|name| Value::unset(name)));
        self.script.functions.resize(self.function_names.list.len(), None);
        for index in functions {
            self.script.functions[self.functions[index].id].get_or_insert(index);
        }
    }

    /// Ends the running script. `status` is for the outermost one, and `rc` for any other.
    fn leave_script(&mut self, status: i32, answer: Answer) {
        if self.script.floor == 0 {
            self.ending = Some(Event::Finished(status));
            return;
        }
        self.frames.truncate(self.script.floor);
        self.script = self.callers.pop().unwrap_or_default();
        self.script_done(&answer);
    }

    /// As in GrADS, an error ends only the script that it is in.
    fn fail(&mut self, error: RuntimeError) {
        if self.script.floor == 0
            || self.is_strict
            || self.frames.len() >= crate::limits::MAX_CALL_DEPTH
        {
            self.ending = Some(Event::Failed(error));
        } else {
            self.mention(&error);
            self.leave_script(1, Answer { rc: 99, ..Answer::default() });
        }
    }

    fn mention(&mut self, error: &RuntimeError) {
        let problem = Problem {
            severity: Severity::Error,
            message: error.message.clone(),
            details: error.notes.clone(),
            command: None,
        };
        self.report(error, problem);
    }

    /// Has a problem shown at the place of `error`.
    fn report(&mut self, error: &RuntimeError, problem: Problem) {
        let place = place(&self.program.scripts()[error.script], error.range);
        let request = Request::Report { place, problem: Box::new(problem) };
        self.outbox.push_back(crate::Request::Grads(request));
    }

    fn origin(&self) -> Option<Origin> {
        let statement = self.position()?;
        let script = Arc::clone(&self.program.scripts()[self.program.script_of(statement)]);
        Some(Origin { statement, script })
    }

    fn error(&self, fault: Fault) -> RuntimeError {
        let (message, notes) = match *fault.0 {
            Cause::Plain(message) => (message, Vec::new()),
            Cause::Needs(wanted, found) => {
                let text = visible::shortened(&visible::bytes(&found.to_vec()), 80).into_owned();
                let note = self
                    .is_unset(&text)
                    .then(|| format!("`{text}` was never set, so it is the text '{text}'"));
                (format!("expected {wanted}, but found '{text}'"), Vec::from_iter(note))
            }
        };
        let (script, range) = self.position().map_or_else(Default::default, |it| {
            (self.program.script_of(it), self.program.locate(it).1.range)
        });
        RuntimeError { message, script, range, notes }
    }
}
