//! A machine in a world, run to its end.

use std::fmt;
use std::sync::Arc;

use kruffy_machine::{Event, Machine, Meter, Reply, Request, RuntimeError, Script, StatementId};
use kruffy_syntax::{TextSize, visible};

use crate::{Console, Halt, Launch, Secrets, World};

/// How many statements run between two looks for an interrupt.
const BURST: u64 = 100_000;
/// How many callers an error lists.
const CALLERS_SHOWN: usize = 12;

pub struct Session {
    pub machine: Box<dyn Machine>,
    pub world: World,
    pub meter: Meter,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// With this exit status.
    Finished(i32),
    Failed(Failure),
    Interrupted,
}

impl Session {
    pub fn start(launch: Launch, console: Box<dyn Console>) -> Result<Self, String> {
        let world = World::new(&launch, console)?;
        let machine =
            kruffy_machine::load(launch.dialect, Arc::new(launch.script), &launch.options.start);
        Ok(Self { machine, world, meter: Meter::default() })
    }

    /// Runs at most `budget` statements. `observe` sees each request with its reply.
    pub fn run(&mut self, budget: u64, observe: &mut dyn FnMut(&Request, &Reply)) -> Outcome {
        let ending = self.drive(budget, observe);
        let ending = match ending {
            Ok(outcome) => match (despite_closed_output(self.world.finish()), outcome) {
                // The script's own error is the one to report.
                (Err(Halt::Fatal(message)), Outcome::Failed(mut failure)) => {
                    failure.notes.push(message);
                    Ok(Outcome::Failed(failure))
                }
                (finished, outcome) => finished.map(|()| outcome),
            },
            Err(halt) => despite_closed_output(self.world.flush()).and(Err(halt)),
        };
        self.conclude(ending)
    }

    /// Closes the lines that [`World::keep_lines_open`] has kept open past the script's end.
    pub fn close_lines(&mut self, outcome: Outcome) -> Outcome {
        let closed = self.world.close_lines();
        self.conclude(closed.map(|()| outcome))
    }

    fn conclude(&mut self, ending: Result<Outcome, Halt>) -> Outcome {
        let ending = ending.map_err(|halt| self.world.close_lines_after(halt));
        let outcome = ending.unwrap_or_else(|halt| match halt {
            Halt::Interrupted => Outcome::Interrupted,
            Halt::OutputClosed => self.end_with_closed_output(),
            Halt::Fatal(message) => Outcome::Failed(match self.world.grads.take_culprit() {
                Some(statement) => Failure::earlier(&*self.machine, statement, message),
                None => Failure::here(&*self.machine, message),
            }),
        });
        match outcome {
            Outcome::Failed(failure) => Outcome::Failed(failure.hiding(self.world.secrets())),
            outcome => outcome,
        }
    }

    /// A reader that has had enough, as `head` does, is no trouble unless more was asked for.
    fn end_with_closed_output(&mut self) -> Outcome {
        let Some(loss) = self.world.cut_short() else { return Outcome::Finished(0) };
        let message = format!("standard output was closed before the end, so {loss}");
        Outcome::Failed(Failure::here(&*self.machine, message))
    }

    fn drive(
        &mut self,
        budget: u64,
        observe: &mut dyn FnMut(&Request, &Reply),
    ) -> Result<Outcome, Halt> {
        let interrupt = self.world.interrupt();
        self.meter.allow(BURST.min(budget));
        loop {
            match self.machine.run(&mut self.meter) {
                Event::Request(request) => {
                    self.world.note_matches(self.machine.matches());
                    self.world.look_ahead(&request, &*self.machine)?;
                    let reply = self.world.answer(&request, self.machine.position())?;
                    observe(&request, &reply);
                    self.machine.resume(reply);
                }
                Event::Halted if self.meter.count() >= budget => {
                    return Err(Halt::Fatal(format!("still running after {budget} statements")));
                }
                Event::Halted => {
                    interrupt.check()?;
                    self.world.flush()?;
                    self.meter.allow(BURST.min(budget - self.meter.count()));
                }
                Event::Finished(status) => {
                    self.world.catch_up()?;
                    return Ok(Outcome::Finished(status));
                }
                Event::Failed(error) => {
                    self.world.catch_up()?;
                    return Ok(Outcome::Failed(Failure::new(&*self.machine, error)));
                }
            }
        }
    }
}

