//! The protocol's fine print. Panics and cancelled handlers are tested in the server's crate.

use serde_json::{Value, json};

use crate::editor::{Editor, each, span};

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
        let digit = (version % 10).to_string();
        let end = version;
        editor.edit("a.scr", version, span(0, end, end), &digit);
        expected += &digit;
    }
    assert_eq!(editor.at("documentSymbol", "a.scr", (0, 0))[0]["name"], expected);
}

#[test]
fn an_unknown_dollar_request_is_refused_and_such_a_notification_is_ignored() {
    let mut editor = Editor::start(&[], json!({}));
    editor.notify("$/unknown", json!({}));
    assert_eq!(editor.request("$/unknown", json!({}))["code"], -32601);
    assert_eq!(editor.unread, [] as [Value; 0]);
}

#[test]
fn unknown_enum_values_are_passed_over_and_the_known_ones_count() {
    let mut editor = Editor::spawn(&[], &[]);
    let capabilities = json!({
        "general": { "positionEncodings": ["utf-7", "utf-8"] },
        "textDocument": {
            "hover": { "contentFormat": ["asciidoc", "markdown"] },
            "foldingRange": { "foldingRangeKind": { "valueSet": ["chapter"] } },
        },
        "workspace": {
            "workspaceEdit": { "resourceOperations": ["copy"], "failureHandling": "retry" },
        },
    });
    editor.initialize(json!({ "capabilities": capabilities, "trace": "compact" }));
    assert_eq!(editor.capabilities["positionEncoding"], "utf-8");
    editor.open("a.scr", "fido", "dtr\n");
    assert_eq!(editor.at("hover", "a.scr", (0, 0))["contents"]["kind"], "markdown");
}

#[test]
fn the_root_counts_where_there_are_no_workspace_folders() {
    for (key, folders) in
        [("rootUri", json!([])), ("rootUri", json!(null)), ("rootPath", json!([]))]
    {
        let mut editor = Editor::spawn(&[("a.scr", ":top\n")], &[]);
        let root = match key {
            "rootUri" => json!(editor.uri("")),
            _ => json!(editor.folder.path()),
        };
        editor.initialize(json!({ "capabilities": {}, key: root, "workspaceFolders": folders }));
        let symbols = editor.request("workspace/symbol", json!({ "query": "" }));
        assert_eq!(each(&symbols, "/name"), ["top"], "{key} beside {folders}");
    }
}

#[cfg(unix)]
#[test]
fn it_ends_with_the_clients_process_though_its_input_stays_open() {
    use std::process::{Command, Stdio};
    for is_flag in [true, false] {
        let mut client = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
        let flag = format!("--clientProcessId={}", client.id());
        let mut editor = Editor::spawn(&[], &[if is_flag { &flag } else { "--stdio" }]);
        let process_id = (!is_flag).then_some(client.id());
        editor.initialize(json!({ "capabilities": {}, "processId": process_id }));
        assert_eq!(editor.request("workspace/symbol", json!({ "query": "" })), json!([]));
        drop(client.stdin.take());
        client.wait().unwrap();
        assert_eq!(editor.server.wait(), Some(1));
    }
}

#[test]
fn a_client_whose_process_cannot_be_seen_is_served() {
    let mut editor = Editor::spawn(&[], &["--clientProcessId", "2000000000"]);
    editor.initialize(json!({ "capabilities": {}, "processId": 2_000_000_000 }));
    assert_eq!(editor.request("workspace/symbol", json!({ "query": "" })), json!([]));
}
