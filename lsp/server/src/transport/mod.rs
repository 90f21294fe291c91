//! Feeds tower-lsp's service with the client's messages.
//!
//! Its own loop does not end on `exit`, runs notifications out of order, refuses `shutdown` with
//! null parameters, leaves an unknown `$/` request unanswered, and dies of a malformed frame or a
//! panic. This one does none of that.

pub(crate) mod client_process;
#[cfg(test)]
mod tests;

use std::panic::AssertUnwindSafe;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::task::JoinSet;
use tower::{Service, ServiceExt};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::{ClientSocket, LspService};

use crate::backend::Backend;

/// A message or why it could not be read, and `None` at the end.
type Received = Option<Result<Value, String>>;

enum Message {
    Request(Request),
    Response(Response),
}

/// `true` if the client asked for a shutdown before the end.
pub(crate) async fn run(
    mut service: LspService<Backend>,
    socket: ClientSocket,
    mut messages: UnboundedReceiver<Received>,
) -> bool {
    let (to_client, mut from_client) = socket.split();
    let (ask, write) = (service.inner().output.clone(), service.inner().output.clone());
    tokio::spawn(to_client.for_each(move |request| {
        let _ = serde_json::to_string(&request).map(|it| ask(&it));
        std::future::ready(())
    }));
    let respond =
        move |response: Response| _ = serde_json::to_string(&response).map(|it| write(&it));
    let (mut was_shut_down, mut answering) = (false, JoinSet::new());
    while let Some(Some(message)) = messages.recv().await {
        let request = match understand(message) {
            Ok(Message::Request(request)) => request,
            Ok(Message::Response(response)) => {
                // tower-lsp panics if the handler that asked has been cancelled.
                let _ = AssertUnwindSafe(from_client.send(response)).catch_unwind().await;
                continue;
            }
            Err(error) => {
                respond(Response::from_error(Id::Null, error));
                continue;
            }
        };
        tracing::debug!(method = request.method(), "received");
        if request.method() == "exit" {
            break;
        }
        was_shut_down |= request.method() == "shutdown";
        let id = request.id().cloned();
        let keeps_order = id.is_none() || request.method() == "initialize";
        let Ok(ready) = service.ready().await else { break };
        let respond = respond.clone();
        let outcome = AssertUnwindSafe(ready.call(request)).catch_unwind();
        let mut answer = Box::pin(outcome.map(move |outcome| {
            let response = match outcome {
                Ok(Ok(Some(response))) => Some(response),
                Ok(Ok(None)) => id.map(|id| Response::from_error(id, Error::method_not_found())),
                _ => id.map(|id| Response::from_error(id, Error::internal_error())),
            };
            response.map(respond);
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

fn understand(message: Result<Value, String>) -> Result<Message, Error> {
    let mut message =
        message.map_err(|cause| Error { message: cause.into(), ..Error::parse_error() })?;
    let invalid = |_| Error {
        message: "this is no JSON-RPC 2.0 message".into(),
        ..Error::new(ErrorCode::InvalidRequest)
    };
    let Some(fields) = message.as_object_mut().filter(|it| it.contains_key("method")) else {
        return serde_json::from_value(message).map(Message::Response).map_err(invalid);
    };
    if fields["method"] == "shutdown" || fields.get("params") == Some(&Value::Null) {
        fields.remove("params");
    }
    // lsp-types refuses the whole request for one enum value of a later protocol. So the
    // capabilities pass through the one field that it does not read, and `trace` is not needed.
    if fields["method"] == "initialize"
        && let Some(Value::Object(params)) = fields.get_mut("params")
    {
        let declared = params.remove("capabilities");
        params.insert("capabilities".into(), json!({ "experimental": declared }));
        params.remove("trace");
    }
    serde_json::from_value(message).map(Message::Request).map_err(invalid)
}
