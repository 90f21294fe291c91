//! The filter that every message to the editor passes.

use std::borrow::Cow;
use std::sync::{LazyLock, Mutex, PoisonError};

use kruffy_world::Secrets;
use serde::Serialize;
use serde_json::Value;

/// The keys whose text the editor acts on, and which cannot come from a run's values. All other
/// text is filtered, so that a new message cannot leak by oversight. `toml` is a recording, which
/// has stand-ins for its secrets.
const PROTOCOL_KEYS: [&str; 19] = [
    "accessTypes",
    "attributes",
    "breakMode",
    "category",
    "command",
    "completionTriggerCharacters",
    "dataId",
    "direction",
    "event",
    "exceptionId",
    "filter",
    "framing",
    "kind",
    "label",
    "path",
    "png",
    "reason",
    "toml",
    "type",
];
/// The key of [`Filtered::is_exempt`]. The editor never gets it.
const EXEMPT: &str = "__exempt";

/// The secrets of the latest run. There is one adapter to a process, as there is one standard output.
static SECRETS: LazyLock<Mutex<Secrets>> = LazyLock::new(Mutex::default);

pub(crate) fn set(secrets: Secrets) {
    *SECRETS.lock().unwrap_or_else(PoisonError::into_inner) = secrets;
}

pub(crate) fn current() -> Secrets {
    SECRETS.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

/// The body of a response that may be exempt from the filter.
#[derive(Serialize)]
pub(crate) struct Filtered<T> {
    #[serde(flatten)]
    body: T,
    #[serde(rename = "__exempt", skip_serializing_if = "std::ops::Not::not")]
    is_exempt: bool,
}

impl<T> Filtered<T> {
    pub(crate) fn new(body: T) -> Self {
        Self { body, is_exempt: false }
    }

    /// Only for a value that the user has asked to see with its secrets.
    pub(crate) fn exempt(body: T) -> Self {
        Self { body, is_exempt: true }
    }
}

pub(crate) fn hide_in(message: &mut Value) {
    hide(message, &current());
}

fn hide(value: &mut Value, secrets: &Secrets) {
    match value {
        Value::String(text) => {
            if let Cow::Owned(hidden) = secrets.hide(text) {
                *text = hidden;
            }
        }
        Value::Array(items) => items.iter_mut().for_each(|item| hide(item, secrets)),
        Value::Object(fields) => {
            if fields.remove(EXEMPT).is_some() {
                return;
            }
            for (key, field) in fields {
                if !PROTOCOL_KEYS.contains(&key.as_str()) {
                    hide(field, secrets);
                }
            }
        }
        _ => {}
    }
}
