//! The chat interpreter. Debian's chat 2.4.9 is its model.
//!
//! A statement is carried out as a queue of tasks, each of which may put more at the front.

mod inspect;
mod keywords;
mod lower;
mod options;
mod replies;
mod reports;
mod values;
mod waits;

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use kruffy_syntax::chat::{Step, variables};

use crate::modem::Incoming;
use crate::{
    Answer, Event, FileRequest, Machine, Meter, Notice, NoticeKind, Program, Reply, Request,
    RuntimeError, ScriptFile, Start, StatementId,
};
use lower::Instruction;
pub use options::{Options, UsageError};
use reports::Reports;
use values::Values;
use waits::Expectation;

/// chat's own exit statuses. Those of the `ABORT` texts follow them.
pub mod status {
    pub const BAD_USAGE: u8 = 1;
    pub const ERROR: u8 = 2;
    pub const TIMEOUT: u8 = 3;
    pub const FIRST_ABORT: u8 = 4;
}

/// What only a stand-in for the chat program acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Message {
    Echo(bool),
    /// Whether a hang-up ends the script.
    HangUp(bool),
    /// The script is about to fail, and chat would end with this status.
    Status(u8),
}

pub(crate) fn load(file: Arc<ScriptFile>, start: &Start) -> Box<dyn Machine> {
    let (program, code, fault) = lower::script(file);
    let mut chat = Chat {
        program,
        code: code.into(),
        secret_prompts: start.secret_prompts.as_slice().into(),
        ..Chat::default()
    };
    match (fault, Values::of_arguments(&start.args)) {
        (Some(error), _) => chat.tasks.push_back(Task::End(Event::Failed(error))),
        (None, Err(message)) => {
            chat.tasks.push_back(Task::End(Event::Failed(RuntimeError::at_start(message))));
        }
        (None, Ok((options, values))) => {
            chat.timeout = options.timeout();
            chat.reports.file = options.report_file;
            chat.values = values;
            let code = Arc::clone(&chat.code);
            chat.tasks = chat.look_up_variables(code.iter().flat_map(Instruction::words)).into();
            chat.tasks.push_back(Task::DeclareSecrets);
        }
    }
    Box::new(chat)
}

#[derive(Clone, Default)]
struct Chat {
    program: Program,
    code: Arc<[Instruction]>,
    next: usize,
    current: usize,
    tasks: VecDeque<Task>,
    /// The request that the next reply answers.
    asked: Option<Request>,
    values: Values,
    secret_prompts: Arc<[String]>,
    timeout: Option<Duration>,
    aborts: Vec<Vec<u8>>,
    reports: Reports,
    incoming: Incoming,
    /// The AT command that was sent last, unless something else has been sent since.
    last_command: Option<Vec<u8>>,
    now: Duration,
}

#[derive(Clone)]
enum Task {
    Request(Request),
    DeclareSecrets,
    /// Begins to wait for this part of the current instruction.
    Expect(usize),
    Await(Expectation),
    /// Sends a word, or the file that it names.
    Send(Vec<u8>),
    SendText(Vec<u8>),
    Transmit {
        step: Step,
        is_secret: bool,
    },
    /// Reads the rest of a report, for a short while.
    FinishReport {
        until: Duration,
    },
    Fail {
        status: u8,
        error: RuntimeError,
    },
    End(Event),
}

impl Machine for Chat {
    fn run(&mut self, meter: &mut Meter) -> Event {
        loop {
            let Some(task) = self.tasks.pop_front() else {
                let Some(instruction) = self.code.get(self.next).cloned() else {
                    self.end(Event::Finished(0));
                    continue;
                };
                self.current = self.next;
                if meter.halts_at(self.statement()) {
                    return Event::Halted;
                }
                self.next += 1;
                self.begin(instruction);
                continue;
            };
            match task {
                Task::Request(request) => {
                    self.asked = Some(request.clone());
                    return Event::Request(request);
                }
                Task::DeclareSecrets => self.declare_secrets(),
                Task::Expect(part) => self.expect(part, meter),
                Task::Await(expectation) => self.go_on_waiting(expectation, meter),
                Task::Send(word) => self.send(word),
                Task::SendText(word) => self.send_text(&word),
                Task::Transmit { step, is_secret } => self.transmit(step, is_secret),
                Task::FinishReport { until } => self.finish_report(until),
                Task::Fail { status, error } => {
                    self.end(Event::Failed(error));
                    self.request(Request::Chat(Message::Status(status)));
                }
                Task::End(event) => {
                    self.tasks.push_front(Task::End(event.clone()));
                    return event;
                }
            }
        }
    }

