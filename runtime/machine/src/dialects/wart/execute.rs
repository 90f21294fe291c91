//! The statements that need nothing of the world.

use bytes::BytesMut;
use kruffy_syntax::wart::{columns_of, number};
use memchr::memmem::find;

use super::lower::{Instruction, Operand};
use super::{Fault, Text, Wart, arithmetic, strings};
use crate::limits::{MAX_VALUE_SIZE, charge, check_size};

/// The slot of `*`, which is the first variable of the table.
const STAR: usize = 0;

pub(super) fn lossy(text: &[u8]) -> String {
    String::from_utf8_lossy(text).into_owned()
}

impl Wart {
    pub(super) fn value(&self, operand: Option<&Operand>) -> Text {
        match operand {
            Some(Operand::Variable(slot)) => self.variables[*slot].clone(),
            Some(Operand::Literal(text)) => text.clone(),
            None => self.variables[STAR].clone(),
        }
    }

    /// A literal cannot be changed, and stays as it is.
    pub(super) fn store(&mut self, operand: &Operand, value: impl Into<Text>) {
        if let Operand::Variable(slot) = operand {
            self.variables[*slot] = value.into();
        }
    }

    pub(super) fn perform(&mut self, instruction: &Instruction) -> Result<(), Fault> {
        let operands = &instruction.operands[..];
        match (instruction.name, operands) {
            ("[" | "EXIT", _) => return Ok(()),
            ("SET", [Operand::Variable(slot), parts @ ..]) => return self.join(*slot, parts),
            _ => {}
        }
        let [first, second, third] = [0, 1, 2].map(|index| self.value(operands.get(index)));
        let integer = |text: &Text| number(text).unwrap_or(0);
        let result = match instruction.name {
            "ADD" => integer(&first).wrapping_add(integer(&second)).to_string().into_bytes(),
            "FORMAT" => strings::format(integer(&first), &second),
            "REP" => strings::replace(&first, &second, &third).map_err(Fault::Fatal)?,
            "MINMAX" => arithmetic::summary(&strings::numbers(&second)).into_bytes(),
            "TAGS" => strings::tags(&second)?.into_bytes(),
            "UTM" => kruffy_map::convert(&strings::numbers(&second))?.into_bytes(),
            "EVAL" => {
                let answer = arithmetic::evaluate(&first, &|name| integer(&self.named(name)))?
                    .to_string()
                    .into_bytes();
                if let Operand::Variable(_) = operands[0] {
                    answer
                } else {
                    return self.answer(&answer);
                }
            }
            "RANGE" => {
                return strings::is_in_range(&first, &second, &third)
                    .then_some(())
                    .ok_or("the value is out of range".into());
            }
            "FIELD" => return self.answer(strings::field(&first, &second, integer(&third))),
            "GREP" => {
                let start =
                    find(&first, &second).ok_or("the left delimiter is not found")? + second.len();
                let end = start
                    + find(&first[start..], &third).ok_or("the right delimiter is not found")?;
                self.store(&operands[0], first.slice(end..));
                return self.answer(&first[start..end]);
            }
            "SELECT" => {
                let (content, end) = strings::select(&lossy(&first), &second, &third)
                    .ok_or("no such element is left")?;
                self.store(&operands[1], second.slice(end..));
                return self.answer(content);
            }
            "SUBSTR" => {
                for (index, result) in operands[2..].iter().enumerate() {
                    let runs = columns_of(&second, index)
                        .map(|run| &first[run.start.min(first.len())..run.end.min(first.len())]);
                    let columns = runs.collect::<Vec<_>>().concat();
                    charge(columns.len()).map_err(Fault::Fatal)?;
                    self.store(result, columns);
                }
                return Ok(());
            }
            "CALL" => {
                self.variables[STAR] = second;
                return self.call(&lossy(&first));
            }
            _ => return self.reach_out(instruction, [first, second, third]),
        };
        charge(result.len()).map_err(Fault::Fatal)?;
        self.store(&operands[0], result);
        Ok(())
    }

    pub(super) fn answer(&mut self, value: &[u8]) -> Result<(), Fault> {
        charge(value.len()).map_err(Fault::Fatal)?;
        self.variables[STAR] = value.to_vec().into();
        Ok(())
    }

    /// Appending to a variable does not copy what it holds.
    fn join(&mut self, slot: usize, parts: &[Operand]) -> Result<(), Fault> {
        let appends = matches!(parts.first(), Some(Operand::Variable(first)) if *first == slot);
        let added: Vec<_> =
            parts[usize::from(appends)..].iter().map(|part| self.value(Some(part))).collect();
        let kept = if appends { self.variables[slot].len() } else { 0 };
        let growth = added.iter().map(|it| it.len()).sum();
        check_size(kept + growth, MAX_VALUE_SIZE)
            .and_then(|()| charge(growth))
            .map_err(Fault::Fatal)?;
        let old = std::mem::take(&mut self.variables[slot]);
        let mut text = if appends { BytesMut::from(old) } else { BytesMut::new() };
        added.iter().for_each(|part| text.extend_from_slice(part));
        self.variables[slot] = text.freeze();
        Ok(())
    }
}
