//! The Alephino interpreter.

mod checks;
mod evaluate;
mod functions;
mod inspect;
mod lower;
mod search;
mod value;

use std::rc::Rc;
use std::sync::Arc;

use kruffy_records::{Record, show_kept_bytes};

use crate::limits::MAX_CALL_DEPTH;
use crate::{Event, Machine, Meter, Program, Reply, RuntimeError, ScriptFile, Start, StatementId};
use lower::{Code, Instruction};
use value::Value;

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Hands back the current record if it has changed, and gives an [`Answer`].
    NextRecord(Option<Rc<Record>>),
    Message {
        field: Option<String>,
        number: String,
        parts: Vec<String>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Record {
        number: u64,
        record: Rc<Record>,
    },
    /// With the exit status.
    End(i32),
}

#[derive(Clone, Default)]
struct Alephino {
    program: Program,
    code: Rc<Code>,
    /// The procedures to run for each record.
    entries: Vec<usize>,
    arguments: Vec<String>,
    /// The record as it came, and as it is. They share their fields until one is set.
    original: Rc<Record>,
    record: Rc<Record>,
    /// The record's place in its file, counted from 1.
    number: u64,
    /// What is left to run for this record, last first.
    agenda: Vec<(usize, Vec<Value>)>,
    frames: Vec<Frame>,
    statement: Option<StatementId>,
    time: Option<jiff::ZonedDateTime>,
    ending: Option<Event>,
}

#[derive(Clone)]
struct Frame {
    procedure: usize,
    next: usize,
    parameters: Vec<Value>,
    variables: Vec<Value>,
}

/// The `xxx` of a procedure `CHECKxxx`.
fn checked_tag(name: &str) -> Option<&str> {
    let (_, tag) = name
        .split_at_checked(5)
        .filter(|it| it.0.eq_ignore_ascii_case("CHECK") && it.1.len() == 3)?;
    (tag.starts_with(|it: char| it.is_ascii_digit()) || ["LDR", "IDN", "FMT"].contains(&tag))
        .then_some(tag)
}

pub(crate) fn load(file: Arc<ScriptFile>, start: &Start) -> Box<dyn Machine> {
    let mut program = Program::default();
    let (code, outcome) = lower::script(file, &mut program);
    let entries = match &start.entry {
        Some(name) => Vec::from_iter(code.by_name.get(&name.to_ascii_uppercase()).copied()),
        None => (0..code.procedures.len())
            .filter(|&it| it == 0 || checked_tag(&code.procedures[it].name).is_some())
            .collect(),
    };
    let message = format!("there is no `PROC {}`", start.entry.as_deref().unwrap_or("CHECK"));
    let ending = outcome.err().or(entries.is_empty().then(|| RuntimeError::at_start(message)));
    Box::new(Alephino {
        program,
        code: Rc::new(code),
        entries,
        arguments: start.args.clone(),
        ending: ending.map(Event::Failed),
        ..Alephino::default()
    })
}

impl Machine for Alephino {
    fn run(&mut self, meter: &mut Meter) -> Event {
        let code = Rc::clone(&self.code);
        loop {
            let Some(next) = self.frames.last().map(|it| it.next).filter(|_| self.ending.is_none())
            else {
                match (&self.ending, self.agenda.pop()) {
                    (Some(ending), _) => return ending.clone(),
                    (_, Some((procedure, parameters))) => self.enter(procedure, parameters),
                    _ if code.reads_clock && self.time.is_none() => {
                        return Event::Request(crate::Request::TimeOfDay);
                    }
                    _ => {
                        let is_changed = !Rc::ptr_eq(&self.record, &self.original)
                            && self.record != self.original;
                        return Event::Request(crate::Request::Alephino(Request::NextRecord(
                            is_changed.then(|| Rc::clone(&self.record)),
                        )));
                    }
                }
                continue;
            };
            let (statement, instruction) = &code.instructions[next];
            self.statement = statement.or(self.statement);
            if statement.is_some_and(|it| meter.halts_at(it)) {
                return Event::Halted;
            }
            self.go_to(next + 1);
            match self.perform(instruction, meter) {
                Ok(Some(request)) => return Event::Request(crate::Request::Alephino(request)),
                Ok(None) => {}
                Err(message) => {
                    let message = self.with_place(instruction, &message);
                    self.ending =
                        self.statement.map(|it| Event::Failed(self.program.error_at(it, message)))
                }
            }
        }
    }

