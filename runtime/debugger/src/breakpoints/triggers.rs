//! Watches the line for the text of a `sent` or `received` filter.

use kruffy_syntax::visible;
use kruffy_world::{Direction, Traffic};

use super::filters::{Exception, Filter};

pub(crate) struct TextTrigger {
    direction: Direction,
    /// Never empty.
    wanted: Vec<u8>,
    /// The latest bytes, since the text may be split between two pieces of traffic.
    tail: Vec<u8>,
}

impl TextTrigger {
    pub(super) fn new(direction: Direction, wanted: Vec<u8>) -> Self {
        Self { direction, wanted, tail: Vec::new() }
    }

    pub(crate) fn catch(&mut self, traffic: Traffic<'_>) -> Option<Exception> {
        if traffic.direction != self.direction {
            return None;
        }
        self.tail.extend_from_slice(traffic.bytes);
        let has_come = self.tail.windows(self.wanted.len()).any(|window| window == self.wanted);
        let excess = self.tail.len().saturating_sub(self.wanted.len() - 1);
        self.tail.drain(..excess);
        if !has_come {
            return None;
        }
        let direction = direction_name(self.direction);
        let text = format!("{direction} \"{}\"", visible::bytes(&self.wanted));
        Some(Exception { filter: Filter::Text(self.direction), text })
    }
}

pub(crate) fn direction_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Sent => "sent",
        Direction::Received => "received",
    }
}
