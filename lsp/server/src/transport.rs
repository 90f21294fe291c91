//! Feeds tower-lsp's service from standard input.
//!
//! Its own loop does not end on `exit`, runs notifications out of order, refuses `shutdown` with
//! null parameters, and dies of a malformed frame or a panic. This one does none of that.

use std::panic::AssertUnwindSafe;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::{Value, json};
use tower::{Service, ServiceExt};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};

use crate::backend::Backend;

pub(crate) async fn run() -> bool {
    let (mut service, socket) = LspService::new(Backend::new);
    let (to_client, mut from_client) = socket.split();
    tokio::spawn(to_client.for_each(async |request| kruffy_framing::write_stdout(&json!(request))));
    let (sender, mut messages) = tokio::sync::mpsc::unbounded_channel();
    kruffy_framing::read_stdin(move |message| sender.send(message).is_ok());
    let (mut was_shut_down, mut answering) = (false, tokio::task::JoinSet::new());
    while let Some(Some(message)) = messages.recv().await {
        let mut message = match message {
            Ok(Value::Object(message)) => message,
            other => {
                refuse(
                    ErrorCode::ParseError,
                    other.err().unwrap_or_else(|| "the message is no object".into()),
                );
                continue;
            }
        };
        if !message.contains_key("method") {
            if let Ok(response) = serde_json::from_value(message.into()) {
                let _ = AssertUnwindSafe(from_client.send(response)).catch_unwind().await;
            }
            continue;
        }
        if message["method"] == "shutdown" || message.get("params") == Some(&Value::Null) {
            message.remove("params");
        }
        let Ok(request) = serde_json::from_value::<Request>(message.into()) else {
            refuse(ErrorCode::InvalidRequest, "this is no JSON-RPC 2.0 request".into());
            continue;
        };
        tracing::debug!(method = request.method(), "received");
        if request.method() == "exit" {
            break;
        }
        was_shut_down |= request.method() == "shutdown";
        let (id, keeps_order) =
            (request.id().cloned(), request.id().is_none() || request.method() == "initialize");
        let Ok(ready) = service.ready().await else { break };
        let mut answer =
            Box::pin(AssertUnwindSafe(ready.call(request)).catch_unwind().map(|outcome| {
                let response = outcome.map_or_else(
                    |_| id.map(|id| Response::from_error(id, Error::internal_error())),
                    |it| it.ok().flatten(),
                );
                response.inspect(|response| kruffy_framing::write_stdout(&json!(response)));
            }));
        // The first poll takes the request's snapshot, so that a later edit cannot slip in before it.
        if keeps_order {
            answer.await;
        } else if (&mut answer).now_or_never().is_none() {
            answering.spawn(answer);
        }
        while answering.try_join_next().is_some() {}
    }
    while answering.join_next().await.is_some() {}
    was_shut_down
}

fn refuse(code: ErrorCode, message: String) {
    kruffy_framing::write_stdout(&json!(Response::from_error(
        Id::Null,
        Error { code, message: message.into(), data: None }
    )));
}
