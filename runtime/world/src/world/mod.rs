//! Answers a machine's requests.

mod closing;
mod debug_control;
mod line;
mod questions;

use std::collections::VecDeque;
use std::time::Duration;

use bytes::Bytes;
use kruffy_machine::limits::charge;
use kruffy_machine::{
    Answer, FileRequest, Match, Notice, Question, QuestionKind, Reply, Request, Signal, StatementId,
};
use kruffy_syntax::DoesNotRun;

use crate::clock::Clock;
use crate::console::{Console, Typed};
use crate::files::Files;
use crate::hosts::{Services, alephino, grads, wart};
use crate::interrupt::SLICE;
use crate::interrupt::{Halt, Interrupt};
use crate::line::Wire;
use crate::options::{Confinement, Launch};
use crate::secrets::Secrets;
use closing::Closing;
pub use debug_control::Snapshot;

pub struct World {
    services: Services,
    wire: Wire,
    secrets: Secrets,
    /// From the environment, for the next questions that ask for a secret.
    secret_answers: VecDeque<String>,
    /// It stands in for the prompt of a question that has none.
    last_printed: Bytes,
    pub(crate) grads: grads::GradsHost,
    wart: wart::WartHost,
    alephino: alephino::RecordHost,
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
        tracing::info!(
            script = ?launch.script.path,
            %dialect,
            encoding = launch.script.source.encoding.charset.name(),
            clock = ?options.clock,
            confinement = ?options.confinement,
            search_paths = ?options.search_paths,
            "starting a run"
        );
        let secrets = Secrets::of(launch);
        console.use_secrets(secrets.clone());
        let wire = Wire::open(options, dialect.uses_line(), secrets.clone());
        let mut world = Self {
            wire: wire.map_err(|message| secrets.hide(&message).into_owned())?,
            grads: grads::GradsHost::new(launch, secrets.clone()),
            secrets,
            secret_answers: options.secrets.answers.clone().into(),
            last_printed: Bytes::new(),
            wart: wart::WartHost::default(),
            alephino: alephino::RecordHost::new(launch),
            services: Services {
                clock: Clock::new(options.clock),
                files: Files::new(options),
                console,
                interrupt: Interrupt::default(),
                has_output_failed: false,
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
        self.services.interrupt.clone()
    }

    pub fn now(&self) -> Duration {
        self.services.clock.now()
    }

    pub fn secrets(&self) -> &Secrets {
        &self.secrets
    }

    pub fn flush(&mut self) -> Result<(), Halt> {
        self.release_arrivals();
        self.write_log()?;
        self.grads.keep_up(&mut self.services)?;
        self.services.flush()
    }

    /// Lets a host prepare for the requests that are likely to follow this one.
    pub(crate) fn look_ahead(
        &mut self,
        request: &Request,
        machine: &dyn kruffy_machine::Machine,
    ) -> Result<(), Halt> {
        let Request::Grads(request) = request else { return Ok(()) };
        self.grads.look_ahead(request, machine, &mut self.services)
    }

    /// Waits for the commands whose answers were deferred.
    pub(crate) fn catch_up(&mut self) -> Result<(), Halt> {
        self.grads.catch_up(&mut self.services)
    }

    /// Notes that the run ends because its output was closed, and says what else is lost by that.
    pub(crate) fn cut_short(&mut self) -> Option<String> {
        self.was_cut_short = true;
        self.alephino.unfinished().or_else(|| self.grads.unfinished())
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
        self.wire.release_arrivals(&mut *self.services.console);
    }

    /// Lines have a log of their own. What a script prints, asks or transfers is left out.
    fn log_request(&self, request: &Request) {
        if !tracing::enabled!(tracing::Level::DEBUG) {
            return;
        }
        let hidden = |text: &[u8]| self.secrets.hide_always(text);
        match request {
            Request::Grads(request) => {
                tracing::debug!(command = hidden(&grads::spelling(request)), "GrADS");
            }
            Request::LoadScript(search) => {
                tracing::debug!(names = ?search.names, folders = ?search.folders, "looking for a script");
            }
            Request::File(FileRequest::Read(name)) => tracing::debug!(?name, "reading a file"),
            Request::File(FileRequest::Write { name, bytes, .. }) => {
                tracing::debug!(?name, bytes = bytes.len(), "writing a file");
            }
            Request::Ask(question) => tracing::debug!(kind = ?question.kind, "asking the user"),
            _ => {}
        }
    }

    fn write_log(&mut self) -> Result<(), Halt> {
        if self.wire.log_text.is_empty() {
            return Ok(());
        }
        let bytes = std::mem::take(&mut self.wire.log_text).into();
        let Some(name) = self.wire.state.log_file.clone() else { return Ok(()) };
        match self.services.files.answer(&FileRequest::Write { name, bytes, append: true })? {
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
        self.services.console.hand_over();
        loop {
            match self.services.console.answer(&question, Duration::ZERO) {
                Typed::Answer(key) if key != LEAVE => self.wire.enqueue(&key, Duration::ZERO, None),
                Typed::NotYet => _ = self.pass_time(Some(self.now() + SLICE / 5))?,
                _ => return self.drain(),
            }
            self.services.print(&std::mem::take(&mut self.wire.state.arrived))?;
        }
    }

    pub fn answer(
        &mut self,
        request: &Request,
        statement: Option<StatementId>,
    ) -> Result<Reply, Halt> {
        self.statement = statement;
        self.log_request(request);
        if matches!(request, Request::Print(_) | Request::Notice(_) | Request::Ask(_)) {
            self.release_arrivals();
        }
        let services = &mut self.services;
        if !matches!(request, Request::Print(_) | Request::Notice(_) | Request::Grads(_)) {
            self.grads.catch_up(services)?;
        }
        let answer = match request {
            Request::Print(bytes) => {
                if !bytes.trim_ascii_start().is_empty() {
                    self.last_printed = bytes.clone();
                }
                self.grads.print_in_turn(bytes, services).map(|()| Answer::Done)?
            }
            Request::Notice(notice) => {
                let text = self.secrets.hide(&notice.text).into_owned();
                self.grads.notice_in_turn(Notice { kind: notice.kind, text }, services);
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
            Request::TimeOfDay => Answer::Time(services.clock.time_of_day()),
            // A test must not depend on who runs it.
            Request::Environment(_)
                if matches!(services.files.confinement, Confinement::Scratch(_)) =>
            {
                Answer::Absent
            }
            Request::Environment(name) => std::env::var_os(name)
                .map_or(Answer::Absent, |value| Answer::Bytes(value.into_encoded_bytes())),
            Request::Line(request) => self.use_line(request)?,
            Request::File(request) => services.files.answer(request)?,
            Request::LoadScript(search) => services.files.load_script(search),
            Request::Grads(request) => self.grads.answer(request, services)?,
            Request::Wart(request) => self.wart.answer(request, services)?,
            Request::Alephino(request) => self.alephino.answer(request, services)?,
            // It is for whoever observes the run, who must first be told what has come.
            Request::Chat(_) => {
                self.release_arrivals();
                Answer::Done
            }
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
}
