//! Messages to the editor.

use std::sync::atomic::{AtomicU64, Ordering};

use serde_json::{Value, json};

/// The body of a response, or why the request failed.
pub(crate) type Answer = Result<Value, String>;

fn send(mut message: Value) {
    static SEQUENCE: AtomicU64 = AtomicU64::new(1);
    message["seq"] = SEQUENCE.fetch_add(1, Ordering::Relaxed).into();
    kruffy_framing::write_stdout(&message);
}

pub(crate) fn event(name: &str, body: Value) {
    send(json!({ "type": "event", "event": name, "body": body }));
}

pub(crate) fn output(category: &str, text: &str) {
    event("output", json!({ "category": category, "output": text }));
}

pub(crate) fn respond(request: &Value, answer: Answer) {
    let mut response = json!({ "type": "response", "request_seq": request["seq"], "command": request["command"], "success": answer.is_ok() });
    match answer {
        Ok(body) => response["body"] = body,
        Err(message) => response["message"] = message.into(),
    }
    send(response);
}

pub(crate) fn source(path: &std::path::Path) -> Value {
    json!({ "name": path.file_name().map(|it| it.to_string_lossy()), "path": path.to_string_lossy() })
}
