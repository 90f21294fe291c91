//! What an editor is told while its user types.

use std::path::PathBuf;

use kruffy_syntax::Dialect;
use kruffy_test_support::root;
use serde_json::{Value, json};

use crate::editor::{Editor, each, span};

fn complete(editor: &mut Editor, name: &str, place: (usize, usize), context: Value) -> Value {
    let params = json!({
        "textDocument": { "uri": editor.uri(name) },
        "position": { "line": place.0, "character": place.1 },
        "context": context,
    });
    editor.request("textDocument/completion", params)
}

fn after(trigger: &Value) -> Value {
    json!({ "triggerKind": 2, "triggerCharacter": trigger })
}

fn invoked() -> Value {
    json!({ "triggerKind": 1 })
}

fn example_scripts() -> Vec<(PathBuf, Dialect)> {
    let folders = std::fs::read_dir(root().join("examples")).unwrap();
    let entries = folders.filter_map(|it| std::fs::read_dir(it.unwrap().path()).ok()).flatten();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter_map(|path| Dialect::from_path(&path).map(|dialect| (path, dialect))).collect()
}

#[test]
fn no_trigger_character_brings_a_list_at_the_end_of_a_line_of_an_example() {
    let mut editor = Editor::start(&[], json!({}));
    let triggers = editor.capabilities["completionProvider"]["triggerCharacters"].clone();
    let triggers = triggers.as_array().unwrap();
    let scripts = example_scripts();
    assert!(!triggers.is_empty() && scripts.len() >= 5);
    for (path, dialect) in scripts {
        let name = path.file_name().unwrap().to_str().unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        editor.open(name, dialect.id(), &text);
        let mut typed = String::new();
        for (number, line) in text.lines().enumerate() {
            // The line is tried in the whole script, and as the last one that was typed so far.
            typed += line;
            editor.open("untitled:typed", dialect.id(), &typed);
            typed += "\n";
            let end = (number, line.encode_utf16().count());
            for document in [name, "untitled:typed"] {
                for trigger in triggers {
                    let list = complete(&mut editor, document, end, after(trigger));
                    assert_eq!(list, json!([]), "{trigger} after `{line}` of {name}");
                }
            }
        }
    }
}

#[test]
fn the_quote_that_opens_a_grads_command_brings_a_list() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.gs", "grads", "'");
    let list = complete(&mut editor, "a.gs", (0, 1), after(&json!("'")));
    assert!(each(&list, "/label").contains(&json!("display")));
}

#[test]
fn a_whole_keyword_is_sorted_first_and_changes_nothing() {
    let item = json!({ "completionItem": { "snippetSupport": true } });
    let mut editor = Editor::start(&[], json!({ "textDocument": { "completion": item } }));
    editor.open("a.scr", "fido", "return");
    let list = complete(&mut editor, "a.scr", (0, 6), invoked());
    let items = list.as_array().unwrap().iter();
    let first = items.min_by_key(|it| it["sortText"].as_str().unwrap()).unwrap();
    assert_eq!(first["textEdit"], json!({ "range": span(0, 0, 6), "newText": "return" }));
    assert_eq!(first["insertTextFormat"], Value::Null);
}

#[test]
fn a_list_of_at_commands_is_to_be_asked_for_again() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.wais", "wais", "TYPE AT");
    let list = complete(&mut editor, "a.wais", (0, 7), invoked());
    assert_eq!(list["isIncomplete"], true);
    assert!(each(&list["items"], "/label").contains(&json!("ATDT")));
}

fn rules_found(editor: &mut Editor, version: u32) -> Vec<Value> {
    each(&editor.diagnostics("a.gs", version), "/code")
}

#[test]
fn a_missing_last_line_end_is_reported_only_once_the_line_is_saved() {
    let mut editor = Editor::start(&[("a.gs", "say 1\n")], json!({}));
    editor.open("a.gs", "grads", "say 1\n");
    editor.edit("a.gs", 2, span(1, 0, 0), "say 2");
    assert!(rules_found(&mut editor, 2).is_empty());

    editor.folder.write("a.gs", "say 1\nsay 2");
    let document = json!({ "textDocument": { "uri": editor.uri("a.gs") } });
    editor.notify("textDocument/didSave", document);
    assert_eq!(rules_found(&mut editor, 2), ["no-final-newline"]);
}

#[test]
fn a_missing_last_line_end_is_reported_while_another_line_is_typed() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.gs", "grads", "say 1\nsay 2");
    editor.edit("a.gs", 2, span(0, 5, 5), "0");
    assert_eq!(rules_found(&mut editor, 2), ["no-final-newline"]);
}
