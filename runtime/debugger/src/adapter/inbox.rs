//! Reads the editor's requests on a thread of its own, so that they can interrupt a running script.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use kruffy_world::Interrupt;

use crate::protocol::Request;

pub(super) enum Input {
    Request(Request),
    /// A message that is no request, with the reason.
    Unreadable(String),
    /// The editor has gone.
    Closed,
}

impl Input {
    fn is_urgent(&self) -> bool {
        match self {
            Self::Request(request) => request.is_urgent(),
            Self::Unreadable(_) => false,
            Self::Closed => true,
        }
    }
}

pub(super) struct Inbox(Receiver<Input>);

impl Inbox {
    /// All input raises `interrupt`. Input that must end a search of the past raises `urgent` too.
    pub(super) fn open(interrupt: Interrupt, urgent: Interrupt) -> Self {
        let (sender, receiver) = mpsc::channel();
        kruffy_framing::read_stdin(move |frame| {
            let input = match frame {
                Some(Ok(message)) => {
                    Request::read(&message).map_or_else(Input::Unreadable, Input::Request)
                }
                Some(Err(reason)) => Input::Unreadable(reason),
                None => Input::Closed,
            };
            if input.is_urgent() {
                urgent.raise();
            }
            let is_delivered = sender.send(input).is_ok();
            interrupt.raise();
            is_delivered
        });
        Self(receiver)
    }

    /// `None` if nothing comes in time.
    pub(super) fn next(&self, timeout: Duration) -> Option<Input> {
        match self.0.recv_timeout(timeout) {
            Ok(input) => Some(input),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Input::Closed),
        }
    }
}
