//! What `KRUFFY_LOG` shows of the server.

use std::collections::VecDeque;
use std::fs::File;

use kruffy_test_support::{Folder, FramedChild};
use serde_json::{Value, json};

use crate::editor::Editor;

const LOGIN: &str = r#"match "Password:"
output "tulip77\r"
"#;

/// The log of a short session in a folder that has a file for each reason to be skipped.
fn log_at(level: &str) -> String {
    let folder = Folder::with(&[
        ("kruffy.toml", "exclude = ['old.gs']\n"),
        (".gitignore", "built.gs\n"),
        (".hidden.gs", "say 1\n"),
        ("built.gs", "say 1\n"),
        ("old.gs", "say 1\n"),
        ("notes.txt", "say 1\n"),
        ("mail.gs", "function send() {\n}\n"),
        ("login.scr", LOGIN),
    ]);
    let log = tempfile::NamedTempFile::new().unwrap();
    let mut command = folder.command(&["lsp"]);
    command.env("KRUFFY_LOG", level).env("NO_COLOR", "1");
    command.env("XDG_CACHE_HOME", folder.path().join(".cache"));
    command.stderr(File::create(log.path()).unwrap());
    let server = FramedChild::spawn(command);
    let mut editor = Editor { server, folder, capabilities: Value::Null, unread: VecDeque::new() };
    editor.initialize(json!({ "capabilities": {}, "workspaceFolders": editor.folders(&[""]) }));
    editor.open("login.scr", "fido", LOGIN);
    editor.diagnostics("login.scr", 1);
    editor.at("hover", "login.scr", (1, 10));
    editor.request("workspace/symbol", json!({ "query": "" }));
    std::fs::read_to_string(log.path()).unwrap()
}

#[track_caller]
fn assert_has_line(log: &str, parts: &[&str]) {
    let has_line = log.lines().any(|line| parts.iter().all(|part| line.contains(part)));
    assert!(has_line, "no line has {parts:?}:\n{log}");
}

#[test]
fn each_request_is_logged_with_its_document_and_its_time() {
    assert_has_line(&log_at("debug"), &["textDocument/hover", "login.scr", "handled", "elapsed="]);
}

#[test]
fn each_file_is_logged_as_found_or_with_the_reason_why_it_is_skipped() {
    let log = log_at("debug");
    assert_has_line(&log, &["found", "login.scr", "fido"]);
    assert_has_line(&log, &["skipped", ".hidden.gs", "it is hidden"]);
    assert_has_line(&log, &["skipped", "built.gs", "an ignore file"]);
    assert_has_line(&log, &["skipped", "old.gs", "`exclude`"]);
    assert_has_line(&log, &["skipped", "notes.txt", "no dialect"]);
    assert_has_line(&log, &["skipped", "mail.gs", "Google Apps Script"]);
}

#[test]
fn the_configuration_is_logged() {
    let log = log_at("trace");
    assert_has_line(&log, &["read a configuration", "kruffy.toml"]);
    assert_has_line(&log, &["settings", "login.scr", "indent: 2"]);
}

#[test]
fn no_text_of_a_script_is_logged() {
    let log = log_at("trace");
    assert_has_line(&log, &["textDocument/didOpen"]);
    assert!(!log.contains("tulip77"), "{log}");
}
