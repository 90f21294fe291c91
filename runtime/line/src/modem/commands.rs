//! Obeying an AT command line.

use std::time::Duration;

use kruffy_syntax::at::{self, Action, CmeError, Command, Failure, Form, Item, Parameter, Refusal};

use super::{Code, Modem, Profile};

/// What follows a command that was obeyed.
pub(super) enum Next {
    /// The next command of the line.
    Command,
    /// This result, which ends the line.
    Result(Code),
    /// Nothing for now: the result comes later, or has been given.
    Nothing,
}

/// A command that failed.
pub(super) struct Refused {
    pub(super) failure: Failure,
    /// For the user's note.
    pub(super) reason: String,
}

impl Refused {
    pub(super) fn error(reason: impl Into<String>) -> Self {
        Self { failure: Failure::Code(Code::Error), reason: reason.into() }
    }

    pub(super) fn cme(error: CmeError, reason: impl Into<String>) -> Self {
        Self { failure: Failure::Cme(error), reason: reason.into() }
    }
}

impl Modem {
    /// `line` is what follows `AT`.
    pub(super) fn obey(&mut self, line: &[u8], now: Duration) {
        let mut items = at::parse(line).peekable();
        let answer_start = self.said.len();
        let mut next = Next::Command;
        let mut texts: Vec<&[u8]> = Vec::new();
        let mut delay = Duration::ZERO;
        if items.peek().is_none() {
            texts.push(b"");
            next = self.give_own_reply(b"", &mut delay, now).unwrap_or(Next::Command);
        }
        while let (Next::Command, Some(item)) = (&next, items.next()) {
            let text = &line[item.range.clone()];
            texts.push(text);
            next = self
                .give_own_reply(text, &mut delay, now)
                .unwrap_or_else(|| self.obey_or_refuse(&item, now));
        }
        match next {
            Next::Command => self.report(Code::Ok),
            Next::Result(code) => self.report(code),
            Next::Nothing => {}
        }
        self.report_registration(now);
        if !delay.is_zero() {
            let answer = self.said.split_off(answer_start);
            self.schedule(now + delay, answer);
        }
        for text in texts {
            self.schedule_unsolicited(Some(text), now + delay);
        }
    }

    fn obey_or_refuse(&mut self, item: &Item, now: Duration) -> Next {
        let outcome = match (item.command, &item.action) {
            (Some(command), Ok(action)) => self.obey_command(command, action, now),
            (_, Err(refusal @ Refusal::Unknown { suggestion: None })) => {
                Err(Refused::error(format!(
                    "{refusal}; if your modem has it, add it to `modem.replies` of a peer file or test"
                )))
            }
            (_, Err(refusal)) => Err(Refused::error(refusal.to_string())),
            (None, Ok(_)) => Err(Refused::error(Refusal::Unknown { suggestion: None }.to_string())),
        };
        outcome.unwrap_or_else(|Refused { failure, reason }| {
            self.note(format!("the modem refused `{}`: {reason}", item.shown_name()));
            self.fail(failure)
        })
    }

    pub(super) fn fail(&mut self, failure: Failure) -> Next {
        let error = match failure {
            Failure::Code(code) => return Next::Result(code),
            Failure::Cme(error) => error,
        };
        match (self.profile.number("+CMEE", 0), error.text()) {
            (0, _) => return Next::Result(Code::Error),
            _ if self.profile.quiet => {}
            (2, Some(text)) => self.inform(&format!("+CME ERROR: {text}")),
            _ => self.inform(&format!("+CME ERROR: {}", error.0)),
        }
        Next::Nothing
    }

