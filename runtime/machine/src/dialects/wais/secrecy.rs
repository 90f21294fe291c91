//! Follows a secret through the variables.
//!
//! The world finds a copied secret by its text. One that a script has taken apart and worked on
//! byte by byte looks like nothing else, so only the machine can tell that it is one.

use super::Wais;
use super::lower::Operand;
use super::operation::Operation;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Secrecy {
    /// It holds the text of a secret, perhaps among other text.
    Copied,
    /// It was worked out from a secret.
    Computed,
}

impl Wais {
    pub(super) fn is_computed_secret(&self, variable: &str) -> bool {
        self.secrecy.get(variable) == Some(&Secrecy::Computed)
    }

    pub(super) fn set_secrecy(&mut self, variable: &str, secrecy: Option<Secrecy>) {
        match secrecy {
            Some(secrecy) => self.secrecy.insert(variable.to_owned(), secrecy),
            None => self.secrecy.remove(variable),
        };
    }

    /// Gives the variable that a command sets the secrecy of those that it reads.
    pub(super) fn pass_secrecy_on(&mut self, operation: Operation, operands: &[Operand]) {
        use Operation::*;
        let (target, sources): (usize, &[usize]) = match operation {
            _ if self.secrecy.is_empty() => return,
            Let | CopyInto => (0, &[1]),
            Add | Subtract | Multiply | Divide | And | Or | Concat | ConvUp => (0, &[0, 1]),
            ByteAdd => (1, &[0, 1]),
            NumToString | StringToNum => (1, &[0]),
            ByteVal => (2, &[0]),
            Length | Elapsed | Erase => (0, &[]),
            _ => return,
        };
        let name = |index: usize| operands.get(index)?.variable.as_deref();
        let read =
            sources.iter().filter_map(|&index| self.secrecy.get(name(index)?)).copied().max();
        let makes_number = matches!(operation, ByteVal | StringToNum);
        let secrecy = read.map(|it| if makes_number { Secrecy::Computed } else { it });
        match name(target) {
            Some(variable) => self.set_secrecy(variable, secrecy),
            None if operation == Erase => self.secrecy.retain(|name, _| !name.ends_with('$')),
            None => {}
        }
    }
}
