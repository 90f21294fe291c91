//! Values, conditions and assignments. `frame` is an index into `frames`.

use std::rc::Rc;

use kruffy_records::{Address, letters};

use super::Alephino;
use super::lower::Expression;
use super::value::Value;
use crate::limits::charge;

/// About what a record needs for one more field, besides its text.
const FIELD_SIZE: usize = 128;

impl Alephino {
    pub(super) fn values(&self, frame: usize, list: &[Expression]) -> Result<Vec<Value>, String> {
        list.iter().map(|it| self.value(frame, it)).collect()
    }

    pub(super) fn value(&self, frame: usize, expression: &Expression) -> Result<Value, String> {
        let value = match expression {
            Expression::Constant(value) => value.clone(),
            Expression::Variable(slot) => self.frames[frame].variables[*slot].clone(),
            Expression::Parameter(index) => self.frames[frame]
                .parameters
                .get(*index)
                .cloned()
                .unwrap_or(Value::Text(String::new())),
            Expression::Set(members) => Value::Set(
                self.values(frame, members)?.into_iter().flat_map(Value::into_set).collect(),
            ),
            Expression::Call(function, arguments) => {
                function.apply(self.values(frame, arguments)?, self.time.as_ref())?
            }
            _ => Value::Text(self.record.get(self.address(frame, expression)?).into()),
        };
        value.within_limits()
    }

    pub(super) fn test(&self, frame: usize, condition: &Expression) -> Result<bool, String> {
        match condition {
            Expression::Junction(is_any, parts) => parts
                .iter()
                .map(|it| self.test(frame, it))
                .find(|it| *it != Ok(!is_any))
                .unwrap_or(Ok(!is_any)),
            Expression::Compare(holds, sides) if let [left, right] = &sides[..] => {
                let order = match (self.value(frame, left)?, self.value(frame, right)?) {
                    (Value::Integer(left), Value::Integer(right)) => left.cmp(&right),
                    (left, right) => letters::compare(&left.into_text()?, &right.into_text()?),
                };
                Ok(holds[(order as i8 + 1) as usize])
            }
            _ => Err("expected a comparison".into()),
        }
    }

    pub(super) fn store(
        &mut self,
        frame: usize,
        target: &Expression,
        value: Value,
    ) -> Result<(), String> {
        let Expression::Variable(slot) = target else {
            let address = self.address(frame, target)?;
            let text = value.into_text()?;
            charge(FIELD_SIZE)?;
            return Rc::make_mut(&mut self.record).set(address, &text);
        };
        let variable = &mut self.frames[frame].variables[*slot];
        *variable = match variable {
            Value::Text(_) => Value::Text(value.into_text()?),
            Value::Integer(_) => Value::Integer(value.into_integer()?),
            Value::Set(_) => Value::Set(value.into_set()),
        };
        Ok(())
    }

    fn address<'a>(&self, frame: usize, field: &'a Expression) -> Result<Address<'a>, String> {
        let Expression::Field { tag, indicators, code, indices } = field else {
            return Err("expected a field or a variable".into());
        };
        let index = |at: usize| match self.value(frame, &indices[at])?.into_integer()? {
            index @ 1.. => Ok(index as usize),
            index => Err(format!("fields and subfields are counted from 1, not from {index}")),
        };
        Ok(Address { tag, indicators, index: index(0)?, subfield: code.zip(Some(index(1)?)) })
    }
}
