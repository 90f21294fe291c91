//! What each instruction does, up to its first request.

use std::sync::Arc;
use std::time::Duration;

use kruffy_syntax::fido::{Register, STACK_SIZE, matches_end, number, time_of_day};
use kruffy_syntax::{Dialect, did_you_mean, nearest, visible};

use super::lower::{Instruction, Operation};
use super::waits::Activity;
use super::{Fido, Frame, Trap, registers};
use crate::limits::MAX_CALL_DEPTH;
use crate::modem::line_question;
use crate::{
    FileName, FileRequest, LineRequest, Machine, Meter, Notice, NoticeKind, Question, QuestionKind,
    Request, ScriptSearch, Signal,
};

const MATCH_LIMIT: Duration = Duration::from_secs(60);
const PULSE: Duration = Duration::from_millis(500);

impl Fido {
    pub(super) fn execute(&mut self, meter: &mut Meter) -> Result<(), String> {
        let Frame { script, current, .. } = *self.frame();
        let code = Arc::clone(&self.code[script]);
        let instruction = &code.instructions[current];
        self.frame_mut().next = current + 1;
        self.idle.read_clock |= instruction.reads_clock;
        let held = self.perform(self.frames.len() - 1, instruction)?;
        if let (Some(held), Some(statement)) = (held, self.position()) {
            meter.branch(statement, held);
        }
        if !self.outbox.is_empty() && held.is_none() && instruction.operation != Operation::Sample {
            self.idle.reset();
        } else if self.frame().next <= current && matches!(self.activity, Activity::Ready) {
            self.turn_loop();
        }
        Ok(())
    }

    /// Gives the outcome of an instruction that branches.
    pub(super) fn perform(
        &mut self,
        frame: usize,
        instruction: &Instruction,
    ) -> Result<Option<bool>, String> {
        let operands: Vec<_> =
            instruction.operands.iter().map(|it| self.expand(frame, it)).collect();
        let first = operands.first().map_or(&[][..], Vec::as_slice);
        let accumulator = &mut self.registers.accumulator;
        let held = match instruction.operation {
            Operation::JumpIfZero => *accumulator == 0,
            Operation::JumpUnlessZero => *accumulator != 0,
            Operation::JumpIfError => self.registers.error,
            Operation::CountDown => {
                *accumulator = accumulator.wrapping_sub(1);
                *accumulator != 0
            }
            Operation::If => self.test_pattern(first),
            operation => return self.act(frame, operation, &operands).map(|()| None),
        };
        if let (true, Some(label)) = (held, operands.last()) {
            self.frame_mut().next = self.label(label)?;
        }
        Ok(Some(held))
    }

    fn act(
        &mut self,
        frame: usize,
        operation: Operation,
        operands: &[Vec<u8>],
    ) -> Result<(), String> {
        let first = operands.first().map_or(&[][..], Vec::as_slice);
        let value = number(first);
        let milliseconds = Duration::from_millis(value.into());
        let registers = &mut self.registers;
        match operation {
            Operation::Set(register) => self.write(frame, register, first),
            Operation::Add => {
                registers.accumulator = registers.accumulator.wrapping_add(value as u16)
            }
            Operation::Sub => {
                registers.accumulator = registers.accumulator.wrapping_sub(value as u16)
            }
            Operation::Push if registers.stack.len() == STACK_SIZE => {
                return Err(format!("the stack is full: it holds {STACK_SIZE} items"));
            }
            Operation::Push => registers.stack.push(registers::fit(first)),
            Operation::Pop(register) => {
                let item = registers.stack.pop().ok_or("`POP` finds the stack empty")?;
                self.write(frame, register, &item);
            }
            Operation::Trap => {
                self.trap = Some(Trap { depth: self.frames.len(), target: self.label(first)? });
            }
            Operation::Jump => self.frame_mut().next = self.label(first)?,
            Operation::Call => self.call(first, &operands[1..])?,
            Operation::Return => self.leave_script(operands.first().map(|_| value != 0)),

            Operation::Match => {
                self.incoming.begin_wait();
                self.is_sampling = false;
                let limit = operands.get(1).map(|it| Duration::from_secs(number(it).into()));
                let (awaited, until) =
                    ([first.to_vec()].into(), self.now + limit.unwrap_or(MATCH_LIMIT));
                self.wait(Activity::Matching { awaited, until, has_asked: false });
            }
            Operation::Sample => self.sample(),
            Operation::Delay => self.wait(Activity::Sleeping { until: self.now + milliseconds }),
            Operation::Quiet => {
                self.wait(Activity::Quiet { span: milliseconds, until: self.now + milliseconds });
            }
            Operation::Time => {
                let text = self.readable(first);
                let wanted = time_of_day(&text).ok_or_else(|| {
                    format!("`{}` is no time of day; write it as `23:59`", visible::text(&text))
                })?;
                self.ask(Request::TimeOfDay, Activity::ReadingTime { wanted });
            }

            Operation::Output => self.send(first, self.throttle),
            Operation::Copy => self.send(first, Duration::ZERO),
            Operation::Throttle => self.throttle = milliseconds.min(Duration::from_millis(500)),
            Operation::DropDtr => {
                self.control(LineRequest::Pulse { signal: Signal::DropDtr, length: PULSE })
            }
            Operation::Break => {
                self.control(LineRequest::Pulse { signal: Signal::Break, length: PULSE })
            }
            Operation::SelectPort => {
                let port = value.checked_sub(1).ok_or("ports are counted from 1")?;
                self.control(LineRequest::Select(port as usize));
            }
            Operation::CarrierMask => self.carrier_mask = value,
            Operation::Terminal => self.terminal_command(frame, first),

            Operation::OpenFile => self.open_file(first)?,
            Operation::NewFile => self.new_file(first)?,
            Operation::ReadRecord => self.read_record()?,
            Operation::WriteRecord => self.write_record()?,
            Operation::CloseFile => self.file = None,
            Operation::CountFiles => {
                let pattern = FileName::Dos(self.readable(first));
                self.ask(Request::File(FileRequest::Count(pattern)), Activity::CountingFiles);
            }

            Operation::Message => {
                self.outbox.push_back(Request::Print((self.readable(first) + "\n").into()));
            }
            Operation::Keyboard => {
                self.wait(Activity::Keyboard { last: first.first().copied().unwrap_or(b'\r') })
            }
            Operation::Input => self.question(line_question(
                self.readable(first),
                self.trap_deadline(),
                &self.secret_prompts,
            )),
            Operation::Ask | Operation::Pause => {
                let kind = if operation == Operation::Ask {
                    QuestionKind::YesNo
                } else {
                    QuestionKind::AnyKey
                };
                self.question(Question {
                    prompt: self.readable(first),
                    kind,
                    until: self.trap_deadline(),
                });
            }

            Operation::JumpIfZero
            | Operation::JumpUnlessZero
            | Operation::JumpIfError
            | Operation::CountDown
            | Operation::If => {}
        }
        Ok(())
    }

