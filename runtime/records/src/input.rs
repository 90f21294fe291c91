//! A window on the input that grows until it holds a whole record.

use std::io::{self, Cursor, Read};
use std::rc::Rc;

/// A longer stretch with no end of a record is no record.
const MAX_RECORD_SIZE: usize = 16 << 20;
/// The buffer grows to this size even if no record needs it, to save calls to the system.
const CHUNK: usize = 128 << 10;
/// The buffer is at most half full before a read, so a decoder has room for a whole character.
const MIN_READ: usize = 1024;
pub(crate) const TOO_LONG: &str = "it does not end within 16 MiB";

pub(crate) struct Input {
    from: Box<dyn Read>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    has_ended: bool,
}

impl Input {
    pub(crate) fn new(from: impl Read + 'static) -> Self {
        Self { from: Box::new(from), buffer: Vec::new(), start: 0, end: 0, has_ended: false }
    }

    /// What is read and not yet taken.
    pub(crate) fn window(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Nothing follows the window.
    pub(crate) fn has_ended(&self) -> bool {
        self.has_ended
    }

    pub(crate) fn can_grow(&self) -> bool {
        !self.has_ended && self.window().len() < MAX_RECORD_SIZE
    }

    /// At least doubles the window, so that to search it again each time stays linear.
    pub(crate) fn grow(&mut self) -> io::Result<()> {
        self.grow_to(2 * self.window().len() + 1)
    }

    pub(crate) fn grow_to(&mut self, size: usize) -> io::Result<()> {
        self.buffer.copy_within(self.start..self.end, 0);
        self.end -= self.start;
        self.start = 0;
        while self.end < size && !self.has_ended {
            let wanted = (2 * self.buffer.len()).clamp(MIN_READ, CHUNK).max(2 * self.end);
            self.buffer.resize(self.buffer.len().max(wanted), 0);
            match self.from.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.has_ended = true,
                Ok(count) => self.end += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    pub(crate) fn take(&mut self, count: usize) -> Rc<[u8]> {
        let taken = self.window()[..count].into();
        self.start += count;
        taken
    }

    /// The window, and all that follows it.
    pub(crate) fn into_rest(self) -> impl Read {
        Cursor::new(self.window().to_vec()).chain(self.from)
    }
}