    fn resume(&mut self, reply: Reply) {
        match reply.answer {
            crate::Answer::Time(time) => self.time = Some(time),
            crate::Answer::Alephino(Answer::End(status)) => {
                self.ending = Some(Event::Finished(status))
            }
            crate::Answer::Alephino(Answer::Record { number, record }) => {
                self.begin(number, record)
            }
            _ => {}
        }
    }

    fn program(&self) -> &Program {
        &self.program
    }

    fn position(&self) -> Option<StatementId> {
        self.statement
    }

    fn checkpoint(&self) -> Box<dyn Machine> {
        Box::new(self.clone())
    }
}

impl Alephino {
    fn begin(&mut self, number: u64, record: Rc<Record>) {
        let given =
            |index: usize| Value::Text(self.arguments.get(index).cloned().unwrap_or_default());
        for &entry in self.entries.iter().rev() {
            let parameters = |content: &str| {
                (
                    entry,
                    vec![
                        given(0),
                        given(1),
                        Value::Integer(number as i64),
                        Value::Text(content.into()),
                    ],
                )
            };
            match checked_tag(&self.code.procedures[entry].name) {
                Some(tag) => self.agenda.extend(record.contents(tag).rev().map(parameters)),
                None => self.agenda.push(parameters("")),
            }
        }
        self.number = number;
        self.original = Rc::clone(&record);
        self.record = record;
    }

    /// Names the record and the field before an error's message.
    fn with_place(&self, instruction: &Instruction, message: &str) -> String {
        let message = show_kept_bytes(message);
        let checked = || checked_tag(&self.code.procedures[self.frames.first()?.procedure].name);
        match instruction.only_tag().or_else(checked) {
            _ if !self.record.is_from_file() => message.into(),
            Some(tag) => format!("record {}, field {tag}: {message}", self.number),
            None => format!("record {}: {message}", self.number),
        }
    }

    fn enter(&mut self, procedure: usize, parameters: Vec<Value>) {
        let called = &self.code.procedures[procedure];
        self.frames.push(Frame {
            procedure,
            next: called.start,
            parameters,
            variables: called.variables.iter().map(|it| it.1.clone()).collect(),
        });
    }

    fn go_to(&mut self, next: usize) {
        self.frames.last_mut().into_iter().for_each(|frame| frame.next = next);
    }

    fn perform(
        &mut self,
        instruction: &Instruction,
        meter: &mut Meter,
    ) -> Result<Option<Request>, String> {
        let top = self.frames.len() - 1;
        match instruction {
            Instruction::Assign(target, value) => {
                self.store(top, target, self.value(top, value)?)?
            }
            Instruction::Jump(target) => self.go_to(*target),
            Instruction::JumpUnless(condition, target) => {
                let holds = self.test(top, condition)?;
                self.statement.inspect(|&it| meter.branch(it, holds));
                self.go_to(if holds { self.frames[top].next } else { *target });
            }
            Instruction::Return => self.frames.truncate(top),
            Instruction::Do(..) if top >= MAX_CALL_DEPTH => {
                return Err(format!("calls are nested more than {MAX_CALL_DEPTH} deep"));
            }
            Instruction::Do(name, arguments) => {
                self.enter(
                    *self
                        .code
                        .by_name
                        .get(name)
                        .ok_or_else(|| format!("there is no `PROC {name}`"))?,
                    self.values(top, arguments)?,
                );
            }
            Instruction::Message(field, parts) => {
                let shown = |it: Value| it.into_text().map(|it| show_kept_bytes(&it).into_owned());
                let mut parts = self.values(top, parts)?.into_iter().map(shown);
                let number = parts.next().transpose()?.unwrap_or_default();
                return Ok(Some(Request::Message {
                    field: field.clone(),
                    number,
                    parts: parts.collect::<Result<_, _>>()?,
                }));
            }
        }
        Ok(None)
    }
}
