//! The index of the workspace folders.

use serde_json::{Value, json};

use crate::editor::{Editor, each};

fn symbols(editor: &mut Editor) -> Vec<Value> {
    each(&editor.request("workspace/symbol", json!({ "query": "" })), "/name")
}

#[test]
fn folders_come_and_go() {
    let files =
        [("a one/a.scr", ":first"), ("b é/b.wart", "function second"), ("c/c.wais", ":third")];
    let mut editor = Editor::with_folders(&files, &["a one", "b é"], json!({}));
    assert_eq!(symbols(&mut editor), ["first", "second"]);
    let found = editor.request("workspace/symbol", json!({ "query": "SND" }));
    assert_eq!(each(&found, "/location/uri"), [editor.uri("b é/b.wart")]);
    let event = json!({ "added": editor.folders(&["c"]), "removed": editor.folders(&["a one"]) });
    editor.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    assert_eq!(symbols(&mut editor), ["second", "third"]);
}

#[test]
fn indexing_shows_progress_and_honours_ignores() {
    let files = [
        ("a.scr", ":kept"),
        ("b.scr", ":ignored"),
        ("old/c.scr", ":excluded"),
        (".hidden/d.scr", ":hidden"),
        (".gitignore", "b.scr"),
        ("kruffy.toml", "exclude = ['old']"),
    ];
    let mut editor = Editor::start(&files, json!({ "window": { "workDoneProgress": true } }));
    let token = editor.heard("window/workDoneProgress/create")["token"].take();
    assert_eq!(editor.heard("$/progress")["value"]["kind"], "begin");
    let end = json!({ "token": token, "value": { "kind": "end", "message": "1 found" } });
    assert_eq!(editor.heard("$/progress"), end);
    assert_eq!(symbols(&mut editor), ["kept"]);

    editor.folder.write(".gitignore", "");
    editor.report_on_disk(".gitignore", 2);
    assert_eq!(symbols(&mut editor), ["kept", "ignored"]);
}

#[test]
fn scripts_come_change_and_go_on_disk() {
    let mut editor = Editor::start(&[], json!({}));
    for (text, kind) in [(":new", 1), (":changed", 2)] {
        editor.folder.write("sub/a.scr", text);
        editor.report_on_disk("sub/a.scr", kind);
        assert_eq!(symbols(&mut editor), [&text[1..]]);
    }
    std::fs::remove_dir_all(editor.folder.path().join("sub")).unwrap();
    editor.report_on_disk("sub", 3);
    assert_eq!(symbols(&mut editor), [] as [Value; 0]);
}

#[test]
fn the_callers_of_a_script_are_found_though_not_open() {
    let files = [("LOGIN.SCR", ""), ("b.scr", ":in\ncall \"Login\"\n")];
    let mut editor = Editor::start(&files, json!({}));
    editor.open("a.scr", "fido", "call login\n");
    assert_eq!(editor.at("documentLink", "a.scr", (0, 0))[0]["target"], editor.uri("LOGIN.SCR"));
    let callers = each(&editor.at("references", "a.scr", (0, 6)), "/uri");
    assert_eq!(callers, [editor.uri("a.scr"), editor.uri("b.scr")]);
}

#[test]
fn a_crowded_folder_is_indexed_up_to_the_bound() {
    let names: Vec<_> = (0..5_100).map(|number| format!("{}/{number}.gs", number % 50)).collect();
    let files: Vec<_> = names.iter().map(|name| (name.as_str(), "")).collect();
    let mut editor = Editor::start(&files, json!({ "window": { "workDoneProgress": true } }));
    let end = editor.until(|it| it["params"]["value"]["kind"] == "end");
    assert_eq!(end["params"]["value"]["message"], "5000 found");
    let warning = editor.heard("window/showMessage");
    assert_eq!(warning["type"], 2);
    assert!(warning["message"].as_str().unwrap().contains("limited to 5000 scripts"));
}
