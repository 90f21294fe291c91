//! Each feature, through the protocol.

use serde_json::json;

use crate::editor::{Editor, each, span};

/// Scripts with a broken last line. Each uses the name `go` on its second line, and never defines `gone`.
const SCRIPTS: [(&str, &str, u32); 5] = [
    ("fido", "jz gone\njz go\n; Goes on\n:go\ncopy \"", 3),
    ("wais", "IF NO GOSUB gone\nALERT1 x/JUMPTO go\n(Goes on)\n:go\nADD ,", 16),
    ("grads", "say gone()\nsay go()\n* Goes on\nfunction go()\nif (", 4),
    ("wart", "call gone\ncall go\n! Goes on\nfunction go\n[ show \"", 5),
    ("alephino", "PROC CHECK DO (gone)\nDO (go) END PROC\n// Goes on\nPROC go\nIF", 4),
];

#[test]
fn a_name_is_served_in_every_dialect_in_a_broken_untitled_buffer() {
    let mut editor = Editor::start(&[], json!({}));
    for (language, text, column) in SCRIPTS {
        let name = format!("untitled:{language}");
        editor.open(&name, language, text);
        let mut ask = |method| editor.at(method, &name, (1, column + 1));
        assert_eq!(ask("definition")["range"]["start"]["line"], 3, "{language}");
        assert_eq!(each(&ask("references"), "/range/start/line"), [1, 3]);
        assert_eq!(each(&ask("documentHighlight"), "/kind"), [2, 3]);
        assert_eq!(ask("prepareRename"), span(1, column, column + 2));
        assert_eq!(each(&ask("rename")["changes"][&name], "/newText"), ["fresh"; 2]);
        assert!(each(&ask("completion"), "/label").contains(&json!("go")));
        assert!(ask("hover")["contents"]["value"].as_str().unwrap().ends_with("\nGoes on"));
        assert!(each(&ask("documentSymbol"), "/name").contains(&json!("go")));
        assert!(each(&ask("codeLens"), "/command/title").contains(&json!("1 reference")));

        let item = ask("prepareCallHierarchy")[0].take();
        let calls = editor.request("callHierarchy/incomingCalls", json!({ "item": item }));
        assert_eq!(each(&calls, "/fromRanges/0"), [span(1, column, column + 2)]);
        let calls =
            editor.request("callHierarchy/outgoingCalls", json!({ "item": calls[0]["from"] }));
        assert_eq!(each(&calls, "/to/name"), ["go"]);

        let missing = text.find("gone").unwrap() as u32;
        let titles = each(&editor.at("codeAction", &name, (0, missing)), "/title");
        for start in ["Create the ", "Ignore `unknown-"] {
            assert!(titles.iter().any(|it| it.as_str().unwrap().starts_with(start)), "{titles:?}");
        }
    }
}

