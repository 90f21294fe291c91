//! The WAIS interpreter.

mod execute;
mod inspect;
mod lower;
mod operation;
mod secrecy;
mod settings;
mod variables;
mod waits;

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use kruffy_line_settings::Settings;
use kruffy_syntax::{Dialect, Encoding};

use crate::modem::Incoming;
use crate::{
    Event, LineRequest, Machine, Meter, Notice, NoticeKind, Program, Reply, Request, ScriptFile,
    Start, StatementId,
};
use lower::{Code, Instruction};
use secrecy::Secrecy;
use waits::Activity;

const CRAWL_PAUSE: Duration = Duration::from_secs(2);

pub(crate) fn load(file: Arc<ScriptFile>, start: &Start) -> Box<dyn Machine> {
    let mut program = Program::default();
    let (code, outcome) = lower::script(file, &mut program);
    let activity =
        outcome.err().map_or(Activity::Ready, |error| Activity::Over(Event::Failed(error)));
    Box::new(Wais {
        program,
        code: Arc::new(code),
        activity,
        line: start.line,
        reports_settings: start.json,
        secret_prompts: start.secret_prompts.as_slice().into(),
        ..Wais::default()
    })
}

#[derive(Clone, Default)]
struct Wais {
    program: Program,
    code: Arc<Code>,
    next: usize,
    current: usize,
    /// For each subroutine under way: its label, and the statement that called it.
    calls: Vec<(String, usize)>,
    /// Only those that hold something. Numbers are kept as their digits.
    variables: BTreeMap<String, Vec<u8>>,
    /// Only those that hold something of a secret.
    secrecy: BTreeMap<String, Secrecy>,
    secret_prompts: Arc<[String]>,
    flag: Option<bool>,
    alerts: [Option<(Vec<u8>, Arc<Instruction>)>; 3],
    panic_after: Option<Duration>,
    on_panic: Option<Arc<Instruction>>,
    timeout: Option<Duration>,
    saved_time: Duration,
    /// By the command that made them.
    settings: BTreeMap<&'static str, String>,
    reports_settings: bool,
    line: Settings,
    incoming: Incoming,
    now: Duration,
    has_crawled: bool,
    activity: Activity,
    /// Requests to make before anything else. The answer to the last goes to `activity`.
    outbox: VecDeque<Request>,
}

impl Machine for Wais {
    fn run(&mut self, meter: &mut Meter) -> Event {
        loop {
            if let Some(request) = self.outbox.pop_front() {
                return Event::Request(request);
            }
            let outcome = match (&self.activity, self.code.instructions.get(self.next).cloned()) {
                (Activity::Over(event), _) => {
                    let doubt = self.incoming.take_doubt().map(Request::Notice);
                    return doubt.map_or_else(|| event.clone(), Event::Request);
                }
                (Activity::Ready, None) => {
                    self.finish();
                    continue;
                }
                (Activity::Ready, Some(_))
                    if self.is_on("CRAWL") && !std::mem::replace(&mut self.has_crawled, true) =>
                {
                    self.outbox.push_back(Request::SleepUntil(self.now + CRAWL_PAUSE));
                    continue;
                }
                (Activity::Ready, Some(instruction)) => {
                    self.current = self.next;
                    if meter.halts_at(StatementId(self.current as u32)) {
                        return Event::Halted;
                    }
                    self.begin(&instruction, meter)
                }
                _ => self.go_on_waiting(),
            };
            self.settle(outcome);
        }
    }

    fn resume(&mut self, reply: Reply) {
        self.now = reply.now;
        let outcome = self.take_answer(reply.answer);
        self.settle(outcome);
    }

    fn program(&self) -> &Program {
        &self.program
    }

    fn position(&self) -> Option<StatementId> {
        (self.current < self.code.instructions.len()).then_some(StatementId(self.current as u32))
    }

    fn checkpoint(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}

impl Wais {
    fn begin(&mut self, instruction: &Instruction, meter: &mut Meter) -> Result<(), String> {
        let statement = StatementId(self.current as u32);
        (self.next, self.has_crawled) = (self.current + 1, false);
        if let wanted @ Some(_) = instruction.operation.wanted_flag() {
            meter.branch(statement, self.flag == wanted);
        }
        let is_loud = self.is_on("LOUD");
        let outcome = self.perform(instruction);
        if is_loud {
            self.announce(statement);
        }
        outcome
    }

    /// A `TYPE` is announced once it is queued, since only then is a password in it known.
    fn announce(&mut self, statement: StatementId) {
        let (script, place) = self.program.locate(statement);
        let line = script.position(place.range.start()).line;
        let text = format!("line {line}: {}", &script.file.source.text[place.range]);
        let is_send = |it: &Request| matches!(it, Request::Line(LineRequest::Send { .. }));
        let index = self.outbox.iter().position(is_send).map_or(0, |send| send + 1);
        self.outbox.insert(index, Request::Notice(Notice { kind: NoticeKind::Remark, text }));
    }

    fn finish(&mut self) {
        if self.reports_settings {
            let settings = serde_json::json!({ "settings": self.settings });
            self.outbox.push_back(Request::Print(format!("{settings}\n").into()));
        }
        self.activity = Activity::Over(Event::Finished(0));
    }

    fn settle(&mut self, outcome: Result<(), String>) {
        if let (Err(message), Some(statement)) = (outcome, self.position()) {
            self.activity =
                Activity::Over(Event::Failed(self.program.error_at(statement, message)));
        }
    }

    fn encoding(&self) -> Encoding {
        self.program.scripts()[0].file.source.encoding
    }

    fn readable(&self, bytes: &[u8]) -> String {
        self.encoding().readable(bytes, Dialect::Wais.code_page()).into_owned()
    }
}
