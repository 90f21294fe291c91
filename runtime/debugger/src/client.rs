//! Sends messages to the editor. Each of them passes the filter for secrets.

use std::sync::atomic::{AtomicU64, Ordering};

use dapts::{OutputEvent, OutputEventCategory};
use kruffy_world::debugging::Report;
use serde::Serialize;
use serde_json::{Number, Value, json};

use crate::error::RequestError;
use crate::positions::Place;
use crate::protocol::Request;
use crate::protocol::events::Event;
use crate::secrets;

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
enum Message<'a, Body> {
    Event {
        seq: u64,
        event: &'a str,
        body: Body,
    },
    Response {
        seq: u64,
        request_seq: Option<&'a Number>,
        command: &'a str,
        success: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        body: Option<Body>,
        #[serde(skip_serializing_if = "Option::is_none")]
        message: Option<String>,
    },
}

fn next_seq() -> u64 {
    static SEQUENCE: AtomicU64 = AtomicU64::new(1);
    SEQUENCE.fetch_add(1, Ordering::Relaxed)
}

fn send(message: &Message<'_, impl Serialize>) {
    let mut message = json!(message);
    secrets::hide_in(&mut message);
    kruffy_framing::write_stdout(&message);
}

pub(crate) fn respond(request: &Request, outcome: Result<impl Serialize, RequestError>) {
    send(&Message::Response {
        seq: next_seq(),
        request_seq: request.seq.as_ref(),
        command: &request.name,
        success: outcome.is_ok(),
        message: outcome.as_ref().err().map(ToString::to_string),
        body: outcome.ok(),
    });
}

pub(crate) fn event<E: Event>(body: E) {
    send_event(E::NAME, body);
}

fn send_event(event: &str, body: impl Serialize) {
    tracing::trace!(event, "sending");
    send(&Message::Event { seq: next_seq(), event, body });
}

/// Events that must not be sent before the response that is being made.
#[derive(Default)]
pub(crate) struct EventQueue(Vec<(&'static str, Value)>);

impl EventQueue {
    pub(crate) fn push<E: Event>(&mut self, body: E) {
        self.0.push((E::NAME, json!(body)));
    }

    pub(crate) fn push_report(&mut self, report: Report) {
        self.0.push((report.event, report.body));
    }

    pub(crate) fn send(&mut self) {
        for (name, body) in self.0.drain(..) {
            send_event(name, body);
        }
    }
}

/// What the script has printed.
pub(crate) fn print(text: &str) {
    send_output(Some(OutputEventCategory::Stdout), text, None);
}

pub(crate) fn error(text: &str, place: Option<Place>) {
    send_output(Some(OutputEventCategory::Stderr), text, place);
}

/// A message of the debugger. VS Code shows it in the colour of warnings.
pub(crate) fn console(text: &str, place: Option<Place>) {
    send_output(Some(OutputEventCategory::Console), text, place);
}

/// Like [`console`], in a plain colour. The protocol takes a missing category for `console`.
pub(crate) fn inform(text: &str, place: Option<Place>) {
    send_output(None, text, place);
}

/// For what the user should not miss, even with the console closed.
pub(crate) fn alert(text: &str) {
    send_output(Some(OutputEventCategory::Important), text, None);
}

/// The editor links the text to its place.
fn send_output(category: Option<OutputEventCategory>, text: &str, place: Option<Place>) {
    event(OutputEvent {
        category,
        output: text.to_owned(),
        line: place.as_ref().map(|place| place.line),
        column: place.as_ref().map(|place| place.column),
        source: place.map(|place| place.source),
        ..OutputEvent::default()
    });
}