#[test]
fn the_other_requests_answer_and_reach_files_that_are_not_open() {
    let files = [
        ("f.gsf", "function f(a, b)\nreturn a b\n"),
        ("other.gs", "rc = gsfallow('on')\nsay f(3, 4)\n"),
    ];
    let mut editor = Editor::start(
        &files,
        json!({ "workspace": { "workspaceEdit": { "resourceOperations": ["rename"] } } }),
    );
    editor.open(
        "a.gs",
        "grads",
        "rc=gsfallow('on')\nif (f(1, 2))\n'set rgb 16 255 0 0'\nsay .5\nendif\n",
    );
    let mut ask = |method, place, pointer: &str| {
        editor.at(method, "a.gs", place).pointer(pointer).cloned().unwrap_or_default()
    };
    assert!(ask("references", (1, 4), "/2/uri").as_str().unwrap().ends_with("other.gs"));
    assert!(
        ask("rename", (1, 4), "/documentChanges/3/newUri").as_str().unwrap().ends_with("fresh.gsf")
    );
    assert_eq!(ask("hover", (0, 4), "/contents/kind"), "plaintext");
    assert_eq!(ask("signatureHelp", (1, 9), "/signatures/0/label"), "f(a, b)");
    assert_eq!(ask("prepareCallHierarchy", (1, 4), "/0/name"), "f");
    assert_eq!(ask("documentLink", (0, 0), "/0/range"), span(1, 4, 5));
    assert_eq!(ask("documentColor", (0, 0), "/0/color/red"), 1.0);
    assert_eq!(ask("inlayHint", (1, 6), "/0/label"), "a:");
    assert_eq!(ask("foldingRange", (0, 0), "/0/endLine"), 3);
    assert_eq!(ask("selectionRange", (1, 4), "/0/parent/range"), span(1, 4, 11));
    assert_eq!(ask("semanticTokens/full", (0, 0), "/data/2"), 2);
    assert_eq!(ask("codeAction", (3, 4), "/0/title"), "Add a 0");
    assert_eq!(ask("formatting", (0, 0), "/0/range"), span(0, 2, 2));
    assert_eq!(ask("onTypeFormatting", (3, 0), "/0/newText"), "  ");
    assert_eq!(editor.request("workspace/symbol", json!({ "query": "F" }))[0]["name"], "f");
}

#[test]
fn a_refused_rename_says_why() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.scr", "fido", ":top\njmp &1\n");
    editor.open("b.scr", "fido", ":top\n:FRESH\n");
    for (name, reason) in [("a.scr", "computed jump"), ("b.scr", "already in use")] {
        assert!(editor.at("rename", name, (0, 2))["message"].as_str().unwrap().contains(reason));
    }
}

#[test]
fn all_safe_fixes_come_as_one_action() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.gs", "grads", "say .5\nsay .25");
    let params = json!({
        "textDocument": { "uri": editor.uri("a.gs") },
        "range": span(0, 0, 0),
        "context": { "diagnostics": [], "only": ["source.fixAll"] },
    });
    let actions = editor.request("textDocument/codeAction", params);
    assert_eq!(each(&actions, "/kind"), ["source.fixAll.kruffy"]);
    let edits = &actions[0]["edit"]["changes"][editor.uri("a.gs")];
    assert_eq!(each(edits, "/newText"), ["say 0.5\nsay 0.25\n"]);
}

#[test]
fn a_range_is_formatted_alone() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.gs", "grads", "a=1\nb=2\n");
    let edits = editor.at("rangeFormatting", "a.gs", (1, 0));
    assert_eq!(each(&edits, "/range"), [span(1, 1, 1), span(1, 2, 2)]);
}

#[test]
fn a_tag_is_found_by_its_name() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("mabscript.txt", "plaintext", "PROC CHECK\nIF :isb");
    let items = editor.at("completion", "mabscript.txt", (1, 7));
    assert!(each(&items, "/filterText").contains(&json!("540 ISBN")));
}

#[test]
fn inline_values_reach_from_the_start_of_the_function_to_the_stop() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.gs", "grads", "a = 1\nfunction f(i)\nrow.i = i + i\nsay z\n");
    let params = json!({
        "textDocument": { "uri": editor.uri("a.gs") },
        "range": { "start": span(0, 0, 0)["start"], "end": span(4, 0, 0)["end"] },
        "context": { "frameId": 0, "stoppedLocation": span(2, 0, 0) },
    });
    let values = editor.request("textDocument/inlineValue", params);
    assert_eq!(each(&values, "/expression"), ["i", "row.i", "i"]);
    assert_eq!(values[1]["range"], span(2, 0, 5));
}

#[test]
fn only_the_definition_that_counts_gets_a_lens() {
    let mut editor = Editor::start(&[], json!({}));
    editor.open("a.scr", "fido", ":twice\n:twice\njz twice\n");
    assert_eq!(each(&editor.at("codeLens", "a.scr", (0, 0)), "/range"), [span(0, 1, 6)]);
}
