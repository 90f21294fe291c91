//! A request from the editor, before its arguments are read.

use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};
use serde_json::{Number, Value};

use super::arguments;

pub(crate) struct Request {
    pub(crate) seq: Option<Number>,
    /// `None` if the adapter has no command of this name.
    pub(crate) command: Option<Command>,
    pub(crate) name: String,
    pub(crate) arguments: Value,
}

#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Envelope {
    seq: Option<Number>,
    command: Option<String>,
    #[serde(default)]
    arguments: Value,
}

impl Request {
    pub(crate) fn read(message: &Value) -> Result<Self, String> {
        let envelope: Envelope = arguments::read(message)?;
        let name = envelope.command.unwrap_or_default();
        let command = Command::deserialize(StrDeserializer::<Error>::new(&name)).ok();
        Ok(Self { seq: envelope.seq, command, name, arguments: envelope.arguments })
    }

    /// Whether it ends a search of the past, which other requests wait for.
    pub(crate) fn is_urgent(&self) -> bool {
        use Command::{Disconnect, Pause, Restart, Terminate};
        matches!(self.command, Some(Pause | Restart | Terminate | Disconnect))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Command {
    Initialize,
    Launch,
    Attach,
    Restart,
    ConfigurationDone,
    Disconnect,
    Terminate,

    Continue,
    Next,
    StepIn,
    StepOut,
    Pause,
    StepBack,
    ReverseContinue,
    Goto,

    SetBreakpoints,
    SetFunctionBreakpoints,
    SetDataBreakpoints,
    SetExceptionBreakpoints,
    DataBreakpointInfo,
    BreakpointLocations,
    GotoTargets,

    Threads,
    StackTrace,
    Scopes,
    Variables,
    SetVariable,
    SetExpression,
    ExceptionInfo,
    Evaluate,
    Completions,

    #[serde(rename = "kruffy/answer")]
    Answer,
    #[serde(rename = "kruffy/farEnd")]
    FarEnd,
    #[serde(rename = "kruffy/picture")]
    Picture,
    #[serde(rename = "kruffy/testCase")]
    TestCase,
}
