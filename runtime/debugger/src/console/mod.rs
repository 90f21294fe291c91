//! The editor's debug console as the console of a run.

mod recording;
mod state;

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kruffy_harness::Recorder;
use kruffy_machine::{Notice, NoticeKind, Question, QuestionKind};
use kruffy_syntax::visible;
use kruffy_world::{Console, Secrets, Traffic, Typed, take_answer};

use crate::breakpoints::triggers::direction_name;
use crate::positions::PositionFormat;
use crate::protocol::events::{Prompt, Wire};
use crate::{client, secrets};
pub(crate) use recording::RecordingLoss;
use state::ConsoleState;
pub(crate) use state::InputEnd;

/// A handle to the console. The world holds one, and the debugger another.
#[derive(Clone)]
pub(crate) struct DebugConsole(Arc<Mutex<ConsoleState>>);

impl DebugConsole {
    pub(crate) fn new(positions: PositionFormat, recorder: Recorder) -> Self {
        Self(Arc::new(Mutex::new(ConsoleState::new(positions, recorder))))
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, ConsoleState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Console for DebugConsole {
    fn use_secrets(&mut self, secrets: Secrets) {
        if let Ok(recorder) = self.state().recording.recorder() {
            recorder.use_secrets(secrets.clone());
        }
        secrets::set(secrets);
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut state = self.state();
        state.printed.extend_from_slice(bytes);
        if let Some(recorder) = state.recording.reserve(bytes.len()) {
            recorder.printed(bytes);
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.state().flush_finished();
        Ok(())
    }

    fn notice(&mut self, notice: &Notice) {
        if notice.kind != NoticeKind::StatementFailed {
            self.state().flush_all();
            client::console(&format!("{}\n", visible::text(&notice.text)), None);
        }
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        let state = &mut *self.state();
        let size = size_of_val(&traffic) + traffic.bytes.len();
        if let Some(recorder) = state.recording.reserve(size) {
            recorder.traffic(traffic);
        }
        let traffic = traffic.as_shown(&secrets::current());
        client::event(Wire {
            direction: direction_name(traffic.direction),
            bytes: if traffic.is_secret { &[] } else { traffic.bytes },
            secret: traffic.is_secret,
            offset: traffic.offset,
            time: traffic.time.as_secs_f64(),
            place: state.locate(traffic.statement),
        });
        if !state.has_wire_view {
            state.traffic_log.add(traffic);
        }
        for trigger in &mut state.triggers {
            if let Some(exception) = trigger.catch(traffic) {
                state.triggered = Some(exception);
            }
        }
    }

    fn ask(&mut self, question: &Question) {
        let mut state = self.state();
        state.flush_all();
        if !state.typed.is_empty() || state.input_end == InputEnd::Always {
            return;
        }
        let prompt = prompt_for(question, &state.last_line);
        // An editor that has the Wire view also opens an input box.
        let advice = if state.has_wire_view { "" } else { " (answer in the debug console)" };
        client::console(&format!("{prompt}{advice}\n"), None);
        client::event(Prompt { prompt, secret: question.kind == QuestionKind::Secret });
    }

    fn answer(&mut self, question: &Question, timeout: Duration) -> Typed {
        let mut state = self.state();
        let has_ended = state.input_end != InputEnd::Never;
        let typed = take_answer(&mut state.typed, question.kind, has_ended);
        if state.input_end == InputEnd::Once {
            state.input_end = InputEnd::Never;
        }
        if typed == Typed::NotYet {
            // An answer comes as a request, which can only be read once this has returned.
            std::thread::sleep(timeout / 4);
        }
        typed
    }
}

/// The last printed line stands in for a missing prompt.
fn prompt_for(question: &Question, last_line: &str) -> String {
    let prompt = match question.kind {
        QuestionKind::Key => "Type for the line",
        _ if !question.prompt.is_empty() => &question.prompt,
        _ if !last_line.is_empty() => last_line,
        _ => "Input",
    };
    let ending = if question.kind == QuestionKind::YesNo { " [y/n]" } else { "" };
    format!("{}{ending}", visible::text(prompt))
}
