//! The Fido interpreter.

mod execute;
mod files;
mod idle;
mod inspect;
mod lower;
mod polling;
mod records;
mod registers;
mod waits;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use kruffy_line_settings::Settings;
use kruffy_syntax::{Dialect, Encoding};

use crate::modem::Incoming;
use crate::{
    Event, Machine, Meter, Program, Reply, Request, RuntimeError, ScriptFile, Start, StatementId,
};
use files::RecordFile;
use idle::IdleWatch;
use lower::Code;
use registers::{Locals, Registers};
use waits::Activity;

pub(crate) fn load(file: Arc<ScriptFile>, start: &Start) -> Box<dyn Machine> {
    let arguments = start.args.iter().map(|arg| file.source.encoding.literal(arg).into_owned());
    let arguments: Vec<Vec<u8>> = arguments.collect();
    let mut machine = Fido {
        program: Program::default(),
        code: Vec::new(),
        frames: vec![Frame { script: 0, next: 0, current: 0, locals: Locals::default() }],
        registers: Registers::default(),
        trap: None,
        line: start.line,
        throttle: Duration::from_millis(20),
        carrier_mask: 128,
        unattended: start.unattended,
        secret_prompts: start.secret_prompts.as_slice().into(),
        file: None,
        incoming: Incoming::default(),
        now: Duration::ZERO,
        activity: Activity::Ready,
        outbox: VecDeque::new(),
        idle: IdleWatch::default(),
        is_sampling: false,
        has_noted_cut: false,
    };
    machine.take_in("an argument", &arguments);
    if let Err(error) = machine.add_script(file) {
        machine.activity = Activity::Over(Event::Failed(error));
    }
    Box::new(machine)
}

#[derive(Clone)]
struct Fido {
    program: Program,
    /// One for each script of the program.
    code: Vec<Arc<Code>>,
    /// Never empty.
    frames: Vec<Frame>,
    registers: Registers,
    trap: Option<Trap>,
    line: Settings,
    throttle: Duration,
    carrier_mask: u32,
    unattended: bool,
    secret_prompts: Arc<[String]>,
    file: Option<RecordFile>,
    incoming: Incoming,
    now: Duration,
    activity: Activity,
    /// Requests to make before anything else. The answer to the last goes to `activity`.
    outbox: VecDeque<Request>,
    idle: IdleWatch,
    /// A `SAMPLE` has begun a wait that nothing has ended yet.
    is_sampling: bool,
    /// The user has been told that a register was too short for what it was given.
    has_noted_cut: bool,
}

#[derive(Clone, PartialEq, Eq)]
struct Frame {
    script: usize,
    next: usize,
    current: usize,
    locals: Locals,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Trap {
    /// How many frames there were when it was set.
    depth: usize,
    target: usize,
}

impl Machine for Fido {
    fn run(&mut self, meter: &mut Meter) -> Event {
        loop {
            if let Some(request) = self.outbox.pop_front() {
                return Event::Request(request);
            }
            let outcome = match &self.activity {
                Activity::Over(event) => {
                    let doubt = self.incoming.take_doubt().map(Request::Notice);
                    return doubt.map_or_else(|| event.clone(), Event::Request);
                }
                Activity::Ready => {
                    if self.is_trap_due() {
                        if self.give_up_polling() {
                            continue;
                        }
                        self.spring_trap();
                    }
                    let Some(statement) = self.arrive() else {
                        self.leave_script(None);
                        continue;
                    };
                    if meter.halts_at(statement) {
                        return Event::Halted;
                    }
                    self.execute(meter)
                }
                _ => self.go_on_waiting(),
            };
            self.settle(outcome);
        }
    }

    fn resume(&mut self, reply: Reply) {
        self.now = reply.now;
        if self.outbox.is_empty() {
            let outcome = self.take_answer(reply.answer);
            self.settle(outcome);
        }
    }

    fn program(&self) -> &Program {
        &self.program
    }

    fn position(&self) -> Option<StatementId> {
        self.statement_of(self.frame())
    }

    fn checkpoint(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}

impl Fido {
    fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    fn frame_mut(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    fn statement_of(&self, frame: &Frame) -> Option<StatementId> {
        let script = &self.program.scripts()[frame.script];
        (frame.current < script.statements.len()).then(|| script.id(frame.current))
    }

    /// Moves to the next statement, unless the script has none left.
    fn arrive(&mut self) -> Option<StatementId> {
        let Frame { script, next, .. } = *self.frame();
        self.code[script].instructions.get(next)?;
        self.frame_mut().current = next;
        self.position()
    }

    fn encoding(&self) -> Encoding {
        self.program.scripts()[self.frame().script].file.source.encoding
    }

    fn readable(&self, bytes: &[u8]) -> String {
        self.encoding().readable(bytes, Dialect::Fido.code_page()).into_owned()
    }

    fn add_script(&mut self, file: Arc<ScriptFile>) -> Result<usize, RuntimeError> {
        let (code, outcome) = lower::script(file, &mut self.program);
        self.code.push(Arc::new(code));
        outcome.map(|()| self.code.len() - 1)
    }

    fn settle(&mut self, outcome: Result<(), String>) {
        if let (Err(message), Some(statement)) = (outcome, self.position()) {
            self.activity =
                Activity::Over(Event::Failed(self.program.error_at(statement, message)));
        }
    }

    /// Ends the innermost script. A `value` sets the error register.
    fn leave_script(&mut self, value: Option<bool>) {
        self.registers.error = value.unwrap_or(self.registers.error);
        if self.frames.len() == 1 {
            self.activity = Activity::Over(Event::Finished(i32::from(value == Some(true))));
            return;
        }
        self.frames.pop();
        self.trap = self.trap.filter(|trap| trap.depth <= self.frames.len());
    }

    /// When the trap will fire.
    fn trap_deadline(&self) -> Option<Duration> {
        let limit = self.trap.map(|_| self.registers.trap).filter(|&limit| limit != 0)?;
        Some(self.registers.clock.reaches(limit))
    }

    fn is_trap_due(&self) -> bool {
        self.trap_deadline().is_some_and(|deadline| deadline <= self.now)
    }

    /// Fires the trap if it is due.
    fn spring_trap(&mut self) -> bool {
        let is_due = self.is_trap_due();
        let Some(trap) = self.trap.take_if(|_| is_due) else { return false };
        self.frames.truncate(trap.depth);
        self.frame_mut().next = trap.target;
        self.is_sampling = false;
        self.activity = Activity::Ready;
        true
    }
}
