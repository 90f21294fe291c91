//! What no script can provoke, with handlers that misbehave on purpose.

use std::sync::Arc;

use serde_json::{Value, json};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::Received;
use crate::backend::{Backend, Output};
use crate::state::path_of;

const URI: &str = "untitled:a";

impl Backend {
    async fn panic_in_handler(&self) -> Result<()> {
        let _poisoned = self.state();
        panic!("on purpose")
    }

    async fn panic_in_query(&self) -> Result<()> {
        self.compute(|_| panic!("on purpose")).await
    }

    async fn query_for_ever(&self) -> Result<()> {
        let path = path_of(&Url::parse(URI).unwrap());
        self.compute(move |snapshot| {
            loop {
                snapshot.analysis.diagnostics(snapshot.file(&path).unwrap());
            }
        })
        .await
    }

    async fn ask_client(&self) -> Result<()> {
        self.client.workspace_folders().await.map(drop)
    }
}

struct Session {
    to_server: UnboundedSender<Received>,
    from_server: UnboundedReceiver<String>,
}

impl Session {
    async fn start() -> Self {
        let (written, from_server) = unbounded_channel();
        let output: Output = Arc::new(move |message| _ = written.send(message.to_owned()));
        let (service, socket) = LspService::build(|client| Backend::new(client, output))
            .custom_method("panicInHandler", Backend::panic_in_handler)
            .custom_method("panicInQuery", Backend::panic_in_query)
            .custom_method("queryForEver", Backend::query_for_ever)
            .custom_method("askClient", Backend::ask_client)
            .finish();
        let (to_server, messages) = unbounded_channel();
        tokio::spawn(super::run(service, socket, messages));
        let mut session = Self { to_server, from_server };
        session.send(json!({ "id": 0, "method": "initialize", "params": { "capabilities": {} } }));
        session.receive().await;
        let document = json!({ "uri": URI, "languageId": "fido", "version": 1, "text": "dtr" });
        session.notify("textDocument/didOpen", json!({ "textDocument": document }));
        session
    }

    fn send(&self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.to_server.send(Some(Ok(message))).unwrap();
    }

    fn notify(&self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    async fn receive(&mut self) -> Value {
        serde_json::from_str(&self.from_server.recv().await.unwrap()).unwrap()
    }

    async fn assert_hover_explains(&mut self, command: &str) {
        let position = json!({ "line": 0, "character": 0 });
        let params = json!({ "textDocument": { "uri": URI }, "position": position });
        self.send(json!({ "id": 9, "method": "textDocument/hover", "params": params }));
        let answer = self.receive().await;
        assert!(answer["result"]["contents"]["value"].as_str().unwrap().starts_with(command));
    }
}

#[tokio::test]
async fn a_panic_fails_its_own_request_only() {
    let mut session = Session::start().await;
    for method in ["panicInHandler", "panicInQuery"] {
        session.send(json!({ "id": method, "method": method }));
        assert_eq!(session.receive().await["error"]["code"], -32603);
        session.assert_hover_explains("DTR").await;
    }
}

#[tokio::test]
async fn an_edit_cancels_stale_work() {
    let mut session = Session::start().await;
    session.send(json!({ "id": 1, "method": "queryForEver" }));
    let document = json!({ "uri": URI, "version": 2 });
    let change = json!({ "textDocument": document, "contentChanges": [{ "text": "break" }] });
    session.notify("textDocument/didChange", change);
    assert_eq!(session.receive().await["error"]["code"], -32801);
    session.assert_hover_explains("BREAK").await;
}

#[tokio::test]
async fn a_reply_to_a_cancelled_handler_does_no_harm() {
    let mut session = Session::start().await;
    session.send(json!({ "id": 1, "method": "askClient" }));
    let question = session.receive().await;
    session.notify("$/cancelRequest", json!({ "id": 1 }));
    assert_eq!(session.receive().await["error"]["code"], -32800);
    session.send(json!({ "id": question["id"], "result": null }));
    session.assert_hover_explains("DTR").await;
}

#[test]
fn a_pull_that_another_files_edit_cancels_is_to_be_made_again() {
    let runtime =
        tokio::runtime::Builder::new_current_thread().max_blocking_threads(1).build().unwrap();
    runtime.block_on(async {
        let mut session = Session::start().await;
        // The only worker is kept busy, so the edit comes while the pull still has its snapshot.
        session.send(json!({ "id": 1, "method": "queryForEver" }));
        let other = "untitled:b";
        let document =
            json!({ "uri": other, "languageId": "fido", "version": 1, "text": "jz gone" });
        session.notify("textDocument/didOpen", json!({ "textDocument": document }));
        let params = json!({ "textDocument": { "uri": other } });
        let pull = json!({ "id": 2, "method": "textDocument/diagnostic", "params": params });
        session.send(pull.clone());
        let document = json!({ "uri": URI, "version": 2 });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": "break" }] });
        session.notify("textDocument/didChange", change);
        let answers = [session.receive().await, session.receive().await];
        let error = &answers.iter().find(|it| it["id"] == 2).unwrap()["error"];
        assert_eq!(error["code"], -32802);
        assert_eq!(error["data"], json!({ "retriggerRequest": true }));

        session.send(pull);
        assert_eq!(session.receive().await["result"]["items"][0]["code"], "unknown-label");
    });
}
