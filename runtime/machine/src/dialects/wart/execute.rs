//! What each statement does, up to its first request.

use kruffy_syntax::wart::columns_of;
use memchr::memmem::find;

use super::lower::{Instruction, Operand};
use super::operation::Operation;
use super::variable::Variable;
use super::{Fault, Method, Request as WartRequest, Text, Wart, arithmetic, strings};
use crate::limits::{MAX_VALUE_SIZE, charge, check_size};
use crate::{Notice, NoticeKind, Request, StatementId};

/// `*`, which is the first variable of the table.
pub(super) const STAR: Operand = Operand::Variable(0);

pub(super) fn lossy(text: &[u8]) -> String {
    String::from_utf8_lossy(text).into_owned()
}

fn integer(text: &[u8]) -> i32 {
    arithmetic::whole_number(text).unwrap_or(0)
}

impl Wart {
    pub(super) fn value<'a>(&'a self, operand: &'a Operand) -> &'a Text {
        match operand {
            Operand::Variable(slot) => &self.variables[*slot].text,
            Operand::Literal(text) => text,
        }
    }

    /// A literal cannot be changed, and stays as it is.
    pub(super) fn share(&mut self, target: &Operand, value: Text) {
        if let Operand::Variable(slot) = target {
            self.variables[*slot].set(value);
            self.note_password(*slot);
        }
    }

    /// Like [`Self::share`], for a value that is new.
    pub(super) fn store(
        &mut self,
        target: &Operand,
        value: impl Into<Vec<u8>>,
    ) -> Result<(), Fault> {
        let value = value.into();
        charge(value.len()).map_err(Fault::Fatal)?;
        self.share(target, value.into());
        Ok(())
    }

    pub(super) fn perform(&mut self, instruction: &Instruction) -> Result<(), Fault> {
        let operands = &instruction.operands[..];
        let value = |index: usize| self.value(operands.get(index).unwrap_or(&STAR));
        let first = value(0);
        let second = value(1);
        let third = value(2);
        let given = |index: usize| operands.get(index).map(|it| self.value(it).clone());
        match instruction.operation {
            Operation::Head | Operation::Exit => Ok(()),
            Operation::Call => {
                let name = lossy(first);
                self.share(&STAR, second.clone());
                self.call(&name)
            }

            Operation::Set => self.join(&operands[0], &operands[1..]),
            Operation::Add => {
                self.store(&operands[0], integer(first).wrapping_add(integer(second)).to_string())
            }
            Operation::Eval => {
                let answer = arithmetic::evaluate(first, &|name| integer(&self.named(name)))?;
                let is_variable = matches!(operands[0], Operand::Variable(_));
                self.store(if is_variable { &operands[0] } else { &STAR }, answer.to_string())
            }
            Operation::Format => self.store(&operands[0], strings::format(integer(first), second)),
            Operation::Field => self.take_field(&operands[0], &second.clone(), integer(third)),
            Operation::Grep => self.grep(&operands[0], &second.clone(), &third.clone()),
            Operation::Rep => self
                .store(&operands[0], strings::replace(first, second, third).map_err(Fault::Fatal)?),
            Operation::SubStr => self.cut_columns(&first.clone(), &second.clone(), &operands[2..]),
            Operation::Range if strings::is_in_range(first, second, third) => Ok(()),
            Operation::Range => Err("the value is out of range".into()),
            Operation::MinMax => {
                self.store(&operands[0], arithmetic::summary(&strings::numbers(second)))
            }
            Operation::Tags => self.store(&operands[0], strings::tags(second)?),
            Operation::Select => {
                let (content, end) = strings::select(&lossy(first), second, third)
                    .ok_or("no such element is left")?;
                let found = content.to_vec();
                self.share(&operands[1], second.slice(end..));
                self.store(&STAR, found)
            }
            Operation::Utm => {
                self.store(&operands[0], kruffy_map::convert(&strings::numbers(second))?)
            }

            Operation::Load => self.load_next(&operands[1]),
            Operation::Store => self.transfer(Method::Put, &lossy(first), second.clone()),
            Operation::Post => self.transfer(Method::Post, &lossy(first), second.clone()),
            Operation::Show => self.show(first.clone()),
            Operation::Input => self.question("Input:"),
            Operation::Open => self.question("Files to open, with `;` between them:"),
            Operation::Exec => self.ask(Request::Wart(WartRequest::Start(lossy(first)))),
            Operation::Print => self.ask(Request::Wart(WartRequest::Print(first.to_vec()))),

            Operation::MapInit => self.begin_map(&first.clone()),
            Operation::MapLine => self.draw_line(&first.clone(), given(1), given(2)),
            Operation::MapMark => self.draw_marks(&first.clone(), &lossy(second), given(2)),
            Operation::MapTour => self.take_tour(&operands[0], &operands[1], &third.clone()),
            Operation::MapSave => self.save_map(&lossy(first)),
        }
    }

