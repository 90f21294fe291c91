//! Reading and setting variables.

use kruffy_syntax::wais::MAX_VARIABLES;

use super::Wais;
use super::lower::Operand;
use crate::limits::{MAX_TEXT_SIZE, check_size};

impl Wais {
    pub(super) fn value(&self, operand: &Operand) -> Vec<u8> {
        match &operand.variable {
            Some(name) => self.variables.get(name).cloned().unwrap_or_default(),
            None => operand.bytes.clone(),
        }
    }

    pub(super) fn set_number(&mut self, target: &Operand, number: i32) -> Result<(), String> {
        self.set(target, number.to_string().into_bytes())
    }

    pub(super) fn set(&mut self, target: &Operand, value: Vec<u8>) -> Result<(), String> {
        target.variable.as_ref().map_or(Ok(()), |name| self.store(name, value))
    }

    /// A variable that is emptied makes room for another.
    pub(super) fn store(&mut self, name: &str, value: Vec<u8>) -> Result<(), String> {
        check_size(value.len(), MAX_TEXT_SIZE)?;
        let sign = &name[name.len() - 1..];
        if value.is_empty() {
            self.variables.remove(name);
        } else if let Some(old) = self.variables.get_mut(name) {
            *old = value;
        } else if self.variables.keys().filter(|it| it.ends_with(sign)).count() < MAX_VARIABLES {
            self.variables.insert(name.to_owned(), value);
        } else {
            return Err(format!(
                "`{name}` is one too many: only {MAX_VARIABLES} variables of its kind can hold a value at once"
            ));
        }
        Ok(())
    }
}
