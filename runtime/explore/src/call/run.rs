//! Runs one call statement by statement, and writes down what the script does.

use std::sync::Arc;
use std::time::Duration;

use kruffy_machine::{
    Awaited, Event, FileRequest, LineRequest, Match, NoticeKind, Request, RuntimeError,
};
use kruffy_world::{Halt, Session};

use super::console::CallConsole;
use super::loops::LoopWatch;
use super::{Action, Call, Deed, Ending, Step, Wait};
use crate::dialects::Declaration;
use crate::places::{CallPlaces, Place};
use crate::replies::{begins_call, has_last_call_connected};

/// A script that asks more than this leaves it to the user when to stop.
const MAX_ANSWERS: usize = 40;
/// How long the answer to a dial command may take that the script has not waited for.
const DIALLING: Duration = Duration::from_secs(60);

/// What becomes of a call that runs for long, and is in no loop that is known to be endless.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LongCalls {
    Finish,
    Leave,
}

pub(super) struct Run<'a> {
    dialect: &'static Declaration,
    session: Session,
    call: Call,
    console: CallConsole,
    places: CallPlaces<'a>,
    open_wait: Option<Wait>,
    last_match: Option<Match>,
    /// How many bytes the script has given to the line.
    queued: usize,
    has_written: bool,
}

impl<'a> Run<'a> {
    pub(super) fn new(
        dialect: &'static Declaration,
        session: Session,
        console: CallConsole,
        places: CallPlaces<'a>,
    ) -> Self {
        Self {
            dialect,
            session,
            call: Call::default(),
            console,
            places,
            open_wait: None,
            last_match: None,
            queued: 0,
            has_written: false,
        }
    }

    pub(super) fn has_written(&self) -> bool {
        self.has_written
    }

    /// `None` for a long call that is left.
    pub(super) fn drive(&mut self, mut watch: LoopWatch<'_>, long: LongCalls) -> Option<Ending> {
        self.session.meter.allow(0);
        loop {
            let event = self.session.machine.run(&mut self.session.meter);
            self.note_match();
            let ending = match event {
                Event::Halted => {
                    self.begin_statement();
                    watch.check(&self.call, self.open_wait.as_ref())
                }
                Event::Request(request) if (self.dialect.gives_up)(&request) => {
                    Some(Ending::GaveUp)
                }
                Event::Request(request) => self.answer(&request),
                Event::Finished(status) => Some(Ending::Finished(status)),
                Event::Failed(_) if self.has_run_out_of_time() => Some(Ending::GaveUp),
                Event::Failed(error) => Some(self.failed(error)),
            };
            if ending.is_some() || (long == LongCalls::Leave && watch.is_long()) {
                return ending;
            }
        }
    }

    pub(super) fn conclude(mut self, ending: Ending) -> Call {
        self.end_wait();
        let duration = self.hear_last_answer();
        let state = std::mem::take(&mut *self.console.state());
        for action in self.call.actions.iter_mut().filter(|it| matches!(it.deed, Deed::Send(_))) {
            let received = state.received_by_departure.get(action.sent);
            action.received = received.copied().unwrap_or(action.received);
        }
        Call {
            struck_at: state.struck_at,
            transcript: state.transcript,
            stdin: state.stdin,
            secrets: self.session.world.secrets().clone(),
            duration,
            ending,
            ..self.call
        }
    }

    /// Lets the answer to the last command come, and returns the time at which the script ended.
    /// Only the traffic matters here, and a simulated line loses nothing.
    fn hear_last_answer(&mut self) -> Duration {
        let world = &mut self.session.world;
        let _ = world.answer(&Request::Line(LineRequest::Drain), None);
        let ended = world.now();
        let is_dialling = {
            let transcript = &self.console.state().transcript;
            transcript.turns.last().is_some_and(|turn| begins_call(&turn.line))
                && !has_last_call_connected(transcript)
        };
        // A script whose last wait has failed knows that the call has not come through.
        let has_matched = self.call.waits.last().is_some_and(|wait| wait.matched.is_some());
        let delay = if is_dialling && has_matched { DIALLING } else { Duration::ZERO };
        let _ = world.answer(&Request::SleepUntil(ended + delay), None);
        let _ = world.finish();
        ended
    }

    fn place(&mut self) -> Option<Place> {
        let machine = &self.session.machine;
        Some(self.places.of(machine.program(), machine.position()?))
    }

    fn begin_statement(&mut self) {
        match self.session.machine.awaited() {
            Some(awaited) => self.begin_wait(awaited),
            // A loop that polls has been left.
            None => self.end_wait(),
        }
        if let Some(place) = self.place() {
            self.call.trail.push(Step { place, depth: self.session.machine.depth() as u32 });
        }
        self.session.meter.allow(1);
    }

