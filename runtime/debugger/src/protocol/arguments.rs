//! The arguments of requests.
//!
//! The types of `dapts` demand every field that the specification does, such as `threadId` and
//! `adapterID`. Clients leave those out, so these demand only what the adapter cannot do without.

use dapts::{
    EvaluateArgumentsContext, ExceptionFilterOptions, InitializeRequestArgumentsPathFormat,
    SourceBreakpoint, VariablesArgumentsFilter,
};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

/// An error names the field that is wrong. `null` is read as an object with no fields.
pub(crate) fn read<T: DeserializeOwned>(value: &Value) -> Result<T, String> {
    // Lua writes an empty table as `[]`.
    let is_empty = value.is_null() || value.as_array().is_some_and(Vec::is_empty);
    let no_fields = Value::Object(Map::new());
    let value = if is_empty { &no_fields } else { value };
    serde_path_to_error::deserialize(value).map_err(|error| {
        let is_in_field = error.path().iter().next().is_some();
        if is_in_field {
            format!("`{}`: {}", error.path(), error.inner())
        } else {
            error.inner().to_string()
        }
    })
}

/// An item of a list that is read by itself, so that a wrong one does not fail the others.
pub(crate) struct Item<T>(pub(crate) Result<T, String>);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Item<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(read(&Value::deserialize(deserializer)?)))
    }
}

/// A number that a client may leave out, or give as `null` or -1. It is 0 then.
#[derive(Clone, Copy, Default, Deserialize)]
pub(crate) struct OptionalNumber(Option<i64>);

impl OptionalNumber {
    pub(crate) fn get(self) -> usize {
        self.0.and_then(|number| usize::try_from(number).ok()).unwrap_or(0)
    }

    /// For a limit, where 0 means that there is none.
    pub(crate) fn positive(self) -> Option<usize> {
        Some(self.get()).filter(|&number| number > 0)
    }
}

/// Frame ids count from 1, since some editors take 0 for none.
#[derive(Clone, Copy, Default, Deserialize)]
pub(crate) struct FrameId(OptionalNumber);

impl FrameId {
    /// The machine's number for the frame. With no id, that is the innermost one.
    pub(crate) fn index(self) -> usize {
        self.0.get().saturating_sub(1)
    }
}

/// For a request whose arguments do not matter.
pub(crate) type Unused = IgnoredAny;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Initialize {
    #[serde(rename = "clientID")]
    pub(crate) client_id: Option<String>,
    pub(crate) lines_start_at1: Option<bool>,
    pub(crate) columns_start_at1: Option<bool>,
    pub(crate) path_format: Option<InitializeRequestArgumentsPathFormat>,
}

#[derive(Deserialize)]
pub(crate) struct Restart {
    /// New launch settings.
    pub(crate) arguments: Option<Value>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Goto {
    pub(crate) target_id: u64,
}

#[derive(Deserialize)]
pub(crate) struct Source {
    pub(crate) path: Option<String>,
}

#[derive(Deserialize)]
pub(crate) struct SetBreakpoints {
    pub(crate) source: Source,
    pub(crate) breakpoints: Option<Vec<Item<SourceBreakpoint>>>,
}

/// Of `setFunctionBreakpoints` and `setDataBreakpoints`.
#[derive(Deserialize)]
#[serde(bound = "T: DeserializeOwned")]
pub(crate) struct BreakpointList<T> {
    pub(crate) breakpoints: Option<Vec<Item<T>>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SetExceptionBreakpoints {
    pub(crate) filters: Option<Vec<Item<String>>>,
    pub(crate) filter_options: Option<Vec<Item<ExceptionFilterOptions>>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct DataBreakpointInfo {
    /// A variable of the list that `variables_reference` names, or else an expression.
    pub(crate) name: String,
    #[serde(default)]
    pub(crate) variables_reference: OptionalNumber,
    #[serde(default)]
    pub(crate) frame_id: FrameId,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct BreakpointLocations {
    pub(crate) source: Source,
    pub(crate) line: u32,
    pub(crate) end_line: Option<u32>,
}

#[derive(Deserialize)]
pub(crate) struct GotoTargets {
    pub(crate) source: Source,
    pub(crate) line: u32,
    pub(crate) column: Option<u32>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct StackTrace {
    pub(crate) start_frame: OptionalNumber,
    pub(crate) levels: OptionalNumber,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Scopes {
    pub(crate) frame_id: FrameId,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Variables {
    pub(crate) variables_reference: usize,
    pub(crate) filter: Option<VariablesArgumentsFilter>,
    #[serde(default)]
    pub(crate) start: OptionalNumber,
    #[serde(default)]
    pub(crate) count: OptionalNumber,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SetVariable {
    pub(crate) variables_reference: usize,
    pub(crate) name: String,
    pub(crate) value: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct SetExpression {
    pub(crate) expression: String,
    pub(crate) value: String,
    #[serde(default)]
    pub(crate) frame_id: FrameId,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Evaluate {
    pub(crate) expression: String,
    pub(crate) context: Option<EvaluateArgumentsContext>,
    #[serde(default)]
    pub(crate) frame_id: FrameId,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Completions {
    pub(crate) text: String,
    pub(crate) column: Option<u32>,
    #[serde(default)]
    pub(crate) frame_id: FrameId,
}

/// Of `kruffy/answer` and `kruffy/farEnd`.
#[derive(Deserialize)]
pub(crate) struct Text {
    pub(crate) text: Option<String>,
}
