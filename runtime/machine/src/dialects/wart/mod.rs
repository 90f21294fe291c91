//! The WART interpreter.

mod arithmetic;
mod execute;
mod inspect;
mod lower;
mod map;
mod operation;
mod outside;
mod strings;
mod variable;

use std::rc::Rc;
use std::sync::Arc;

use kruffy_map::Canvas;
use kruffy_syntax::wart::{COLOURS, DRAWING_MARKS};

use crate::limits::MAX_CALL_DEPTH;
use crate::{
    Event, Machine, Meter, Notice, NoticeKind, Program, Reply, RuntimeError, ScriptFile, Start,
    StatementId,
};
use lower::{Code, Target};
use variable::Variable;

const CLOCK_VARIABLES: [&str; 3] = ["$NOW", "$UTC", "$TIMESTAMP"];
const PASSWORD_VARIABLES: [&str; 2] = ["$FTPpass", "$pass"];

/// Each gives `Failed` with the reason if it fails.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Gives an [`Answer`].
    Transfer {
        method: Method,
        url: String,
        body: Text,
        user: String,
        password: String,
    },
    Start(String),
    Print(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Get,
    Put,
    Post,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answer {
    pub header: String,
    pub body: Vec<u8>,
    /// Why the transfer failed though the server answered. `body` is then its error page.
    pub refusal: Option<String>,
}

/// It is shared, and loses its front without being copied, which keeps a `GREP` loop linear.
type Text = bytes::Bytes;

/// Why a statement did not work.
enum Fault {
    /// The script may handle it.
    Failure(std::borrow::Cow<'static, str>),
    Fatal(String),
}

impl<T: Into<std::borrow::Cow<'static, str>>> From<T> for Fault {
    fn from(reason: T) -> Self {
        Self::Failure(reason.into())
    }
}

#[derive(Clone, Default)]
struct Wart {
    program: Program,
    code: Rc<Code>,
    next: Target,
    current: usize,
    /// The `CALL`s under way.
    calls: Vec<usize>,
    variables: Vec<Variable>,
    map: Option<Rc<Canvas>>,
    /// To tell the world before `request`.
    news: Vec<crate::Request>,
    /// Where the password of transfers is kept.
    password_slots: [Option<usize>; 2],
    has_remarked_on_line_ends: bool,
    /// To make before anything else.
    request: Option<crate::Request>,
    /// The current statement waits for an answer, about the file of this name if any.
    waiting: Option<String>,
    ending: Option<Event>,
}

pub(crate) fn load(file: Arc<ScriptFile>, start: &Start) -> Box<dyn Machine> {
    let mut program = Program::default();
    let (code, mut outcome) = lower::script(file, &mut program);
    let variables = vec![Variable::default(); code.names.len()];
    let mut machine =
        Wart { program, next: code.start, code: Rc::new(code), variables, ..Wart::default() };
    machine.password_slots =
        PASSWORD_VARIABLES.map(|name| machine.code.slots.get(&name.to_ascii_lowercase()).copied());
    COLOURS.iter().for_each(|(name, value)| machine.set_named(name, format!("0x{value:06X}")));
    DRAWING_MARKS.iter().for_each(|name| machine.set_named(name, &name[1..]));
    machine.set_named("$VERSION", concat!("Kruffy ", env!("CARGO_PKG_VERSION")));
    let mut words = start.entry.iter().chain(&start.args).map(String::as_str);
    if let Some(name) = words.next() {
        let first = machine.function(name).map_err(RuntimeError::at_start);
        outcome = outcome.and(first).map(|first| machine.next = first);
        machine.set_named("*", words.collect::<Vec<_>>().join(" "));
    }
    machine.ending = outcome.err().map(Event::Failed);
    Box::new(machine)
}

impl Machine for Wart {
    fn run(&mut self, meter: &mut Meter) -> Event {
        let code = Rc::clone(&self.code);
        loop {
            if let Some(news) = self.news.pop() {
                return Event::Request(news);
            }
            if let Some(event) =
                self.request.take().map(Event::Request).or_else(|| self.ending.clone())
            {
                return event;
            }
            let Some(index) = self.next else {
                match self.calls.pop() {
                    Some(call) => self.next = code.instructions[call].next,
                    None => self.ending = Some(Event::Finished(0)),
                }
                continue;
            };
            let instruction = &code.instructions[index];
            let statement = StatementId(index as u32);
            self.current = index;
            if meter.halts_at(statement) {
                return Event::Halted;
            }
            self.next = instruction.next;
            let outcome = if instruction.reads_clock {
                self.ask(crate::Request::TimeOfDay)
            } else {
                self.perform(instruction)
            };
            meter.branch(statement, outcome.is_ok());
            self.settle(outcome);
        }
    }

    fn resume(&mut self, reply: Reply) {
        if self.request.is_none()
            && let Some(name) = self.waiting.take()
        {
            let outcome = self.take_answer(&name, reply);
            self.settle(outcome);
        }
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

impl Wart {
    fn named(&self, name: &str) -> Text {
        self.code
            .slots
            .get(&name.to_ascii_lowercase())
            .map(|&slot| self.variables[slot].text.clone())
            .unwrap_or_default()
    }

    fn set_named(&mut self, name: &str, value: impl Into<Vec<u8>>) {
        self.share_named(name, value.into().into());
    }

    fn share_named(&mut self, name: &str, value: Text) {
        if let Some(&slot) = self.code.slots.get(&name.to_ascii_lowercase()) {
            self.variables[slot].set(value);
        }
    }

    /// Call this when a variable has got a value that is not written in the program.
    fn note_password(&mut self, slot: usize) {
        if self.password_slots.contains(&Some(slot)) {
            self.news.push(crate::Request::Secret(self.variables[slot].text.clone()));
        }
    }

    fn function(&self, name: &str) -> Result<Target, String> {
        self.code
            .functions
            .get(&name.to_ascii_lowercase())
            .copied()
            .ok_or_else(|| format!("there is no function `{name}`"))
    }

    fn call(&mut self, name: &str) -> Result<(), Fault> {
        if self.calls.len() >= MAX_CALL_DEPTH {
            return Err(Fault::Fatal(format!("calls are nested more than {MAX_CALL_DEPTH} deep")));
        }
        self.next = self.function(name).map_err(Fault::Fatal)?;
        self.calls.push(self.current);
        Ok(())
    }

    fn settle(&mut self, outcome: Result<(), Fault>) {
        let message = match outcome {
            Ok(()) => return,
            Err(Fault::Fatal(message)) => message,
            Err(Fault::Failure(reason)) => {
                let text =
                    format!("`{}` failed: {reason}", self.code.instructions[self.current].name);
                if self.hand_to_loop() {
                    let notice = Notice { kind: NoticeKind::StatementFailed, text };
                    self.request = Some(crate::Request::Notice(notice));
                    return;
                }
                text
            }
        };
        self.ending =
            Some(Event::Failed(self.program.error_at(StatementId(self.current as u32), message)));
    }

    /// A failure goes to the innermost loop, in this function or in a caller. `false` if there is none.
    fn hand_to_loop(&mut self) -> bool {
        let places = std::iter::once(&self.current).chain(self.calls.iter().rev());
        let mut handlers =
            places.map(|&index| self.code.instructions[index].on_failure).enumerate();
        let Some((unwound, Some(target))) = handlers.find(|it| it.1.is_some()) else {
            return false;
        };
        self.calls.truncate(self.calls.len() - unwound);
        self.next = target;
        true
    }
}