/// A closed pipe must not hide how the script has ended.
fn despite_closed_output(result: Result<(), Halt>) -> Result<(), Halt> {
    match result {
        Err(Halt::OutputClosed) => Ok(()),
        other => other,
    }
}

/// A run-time error with its places worked out. Each place is `file:line:column`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub place: String,
    /// The same place, as an index into the scripts of the run and an offset.
    pub origin: (usize, TextSize),
    pub message: String,
    /// The line of the script.
    pub excerpt: String,
    pub notes: Vec<String>,
    /// The name and place of each caller, innermost first.
    pub callers: Vec<(String, String)>,
}

impl Failure {
    pub fn new(machine: &dyn Machine, error: RuntimeError) -> Self {
        let program = machine.program();
        let script = &program.scripts()[error.script];
        let text = &script.file.source.text;
        let line = script.lines.line(text, script.lines.line_of(error.range.start()));
        // A script that fails as it is loaded has no frame of its own yet.
        let has_frame = machine.position().is_some_and(|at| program.script_of(at) == error.script);
        let callers = machine.frames().into_iter().skip(usize::from(has_frame)).map(|frame| {
            let (script, statement) = program.locate(frame.statement);
            (frame.name, place(script, statement.range.start()))
        });
        Self {
            place: place(script, error.range.start()),
            origin: (error.script, error.range.start()),
            message: error.message,
            excerpt: visible::shortened(text[line].trim(), 160).into_owned(),
            notes: error.notes,
            callers: callers.collect(),
        }
    }

    /// A failure of the world, put at the statement that is under way.
    pub fn here(machine: &dyn Machine, message: String) -> Self {
        let error = match machine.position() {
            Some(statement) => machine.program().error_at(statement, message),
            None => RuntimeError::at_start(message),
        };
        Self::new(machine, error).with_lines_as_notes()
    }

    /// A failure of the world at a statement that the machine has left, as it may have its callers.
    fn earlier(machine: &dyn Machine, statement: StatementId, message: String) -> Self {
        let error = machine.program().error_at(statement, message);
        Self { callers: Vec::new(), ..Self::new(machine, error) }.with_lines_as_notes()
    }

    fn with_lines_as_notes(mut self) -> Self {
        if let Some((first, rest)) = self.message.clone().split_once('\n') {
            self.message = first.to_owned();
            self.notes.extend(rest.lines().map(str::to_owned));
        }
        self
    }

    fn hiding(mut self, secrets: &Secrets) -> Self {
        for text in [&mut self.message, &mut self.excerpt].into_iter().chain(&mut self.notes) {
            *text = secrets.hide(text).into_owned();
        }
        self
    }
}

fn place(script: &Script, offset: TextSize) -> String {
    let position = script.position(offset);
    format!("{}:{}:{}", script.file.path.display(), position.line, position.column)
}

/// Safe for a terminal.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: error: {}", visible::text(&self.place), visible::text(&self.message))?;
        write!(f, "\n  | {}", visible::text(&self.excerpt))?;
        for note in &self.notes {
            write!(f, "\n  note: {}", visible::text(note))?;
        }
        for (name, place) in self.callers.iter().take(CALLERS_SHOWN) {
            write!(f, "\n  called from {} at {}", visible::text(name), visible::text(place))?;
        }
        match self.callers.len().saturating_sub(CALLERS_SHOWN) {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more calls"),
        }
    }
}
