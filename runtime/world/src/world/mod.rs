//! Answers a machine's requests.

mod closing;
mod steering;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use bytes::Bytes;
use kruffy_line::{Control, Outlook};
use kruffy_machine::limits::charge;
use kruffy_machine::{
    Answer, FileRequest, LineRequest, Match, Notice, Question, QuestionKind, Reply, Request,
    Signal, StatementId, Wait,
};
use kruffy_syntax::DoesNotRun;

use crate::clock::Clock;
use crate::files::Files;
use crate::interrupt::SLICE;
use crate::wire::Wire;
use crate::{ClockKind, Console, Halt, Interrupt, Launch, Secrets, Typed, alephino, grads, wart};
use closing::Closing;
pub use steering::Moment;

/// A script that queues faster than the line sends has to wait from here on.
const MAX_QUEUED: usize = 1024;

/// What the host of any dialect may use.
pub(crate) struct Surroundings {
    pub(crate) clock: Clock,
    pub(crate) files: Files,
    pub(crate) console: Box<dyn Console>,
    pub(crate) interrupt: Interrupt,
}

impl Surroundings {
    pub(crate) fn print(&mut self, bytes: &[u8]) -> Result<(), Halt> {
        self.console.print(bytes).map_err(output_failed)
    }

    pub(crate) fn flush(&mut self) -> Result<(), Halt> {
        self.console.flush().map_err(output_failed)
    }
}

fn output_failed(error: std::io::Error) -> Halt {
    match error.kind() {
        std::io::ErrorKind::BrokenPipe => Halt::OutputClosed,
        _ => Halt::Fatal(format!("cannot write the output: {error}")),
    }
}

pub struct World {
    around: Surroundings,
    wire: Wire,
    secrets: Secrets,
    /// From the environment, for the next questions that ask for a secret.
    secret_answers: VecDeque<String>,
    /// It stands in for the prompt of a question that has none.
    last_printed: Bytes,
    pub(crate) grads: grads::Host,
    wart: wart::Host,
    alephino: alephino::Host,
    /// The statement whose request is being answered.
    statement: Option<StatementId>,
    /// These two let an interrupted request carry on.
    pulse: Option<(Signal, Duration)>,
    is_asking: bool,
    was_cut_short: bool,
    closing: Closing,
}

impl World {
    /// An error is a whole message, such as why a port cannot be opened.
    pub fn new(launch: &Launch, mut console: Box<dyn Console>) -> Result<Self, String> {
        let Launch { dialect, options, .. } = launch;
        if !dialect.runs() {
            return Err(format!("{}: {}", launch.script.path.display(), DoesNotRun(*dialect)));
        }
        let secrets = Secrets::of(launch);
        console.use_secrets(secrets.clone());
        let wire = Wire::open(options, dialect.uses_line(), secrets.clone());
        let mut world = Self {
            wire: wire.map_err(|message| secrets.hide(&message).into_owned())?,
            grads: grads::Host::new(launch, secrets.clone()),
            secrets,
            secret_answers: options.secrets.answers.clone().into(),
            last_printed: Bytes::new(),
            wart: wart::Host::default(),
            alephino: alephino::Host::new(launch),
            around: Surroundings {
                clock: Clock::new(options.clock),
                files: Files::new(options),
                console,
                interrupt: Interrupt::default(),
            },
            statement: None,
            pulse: None,
            is_asking: false,
            was_cut_short: false,
            closing: Closing::default(),
        };
        world.tell_remarks();
        Ok(world)
    }

    pub fn interrupt(&self) -> Interrupt {
        self.around.interrupt.clone()
    }

    pub fn now(&self) -> Duration {
        self.around.clock.now()
    }

    pub fn secrets(&self) -> &Secrets {
        &self.secrets
    }

    pub fn flush(&mut self) -> Result<(), Halt> {
        self.release_arrivals();
        self.write_log()?;
        self.grads.keep_up(&mut self.around)?;
        self.around.flush()
    }

    /// Lets a host prepare for the requests that are likely to follow this one.
    pub(crate) fn look_ahead(
        &mut self,
        request: &Request,
        machine: &dyn kruffy_machine::Machine,
    ) -> Result<(), Halt> {
        let Request::Grads(request) = request else { return Ok(()) };
        self.grads.look_ahead(request, machine, &mut self.around)
    }

    /// Waits for the commands whose answers were deferred.
    pub(crate) fn catch_up(&mut self) -> Result<(), Halt> {
        self.grads.catch_up(&mut self.around)
    }

    /// Notes that the run ends because its output was closed, and says what else is lost by that.
    pub(crate) fn cut_short(&mut self) -> Option<String> {
        self.was_cut_short = true;
        self.alephino.unfinished()
    }

    /// Whether the script was stopped because nobody read its output any more.
    pub fn was_cut_short(&self) -> bool {
        self.was_cut_short
    }

