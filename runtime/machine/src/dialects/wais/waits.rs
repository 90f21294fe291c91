//! `PROMPT` with its alerts and its panic, and the world's answers.

use std::sync::Arc;
use std::time::Duration;

use super::Wais;
use crate::{Answer, Event, LineRequest, Machine, Request, Wait};

#[derive(Clone, Default)]
pub(super) enum Activity {
    #[default]
    Ready,
    Over(Event),
    Prompting {
        text: Vec<u8>,
        since: Duration,
        has_asked: bool,
    },
    /// For the variable of this name.
    Asking(String),
}

impl Wais {
    pub(super) fn prompt(&mut self, text: Vec<u8>) {
        self.incoming.begin_wait();
        self.activity = Activity::Prompting { text, since: self.now, has_asked: false };
    }

    pub(super) fn go_on_waiting(&mut self) -> Result<(), String> {
        let Activity::Prompting { text, since, has_asked } = std::mem::take(&mut self.activity)
        else {
            return Ok(());
        };
        while text.is_empty() || self.incoming.take().is_some() {
            let read = self.incoming.read();
            let alert = self
                .alerts
                .iter()
                .flatten()
                .find(|alert| !alert.0.is_empty() && read.ends_with(&alert.0));
            if read.ends_with(&text) || alert.is_some() {
                let alert = alert.filter(|_| !read.ends_with(&text));
                let command = alert.map(|alert| Arc::clone(&alert.1));
                self.incoming.matched(self.position(), alert.map_or(&text, |it| &it.0));
                self.clear_handlers();
                return command.map_or(Ok(()), |command| self.perform(&command));
            }
        }
        let awaited = self.patterns(&text);
        let until = self.deadline(since);
        if !has_asked || until.is_none_or(|until| self.now < until) {
            self.outbox.push_back(Request::Line(LineRequest::Receive(Wait {
                until,
                awaited,
                polling: false,
            })));
            self.activity = Activity::Prompting { text, since, has_asked: true };
            return Ok(());
        }
        let Some(command) =
            self.on_panic.clone().filter(|_| self.panic_after.map(|limit| since + limit) == until)
        else {
            return Err(format!("`SCRIPT_TIMEOUT` ran out: {}", self.incoming.explain(&awaited)));
        };
        self.outbox.push_back(Request::Notice(self.incoming.timed_out(&awaited)));
        self.perform(&command)
    }

    /// The text of a `PROMPT`, and those of its alerts.
    pub(super) fn patterns(&self, text: &[u8]) -> Arc<[Vec<u8>]> {
        let alerts = self.alerts.iter().flatten().map(|alert| alert.0.clone());
        std::iter::once(text.to_vec()).chain(alerts).collect()
    }

    /// When a `PROMPT` that began at `since` panics or times out.
    pub(super) fn deadline(&self, since: Duration) -> Option<Duration> {
        let panic = self.panic_after.filter(|_| self.on_panic.is_some());
        panic.into_iter().chain(self.timeout).min().map(|limit| since + limit)
    }

    fn clear_handlers(&mut self) {
        (self.alerts, self.panic_after, self.on_panic) = Default::default();
    }

    pub(super) fn take_answer(&mut self, answer: Answer) -> Result<(), String> {
        match (&self.activity, answer) {
            (_, Answer::Failed(reason)) => return Err(reason),
            (_, Answer::Queued { received }) => self.incoming.queued(received),
            (Activity::Prompting { .. }, Answer::Bytes(bytes)) => self.incoming.add(&bytes),
            (Activity::Asking(name), Answer::Bytes(typed)) => {
                self.store(
                    &name.clone(),
                    self.encoding().literal(&String::from_utf8_lossy(&typed)).into_owned(),
                )?;
            }
            (Activity::Asking(_), Answer::Absent) => {
                return Err("input ended before an answer was given".into());
            }
            _ => {}
        }
        Ok(())
    }
}
