//! The real binary as a language client sees it.

mod neovim;

use kruffy_test_support::{Folder, FramedChild};
use serde_json::{Value, json};

struct Editor {
    server: FramedChild,
    folder: Folder,
}

impl Editor {
    fn start(files: &[(&str, &str)], capabilities: Value) -> Self {
        let folder = Folder::with(files);
        let mut editor = Self { server: FramedChild::spawn(folder.command(&["lsp"])), folder };
        editor.request(
            "initialize",
            json!({ "capabilities": capabilities, "rootUri": editor.uri("") }),
        );
        editor.notify("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            name.into()
        } else {
            format!("file://{}/{}", self.folder.path().display(), name.replace(' ', "%20"))
        }
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.server.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    fn until(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.server.receive()).find(fits).unwrap()
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.server
            .send(&json!({ "jsonrpc": "2.0", "id": "it", "method": method, "params": params }));
        let response = self.until(|message| message["id"] == "it");
        response.get("result").unwrap_or(&response["error"]).clone()
    }

    fn at(&mut self, method: &str, name: &str, (line, character): (u32, u32)) -> Value {
        let position = json!({ "line": line, "character": character });
        let context = if method == "codeAction" {
            json!({ "diagnostics": [] })
        } else {
            json!({ "includeDeclaration": true, "triggerKind": 1 })
        };
        let params = json!({
            "textDocument": { "uri": self.uri(name) }, "position": position, "positions": [position], "range": { "start": position, "end": position },
            "context": if method == "signatureHelp" { Value::Null } else { context }, "newName": "fresh", "ch": "\n", "options": { "tabSize": 2, "insertSpaces": true },
        });
        self.request(&format!("textDocument/{method}"), params)
    }

    fn open(&mut self, name: &str, language: &str, text: &str) {
        self.notify("textDocument/didOpen", json!({ "textDocument": { "uri": self.uri(name), "languageId": language, "version": 1, "text": text } }));
    }

    fn edit(&mut self, name: &str, version: u32, range: Value, text: &str) {
        let changes = json!([{ "range": range, "text": text }]);
        self.notify("textDocument/didChange", json!({ "textDocument": { "uri": self.uri(name), "version": version }, "contentChanges": changes }));
    }

    fn diagnostics(&mut self, version: u32) -> Value {
        self.until(|it| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["version"] == version
        })["params"]["diagnostics"]
            .take()
    }
}

fn span(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn typing_finds_and_mends_a_label_in_either_position_encoding() {
    for (encoding, column) in [("utf-16", 9), ("utf-8", 12)] {
        let mut editor =
            Editor::start(&[], json!({ "general": { "positionEncodings": [encoding] } }));
        editor.open("a b.scr", "fido", ":retry\r\nsample\rif \"é😀\" retr\n");
        let found = editor.diagnostics(1);
        assert_eq!(
            (&found[0]["code"], &found[0]["range"]),
            (&json!("unknown-label"), &span(2, column, column + 4))
        );
        assert_eq!(
            editor.at("completion", "a b.scr", (2, column + 4))[0]["textEdit"],
            json!({ "range": span(2, column, column + 4), "newText": "retry" })
        );
        editor.edit("a b.scr", 2, span(2, column + 4, column + 4), "y");
        assert!(editor.diagnostics(2).as_array().unwrap().iter().all(|it| it["severity"] == 4));
        assert_eq!(editor.at("definition", "a b.scr", (2, column))["range"], span(0, 1, 6));
        assert_eq!(
            editor.at("references", "a b.scr", (0, 2))[1]["range"],
            span(2, column, column + 5)
        );
        assert_eq!(editor.at("documentSymbol", "a b.scr", (0, 0))[0]["name"], "retry");
    }
}

#[test]
fn every_dialect_is_served_in_an_untitled_buffer_and_look_alikes_are_not() {
    let mut editor = Editor::start(&[], json!({}));
    for (language, text) in [
        ("wais", "JUMPTO x"),
        ("grads", "say f(1)\n"),
        ("wart", "call f"),
        ("alephino", "PROC a DO (b) END PROC"),
    ] {
        editor.open(&format!("untitled:{language}"), language, text);
        assert!(editor.diagnostics(1)[0]["code"].as_str().unwrap().starts_with("unknown-"));
    }
    editor.open("mail.gs", "grads", "function send() {\n}\n");
    assert_eq!(editor.diagnostics(1), json!([]));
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
fn changes_on_disk_take_effect_at_once() {
    let mut editor = Editor::start(&[], json!({ "textDocument": { "diagnostic": {} } }));
    editor.open("a.scr", "fido", "call sub\njz gone\n");
    for (name, text, left) in
        [("x.scr", "", 2), ("SUB.SCR", "", 1), ("kruffy.toml", "rules.unknown-label = 'off'", 0)]
    {
        editor.folder.write(name, text);
        editor.notify(
            "workspace/didChangeWatchedFiles",
            json!({ "changes": [{ "uri": editor.uri(name), "type": 1 }] }),
        );
        assert_eq!(
            editor.at("diagnostic", "a.scr", (0, 0))["items"].as_array().unwrap().len(),
            left
        );
    }
}

#[test]
fn a_burst_of_random_edits_ends_as_a_fresh_server_would() {
    let (mut editor, mut random) = (Editor::start(&[], json!({})), fastrand::Rng::with_seed(2));
    let mut lines = vec!["if (a = 1); say f(a); endif".to_owned(); 5];
    editor.open("a.gs", "grads", &lines.join("\n"));
    for version in 2..=200 {
        let (line, text) =
            (random.usize(..5), random.choice(["'", ";", "(", "a", " ", ""]).unwrap());
        let start = random.usize(..lines[line].len());
        let end = start + usize::from(lines[line].len() > 9 && random.bool());
        lines[line].replace_range(start..end, text);
        editor.edit("a.gs", version, span(line as u32, start as u32, end as u32), text);
    }
    let mut fresh = Editor::start(&[], json!({}));
    fresh.open("a.gs", "grads", &lines.join("\n"));
    assert_eq!(editor.diagnostics(200), fresh.diagnostics(1));
}

#[test]
fn it_outlives_bad_messages_and_ends_on_exit_with_input_open() {
    let mut editor = Editor::start(&[], json!({}));
    editor.server.send_raw(b"Content-Length: 3\r\n\r\n{{{");
    assert_eq!(editor.server.receive()["error"]["code"], -32700);
    editor.server.send(&json!({ "jsonrpc": "2.0", "id": 99, "result": null }));
    assert_eq!(editor.request("textDocument/hover", json!({}))["code"], -32602);
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait(), Some(0));
}
