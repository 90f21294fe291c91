//! Diagnostics are those of `kruffy check`, and follow every change.

use serde_json::{Value, json};

use crate::editor::{Editor, each, span};

fn watching() -> Value {
    json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } })
}

#[test]
fn pushed_and_pulled_they_equal_those_of_check() {
    let files = [
        ("a.scr", "jz gone\ncall sub\nmatch \"é\" 99999\n:idle\n"),
        ("b.wais", "JUMPTO gone\rTYEP é\r"),
        ("c.gs", "say strlne(a)\n* kruffy: ignore\nsay .5\nb = 1"),
        ("d.wart", "call gone\n[ show a\n"),
        ("e.alephino", "PROC CHECK\nINT n\nDO (gone)\nEND PROC\n"),
        ("kruffy.toml", "rules.unknown-label = 'hint'"),
    ];
    let mut editor = Editor::start(&files, json!({}));
    for (name, text) in &files[..5] {
        let checked = editor.folder.kruffy(&["check", "--format", "json", name]).stdout;
        let checked: Vec<Value> = serde_json::from_str(&checked).unwrap();
        let expected: Value = checked.iter().map(as_diagnostic).collect();
        editor.open(name, "plaintext", text);
        assert!(checked.len() > 1, "{name}");
        assert_eq!(editor.diagnostics(name, 1), expected);
        assert_eq!(editor.at("diagnostic", name, (0, 0))["items"], expected);
    }
}

fn as_diagnostic(finding: &Value) -> Value {
    let from_zero = |key: &str| finding[key].as_u64().unwrap() - 1;
    let position =
        |line, column| json!({ "line": from_zero(line), "character": from_zero(column) });
    let severity =
        ["", "error", "warning", "", "hint"].iter().position(|it| finding["severity"] == *it);
    json!({
        "range": { "start": position("line", "column"), "end": position("end_line", "end_column") },
        "severity": severity,
        "code": finding["rule"],
        "source": "kruffy",
        "message": finding["message"],
    })
}

#[test]
fn a_client_that_pulls_is_told_of_changes_on_disk_and_sent_nothing() {
    let mut capabilities = watching();
    capabilities["textDocument"] = json!({ "diagnostic": {} });
    capabilities["workspace"]["diagnostics"] = json!({ "refreshSupport": true });
    let mut editor = Editor::start(&[], capabilities);
    editor.open("a.scr", "fido", "call sub\njz gone\n");
    for (name, text, left) in
        [("x.scr", "", 2), ("SUB.SCR", "", 1), ("kruffy.toml", "rules.unknown-label = 'off'", 0)]
    {
        editor.folder.write(name, text);
        editor.report_on_disk(name, 1);
        editor.heard("workspace/diagnostic/refresh");
        assert_eq!(each(&editor.at("diagnostic", "a.scr", (0, 0))["items"], "").len(), left);
    }
    assert!(editor.unread.iter().all(|it| it["method"] != "textDocument/publishDiagnostics"));
}

#[test]
fn for_a_client_that_watches_no_files_the_server_looks_itself() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.scr", "fido", "call sub\njz gone\n");
    assert_eq!(each(&editor.diagnostics("a.scr", 1), "/code"), ["missing-script", "unknown-label"]);
    editor.folder.write("SUB.SCR", "");
    assert_eq!(each(&editor.diagnostics("a.scr", 1), "/code"), ["unknown-label"]);
    editor.folder.write("kruffy.toml", "rules.unknown-label = 'off'");
    assert_eq!(editor.diagnostics("a.scr", 1), json!([]));
}

#[test]
fn a_folder_that_goes_takes_its_scripts_along() {
    let files = [("lib/sub.scr", ""), ("kruffy.toml", "search-paths = ['lib']")];
    let mut editor = Editor::start(&files, watching());
    editor.open("a.scr", "fido", "call sub\n");
    assert_eq!(editor.diagnostics("a.scr", 1), json!([]));
    std::fs::remove_dir_all(editor.folder.path().join("lib")).unwrap();
    editor.report_on_disk("lib", 3);
    assert_eq!(each(&editor.diagnostics("a.scr", 1), "/code"), ["missing-script"]);
}

#[test]
fn a_caller_follows_the_buffer_of_its_library_until_that_is_closed() {
    let library = "function f(a)\nreturn a\n";
    let mut editor = Editor::start(&[("f.gsf", library)], watching());
    editor.open("a.gs", "grads", "rc = gsfallow('on')\nsay f(1)\n");
    assert_eq!(editor.diagnostics("a.gs", 1), json!([]));
    editor.open("f.gsf", "grads", library);
    editor.edit("f.gsf", 2, span(0, 12, 12), ", b");
    assert_eq!(each(&editor.diagnostics("a.gs", 1), "/range/start/line"), [1]);
    editor.close("f.gsf");
    assert_eq!(editor.diagnostics("a.gs", 1), json!([]));
}

#[test]
fn a_broken_configuration_is_shown_and_the_defaults_apply() {
    let mut editor = Editor::start(&[("kruffy.toml", "\nexlude = []")], watching());
    editor.open("a.scr", "fido", "jz gone\n");
    let shown = editor.heard("window/showMessage");
    assert!(shown["message"].as_str().unwrap().contains("kruffy.toml:2:1: unknown key `exlude`"));
    assert_eq!(each(&editor.diagnostics("a.scr", 1), "/code"), ["unknown-label"]);
}

#[test]
fn a_file_of_another_program_is_left_in_peace() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("mail.gs", "grads", "function send() {\n}\n");
    assert_eq!(editor.diagnostics("mail.gs", 1), json!([]));
    assert_eq!(editor.at("formatting", "mail.gs", (0, 0)), Value::Null);
}
