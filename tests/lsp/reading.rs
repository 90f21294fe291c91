//! The links from findings to their rules, and the setting for inlay hints.

use serde_json::{Value, json};

use crate::editor::{Editor, each};

fn link(editor: &mut Editor) -> Value {
    editor.open("a.scr", "fido", "jz gone\n");
    editor.diagnostics("a.scr", 1)[0]["codeDescription"]["href"].take()
}

fn with_links() -> Value {
    json!({ "textDocument": { "publishDiagnostics": { "codeDescriptionSupport": true } } })
}

#[test]
fn a_rule_leads_to_a_file_with_what_explain_prints() {
    let mut editor = Editor::start(&[], with_links());
    let page = format!(".cache/kruffy/{}/rules/unknown-label.md", env!("CARGO_PKG_VERSION"));
    assert_eq!(link(&mut editor), editor.uri(&page));
    let explained = editor.folder.kruffy(&["explain", "unknown-label"]).stdout;
    assert_eq!(editor.folder.read(&page), explained.as_bytes());
}

#[test]
fn a_client_can_serve_the_pages_itself() {
    let mut capabilities = with_links();
    capabilities["experimental"] = json!({ "rulePages": "help:/rules/" });
    let mut editor = Editor::start(&[], capabilities);
    assert_eq!(link(&mut editor), "help:/rules/unknown-label.md");
    assert!(!editor.folder.path().join(".cache").exists());
}

#[test]
fn findings_have_no_link_if_the_cache_cannot_be_written() {
    let mut editor = Editor::start(&[(".cache", "a file")], with_links());
    assert_eq!(link(&mut editor), Value::Null);
}

#[test]
fn inlay_hints_follow_their_setting() {
    let mut editor = Editor::spawn(&[], &[]);
    editor.initialize(json!({
        "capabilities": { "workspace": { "inlayHint": { "refreshSupport": true } } },
        "initializationOptions": { "inlayHints": false },
    }));
    editor.open("a.scr", "fido", "match \"OK\" 5\n");
    assert_eq!(editor.at("inlayHint", "a.scr", (0, 0)), json!([]));
    let settings = json!({ "kruffy": { "inlayHints": true } });
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    editor.heard("workspace/inlayHint/refresh");
    assert_eq!(each(&editor.at("inlayHint", "a.scr", (0, 0)), "/label"), ["seconds:"]);
}