    fn resume(&mut self, reply: Reply) {
        self.now = reply.now;
        match (self.asked.take(), reply.answer) {
            (Some(Request::Line(_)), Answer::Bytes(bytes)) => self.incoming.add(&bytes),
            (_, Answer::Queued { received }) => self.incoming.queued(received),
            (Some(Request::Environment(name)), Answer::Bytes(value)) => {
                self.values.variables.get_or_insert_default().insert(name, value);
            }
            (Some(Request::Environment(name)), _) => {
                self.remark(format!("the variable `{name}` is not set, so it stands for nothing"));
            }
            (Some(Request::File(FileRequest::Read(_))), Answer::Bytes(content)) => {
                self.send_content(&content);
            }
            (Some(Request::File(FileRequest::Write { bytes, .. })), Answer::Failed(reason)) => {
                self.show_report(&bytes);
                self.remark(reason);
            }
            (_, Answer::Failed(reason)) => self.fail(status::BAD_USAGE, reason, Vec::new()),
            (_, Answer::Time(time)) => self.write_report(&time),
            _ => {}
        }
    }

    fn program(&self) -> &Program {
        &self.program
    }

    fn position(&self) -> Option<StatementId> {
        (self.current < self.code.len()).then(|| self.statement())
    }

    fn checkpoint(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}

impl Chat {
    fn statement(&self) -> StatementId {
        StatementId(self.current as u32)
    }

    fn begin(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Expect(_) => self.tasks.push_front(Task::Expect(0)),
            Instruction::Send(word) => self.tasks.push_front(Task::Send(word)),
            Instruction::Obey(keyword, operand) => self.obey(keyword, &operand),
            Instruction::UnclosedQuote => {
                self.fail(status::BAD_USAGE, "this string is not closed".into(), Vec::new());
            }
        }
    }

    /// The requests for the variables in `words` that are not known yet.
    fn look_up_variables<'a>(&self, words: impl Iterator<Item = &'a Vec<u8>>) -> Vec<Task> {
        let Some(known) = &self.values.variables else { return Vec::new() };
        let names: BTreeSet<_> = words.flat_map(|word| variables(word)).collect();
        let unknown = names.into_iter().filter(|&name| !known.contains_key(name));
        unknown.map(|name| Task::Request(Request::Environment(name.into()))).collect()
    }

    /// Puts tasks before all others, in their order.
    fn do_first(&mut self, tasks: impl IntoIterator<Item = Task, IntoIter: DoubleEndedIterator>) {
        tasks.into_iter().rev().for_each(|task| self.tasks.push_front(task));
    }

    fn request(&mut self, request: Request) {
        self.tasks.push_front(Task::Request(request));
    }

    fn remark(&mut self, text: String) {
        self.request(Request::Notice(Notice { kind: NoticeKind::Remark, text }));
    }

    fn failure(&self, status: u8, message: String, mut notes: Vec<String>) -> Task {
        notes.push(format!("chat's exit status for this is {status}"));
        let error = RuntimeError { notes, ..self.program.error_at(self.statement(), message) };
        Task::Fail { status, error }
    }

    fn fail(&mut self, status: u8, message: String, notes: Vec<String>) {
        self.tasks.push_front(self.failure(status, message, notes));
    }

    fn end(&mut self, event: Event) {
        self.tasks = [self.last_report(), Task::End(event)].into();
        if let Some(doubt) = self.incoming.take_doubt() {
            self.request(Request::Notice(doubt));
        }
    }
}
