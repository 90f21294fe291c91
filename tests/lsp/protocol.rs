//! What tower-lsp's own loop gets wrong. Panics and cancelled handlers are tested in the server's crate.

use serde_json::{Value, json};

use crate::editor::{Editor, span};

#[test]
fn it_outlives_bad_messages() {
    let mut editor = Editor::start(&[], json!({}));
    for (frame, code) in [
        ("Content-Length: 3\r\n\r\n{{{", -32700),
        ("Content-Length: x\r\n\r\n", -32700),
        ("Content-Length: 2\r\n\r\n42", -32600),
    ] {
        editor.server.send_raw(frame.as_bytes());
        assert_eq!(editor.server.receive()["error"]["code"], code);
    }
    editor.server.send(&json!({ "jsonrpc": "2.0", "id": 99, "result": null }));
    assert_eq!(editor.request("textDocument/hover", json!({}))["code"], -32602);
    assert_eq!(editor.request("no/such/method", json!({}))["code"], -32601);
}

#[test]
fn it_shuts_down_with_null_parameters_and_ends_on_exit_with_input_open() {
    let mut editor = Editor::start(&[], json!({}));
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait(), Some(0));
}

#[test]
fn it_ends_with_status_1_when_its_client_is_gone() {
    let mut editor = Editor::start(&[], json!({}));
    editor.server.close_input();
    assert_eq!(editor.server.wait(), Some(1));
}

#[test]
fn edits_and_requests_keep_their_order() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.scr", "fido", ":a");
    let mut expected = "a".to_owned();
    for version in 2..100 {
        let (digit, end) = ((version % 10).to_string(), version);
        editor.edit("a.scr", version, span(0, end, end), &digit);
        expected += &digit;
    }
    assert_eq!(editor.at("documentSymbol", "a.scr", (0, 0))[0]["name"], expected);
}
