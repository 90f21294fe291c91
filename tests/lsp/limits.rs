//! Input past a limit gets a message, and the server goes on.

use serde_json::json;

use crate::editor::{Editor, each, span};

#[test]
fn a_buffer_that_is_too_large_is_named_and_served_again_once_it_fits() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.scr", "fido", &format!("jz gone\n;{}", "-".repeat(16 << 20)));
    let message = format!("{}: it is larger than the limit of 16 MiB", editor.uri("a.scr"));
    assert_eq!(editor.heard("window/showMessage")["message"], message);
    editor.edit(
        "a.scr",
        2,
        json!({ "start": span(1, 0, 0)["end"], "end": span(2, 0, 0)["end"] }),
        "",
    );
    assert_eq!(each(&editor.diagnostics("a.scr", 2), "/code"), ["unknown-label"]);
}

#[test]
fn a_message_that_is_too_large_is_refused() {
    let mut editor = Editor::start(&[], json!({}));
    editor.server.send_raw(b"Content-Length: 9999999999\r\n\r\n");
    assert_eq!(
        editor.server.receive()["error"]["message"],
        "the message is larger than the limit of 64 MiB"
    );
    assert_eq!(editor.request("workspace/symbol", json!({ "query": "" })), json!([]));
}

#[test]
fn endless_nesting_is_a_finding_and_no_harm_to_other_requests() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.gs", "grads", &format!("x = {}\n", "f(".repeat(200_000)));
    let messages = each(&editor.diagnostics("a.gs", 1), "/message");
    assert!(messages.iter().any(|it| it.as_str().unwrap().contains("500 levels deep")));
    assert_eq!(editor.at("selectionRange", "a.gs", (0, 400))[0]["range"], span(0, 400, 401));
}
