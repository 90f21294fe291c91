//! Requests for files, the network, the user and the clock, and what becomes of their answers.

use std::rc::Rc;
use std::time::Duration;

use super::execute::{STAR, lossy};
use super::lower::{Instruction, Operand};
use super::operation::Operation;
use super::{
    CLOCK_VARIABLES, Fault, Method, PASSWORD_VARIABLES, Request as WartRequest, Text, Wart,
};
use crate::{Answer, FileName, FileRequest, Question, QuestionKind, Reply, Request};

impl Wart {
    pub(super) fn ask(&mut self, request: Request) -> Result<(), Fault> {
        self.request = Some(request);
        self.waiting.get_or_insert_default();
        Ok(())
    }

    pub(super) fn question(&mut self, prompt: &str) -> Result<(), Fault> {
        self.ask(Request::Ask(Question {
            prompt: prompt.into(),
            kind: QuestionKind::Line,
            until: None,
        }))
    }

    pub(super) fn show(&mut self, text: Text) -> Result<(), Fault> {
        self.share_named("$STATUS", text.clone());
        self.ask(Request::Print(text))
    }

    /// Takes the first name off a list, and loads it.
    pub(super) fn load_next(&mut self, list: &Operand) -> Result<(), Fault> {
        let names = self.value(list).clone();
        let rest = names.trim_ascii_start();
        let (name, rest) =
            rest.split_at(memchr::memchr(b'\n', rest).map_or(rest.len(), |at| at + 1));
        self.share(list, names.slice_ref(rest));
        if name.is_empty() {
            return Err("no name is left".into());
        }
        self.transfer(Method::Get, lossy(name).trim(), Text::new())
    }

    pub(super) fn transfer(&mut self, method: Method, name: &str, body: Text) -> Result<(), Fault> {
        let first_of = |names: [&str; 2]| {
            let mut values = names.into_iter().map(|it| lossy(&self.named(it)));
            values.find(|it| !it.is_empty()).unwrap_or_default()
        };
        let request = match method {
            _ if name.contains("://") || method == Method::Post => {
                let user = first_of(["$FTPuser", "$user"]);
                let password = first_of(PASSWORD_VARIABLES);
                Request::Wart(WartRequest::Transfer {
                    method,
                    url: name.into(),
                    body,
                    user,
                    password,
                })
            }
            Method::Get => Request::File(FileRequest::Read(FileName::Dos(name.into()))),
            _ => Request::File(FileRequest::Write {
                name: FileName::Dos(name.into()),
                bytes: body,
                append: false,
            }),
        };
        // What the last server said must not pass for the answer of one that says nothing.
        if matches!(request, Request::Wart(_)) {
            self.share_named("$HEADER", Text::new());
            self.share_named("$BODY", Text::new());
        }
        self.waiting = Some(name.to_owned());
        self.ask(request)
    }

    /// `name` is that of the file, for a transfer.
    pub(super) fn take_answer(&mut self, name: &str, reply: Reply) -> Result<(), Fault> {
        let code = Rc::clone(&self.code);
        let instruction = &code.instructions[self.current];
        let bytes = match reply.answer {
            Answer::Time(time) => {
                self.set_clock(time, reply.now);
                return self.perform(instruction);
            }
            Answer::Failed(reason) => return self.fail_with_status(reason),
            Answer::Absent => return Err("input has ended".into()),
            Answer::Wart(transferred) => {
                let body = Text::from(transferred.body);
                self.set_named("$HEADER", transferred.header);
                self.share_named("$BODY", body.clone());
                if let Some(reason) = transferred.refusal {
                    return self.fail_with_status(reason);
                }
                body
            }
            Answer::Bytes(bytes) => bytes.into(),
            _ => Text::new(),
        };
        self.finish_statement(instruction, name, bytes)
    }

    fn fail_with_status(&mut self, reason: String) -> Result<(), Fault> {
        self.set_named("$STATUS", reason.as_str());
        Err(reason.into())
    }

    fn finish_statement(
        &mut self,
        instruction: &Instruction,
        name: &str,
        bytes: Text,
    ) -> Result<(), Fault> {
        let first = instruction.operands.first().unwrap_or(&STAR);
        match instruction.operation {
            // Joining the line end on would copy the text, which may be large.
            Operation::Show => self.request = Some(Request::Print("\n".into())),
            Operation::Input => self.share_named("$KEYBOARD", bytes),
            Operation::Open if bytes.trim_ascii().is_empty() => {
                return Err("no file was named".into());
            }
            Operation::Open => self.store(
                first,
                Vec::from_iter(lossy(&bytes).split(';').map(str::trim)).join("\r\n"),
            )?,
            Operation::MapInit => self.start_map(&self.value(first).clone(), Some(&bytes))?,
            Operation::Post => self.share(&STAR, bytes),
            Operation::Store | Operation::MapSave => self.store(&STAR, name)?,
            Operation::Load => {
                self.store(&STAR, name)?;
                self.share(first, bytes);
            }
            _ => {}
        }
        Ok(())
    }

    fn set_clock(&mut self, time: jiff::ZonedDateTime, since_start: Duration) {
        let times = [
            time.clone(),
            time.with_time_zone(jiff::tz::TimeZone::UTC),
            time.saturating_sub(since_start),
        ];
        for (name, time) in CLOCK_VARIABLES.into_iter().zip(times) {
            self.set_named(name, time.strftime("%Y-%m-%d %H:%M:%S").to_string());
        }
    }
}