    /// Call this before each request, so that the world knows which prompt the script answers.
    pub fn note_matches(&mut self, matches: &[Match]) {
        if let Some(last) = matches.last() {
            self.wire.state.departures.note_match(last.bytes.end, &self.secrets);
        }
    }

    /// Tells the console of the bytes that are held back because they may begin a secret.
    pub fn release_arrivals(&mut self) {
        self.wire.release_arrivals(&mut *self.around.console);
    }

    fn write_log(&mut self) -> Result<(), Halt> {
        if self.wire.log_text.is_empty() {
            return Ok(());
        }
        let bytes = std::mem::take(&mut self.wire.log_text).into();
        let Some(name) = self.wire.state.log_file.clone() else { return Ok(()) };
        match self.around.files.answer(&FileRequest::Write { name, bytes, append: true })? {
            Answer::Failed(reason) => Err(Halt::Fatal(reason)),
            _ => Ok(()),
        }
    }

    /// What a scripted far end, or a scripted GrADS, was still waiting for when the run ended.
    pub fn unmet(&mut self) -> Option<Vec<u8>> {
        self.wire.ports.unmet().or_else(|| self.grads.unmet())
    }

    /// Joins the keyboard to the line, until Ctrl-] or the end of input.
    pub fn interact(&mut self) -> Result<(), Halt> {
        const LEAVE: &[u8] = b"\x1D";
        let question = Question { prompt: String::new(), kind: QuestionKind::Key, until: None };
        self.around.console.hand_over();
        loop {
            match self.around.console.answer(&question, Duration::ZERO) {
                Typed::Answer(key) if key != LEAVE => self.wire.enqueue(&key, Duration::ZERO, None),
                Typed::NotYet => _ = self.pass_time(Some(self.now() + SLICE / 5))?,
                _ => return self.drain(),
            }
            self.around.print(&std::mem::take(&mut self.wire.state.arrived))?;
        }
    }

    pub fn answer(
        &mut self,
        request: &Request,
        statement: Option<StatementId>,
    ) -> Result<Reply, Halt> {
        self.statement = statement;
        if matches!(request, Request::Print(_) | Request::Notice(_) | Request::Ask(_)) {
            self.release_arrivals();
        }
        let around = &mut self.around;
        if !matches!(request, Request::Print(_) | Request::Notice(_) | Request::Grads(_)) {
            self.grads.catch_up(around)?;
        }
        let answer = match request {
            Request::Print(bytes) => {
                if !bytes.trim_ascii_start().is_empty() {
                    self.last_printed = bytes.clone();
                }
                self.grads.print_in_turn(bytes, around).map(|()| Answer::Done)?
            }
            Request::Notice(notice) => {
                let text = self.secrets.hide(&notice.text).into_owned();
                self.grads.notice_in_turn(Notice { kind: notice.kind, text }, around);
                Answer::Done
            }
            Request::Secret(secret) => {
                self.secrets.learn(secret);
                Answer::Done
            }
            Request::Ask(question) => match self.grads.take_typed_ahead() {
                Some(line) => Answer::Bytes(line),
                None => self.ask(question)?,
            },
            Request::SleepUntil(time) => self.sleep_until(*time).map(|()| Answer::Done)?,
            Request::TimeOfDay => Answer::Time(around.clock.time_of_day()),
            Request::Line(request) => self.use_line(request)?,
            Request::File(request) => around.files.answer(request)?,
            Request::LoadScript(search) => around.files.load_script(search),
            Request::Grads(request) => self.grads.answer(request, around)?,
            Request::Wart(request) => self.wart.answer(request, around)?,
            Request::Alephino(request) => self.alephino.answer(request, around)?,
        };
        self.write_log()?;
        let answer = match answer {
            // A script may print the reason, and that may name a URL with its login.
            Answer::Failed(reason) => Answer::Failed(self.secrets.hide(&reason).into_owned()),
            answer => answer,
        };
        let reply = Reply { now: self.now(), answer };
        charge(reply.size()).map(|()| reply).map_err(Halt::Fatal)
    }

    /// Sends what is still queued, and closes the lines. Call it once the script has ended.
    pub fn finish(&mut self) -> Result<(), Halt> {
        let sent = self.drain().and(self.flush());
        if matches!(sent, Ok(()) | Err(Halt::OutputClosed)) && self.closing != Closing::Deferred {
            self.close_lines()?;
        }
        sent
    }

