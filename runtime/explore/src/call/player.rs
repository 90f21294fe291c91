//! Runs a call statement by statement, under the virtual clock and in the sandbox.

use std::sync::Arc;

use kruffy_line::Fault;
use kruffy_machine::{
    Awaited, Event, FileRequest, LineRequest, Match, NoticeKind, Request, RuntimeError,
};
use kruffy_world::secrets::merged;
use kruffy_world::{ClockKind, Confinement, Halt, Session};
use tempfile::TempDir;

use super::console::CallConsole;
use super::loops::EndlessPlaces;
use super::{Action, Call, Deed, Ending, Step, Wait, scratch};
use crate::Start;
use crate::dialects::{Declaration, declaration};
use crate::places::{Place, Places};

/// A script that asks more than this leaves it to the user when to stop.
const MAX_ANSWERS: usize = 40;

/// Plays the calls of one start.
pub(crate) struct Player<'a> {
    start: &'a Start,
    /// It serves call after call, until one writes to it.
    scratch: Option<TempDir>,
    endless: EndlessPlaces,
    secrets: Vec<String>,
}

impl<'a> Player<'a> {
    pub(crate) fn new(start: &'a Start) -> Self {
        Self { start, scratch: None, endless: EndlessPlaces::default(), secrets: Vec::new() }
    }

    /// A password is known by its prompt, which a later call may lack.
    pub(crate) fn learn_secrets(&mut self, good: &Call) {
        let transcript = &good.transcript;
        let secrets = merged(transcript.sent_secrets.clone()).into_iter();
        let secrets = secrets.filter_map(|range| transcript.sent.get(range));
        let searched = secrets.filter(|secret| !good.secrets.find(secret).is_empty());
        self.secrets =
            searched.map(|secret| String::from_utf8_lossy(secret).into_owned()).collect();
    }

    /// `faults` come after any that the start has. An error is a whole message.
    pub(crate) fn play(&mut self, faults: Vec<Fault>, places: &mut Places) -> Result<Call, String> {
        let mut launch = self.start.launch.clone();
        let options = &mut launch.options;
        let scratch =
            self.scratch.take().map_or_else(|| scratch::create(&options.confinement), Ok)?;
        options.confinement = Confinement::Scratch(scratch.path().into());
        options.is_traffic_unseen = true;
        options.clock = ClockKind::Virtual;
        options.peer.faults.extend_from_slice(&faults);
        let console = CallConsole::new(&self.start.stdin, faults.last().map(Fault::remark));
        places.begin_call();
        let mut run = Run {
            dialect: declaration(launch.dialect)?,
            session: Session::start(launch, Box::new(console.clone()))?,
            call: Call { faults, ..Call::default() },
            console,
            places,
            open_wait: None,
            last_match: None,
            queued: 0,
            has_written: false,
        };
        let ending = run.drive(&mut self.endless);
        self.scratch = Some(scratch).filter(|_| !run.has_written);
        let call = run.conclude(ending);
        self.secrets.iter().for_each(|secret| call.secrets.learn_first_line(secret.as_bytes()));
        Ok(call)
    }
}

struct Run<'a> {
    dialect: &'static Declaration,
    session: Session,
    call: Call,
    console: CallConsole,
    places: &'a mut Places,
    open_wait: Option<Wait>,
    last_match: Option<Match>,
    /// How many bytes the script has given to the line.
    queued: usize,
    has_written: bool,
}

impl Run<'_> {
    fn drive(&mut self, endless: &mut EndlessPlaces) -> Ending {
        let mut has_looked_early = false;
        self.session.meter.allow(0);
        loop {
            let event = self.session.machine.run(&mut self.session.meter);
            self.note_match();
            let ending = match event {
                Event::Halted => {
                    self.begin_statement();
                    endless.check(&self.call, self.open_wait.as_ref(), &mut has_looked_early)
                }
                Event::Request(request) if (self.dialect.gives_up)(&request) => {
                    Some(Ending::GaveUp)
                }
                Event::Request(request) => self.answer(&request),
                Event::Finished(status) => Some(Ending::Finished(status)),
                Event::Failed(_) if self.has_run_out_of_time() => Some(Ending::GaveUp),
                Event::Failed(error) => Some(self.failed(error)),
            };
            if let Some(ending) = ending {
                return ending;
            }
        }
    }

    fn conclude(mut self, ending: Ending) -> Call {
        self.end_wait();
        // Only the traffic matters here. A simulated line loses nothing.
        let _ = self.session.world.finish();
        let state = std::mem::take(&mut *self.console.state());
        Call {
            struck_at: state.struck_at,
            transcript: state.transcript,
            stdin: state.stdin,
            secrets: self.session.world.secrets().clone(),
            duration: self.session.world.now(),
            ending,
            ..self.call
        }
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
            self.places.mark_reached(place);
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
            Request::Line(LineRequest::Send { bytes, .. }) if bytes.is_empty() => {}
            Request::Line(LineRequest::Send { bytes, .. }) => {
                self.note_action(Deed::Send(bytes.clone()));
                self.queued += bytes.len();
            }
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
            self.call.actions.push(Action { place, deed, received, sent: self.queued });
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