    fn begin_wait(&mut self, awaited: Awaited) {
        let place = self.places.of(self.session.machine.program(), awaited.statement);
        if self.open_wait.as_ref().is_some_and(|wait| wait.place == place) {
            return;
        }
        self.end_wait();
        let wait = self.new_wait(place);
        self.open_wait = Some(Wait { patterns: awaited.patterns, deadline: awaited.until, ..wait });
    }

    fn new_wait(&self, place: Place) -> Wait {
        Wait {
            place,
            patterns: Arc::default(),
            since: self.session.world.now(),
            deadline: None,
            took: Default::default(),
            begin: self.call.mark(),
            end: self.call.mark(),
            matched: None,
        }
    }

    fn end_wait(&mut self) {
        if let Some(wait) = self.open_wait.take() {
            let took = self.session.world.now() - wait.since;
            self.call.waits.push(Wait { took, end: self.call.mark(), ..wait });
        }
    }

    fn note_match(&mut self) {
        let latest = self.session.machine.matches().last();
        let Some(found) = latest.filter(|&it| self.last_match.as_ref() != Some(it)).cloned() else {
            return;
        };
        let place = self.places.of(self.session.machine.program(), found.statement);
        let wait = self.open_wait.take().unwrap_or_else(|| self.new_wait(place));
        let matched = Some(found.bytes.start as usize..found.bytes.end as usize);
        self.open_wait = Some(Wait { matched, ..wait });
        self.end_wait();
        self.last_match = Some(found);
    }

    /// Whether the wait that is under way has reached its limit.
    fn has_run_out_of_time(&self) -> bool {
        let deadline = self.open_wait.as_ref().and_then(|wait| wait.deadline);
        deadline.is_some_and(|deadline| deadline <= self.session.world.now())
    }

    fn answer(&mut self, request: &Request) -> Option<Ending> {
        self.note_request(request);
        let Session { machine, world, .. } = &mut self.session;
        world.note_matches(machine.matches());
        match world.answer(request, machine.position()) {
            Ok(reply) => machine.resume(reply),
            Err(halt) => return Some(self.halted(request, halt)),
        }
        let is_left_to_user = matches!(request, Request::Ask(_))
            && self.console.state().answers_made_up > MAX_ANSWERS;
        is_left_to_user.then_some(Ending::GaveUp)
    }

    fn note_request(&mut self, request: &Request) {
        match request {
            Request::Line(LineRequest::Receive(_)) => {
                if let Some(awaited) = self.session.machine.awaited() {
                    self.begin_wait(awaited);
                }
            }
            Request::Notice(notice) if notice.kind == NoticeKind::WaitTimedOut => self.end_wait(),
            Request::Line(LineRequest::Drain) => {}
            Request::Line(LineRequest::Send { bytes, .. }) => {
                for line in bytes.split_inclusive(|&byte| byte == b'\r') {
                    self.note_action(Deed::Send(line.to_vec()));
                    self.queued += line.len();
                }
            }
            Request::Environment(name) => self.call.variables.push(name.clone()),
            Request::Print(bytes) => self.note_action(Deed::Print(bytes.to_vec())),
            Request::Line(LineRequest::Log(_))
            | Request::File(FileRequest::Write { .. } | FileRequest::WriteAt { .. }) => {
                self.has_written = true;
            }
            Request::Line(control) => self.note_action(Deed::Control(control.clone())),
            _ => {}
        }
    }

    fn note_action(&mut self, deed: Deed) {
        if let Some(place) = self.place() {
            let received = self.session.world.traffic_totals().1 as usize;
            let steps = self.call.trail.len();
            self.call.actions.push(Action { place, deed, steps, received, sent: self.queued });
        }
    }

    fn halted(&mut self, request: &Request, halt: Halt) -> Ending {
        // On a simulated line, such a wait fails only when nothing more will come.
        if let Request::Line(LineRequest::Receive(wait)) = request
            && wait.until.is_none()
            && let Some(place) = self.place()
        {
            let unannounced = Wait { patterns: wait.awaited.clone(), ..self.new_wait(place) };
            self.open_wait.get_or_insert(unannounced);
            return Ending::Stuck;
        }
        let Halt::Fatal(message) = halt else { return Ending::GaveUp };
        let machine = &self.session.machine;
        self.failed(match machine.position() {
            Some(statement) => machine.program().error_at(statement, message),
            None => RuntimeError::at_start(message),
        })
    }

    fn failed(&self, error: RuntimeError) -> Ending {
        let script = Arc::clone(&self.session.machine.program().scripts()[error.script]);
        Ending::Failed { script, range: error.range, message: error.message }
    }
}
