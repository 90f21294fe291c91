//! The findings of files that are not open, pushed and pulled.

use serde_json::{Value, json};

use crate::editor::{Editor, each, span};

const NONE: [&str; 0] = [];
const CALLER: &str = "rc = gsfallow('on')\nsay f(1)\n";
const LIBRARY: &str = "function f(a)\nreturn a\n";

fn pushed_to(files: &[(&str, &str)]) -> Editor {
    let watches = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true } });
    Editor::start(files, json!({ "workspace": watches }))
}

fn pulling(files: &[(&str, &str)]) -> Editor {
    Editor::start(files, json!({ "textDocument": { "diagnostic": {} } }))
}

/// The rules of the next findings that are pushed for a file on disk.
fn pushed(editor: &mut Editor, name: &str) -> Vec<Value> {
    let uri = editor.uri(name);
    let message =
        editor.until(|it| it["params"]["uri"] == uri && it["params"]["version"].is_null());
    each(&message["params"]["diagnostics"], "/code")
}

/// Pulls the workspace's reports, as a client that has the `earlier` ones.
fn pull(editor: &mut Editor, earlier: &Value) -> Value {
    let known = earlier.as_array().into_iter().flatten().filter(|it| it["resultId"].is_string());
    let ids: Value = known.map(|it| json!({ "uri": it["uri"], "value": it["resultId"] })).collect();
    editor.request("workspace/diagnostic", json!({ "previousResultIds": ids }))["items"].take()
}

#[test]
fn every_faulty_script_is_pushed_and_nothing_else() {
    let mut editor = pushed_to(&[
        ("a clean.scr", "dtr\n"),
        ("b mail.gs", "function send() {\n}\n"),
        ("c/excluded.scr", "jz gone\n"),
        ("d/é.scr", "jz gone\n"),
        ("e.wart", "call gone\n"),
        ("kruffy.toml", "exclude = ['c']"),
    ]);
    assert_eq!(pushed(&mut editor, "d/é.scr"), ["unknown-label"]);
    assert_eq!(pushed(&mut editor, "e.wart"), ["unknown-function"]);
    assert!(editor.unread.iter().all(|it| it["method"] != "textDocument/publishDiagnostics"));
}

#[test]
fn pushed_findings_follow_the_disk() {
    let mut editor = pushed_to(&[]);
    editor.folder.write("a.scr", "jz gone\n");
    editor.report_on_disk("a.scr", 1);
    assert_eq!(pushed(&mut editor, "a.scr"), ["unknown-label"]);
    editor.folder.write("a.scr", "call sub\n");
    editor.report_on_disk("a.scr", 2);
    assert_eq!(pushed(&mut editor, "a.scr"), ["missing-script"]);
    std::fs::remove_file(editor.folder.path().join("a.scr")).unwrap();
    editor.report_on_disk("a.scr", 3);
    assert_eq!(pushed(&mut editor, "a.scr"), NONE);
}

#[test]
fn a_client_that_watches_no_files_gets_the_changes_of_a_subfolder() {
    let mut editor = Editor::start(&[("sub/a.scr", "jz gone\n")], json!({}));
    assert_eq!(pushed(&mut editor, "sub/a.scr"), ["unknown-label"]);
    editor.folder.write("sub/kruffy.toml", "rules.unknown-label = 'off'");
    assert_eq!(pushed(&mut editor, "sub/a.scr"), NONE);
}

#[test]
fn a_closed_caller_follows_the_buffer_of_its_library() {
    let mut editor = pushed_to(&[("a.gs", CALLER), ("f.gsf", LIBRARY)]);
    editor.open("f.gsf", "grads", LIBRARY);
    editor.edit("f.gsf", 2, span(0, 12, 12), ", b");
    assert_eq!(pushed(&mut editor, "a.gs"), ["operand-count"]);
    editor.close("f.gsf");
    assert_eq!(pushed(&mut editor, "a.gs"), NONE);
}

#[test]
fn closing_a_buffer_brings_back_the_findings_of_its_file() {
    let mut editor = pushed_to(&[("a.scr", "jz gone\n")]);
    assert_eq!(pushed(&mut editor, "a.scr"), ["unknown-label"]);
    editor.open("a.scr", "fido", "dtr\n");
    assert_eq!(editor.diagnostics("a.scr", 1), json!([]));
    editor.close("a.scr");
    assert_eq!(pushed(&mut editor, "a.scr"), ["unknown-label"]);
}

#[test]
fn closing_a_buffer_that_is_no_file_clears_its_findings() {
    let mut editor = pushed_to(&[]);
    editor.open("untitled:a", "fido", "jz gone\n");
    assert_eq!(each(&editor.diagnostics("untitled:a", 1), "/code"), ["unknown-label"]);
    editor.close("untitled:a");
    assert_eq!(pushed(&mut editor, "untitled:a"), NONE);
}

#[test]
fn a_broken_configuration_is_shown_though_no_file_is_open() {
    let mut editor = pushed_to(&[("sub/a.scr", "jz gone\n"), ("sub/kruffy.toml", "exlude = []")]);
    let shown = editor.heard("window/showMessage");
    assert!(shown["message"].as_str().unwrap().contains("unknown key `exlude`"));
}

#[test]
fn a_pull_repeats_only_what_has_changed() {
    let files = [("a.scr", "jz gone\n"), ("b.scr", "jz gone\n"), ("c.scr", "jz gone\n")];
    let mut editor = pulling(&[&files[..], &[("clean.scr", "dtr\n")]].concat());
    assert_eq!(editor.capabilities["diagnosticProvider"]["workspaceDiagnostics"], true);
    let first = pull(&mut editor, &Value::Null);
    assert_eq!(each(&first, "/uri"), files.map(|(name, _)| editor.uri(name)));
    assert_eq!(each(&first, "/items/0/code"), ["unknown-label"; 3]);

    editor.folder.write("b.scr", "\njz gone\n");
    editor.report_on_disk("b.scr", 2);
    std::fs::remove_file(editor.folder.path().join("c.scr")).unwrap();
    editor.report_on_disk("c.scr", 3);
    let second = pull(&mut editor, &first);
    assert_eq!(each(&second, "/kind"), ["unchanged", "full", "full"]);
    assert_eq!(second[1]["items"][0]["range"], span(1, 3, 7));
    assert_eq!(second[2]["items"], json!([]));
}

#[test]
fn a_pull_has_open_buffers_with_their_version_and_clears_closed_ones_once() {
    let mut editor = pulling(&[]);
    editor.open("untitled:a", "fido", "jz gone\n");
    assert_eq!(each(&pull(&mut editor, &Value::Null), "/version"), [1]);
    editor.close("untitled:a");
    assert_eq!(each(&pull(&mut editor, &Value::Null), "/items"), [json!([])]);
    assert_eq!(pull(&mut editor, &Value::Null), json!([]));
}

#[test]
fn a_document_and_the_workspace_share_their_result_ids() {
    let mut editor = pulling(&[("a.scr", "jz gone\n")]);
    let id = pull(&mut editor, &Value::Null)[0]["resultId"].take();
    let params = json!({ "textDocument": { "uri": editor.uri("a.scr") }, "previousResultId": id });
    let report = editor.request("textDocument/diagnostic", params);
    assert_eq!(report, json!({ "kind": "unchanged", "resultId": id }));
}
