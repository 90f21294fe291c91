//! The bodies of the events that `dapts` lacks. Times are seconds on the script's clock.

use dapts::{BreakpointEvent, OutputEvent, StoppedEvent, TerminatedEvent};
use serde::Serialize;

use crate::positions::Place;

/// The body of an event.
pub(crate) trait Event: Serialize {
    const NAME: &'static str;
}

macro_rules! event_names {
    ($($body:ty => $name:literal,)*) => {
        $(impl Event for $body {
            const NAME: &'static str = $name;
        })*
    };
}

event_names! {
    BreakpointEvent => "breakpoint",
    Exited => "exited",
    Initialized => "initialized",
    OutputEvent => "output",
    StoppedEvent => "stopped",
    TerminatedEvent => "terminated",
    LineChanged => "kruffy/line",
    Matched => "kruffy/matched",
    Picture => "kruffy/picture",
    Position => "kruffy/position",
    Prompt => "kruffy/prompt",
    Rewound => "kruffy/rewound",
    TestCase => "kruffy/testCase",
    WaitFailed => "kruffy/waitFailed",
    Waiting => "kruffy/waiting",
    Wire<'_> => "kruffy/wire",
}

#[derive(Serialize)]
pub(crate) struct Initialized {}

/// The type of `dapts` cannot hold a negative status.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Exited {
    pub(crate) exit_code: i32,
}

/// The script asks the user something.
#[derive(Serialize)]
pub(crate) struct Prompt {
    pub(crate) prompt: String,
    pub(crate) secret: bool,
}

/// Also the response to the request of the same name.
#[derive(Serialize)]
pub(crate) struct Picture {
    /// In Base64. `None` if nothing has been drawn.
    pub(crate) png: Option<String>,
}

/// Also the response to the request of the same name.
#[derive(Serialize)]
pub(crate) struct TestCase {
    pub(crate) toml: String,
}

/// Bytes have crossed the line.
#[derive(Serialize)]
pub(crate) struct Wire<'a> {
    pub(crate) direction: &'static str,
    /// Empty if they are secret.
    pub(crate) bytes: &'a [u8],
    pub(crate) secret: bool,
    /// Among all bytes of this direction.
    pub(crate) offset: u64,
    pub(crate) time: f64,
    #[serde(flatten)]
    pub(crate) place: Option<Place>,
}

/// A wait has found its text, at these offsets among the received bytes.
#[derive(Serialize)]
pub(crate) struct Matched {
    pub(crate) start: u64,
    pub(crate) end: u64,
    #[serde(flatten)]
    pub(crate) place: Option<Place>,
}

/// How many bytes still stand after the world was wound back.
#[derive(Serialize)]
pub(crate) struct Rewound {
    pub(crate) sent: u64,
    pub(crate) received: u64,
}

/// The line that the run starts with, or a change to it.
#[derive(Serialize)]
pub(crate) struct LineChanged {
    /// With no login.
    pub(crate) port: String,
    pub(crate) baud: u32,
    pub(crate) framing: String,
    /// All of these, and any flow control, as a person reads them.
    pub(crate) text: String,
    #[serde(flatten)]
    pub(crate) note: Note,
}

#[derive(Serialize)]
pub(crate) struct WaitFailed {
    /// What was awaited, what came, and the near miss.
    pub(crate) text: String,
    #[serde(flatten)]
    pub(crate) note: Note,
}

/// When and where something other than traffic happened on the line.
#[derive(Serialize)]
pub(crate) struct Note {
    /// How many notes came before it.
    pub(crate) index: u64,
    pub(crate) time: f64,
    #[serde(flatten)]
    pub(crate) place: Option<Place>,
}

#[derive(Serialize)]
pub(crate) struct Waiting {
    /// `None` once the wait is over.
    pub(crate) wait: Option<Wait>,
}

#[derive(Serialize)]
pub(crate) struct Wait {
    pub(crate) kind: WaitKind,
    pub(crate) patterns: Vec<String>,
    /// `None` if no limit is known.
    pub(crate) remaining: Option<f64>,
    /// Whether the clock runs, which it does not at a stop.
    pub(crate) counting: bool,
    #[serde(flatten)]
    pub(crate) place: Option<Place>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum WaitKind {
    Text,
    Silence,
    Time,
}

#[derive(Serialize)]
pub(crate) struct Position {
    /// `None` once the script is back in the present.
    pub(crate) past: Option<Past>,
}

/// How much had happened by the point that the script has been stepped back to.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
pub(crate) struct Past {
    pub(crate) sent: u64,
    pub(crate) received: u64,
    /// The end of the last match, among the received bytes.
    pub(crate) matched: u64,
    pub(crate) notes: u64,
}
