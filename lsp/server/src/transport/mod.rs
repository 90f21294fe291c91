//! Feeds tower-lsp's service with the client's messages.
//!
//! Its own loop does not end on `exit`, runs notifications out of order, refuses `shutdown` with
//! null parameters, leaves an unknown `$/` request unanswered, and dies of a malformed frame or a
//! panic. This one does none of that.

pub(crate) mod client_process;
#[cfg(test)]
mod tests;

use std::panic::AssertUnwindSafe;
use std::time::Instant;

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::sync::mpsc::UnboundedReceiver;
use tokio::task::JoinSet;
use tower::{Service, ServiceExt};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::{ClientSocket, ExitedError, LspService};
use tracing::{Instrument, Span};

use crate::backend::{Backend, Output};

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
    let output = service.inner().output.clone();
    tokio::spawn(to_client.for_each({
        let output = output.clone();
        move |request| {
            if let Ok(text) = serde_json::to_string(&request) {
                output(&text);
            }
            std::future::ready(())
        }
    }));
    let mut was_shut_down = false;
    let mut answering = JoinSet::new();
    while let Some(Some(message)) = messages.recv().await {
        let request = match understand(message) {
            Ok(Message::Request(request)) => request,
            Ok(Message::Response(response)) => {
                // tower-lsp panics if the handler that asked has been cancelled.
                let _ = AssertUnwindSafe(from_client.send(response)).catch_unwind().await;
                continue;
            }
            Err(error) => {
                tracing::warn!(%error, "cannot read a message");
                respond(&output, &Response::from_error(Id::Null, error));
                continue;
            }
        };
        let span = span_of(&request);
        span.in_scope(|| tracing::trace!("received"));
        if request.method() == "exit" {
            break;
        }
        was_shut_down |= request.method() == "shutdown";
        let id = request.id().cloned();
        let keeps_order = id.is_none() || request.method() == "initialize";
        let Ok(ready) = service.ready().await else { break };
        let call = ready.call(request);
        let mut answer = Box::pin(handle(call, id, output.clone()).instrument(span));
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

/// It names the document, but holds none of its text.
fn span_of(request: &Request) -> Span {
    tracing::debug_span!(
        "request",
        method = request.method(),
        id = request.id().map(tracing::field::debug),
        uri = request.params().and_then(|params| params["textDocument"]["uri"].as_str()),
    )
}

/// Runs a handler and sends its response. A notification has no `id`, and gets none.
async fn handle(
    call: impl Future<Output = Result<Option<Response>, ExitedError>>,
    id: Option<Id>,
    output: Output,
) {
    let start = Instant::now();
    let response = match AssertUnwindSafe(call).catch_unwind().await {
        Ok(Ok(Some(response))) => Some(response),
        Ok(Ok(None)) => id.map(|id| Response::from_error(id, Error::method_not_found())),
        _ => id.map(|id| Response::from_error(id, Error::internal_error())),
    };
    // An error's message may quote the script, so only its code is logged.
    let error = response.as_ref().and_then(Response::error).map(|error| error.code.code());
    tracing::debug!(elapsed = ?start.elapsed(), error, "handled");
    if let Some(response) = response {
        respond(&output, &response);
    }
}

fn respond(output: &Output, response: &Response) {
    if let Ok(text) = serde_json::to_string(response) {
        output(&text);
    }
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