    fn obey_command(
        &mut self,
        command: &Command,
        action: &Action,
        now: Duration,
    ) -> Result<Next, Refused> {
        match *action {
            Action::Number(number) => return Ok(self.obey_basic(command.name, number, now)),
            Action::Dial(ref number) if command.name == "D" => return self.dial(number, now),
            Action::Dial(_) => {}
            Action::ReadRegister { number, bit } => {
                let value = self.profile.registers[usize::from(number)];
                self.inform(&format!("{:03}", bit.map_or(value, |bit| (value >> bit) & 1)));
            }
            Action::SetRegister { number, bit, value } => {
                let register = &mut self.profile.registers[usize::from(number)];
                *register = bit.map_or(value, |bit| (*register & !(1 << bit)) | (value << bit));
            }
            Action::Test => self.list_values(command),
            Action::Run | Action::Read | Action::Set(_) => {
                return self.obey_extended(command, action, now);
            }
        }
        Ok(Next::Command)
    }

    fn obey_basic(&mut self, name: &str, number: u32, now: Duration) -> Next {
        let profile = &mut self.profile;
        match name {
            "A" => return self.answer(now),
            "O" if self.call.is_some() => {
                self.go_online(now);
                return Next::Nothing;
            }
            "O" => return Next::Result(Code::NoCarrier),
            "Z" => {
                self.reset();
                return Next::Result(Code::Ok);
            }
            "H" if number == 0 => self.end_call(),
            "E" => profile.echo = number == 1,
            "Q" => profile.quiet = number == 1,
            "V" => profile.verbose = number == 1,
            "X" => profile.results = number.min(4),
            "I" => self.inform("Kruffy built-in modem"),
            "&C" => profile.follows_carrier = number != 0,
            "&D" => profile.on_dtr = number,
            "&F" => *profile = Profile::default(),
            "&V" => profile.describe().iter().for_each(|line| self.inform(line)),
            // The speaker, flow control, modulation and the like mean nothing to a simulated line.
            _ => {}
        }
        Next::Command
    }

    fn obey_extended(
        &mut self,
        command: &Command,
        action: &Action,
        now: Duration,
    ) -> Result<Next, Refused> {
        self.cellular.check_sim(command, action)?;
        match (command.name, action) {
            ("+CGDATA", Action::Run) => return self.start_packet_call(None, b"", now),
            ("+CGDATA", Action::Set(arguments)) => {
                let context = arguments.get(1).and_then(at::Argument::number);
                return self.start_packet_call(context, b"", now);
            }
            ("+CHUP", _) => self.end_call(),
            _ => {}
        }
        let lines = match self.cellular.obey(command.name, action, &self.profile, now)? {
            Some(lines) => lines,
            None => self.use_setting(command, action),
        };
        lines.iter().for_each(|line| self.inform(line));
        Ok(Next::Command)
    }

    /// Obeys a command of which the table knows all that there is to know.
    fn use_setting(&mut self, command: &Command, action: &Action) -> Vec<String> {
        match (command.form, action) {
            (Form::Action { reply, .. } | Form::Unchecked { reply }, _) if !reply.is_empty() => {
                vec![reply.to_owned()]
            }
            (_, Action::Set(arguments)) => {
                self.profile.set(command, arguments);
                Vec::new()
            }
            // The standards for fax leave the name out.
            (_, Action::Read) if command.name == "+FCLASS" => self.profile.get(command),
            (_, Action::Read) => {
                let values = self.profile.get(command);
                values.iter().map(|values| format!("{}: {values}", command.name)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The answer to `=?`.
    fn list_values(&mut self, command: &Command) {
        let describe = |parameter: &Parameter| match parameter {
            Parameter::Number(_, min, max) => Some(format!("({min}-{max})")),
            Parameter::Choice(_, choices) if command.name == "+FCLASS" => Some(choices.join(",")),
            Parameter::Choice(_, choices) => Some(format!("(\"{}\")", choices.join("\",\""))),
            Parameter::Text(_) | Parameter::More => None,
        };
        let values: Vec<String> = command.parameters().iter().map_while(describe).collect();
        match command.name {
            _ if values.is_empty() => {}
            "+FCLASS" => self.inform(&values.join(",")),
            name => self.inform(&format!("{name}: {}", values.join(","))),
        }
    }
}