    fn test_pattern(&mut self, pattern: &[u8]) -> bool {
        let held = matches_end(&self.registers.shift, pattern);
        if held {
            self.incoming.matched(self.position(), pattern);
            self.is_sampling = false;
        } else {
            self.idle.note_pattern(pattern);
        }
        held
    }

    fn label(&self, name: &[u8]) -> Result<usize, String> {
        let script = self.frame().script;
        self.code[script].labels.get(&name.to_ascii_uppercase()).copied().ok_or_else(|| {
            let name = self.readable(name);
            let labels =
                self.program.scripts()[script].entries.iter().map(|entry| entry.name.as_str());
            let advice = did_you_mean(nearest(&name, labels));
            format!("there is no label `{}`{advice}", visible::text(&name))
        })
    }

    pub(super) fn send(&mut self, bytes: &[u8], gap: Duration) {
        self.outbox.extend(self.incoming.sending(bytes).map(Request::Notice));
        self.control(LineRequest::Send { bytes: bytes.to_vec(), gap });
    }

    fn control(&mut self, request: LineRequest) {
        self.outbox.push_back(Request::Line(request));
    }

    fn question(&mut self, question: Question) {
        let kind = question.kind;
        self.ask(Request::Ask(question), Activity::Asking(kind));
    }

    fn call(&mut self, name: &[u8], parameters: &[Vec<u8>]) -> Result<(), String> {
        if self.frames.len() >= MAX_CALL_DEPTH {
            return Err(format!("calls are nested more than {MAX_CALL_DEPTH} deep"));
        }
        let mut locals = self.frame().locals.clone();
        registers::fill(&mut locals, parameters);
        let name = kruffy_syntax::fido::script_file_name(&self.readable(name));
        let caller = &self.program.scripts()[self.frame().script].file.path;
        let search = ScriptSearch {
            names: vec![FileName::Dos(name.clone())],
            folders: vec![caller.parent().map(Into::into).unwrap_or_default(), "".into()],
            code_page: Dialect::Fido.code_page(),
        };
        self.ask(Request::LoadScript(search), Activity::Calling { name, locals: Box::new(locals) });
        Ok(())
    }

    fn terminal_command(&mut self, frame: usize, keys: &[u8]) {
        match keys.trim_ascii() {
            [b'b' | b'B', baud @ ..] if number(baud) != 0 => {
                self.write(frame, Register::Baud, baud)
            }
            _ => {
                let text =
                    format!("the FidoTerm command \"{}\" has no effect here", visible::bytes(keys));
                self.outbox.push_back(Request::Notice(Notice { kind: NoticeKind::Remark, text }));
            }
        }
    }
}
