//! What each command does, up to its first request.

use std::time::Duration;

use kruffy_syntax::wais::{Comm, MAX_NESTING, MAX_VARIABLES, label_key, number};
use kruffy_syntax::{did_you_mean, nearest};

use super::Wais;
use super::lower::{Instruction, Operand};
use super::waits::Activity;
use crate::limits::{MAX_TEXT_SIZE, check_size};
use crate::modem::line_question;
use crate::{FileName, FileRequest, LineRequest, Request, Signal};

impl Wais {
    pub(super) fn value(&self, operand: &Operand) -> Vec<u8> {
        operand
            .variable
            .as_ref()
            .map_or(Some(&operand.bytes), |name| self.variables.get(name))
            .cloned()
            .unwrap_or_default()
    }

    pub(super) fn store(&mut self, name: &str, value: Vec<u8>) -> Result<(), String> {
        self.variables.remove(name);
        let sign = &name[name.len() - 1..];
        if !value.is_empty()
            && self.variables.keys().filter(|it| it.ends_with(sign)).count() == MAX_VARIABLES
        {
            return Err(format!(
                "`{name}` is one too many: only {MAX_VARIABLES} variables of its kind can hold a value at once"
            ));
        }
        check_size(value.len(), MAX_TEXT_SIZE)?;
        self.variables.extend((!value.is_empty()).then(|| (name.to_owned(), value)));
        Ok(())
    }

    pub(super) fn perform(&mut self, instruction: &Instruction) -> Result<(), String> {
        let value = |index: usize| {
            instruction.operands.get(index).map(|it| self.value(it)).unwrap_or_default()
        };
        let [first, second, third] = [0, 1, 2].map(value);
        let [left, right] = [&first, &second].map(|text| number(text).unwrap_or(0));
        let digits = |number: i32| number.to_string().into_bytes();
        let (target, result) = match instruction.name {
            "LET EQUAL" => (0, digits(right)),
            "ADD" => (0, digits(left.wrapping_add(right))),
            "SUBTRACT" => (0, digits(left.wrapping_sub(right))),
            "MULTIPLY" => (0, digits(left.wrapping_mul(right))),
            "DIVIDE" if right == 0 => return Err("division by zero".into()),
            "DIVIDE" => (0, digits(left.wrapping_div(right))),
            "AND" => (0, digits(left & right)),
            "OR" => (0, digits(left | right)),
            "BYTEVAL" => (
                2,
                digits(first.get((right as usize).wrapping_sub(1)).map_or(0, |&byte| byte.into())),
            ),
            "BYTEADD" => (1, [second, vec![left as u8]].concat()),
            "COPYINTO" => (0, second),
            "CONCAT" => (0, [first, second].concat()),
            "CONVUP" => (0, first.to_ascii_uppercase()),
            "LENGTH" => (0, digits(self.readable(&second).chars().count() as i32)),
            "NUMTOSTRING" => (1, digits(left)),
            "STRINGTONUM" => {
                (
                    1,
                    digits(number(first.trim_ascii()).ok_or_else(|| {
                        format!("\"{}\" is no whole number", self.readable(&first))
                    })?),
                )
            }
            "ELAPSED" => (0, digits(self.now.saturating_sub(self.saved_time).as_secs() as i32)),
            "ERASE" => (0, Vec::new()),
            _ => return self.act(instruction, [first, second, third]),
        };
        match &instruction.operands[target].variable {
            Some(name) => self.store(name, result)?,
            None => self.variables.retain(|name, _| !name.ends_with('$')),
        }
        Ok(())
    }

    fn act(
        &mut self,
        instruction: &Instruction,
        [first, second, third]: [Vec<u8>; 3],
    ) -> Result<(), String> {
        let seconds = Duration::from_secs(number(&first).unwrap_or(0).max(0) as u64);
        let nested = instruction.nested.clone();
        match instruction.name {
            "TYPE" => {
                let bytes =
                    if first.is_empty() { instruction.operands[0].bytes.clone() } else { first };
                self.log("sent", &bytes);
                self.outbox
                    .push_back(Request::Line(LineRequest::Send { bytes, gap: Duration::ZERO }));
            }
            "PROMPT" => self.prompt(first),
            "QUERY" => {
                self.outbox.push_back(Request::Ask(line_question(self.readable(&second), None)));
                self.activity =
                    Activity::Asking(instruction.operands[0].variable.clone().unwrap_or_default());
            }
            "ALERT1" => self.alerts[instruction.slot] = nested.map(|command| (first, command)),
            "PANICAFTER" => self.panic_after = Some(seconds),
            "ONPANIC" => self.on_panic = nested,
            "SCRIPT_TIMEOUT" => self.timeout = Some(seconds).filter(|it| !it.is_zero()),
            "IF YES" | "IF NO" => {
                return nested
                    .filter(|_| self.flag == Some(instruction.name == "IF YES"))
                    .map_or(Ok(()), |it| self.perform(&it));
            }
            "GOSUB" if self.calls.len() == MAX_NESTING => {
                return Err(format!("subroutines nest only {MAX_NESTING} deep"));
            }
            "JUMPTO" | "GOSUB" => {
                let label = String::from_utf8_lossy(&instruction.operands[0].bytes).into_owned();
                self.next = self.label(&label)?;
                self.calls.extend((instruction.name == "GOSUB").then_some((label, self.current)));
            }
            "RETURN" => {
                self.next = self.calls.pop().ok_or("`RETURN` with no `GOSUB` under way")?.1 + 1
            }
            "END" => self.finish(),
            "TEST" => {
                self.flag =
                    Some(test(number(&first).unwrap_or(0), &second, number(&third).unwrap_or(0)))
            }
            "CONTAINS" => self.flag = Some(memchr::memmem::find(&first, &second).is_some()),
            "EMPTY" => self.flag = Some(first.is_empty()),
            "SAVETIME" => self.saved_time = self.now,
            "PAUSE" => self.outbox.push_back(Request::SleepUntil(self.now + seconds)),
            "LONG BREAK" | "SHORT BREAK" => {
                let length = Duration::from_millis(if instruction.name == "LONG BREAK" {
                    4000
                } else {
                    233
                });
                self.outbox
                    .push_back(Request::Line(LineRequest::Pulse { signal: Signal::Break, length }));
            }
            "COMMENT" => {}
            "QUIET" => _ = self.settings.remove("LOUD"),
            name => self.configure(name, self.readable(&first))?,
        }
        Ok(())
    }

    fn configure(&mut self, name: &'static str, text: String) -> Result<(), String> {
        let value = match name {
            "LOUD" | "DOWQUEST" => "TRUE".to_owned(),
            "COMM" => {
                let comm: Comm = text.parse()?;
                self.line = self
                    .line
                    .framed(&format!("{}{}{}", comm.data_bits, comm.parity, comm.stop_bits))?;
                self.line.baud = comm.baud;
                self.outbox.push_back(Request::Line(LineRequest::Configure(self.line)));
                text.to_uppercase()
            }
            "LOGFILE" => {
                let inside = text.split_once(':').map_or(text.as_str(), |(_volume, rest)| rest);
                let parts: Vec<_> = inside
                    .split(':')
                    .filter(|it| !matches!(*it, "" | ".."))
                    .map(|it| it.replace(['/', '\\'], "_"))
                    .collect();
                let name = FileName::Dos(parts.join("/"));
                self.outbox.push_back(Request::File(FileRequest::Write {
                    name,
                    bytes: Default::default(),
                    append: false,
                }));
                parts.join("/")
            }
            _ => text.to_uppercase(),
        };
        self.settings.insert(name, value);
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
