//! A machine in a world, run to its end.

mod failure;
mod grads_prompt;

use std::sync::Arc;

use kruffy_machine::{Event, Machine, Meter, Reply, Request};

use crate::console::Console;
use crate::interrupt::Halt;
use crate::options::Launch;
use crate::world::World;
pub use failure::Failure;

/// How many statements run between two looks for an interrupt.
const BURST: u64 = 100_000;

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
        tracing::info!(statements = self.meter.count(), time = ?self.world.now(), "the script has ended");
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
