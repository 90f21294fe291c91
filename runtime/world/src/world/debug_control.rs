//! What a debugger does to the world: holding it, reaching into it and winding it back.

use std::time::{Duration, Instant};

use kruffy_machine::{Answer, FileRequest, Request, grads};

use super::World;
use crate::clock::ClockKind;
use crate::interrupt::{Halt, Interrupt};
use crate::line::{LineInUse, LineStatus, WireSnapshot};

/// Past this, arriving bytes are left to the line's own buffer and flow control.
const MAX_UNREAD: usize = 64 << 20;
/// How long a request of the debugger's own may take.
const TIMEOUT: Duration = Duration::from_secs(30);

/// The world between two requests, to go back to.
pub struct Snapshot {
    time: Duration,
    scripted_commands: usize,
    wire: Option<Box<WireSnapshot>>,
}

impl Snapshot {
    /// Roughly the memory that it takes.
    pub fn size(&self) -> usize {
        size_of::<Self>() + self.wire.as_ref().map_or(0, |it| it.size())
    }
}

impl World {
    pub fn use_interrupt(&mut self, interrupt: Interrupt) {
        self.services.interrupt = interrupt;
    }

    /// Stops the clock, as for a breakpoint.
    pub fn freeze(&mut self) {
        self.services.clock.freeze();
        self.release_arrivals();
    }

    pub fn thaw(&mut self) {
        self.services.clock.thaw();
    }

    /// `None` for a dialect that uses no line.
    pub fn line_status(&mut self) -> Option<LineStatus> {
        self.wire.status()
    }

    /// `None` for a dialect that uses no line.
    pub fn line_in_use(&self) -> Option<LineInUse> {
        self.wire.ports.in_use()
    }

    /// Serves the line while the clock stands still. What arrives is kept, and what is queued leaves
    /// as if `span` had passed. A wholly virtual run stands still, so that it stays repeatable.
    pub fn tend(&mut self, span: Duration) -> Result<(), Halt> {
        let clock = &self.services.clock;
        let console = &mut *self.services.console;
        if clock.kind == ClockKind::Real || !self.wire.ports.are_simulated {
            let received = self.wire.state.received;
            self.wire.hasten(span);
            self.wire.send(clock.now(), console)?;
            while self.wire.state.arrived.len() < MAX_UNREAD
                && self.wire.ports.may_have_more(clock.now())
                && self.wire.receive(clock, Duration::ZERO, self.statement, console)?
            {}
            // The clock stands still, so no lull would ever end a word.
            if self.wire.state.received == received {
                self.release_arrivals();
            }
        }
        self.services.flush()
    }

    /// Makes bytes arrive as if the far end of a simulated line had sent them.
    pub fn play_far_end(&mut self, bytes: &[u8]) -> Result<(), String> {
        if self.wire.ports.is_empty() || !self.wire.ports.are_simulated {
            return Err("only a simulated line has a far end to play".into());
        }
        self.wire.arrive(bytes, self.now(), self.statement, &mut *self.services.console);
        self.release_arrivals();
        Ok(())
    }

    /// Sends at once, ahead of what the script has queued.
    pub fn send_aside(&mut self, bytes: &[u8]) -> Result<(), String> {
        if self.wire.ports.is_empty() {
            return Err("this script uses no line".into());
        }
        self.wire.send_aside(bytes, self.now(), &mut *self.services.console).map_err(reason)
    }

    /// Gives a command to the live GrADS, which the script does not learn of.
    pub fn command_grads(&mut self, command: &[u8]) -> Result<grads::Answer, String> {
        self.grads.check_free()?;
        let request = grads::Request::Command(command.to_vec());
        let started = Instant::now();
        let usual = std::mem::take(&mut self.services.interrupt);
        self.services.interrupt.raise();
        let answer = loop {
            match self.grads.answer(&request, &mut self.services) {
                Err(Halt::Interrupted) if started.elapsed() < TIMEOUT => {
                    self.services.interrupt.raise()
                }
                answer => break answer,
            }
        };
        self.services.interrupt = usual;
        self.grads.abandon();
        match answer.map_err(reason)? {
            Answer::Grads(answer) => Ok(answer),
            _ => Ok(grads::Answer::default()),
        }
    }

    /// GrADS's plot as PNG, if the script has drawn any.
    pub fn picture(&mut self) -> Result<Option<Vec<u8>>, String> {
        if !self.grads.has_drawn {
            return Ok(None);
        }
        let failed = |error: std::io::Error| format!("cannot get the plot from GrADS: {error}");
        // GrADS would end the name at a blank.
        let usual = Some(std::env::temp_dir()).filter(|it| !it.to_string_lossy().contains(' '));
        let folder = tempfile::tempdir_in(usual.unwrap_or("/tmp".into())).map_err(failed)?;
        let path = folder.path().join("plot.png");
        self.command_grads(format!("gxprint {} png white", path.display()).as_bytes())?;
        std::fs::read(path).map(Some).map_err(failed)
    }

    /// What the run has changed in its records so far.
    pub fn record_changes(&self) -> Option<&crate::hosts::alephino::Changes> {
        self.alephino.changes.as_ref()
    }

    /// A question that an interrupt broke into is to be shown anew.
    pub fn ask_again(&mut self) {
        self.is_asking = false;
    }

    /// Gives up the request that an interrupt broke into.
    pub fn abandon(&mut self) {
        self.ask_again();
        self.end_pulse();
        self.grads.abandon();
        self.wart = Default::default();
    }

    /// The world as it is before `request`, or else why there is no way back once it is answered.
    pub fn snapshot_before(&self, request: &Request) -> Result<Snapshot, &'static str> {
        match request {
            Request::Line(_) if self.wire.state.log_file.is_some() => {
                Err("a file has been written")
            }
            Request::File(FileRequest::Write { .. } | FileRequest::WriteAt { .. }) => {
                Err("a file has been written")
            }
            Request::Grads(
                grads::Request::Command(_)
                | grads::Request::Unread { .. }
                | grads::Request::Shell { .. },
            ) if !self.grads.is_scripted() => Err("GrADS or a shell has run a command"),
            Request::Wart(_) => Err("the network or a program has been used"),
            Request::Alephino(kruffy_machine::alephino::Request::NextRecord(_)) => {
                Err("the next record has been read")
            }
            _ => Ok(Snapshot {
                time: self.now(),
                scripted_commands: self.grads.answered,
                wire: self.wire.snapshot()?.map(Box::new),
            }),
        }
    }

    #[deprecated = "renamed to `snapshot_before`"]
    pub fn moment_before(&self, request: &Request) -> Result<Snapshot, &'static str> {
        self.snapshot_before(request)
    }

    /// Only if every request since has had a snapshot.
    pub fn rewind(&mut self, snapshot: Snapshot) -> Result<(), String> {
        self.abandon();
        self.release_arrivals();
        self.services.clock.set(snapshot.time);
        self.grads.answered = snapshot.scripted_commands;
        snapshot.wire.map_or(Ok(()), |wire| self.wire.rewind(*wire))
    }

    /// How many bytes have been sent, and how many received.
    pub fn traffic_totals(&self) -> (u64, u64) {
        (self.wire.state.sent, self.wire.state.received)
    }
}

fn reason(halt: Halt) -> String {
    match halt {
        Halt::Fatal(message) => message,
        _ => format!("there was no answer in {} seconds", TIMEOUT.as_secs()),
    }
}
