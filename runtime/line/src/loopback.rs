//! `loop://`: what is sent comes back.

use std::io;
use std::time::Duration;

use crate::{Line, Outlook};

#[derive(Default)]
pub(crate) struct Loopback {
    pending: Vec<u8>,
}

impl Line for Loopback {
    fn send(&mut self, bytes: &[u8], _now: Duration) -> io::Result<()> {
        self.pending.extend_from_slice(bytes);
        Ok(())
    }

    fn receive(
        &mut self,
        into: &mut Vec<u8>,
        _now: Duration,
        _patience: Duration,
    ) -> io::Result<()> {
        into.append(&mut self.pending);
        Ok(())
    }

    fn outlook(&self) -> Outlook {
        if self.pending.is_empty() { Outlook::Never } else { Outlook::At(Duration::ZERO) }
    }

    fn carrier(&mut self) -> Option<bool> {
        Some(true)
    }
}