    fn take_field(&mut self, list: &Operand, delimiter: &Text, index: i32) -> Result<(), Fault> {
        let field = match list {
            Operand::Variable(slot) => self.variables[*slot].field(delimiter, index).to_vec(),
            Operand::Literal(text) => Variable::of(text.clone()).field(delimiter, index).to_vec(),
        };
        self.store(&STAR, field)
    }

    fn grep(&mut self, source: &Operand, left: &[u8], right: &[u8]) -> Result<(), Fault> {
        let text = self.value(source).clone();
        let Some(before) = find(&text, left) else {
            return Err(self.not_found("left", left, &text));
        };
        let rest = text.slice(before + left.len()..);
        let Some(length) = find(&rest, right) else {
            return Err(self.not_found("right", right, &rest));
        };
        self.share(source, rest.slice(length..));
        self.store(&STAR, &rest[..length])
    }

    /// A failure only ends a loop, so a text with the wrong line ends would pass for an empty one.
    fn not_found(&mut self, side: &str, delimiter: &[u8], text: &[u8]) -> Fault {
        let reason = format!("the {side} delimiter is not found");
        let with_lf = strings::replace(delimiter, b"\r\n", b"\n").unwrap_or_default();
        if with_lf == delimiter || find(text, &with_lf).is_none() {
            return reason.into();
        }
        let advice = r"`\n` means CR LF, and this text has LF alone; write `\l` for that";
        if !std::mem::replace(&mut self.has_remarked_on_line_ends, true) {
            let (script, statement) = self.program.locate(StatementId(self.current as u32));
            let line = script.position(statement.range.start()).line;
            let text = format!("line {line}: `GREP` finds nothing, since {advice}");
            self.news.push(Request::Notice(Notice { kind: NoticeKind::Remark, text }));
        }
        format!("{reason}: {advice}").into()
    }

    fn cut_columns(
        &mut self,
        text: &[u8],
        pattern: &[u8],
        results: &[Operand],
    ) -> Result<(), Fault> {
        results.iter().enumerate().try_for_each(|(index, result)| {
            let runs = columns_of(pattern, index);
            let runs = runs.map(|run| &text[run.start.min(text.len())..run.end.min(text.len())]);
            self.store(result, runs.collect::<Vec<_>>().concat())
        })
    }

    /// Adding to either end of a variable does not copy what it holds.
    fn join(&mut self, target: &Operand, parts: &[Operand]) -> Result<(), Fault> {
        let Operand::Variable(slot) = *target else { return Ok(()) };
        let own = parts.iter().position(|it| matches!(it, Operand::Variable(it) if *it == slot));
        let values = |parts: &[Operand]| -> Vec<Text> {
            parts.iter().map(|part| self.value(part).clone()).collect()
        };
        let before = values(&parts[..own.unwrap_or(0)]);
        let after = values(&parts[own.map_or(0, |index| index + 1)..]);
        let variable = &mut self.variables[slot];
        if own.is_none() {
            *variable = Variable::default();
        }
        let growth = before.iter().chain(&after).map(Text::len).sum();
        check_size(variable.text.len() + growth, MAX_VALUE_SIZE).map_err(Fault::Fatal)?;
        charge(growth).map_err(Fault::Fatal)?;
        variable.surround(&before, &after);
        if parts.iter().any(|part| matches!(part, Operand::Variable(_))) {
            self.note_password(slot);
        }
        Ok(())
    }
}
