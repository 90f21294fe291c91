//! A scripted client.

use std::collections::VecDeque;

use kruffy_test_support::{Folder, FramedChild};
use serde_json::{Value, json};

pub(crate) struct Editor {
    pub(crate) server: FramedChild,
    pub(crate) folder: Folder,
    /// What the server offered.
    pub(crate) capabilities: Value,
    /// What came while something else was awaited.
    pub(crate) unread: VecDeque<Value>,
}

impl Editor {
    pub(crate) fn start(files: &[(&str, &str)], capabilities: Value) -> Self {
        Self::with_folders(files, &[""], capabilities)
    }

    pub(crate) fn with_folders(
        files: &[(&str, &str)],
        folders: &[&str],
        capabilities: Value,
    ) -> Self {
        let mut editor = Self::spawn(files, &[]);
        let folders = editor.folders(folders);
        editor.initialize(json!({ "capabilities": capabilities, "workspaceFolders": folders }));
        editor
    }

    /// A server that is yet to be initialized. Its cache is `.cache` in the folder.
    pub(crate) fn spawn(files: &[(&str, &str)], flags: &[&str]) -> Self {
        let folder = Folder::with(files);
        let mut command = folder.command(&["lsp"]);
        command.args(flags).env("XDG_CACHE_HOME", folder.path().join(".cache"));
        let server = FramedChild::spawn(command);
        Self { server, folder, capabilities: Value::Null, unread: VecDeque::new() }
    }

    pub(crate) fn initialize(&mut self, params: Value) {
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            return name.into();
        }
        let name = name.replace(' ', "%20").replace('é', "%C3%A9");
        format!("file://{}/{name}", self.folder.path().display())
    }

    pub(crate) fn folders(&self, names: &[&str]) -> Value {
        names.iter().map(|name| json!({ "uri": self.uri(name), "name": name })).collect()
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.server.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// The first message that fits. The server's own requests are granted on the way.
    pub(crate) fn until(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&fits) {
                return self.unread.remove(index).unwrap();
            }
            let message = self.server.receive();
            if let (Some(id), Some(_)) = (message.get("id"), message.get("method")) {
                self.server.send(&json!({ "jsonrpc": "2.0", "id": id, "result": null }));
            }
            self.unread.push_back(message);
        }
    }

    /// The parameters of the next call of a method by the server.
    pub(crate) fn heard(&mut self, method: &str) -> Value {
        self.until(|message| message["method"] == method)["params"].take()
    }

    /// The result or the error. As an editor does, it asks again if an edit cancelled it.
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        loop {
            self.server
                .send(&json!({ "jsonrpc": "2.0", "id": "it", "method": method, "params": params }));
            let response = self.until(|message| message["id"] == "it");
            let error = &response["error"];
            if error["code"] != -32801 && error["data"]["retriggerRequest"] != true {
                return response.get("result").unwrap_or(&response["error"]).clone();
            }
        }
    }

    /// Makes any `textDocument/` request, with what each of them needs.
    pub(crate) fn at(&mut self, method: &str, name: &str, (line, character): (u32, u32)) -> Value {
        let position = json!({ "line": line, "character": character });
        let context = match method {
            "codeAction" => json!({ "diagnostics": [] }),
            "references" => json!({ "includeDeclaration": true }),
            _ => Value::Null,
        };
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "positions": [position],
            "range": { "start": position, "end": position },
            "context": context,
            "newName": "fresh",
            "ch": "\n",
            "options": { "tabSize": 2, "insertSpaces": true },
        });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub(crate) fn open(&mut self, name: &str, language: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub(crate) fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    pub(crate) fn edit(&mut self, name: &str, version: u32, range: Value, text: &str) {
        let params = json!({
            "textDocument": { "uri": self.uri(name), "version": version },
            "contentChanges": [{ "range": range, "text": text }],
        });
        self.notify("textDocument/didChange", params);
    }

    /// `kind` is 1 for created, 2 for changed and 3 for deleted.
    pub(crate) fn report_on_disk(&mut self, name: &str, kind: u8) {
        let changes = json!([{ "uri": self.uri(name), "type": kind }]);
        self.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    }

    /// The next diagnostics that are pushed for a version of a document.
    pub(crate) fn diagnostics(&mut self, name: &str, version: u32) -> Value {
        let uri = self.uri(name);
        let fits = |it: &Value| it["params"]["uri"] == uri && it["params"]["version"] == version;
        self.until(fits)["params"]["diagnostics"].take()
    }
}

pub(crate) fn span(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

/// What a JSON pointer finds in each member of a list.
pub(crate) fn each(list: &Value, pointer: &str) -> Vec<Value> {
    let members = list.as_array().unwrap_or_else(|| panic!("no list: {list}"));
    members.iter().map(|it| it.pointer(pointer).cloned().unwrap_or_default()).collect()
}
