//! The bodies of the events that describe the line. Times are seconds on the script's clock.

use serde::Serialize;

use crate::client::Place;

/// `kruffy/line`: the line that the run starts with, or a change to it.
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

/// `kruffy/waitFailed`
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

/// `kruffy/waiting`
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

/// `kruffy/position`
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
