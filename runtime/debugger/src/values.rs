//! A script's values as text for the editor.

use kruffy_machine::Value;
use kruffy_syntax::visible;
use kruffy_world::secrets::HIDDEN;

use crate::escapes::escaped;
use crate::secrets;

/// A text is cut off after this many bytes.
pub(crate) const MAX_SHOWN: usize = 1024;

/// Without quotes, as in a log message.
pub(crate) fn bare(value: &Value) -> String {
    match value {
        Value::Text(bytes) => visible::bytes(&bytes[..bytes.len().min(MAX_SHOWN)]),
        Value::Plain(text) => text.clone(),
        Value::Secret(value) if secrets::current().are_revealed() => bare(value),
        Value::Secret(_) => HIDDEN.into(),
    }
}

/// With text in quotes, as in the list of variables.
pub(crate) fn shown(value: &Value) -> String {
    match value {
        Value::Text(bytes) if bytes.len() > MAX_SHOWN => {
            format!("\"{}…\" ({} bytes)", escaped(&bytes[..MAX_SHOWN]), bytes.len())
        }
        Value::Text(bytes) => format!("\"{}\"", escaped(bytes)),
        Value::Secret(value) if secrets::current().are_revealed() => shown(value),
        Value::Plain(_) | Value::Secret(_) => bare(value),
    }
}

/// Like [`shown`], for a user who has asked to see a secret.
pub(crate) fn revealed(value: &Value) -> String {
    match value {
        Value::Secret(value) => shown(value),
        _ => shown(value),
    }
}
