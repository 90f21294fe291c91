//! The editor's debug console as the console of a run.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kruffy_machine::{Notice, NoticeKind, Question};
use kruffy_syntax::visible;
use kruffy_world::{Console, Direction, Traffic, TrafficLog, Typed, take_answer};
use serde_json::json;

use crate::client;

/// The world holds one handle, and the debugger another.
#[derive(Clone, Default)]
pub(crate) struct DebugConsole(Arc<Mutex<Desk>>);

#[derive(Default)]
pub(crate) struct Desk {
    pub(crate) typed: Vec<u8>,
    pub(crate) is_asking: bool,
    printed: Vec<u8>,
    log: TrafficLog,
    /// The texts to stop at, each with the end of what has crossed the line in its direction.
    pub(crate) tripwires: Vec<(Direction, Vec<u8>, Vec<u8>)>,
    pub(crate) tripped: Option<String>,
}

impl DebugConsole {
    pub(crate) fn desk(&self) -> MutexGuard<'_, Desk> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn show(&self, all: bool) {
        let mut desk = self.desk();
        if !desk.printed.is_empty() {
            client::output("stdout", &String::from_utf8_lossy(&std::mem::take(&mut desk.printed)));
        }
        desk.log.take(all).iter().for_each(|line| client::output("console", &format!("{line}\n")));
    }
}

impl Console for DebugConsole {
    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.desk().printed.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.show(false);
        Ok(())
    }

    fn notice(&mut self, notice: &Notice) {
        if matches!(notice.kind, NoticeKind::Remark | NoticeKind::WaitTimedOut) {
            self.show(true);
            client::output("console", &format!("{}\n", visible::text(&notice.text)));
        }
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        let direction = if traffic.direction == Direction::Sent { "sent" } else { "received" };
        let bytes = if traffic.is_secret { &[] } else { traffic.bytes };
        client::event(
            "kruffy/wire",
            json!({ "direction": direction, "bytes": bytes, "secret": traffic.is_secret, "time": traffic.time.as_secs_f64() }),
        );
        let Desk { log, tripwires, tripped, .. } = &mut *self.desk();
        log.add(traffic);
        for (_, wanted, seen) in
            tripwires.iter_mut().filter(|it| it.0 == traffic.direction && !it.1.is_empty())
        {
            seen.extend_from_slice(traffic.bytes);
            if seen.windows(wanted.len()).any(|it| it == wanted) {
                *tripped = Some(format!("{direction} \"{}\"", visible::bytes(wanted)));
            }
            seen.drain(..seen.len().saturating_sub(wanted.len() - 1));
        }
    }

    fn ask(&mut self, question: &Question) {
        self.desk().is_asking = true;
        if !question.prompt.is_empty() {
            client::output(
                "console",
                &format!("{} (answer in the debug console)\n", visible::text(&question.prompt)),
            );
        }
    }

    fn answer(&mut self, question: &Question, patience: Duration) -> Typed {
        let typed = take_answer(&mut self.desk().typed, question.kind, false);
        if typed == Typed::NotYet {
            std::thread::sleep(patience / 4);
        } else {
            self.desk().is_asking = false;
        }
        typed
    }
}
