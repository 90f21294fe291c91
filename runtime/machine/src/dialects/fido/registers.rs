//! The registers, and expanding an operand with them.

use std::time::Duration;

use kruffy_syntax::fido::{BAUD_RATES, REGISTER_SIZE, Register, number};

use super::Fido;
use super::lower::{Piece, Template};
use crate::{LineRequest, Notice, NoticeKind, Request};

pub(super) type Locals = [Vec<u8>; 8];

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Registers {
    pub(super) accumulator: u16,
    pub(super) clock: Clock,
    pub(super) trap: u16,
    pub(super) error: bool,
    pub(super) recognizer: Vec<u8>,
    pub(super) shift: Vec<u8>,
    pub(super) stack: Vec<Vec<u8>>,
}

impl Registers {
    pub(super) fn shift_in(&mut self, byte: u8) {
        if self.shift.len() == REGISTER_SIZE {
            self.shift.remove(0);
        }
        self.shift.push(byte);
    }
}

/// `&C`, kept as what it was last set to and when.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Clock {
    value: u16,
    set_at: Duration,
}

impl Clock {
    fn read(self, now: Duration) -> u16 {
        self.value.wrapping_add(now.saturating_sub(self.set_at).as_secs() as u16)
    }

    pub(super) fn reaches(self, value: u16) -> Duration {
        self.set_at + Duration::from_secs(value.saturating_sub(self.value).into())
    }

    pub(super) fn next_tick(self, now: Duration) -> Duration {
        self.set_at + Duration::from_secs(now.saturating_sub(self.set_at).as_secs() + 1)
    }
}

/// As much of `text` as a register holds, without cutting a UTF-8 character in two.
pub(super) fn fit(text: &[u8]) -> Vec<u8> {
    let end = match str::from_utf8(text) {
        Ok(text) => text.char_indices().nth(REGISTER_SIZE).map_or(text.len(), |(end, _)| end),
        Err(_) => text.len().min(REGISTER_SIZE),
    };
    text[..end].to_vec()
}

/// Puts `values` into the first registers and leaves the others.
pub(super) fn fill(locals: &mut Locals, values: impl IntoIterator<Item = impl AsRef<[u8]>>) {
    for (local, value) in locals.iter_mut().zip(values) {
        *local = fit(value.as_ref());
    }
}

impl Fido {
    /// Fills the script's own registers from outside, and says once if something does not fit.
    pub(super) fn take_in(&mut self, what: &str, values: &[Vec<u8>]) {
        self.frame_mut().locals = Locals::default();
        fill(&mut self.frame_mut().locals, values);
        let mut kept = self.frame().locals.iter().zip(values);
        if let Some(index) = kept.position(|(local, value)| local != value)
            && !std::mem::replace(&mut self.has_noted_cut, true)
        {
            let register = index + 1;
            let text = format!(
                "`&{register}` holds {REGISTER_SIZE} characters, so it lost the end of {what}"
            );
            self.outbox.push_back(Request::Notice(Notice { kind: NoticeKind::Remark, text }));
        }
    }

    /// `frame` is an index into `frames`.
    pub(super) fn read(&self, frame: usize, register: Register) -> Vec<u8> {
        let registers = &self.registers;
        let value = match register {
            Register::Recognizer => return registers.recognizer.clone(),
            Register::Shift => return registers.shift.clone(),
            Register::Local(index) => return self.frames[frame].locals[usize::from(index)].clone(),
            Register::Accumulator => registers.accumulator.into(),
            Register::Baud => self.line.baud,
            Register::Clock => registers.clock.read(self.now).into(),
            Register::Error => registers.error.into(),
            Register::Trap => registers.trap.into(),
        };
        value.to_string().into_bytes()
    }

    pub(super) fn write(&mut self, frame: usize, register: Register, text: &[u8]) {
        let registers = &mut self.registers;
        let value = number(text);
        match register {
            Register::Accumulator => registers.accumulator = value as u16,
            Register::Clock => registers.clock = Clock { value: value as u16, set_at: self.now },
            Register::Error => registers.error = value != 0,
            Register::Trap => registers.trap = value as u16,
            Register::Recognizer => registers.recognizer = fit(text),
            // Patterns are compared at the right end, so that is the end to keep.
            Register::Shift => {
                registers.shift = text[text.len().saturating_sub(REGISTER_SIZE)..].to_vec()
            }
            Register::Local(index) => self.frames[frame].locals[usize::from(index)] = fit(text),
            Register::Baud if BAUD_RATES.contains(&value.to_string().as_str()) => {
                self.line.baud = value;
                self.outbox.push_back(Request::Line(LineRequest::Configure(self.line)));
            }
            Register::Baud => {}
        }
    }

    pub(super) fn expand(&self, frame: usize, template: &Template) -> Vec<u8> {
        let mut text = Vec::new();
        for piece in template {
            match piece {
                Piece::Bytes(bytes) => text.extend_from_slice(bytes),
                Piece::Register(register) => text.append(&mut self.read(frame, *register)),
            }
        }
        text
    }
}
