//! Bytes that have arrived and that the script has not read yet.

use std::collections::VecDeque;

use crate::{Notice, NoticeKind, Value, Variable};

#[derive(Clone, Default)]
pub(crate) struct Incoming {
    unread: VecDeque<u8>,
    /// How many bytes the script has read since it started.
    taken: u64,
}

impl Incoming {
    pub(crate) fn add(&mut self, bytes: &[u8]) {
        self.unread.extend(bytes);
    }

    pub(crate) fn take(&mut self) -> Option<u8> {
        let byte = self.unread.pop_front()?;
        self.taken += 1;
        Some(byte)
    }

    /// Says that the last `length` bytes read have matched.
    pub(crate) fn matched(&self, length: usize) -> Notice {
        Notice { kind: NoticeKind::Matched { end: self.taken, length }, text: String::new() }
    }

    pub(crate) fn variable(&self) -> Variable {
        Variable::shown("unread", Value::Text(self.unread.iter().copied().collect()))
    }
}
