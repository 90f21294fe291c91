//! Requests for the line, and the waiting that serves it meanwhile.

use std::time::{Duration, Instant};

use kruffy_line::{Control, Outlook};
use kruffy_machine::limits::charge;
use kruffy_machine::{Answer, LineRequest, Signal, Wait};

use super::World;
use crate::clock::ClockKind;
use crate::interrupt::Halt;
use crate::interrupt::SLICE;

/// A script that queues faster than the line sends has to wait from here on.
const MAX_QUEUED: usize = 1024;

impl World {
    pub(super) fn use_line(&mut self, request: &LineRequest) -> Result<Answer, Halt> {
        match request {
            LineRequest::Receive(wait) => {
                self.wire.ports.set_awaited(true);
                let received = self.receive(wait);
                self.wire.ports.set_awaited(false);
                return received;
            }
            LineRequest::Drain => self.drain()?,
            LineRequest::Send { bytes, gap } => {
                if self.wire.queued() >= MAX_QUEUED {
                    self.drain()?;
                }
                charge(bytes.len()).map_err(Halt::Fatal)?;
                self.hear_simulated_line()?;
                self.wire.enqueue(bytes, *gap, self.statement);
                self.wire.send(self.now(), &mut *self.services.console)?;
                return Ok(Answer::Queued { received: self.wire.state.received });
            }
            LineRequest::Configure(settings) => {
                self.drain_port()?;
                self.control(Control::Settings(*settings));
            }
            LineRequest::Pulse { signal, length } => self.pulse(*signal, *length)?,
            LineRequest::Select(port) => {
                self.drain()?;
                self.wire.ports.pause(self.services.clock.now());
                self.wire.ports.select(*port)?;
            }
            LineRequest::MarkSecret => self.wire.state.departures.mark_next_as_secret(),
            LineRequest::Log(file) => {
                self.flush()?;
                self.wire.state.log_file.clone_from(file);
            }
        }
        Ok(Answer::Done)
    }

    /// Sending takes no time on a simulated line. Without this, the answer to one command would
    /// come only after the next, and a prompt after its reply.
    fn hear_simulated_line(&mut self) -> Result<(), Halt> {
        let is_between_lines = self.wire.ports.are_simulated && !self.wire.state.is_inside_line;
        if is_between_lines && self.wire.ports.may_have_more(self.now()) {
            let console = &mut *self.services.console;
            self.wire.receive(&self.services.clock, Duration::ZERO, self.statement, console)?;
            self.tell_remarks();
        }
        Ok(())
    }

    pub(super) fn control(&mut self, control: Control) {
        self.wire.control(control, self.now(), &mut *self.services.console);
    }

    fn pulse(&mut self, signal: Signal, length: Duration) -> Result<(), Halt> {
        if self.pulse.is_none() {
            self.drain_port()?;
            self.control(level(signal, true));
        }
        let (_, ends) = *self.pulse.get_or_insert((signal, self.services.clock.now() + length));
        self.sleep_until(ends)?;
        self.end_pulse();
        Ok(())
    }

    pub(super) fn end_pulse(&mut self) {
        if let Some((signal, _)) = self.pulse.take() {
            self.control(level(signal, false));
        }
    }

    fn receive(&mut self, wait: &Wait) -> Result<Answer, Halt> {
        let mut until = wait.until;
        if wait.polling && self.services.clock.kind == ClockKind::Real {
            until = until.into_iter().chain([self.now() + SLICE]).min();
        }
        while self.wire.state.arrived.is_empty() {
            if !self.pass_time(until)? {
                let awaited = Wait::describe(&wait.awaited);
                return Err(Halt::Fatal(format!(
                    "stuck: it waits for {awaited}, and nothing more will come"
                )));
            }
            if self.wire.state.arrived.is_empty() && until.is_some_and(|until| self.now() >= until)
            {
                self.pass_time(until)?;
                break;
            }
        }
        Ok(Answer::Bytes(std::mem::take(&mut self.wire.state.arrived)))
    }

    pub(super) fn sleep_until(&mut self, time: Duration) -> Result<(), Halt> {
        loop {
            self.pass_time(Some(time))?;
            if self.now() >= time {
                return Ok(());
            }
        }
    }

    pub(super) fn drain(&mut self) -> Result<(), Halt> {
        loop {
            // Nothing is read after the last byte, as the far end may hang up on it.
            self.wire.send(self.now(), &mut *self.services.console)?;
            let Some(departure) = self.wire.next_departure() else { return Ok(()) };
            self.pass_time(Some(departure))?;
        }
    }

    /// Also waits for the bytes to leave the port, where a change to the line would garble them.
    pub(super) fn drain_port(&mut self) -> Result<(), Halt> {
        self.drain()?;
        loop {
            let wait = self.wire.ports.drain()?;
            if wait.is_zero() {
                return Ok(());
            }
            self.pass_time(Some(self.now() + wait))?;
        }
    }

    /// Serves the line, and lets time pass up to the next event or `until`. `false` means that
    /// there is no next event.
    pub(super) fn pass_time(&mut self, until: Option<Duration>) -> Result<bool, Halt> {
        self.services.interrupt.check()?;
        self.services.flush()?;
        let (now, console) = (self.services.clock.now(), &mut *self.services.console);
        self.wire.send(now, console)?;
        if self.wire.queued() == 0 {
            self.wire.ports.pause(now);
        }
        let deadline = until.into_iter().chain(self.wire.next_departure()).min();
        let within_slice =
            |time: Option<Duration>| time.map_or(SLICE, |it| it.saturating_sub(now).min(SLICE));
        if self.wire.ports.outlook() == Outlook::Unknown {
            let started = Instant::now();
            self.wire.receive(
                &self.services.clock,
                within_slice(deadline),
                self.statement,
                console,
            )?;
            self.services.clock.jump_to(now + started.elapsed());
        } else if !self.wire.receive(
            &self.services.clock,
            Duration::ZERO,
            self.statement,
            console,
        )? {
            let event =
                if let Outlook::At(time) = self.wire.ports.outlook() { Some(time) } else { None };
            match (self.services.clock.kind, deadline.into_iter().chain(event).min()) {
                (ClockKind::Virtual, None) => return Ok(false),
                (ClockKind::Virtual, Some(next)) => self.services.clock.jump_to(next),
                (ClockKind::Real, next) => std::thread::sleep(within_slice(next)),
            }
        }
        self.tell_remarks();
        Ok(true)
    }
}

fn level(signal: Signal, is_active: bool) -> Control {
    match signal {
        Signal::DropDtr => Control::Dtr(!is_active),
        Signal::Break => Control::Break(is_active),
    }
}
