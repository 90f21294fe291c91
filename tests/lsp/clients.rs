//! A client gets what it has declared, and nothing else.

use serde_json::{Value, json};

use crate::editor::{Editor, each};

const SCRIPT: &str = ":twice\n:twice\nmatch \"a\" 5\nreturn\ndtr\n&A=5\n";

fn rich_capabilities() -> Value {
    let item = json!({ "documentationFormat": ["markdown"] });
    let parameters = json!({
        "parameterInformation": { "labelOffsetSupport": true },
        "documentationFormat": ["markdown"],
    });
    let literals = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
    json!({
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
            "completion": { "completionItem": item },
            "hover": { "contentFormat": ["markdown"] },
            "signatureHelp": { "signatureInformation": parameters },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": literals, "isPreferredSupport": true },
            "rename": { "prepareSupport": true },
        },
        "window": { "workDoneProgress": true },
        "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } },
        "experimental": { "commands": { "commands": ["kruffy.run", "kruffy.debug"] } },
    })
}

/// Whether each of the things that must be declared is there.
fn extras(editor: &mut Editor) -> Vec<(&'static str, bool)> {
    editor.open("a.scr", "fido", SCRIPT);
    let any = |list: &Value, pointer| each(list, pointer).iter().any(|it| !it.is_null());
    let found = editor.diagnostics("a.scr", 1);
    let offered = editor.capabilities.clone();
    let mut ask = |method, place| editor.at(method, "a.scr", place);
    let items = ask("completion", (2, 1));
    let signature = ask("signatureHelp", (2, 6));
    vec![
        ("related places", any(&found, "/relatedInformation/0/location")),
        ("tags", any(&found, "/tags/0")),
        ("Markdown in completion", items[0]["documentation"]["kind"] == "markdown"),
        ("Markdown in hover", ask("hover", (2, 1))["contents"]["kind"] == "markdown"),
        ("Markdown in signatures", signature["signatures"][0]["documentation"].is_object()),
        ("offsets", signature["signatures"][0]["parameters"][0]["label"].is_array()),
        ("nested symbols", any(&ask("documentSymbol", (0, 0)), "/selectionRange")),
        ("preferred actions", any(&ask("codeAction", (5, 3)), "/isPreferred")),
        ("commands", each(&ask("codeLens", (0, 0)), "/command/command").iter().any(|it| it != "")),
        ("action literals", offered["codeActionProvider"].is_object()),
        ("prepared renames", offered["renameProvider"].is_object()),
    ]
}

#[test]
fn a_minimal_client_gets_no_extras_and_is_asked_nothing() {
    let mut editor = Editor::start(&[], json!({}));
    assert_eq!(extras(&mut editor).iter().find(|it| it.1), None);
    assert_eq!(editor.unread, [] as [Value; 0]);
}

#[test]
fn a_rich_client_gets_them_all() {
    let mut editor = Editor::start(&[], rich_capabilities());
    assert_eq!(extras(&mut editor).iter().find(|it| !it.1), None);
    let registration = &editor.heard("client/registerCapability")["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
}

#[test]
fn each_entry_gets_run_and_debug_lenses() {
    let mut editor = Editor::start(&[], rich_capabilities());
    editor.open("a.wart", "wart", "function draw\n");
    let lenses = editor.at("codeLens", "a.wart", (0, 0));
    assert_eq!(each(&lenses, "/command/command")[..2], ["kruffy.run", "kruffy.debug"]);
    assert_eq!(lenses[0]["command"]["arguments"], json!([editor.uri("a.wart"), "draw"]));
}
