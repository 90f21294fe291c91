//! What each command does, up to its first request.

use std::time::Duration;

use kruffy_syntax::wais::{MAX_NESTING, label_key, number};
use kruffy_syntax::{did_you_mean, nearest};

use super::Wais;
use super::lower::Instruction;
use super::operation::Operation;
use super::secrecy::Secrecy;
use super::waits::Activity;
use crate::modem::line_question;
use crate::{LineRequest, QuestionKind, Request, Signal};

const LONG_BREAK: Duration = Duration::from_secs(4);
const SHORT_BREAK: Duration = Duration::from_millis(233);

impl Wais {
    pub(super) fn perform(&mut self, instruction: &Instruction) -> Result<(), String> {
        let Instruction { name, operation, operands, nested, .. } = instruction;
        let [first, second, third] =
            [0, 1, 2].map(|at| operands.get(at).map(|it| self.value(it)).unwrap_or_default());
        let [left, right] = [&first, &second].map(|text| number(text).unwrap_or(0));
        let seconds = Duration::from_secs(left.max(0) as u64);
        self.pass_secrecy_on(*operation, operands);
        match operation {
            Operation::Type => {
                let bytes = if first.is_empty() { operands[0].bytes.clone() } else { first };
                self.outbox.extend(self.incoming.sending(&bytes).map(Request::Notice));
                if operands[0].variable.as_ref().is_some_and(|it| self.is_computed_secret(it)) {
                    self.use_line(LineRequest::MarkSecret);
                }
                self.use_line(LineRequest::Send { bytes, gap: Duration::ZERO });
            }
            Operation::Prompt => self.prompt(first),
            Operation::Query => {
                let question = line_question(self.readable(&second), None, &self.secret_prompts);
                let variable = operands[0].variable.clone().unwrap_or_default();
                let is_secret = question.kind == QuestionKind::Secret;
                self.set_secrecy(&variable, is_secret.then_some(Secrecy::Copied));
                self.outbox.push_back(Request::Ask(question));
                self.activity = Activity::Asking(variable);
            }
            Operation::Alert => {
                self.alerts[instruction.slot] = nested.clone().map(|it| (first, it))
            }
            Operation::PanicAfter => self.panic_after = Some(seconds),
            Operation::OnPanic => self.on_panic.clone_from(nested),
            Operation::ScriptTimeout => self.timeout = Some(seconds).filter(|it| !it.is_zero()),
            Operation::LongBreak => self.send_break(LONG_BREAK),
            Operation::ShortBreak => self.send_break(SHORT_BREAK),
            Operation::Pause => self.outbox.push_back(Request::SleepUntil(self.now + seconds)),

            Operation::JumpTo => {
                self.next = self.label(&String::from_utf8_lossy(&operands[0].bytes))?
            }
            Operation::GoSub => {
                self.call(String::from_utf8_lossy(&operands[0].bytes).into_owned())?
            }
            Operation::Return => {
                self.next = self.calls.pop().ok_or("`RETURN` with no `GOSUB` under way")?.1 + 1
            }
            Operation::IfYes | Operation::IfNo => {
                if let Some(command) =
                    nested.as_ref().filter(|_| self.flag == operation.wanted_flag())
                {
                    self.perform(command)?;
                }
            }
            Operation::End => self.finish(),
            Operation::Comment => {}

            Operation::Let => self.set_number(&operands[0], right)?,
            Operation::Add => self.set_number(&operands[0], left.wrapping_add(right))?,
            Operation::Subtract => self.set_number(&operands[0], left.wrapping_sub(right))?,
            Operation::Multiply => self.set_number(&operands[0], left.wrapping_mul(right))?,
            Operation::Divide if right == 0 => return Err("division by zero".into()),
            Operation::Divide => self.set_number(&operands[0], left.wrapping_div(right))?,
            Operation::And => self.set_number(&operands[0], left & right)?,
            Operation::Or => self.set_number(&operands[0], left | right)?,
            Operation::ByteVal => {
                let byte = first.get((right as usize).wrapping_sub(1)).copied().unwrap_or(0);
                self.set_number(&operands[2], byte.into())?;
            }
            Operation::ByteAdd => self.set(&operands[1], [second, vec![left as u8]].concat())?,
            Operation::CopyInto => self.set(&operands[0], second)?,
            Operation::Concat => self.set(&operands[0], [first, second].concat())?,
            Operation::ConvUp => self.set(&operands[0], first.to_ascii_uppercase())?,
            Operation::Length => {
                self.set_number(&operands[0], self.readable(&second).chars().count() as i32)?
            }
            Operation::NumToString => self.set_number(&operands[1], left)?,
            Operation::StringToNum => {
                let complaint = || format!("\"{}\" is no whole number", self.readable(&first));
                self.set_number(&operands[1], number(first.trim_ascii()).ok_or_else(complaint)?)?;
            }
            Operation::Erase if operands[0].variable.is_none() => {
                self.variables.retain(|name, _| !name.ends_with('$'))
            }
            Operation::Erase => self.set(&operands[0], Vec::new())?,
            Operation::SaveTime => self.saved_time = self.now,
            Operation::Elapsed => self.set_number(
                &operands[0],
                self.now.saturating_sub(self.saved_time).as_secs() as i32,
            )?,
            Operation::Test => self.flag = Some(test(left, &second, number(&third).unwrap_or(0))),
            Operation::Contains => {
                self.flag = Some(memchr::memmem::find(&first, &second).is_some())
            }
            Operation::Empty => self.flag = Some(first.is_empty()),

            Operation::Comm => self.set_line(&self.readable(&first))?,
            Operation::LogFile => self.start_log(&self.readable(&first)),
            Operation::Quiet => _ = self.settings.remove("LOUD"),
            Operation::SwitchOn => _ = self.settings.insert(name, "TRUE".into()),
            Operation::Setting => self.change_setting(name, self.readable(&first).to_uppercase()),
        }
        Ok(())
    }

    pub(super) fn use_line(&mut self, request: LineRequest) {
        self.outbox.push_back(Request::Line(request));
    }

    fn send_break(&mut self, length: Duration) {
        self.use_line(LineRequest::Pulse { signal: Signal::Break, length });
    }

    fn call(&mut self, label: String) -> Result<(), String> {
        if self.calls.len() == MAX_NESTING {
            return Err(format!("subroutines nest only {MAX_NESTING} deep"));
        }
        self.next = self.label(&label)?;
        self.calls.push((label, self.current));
        Ok(())
    }

    fn label(&self, name: &str) -> Result<usize, String> {
        self.code.labels.get(&label_key(name)).copied().ok_or_else(|| {
            let near = nearest(
                name,
                self.program.scripts()[0].entries.iter().map(|entry| entry.name.as_str()),
            );
            format!("there is no label `{name}`{}", did_you_mean(near))
        })
    }
}

fn test(left: i32, operator: &[u8], right: i32) -> bool {
    match operator {
        b"<" => left < right,
        b"<=" => left <= right,
        b">" => left > right,
        b">=" => left >= right,
        b"<>" => left != right,
        b"&" => left & right != 0,
        b"|" => left | right != 0,
        _ => left == right,
    }
}