    fn use_line(&mut self, request: &LineRequest) -> Result<Answer, Halt> {
        match request {
            LineRequest::Receive(wait) => return self.receive(wait),
            LineRequest::Send { bytes, gap } => {
                if self.wire.queued() >= MAX_QUEUED {
                    self.drain()?;
                }
                charge(bytes.len()).map_err(Halt::Fatal)?;
                self.wire.enqueue(bytes, *gap, self.statement);
                self.wire.send(self.now(), &mut *self.around.console)?;
            }
            LineRequest::Configure(settings) => {
                self.drain_port()?;
                self.control(Control::Settings(*settings));
            }
            LineRequest::Pulse { signal, length } => self.pulse(*signal, *length)?,
            LineRequest::Select(port) => {
                self.drain()?;
                self.wire.ports.pause(self.around.clock.now());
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

    fn control(&mut self, control: Control) {
        self.wire.control(control, self.now(), &mut *self.around.console);
    }

    fn pulse(&mut self, signal: Signal, length: Duration) -> Result<(), Halt> {
        if self.pulse.is_none() {
            self.drain_port()?;
            self.control(level(signal, true));
        }
        let (_, ends) = *self.pulse.get_or_insert((signal, self.around.clock.now() + length));
        self.sleep_until(ends)?;
        self.end_pulse();
        Ok(())
    }

    fn end_pulse(&mut self) {
        if let Some((signal, _)) = self.pulse.take() {
            self.control(level(signal, false));
        }
    }

    fn receive(&mut self, wait: &Wait) -> Result<Answer, Halt> {
        let mut until = wait.until;
        if wait.polling && self.around.clock.kind == ClockKind::Real {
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

    fn sleep_until(&mut self, time: Duration) -> Result<(), Halt> {
        loop {
            self.pass_time(Some(time))?;
            if self.now() >= time {
                return Ok(());
            }
        }
    }

    fn drain(&mut self) -> Result<(), Halt> {
        loop {
            // Nothing is read after the last byte, as the far end may hang up on it.
            self.wire.send(self.now(), &mut *self.around.console)?;
            let Some(departure) = self.wire.next_departure() else { return Ok(()) };
            self.pass_time(Some(departure))?;
        }
    }

    /// Also waits for the bytes to leave the port, where a change to the line would garble them.
    fn drain_port(&mut self) -> Result<(), Halt> {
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
    fn pass_time(&mut self, until: Option<Duration>) -> Result<bool, Halt> {
        self.around.interrupt.check()?;
        self.around.flush()?;
        let (now, console) = (self.around.clock.now(), &mut *self.around.console);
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
                &self.around.clock,
                within_slice(deadline),
                self.statement,
                console,
            )?;
            self.around.clock.jump_to(now + started.elapsed());
            self.tell_remarks();
        } else if !self.wire.receive(&self.around.clock, Duration::ZERO, self.statement, console)? {
            let event =
                if let Outlook::At(time) = self.wire.ports.outlook() { Some(time) } else { None };
            match (self.around.clock.kind, deadline.into_iter().chain(event).min()) {
                (ClockKind::Virtual, None) => return Ok(false),
                (ClockKind::Virtual, Some(next)) => self.around.clock.jump_to(next),
                (ClockKind::Real, next) => std::thread::sleep(within_slice(next)),
            }
        }
        Ok(true)
    }

    fn ask(&mut self, question: &Question) -> Result<Answer, Halt> {
        let question = &self.as_shown(question);
        if question.kind == QuestionKind::Secret
            && let Some(answer) = self.secret_answers.pop_front()
        {
            return Ok(Answer::Bytes(answer.into_bytes()));
        }
        if !self.is_asking {
            self.drain()?;
            self.around.flush()?;
            self.around.console.ask(question);
            self.is_asking = true;
        }
        let answer = loop {
            match self.around.console.answer(question, SLICE) {
                Typed::Answer(bytes) => break Answer::Bytes(bytes),
                Typed::Nothing => break Answer::Absent,
                Typed::NotYet if question.until.is_some_and(|until| self.now() >= until) => {
                    break Answer::Done;
                }
                Typed::NotYet => self.pass_time(Some(self.now()))?,
            };
        };
        match (question.kind, &answer) {
            (QuestionKind::Secret, Answer::Bytes(secret)) => self.secrets.learn(secret),
            (QuestionKind::Line, Answer::Bytes(typed)) => self.secrets.note_input(typed),
            // Keys that go straight to the line may be anything.
            (QuestionKind::Key, Answer::Bytes(_)) => {
                self.wire.state.departures.mark_next_as_secret()
            }
            _ => {}
        }
        self.is_asking = false;
        Ok(answer)
    }

    /// GrADS and WART print their prompt first, and then ask with none.
    fn as_shown(&self, question: &Question) -> Question {
        let is_secret = question.kind == QuestionKind::Line
            && self.wire.ports.is_empty()
            && self.secrets.is_asked_for(&self.last_printed);
        Question {
            prompt: self.secrets.hide(&question.prompt).into_owned(),
            kind: if is_secret { QuestionKind::Secret } else { question.kind },
            until: question.until,
        }
    }
}

fn level(signal: Signal, is_active: bool) -> Control {
    match signal {
        Signal::DropDtr => Control::Dtr(!is_active),
        Signal::Break => Control::Break(is_active),
    }
}
