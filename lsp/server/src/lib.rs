//! The language server: protocol, positions, documents and cancellation.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod backend;
mod background;
mod capabilities;
mod convert;
mod features;
mod methods;
mod rule_pages;
mod snapshot;
mod state;
mod transport;

use std::sync::Arc;

use backend::{Backend, Output};
use transport::client_process;

/// Deep trees are walked recursively.
const STACK_SIZE: usize = 32 << 20;

/// Serves standard input and output. `true` if the client shut it down in good order.
pub fn serve() -> std::io::Result<bool> {
    serve_for(None)
}

/// Like [`serve`], and also ends when the process with the id `client` does.
pub fn serve_for(client: Option<u32>) -> std::io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(STACK_SIZE)
        .build()?;
    let (sender, messages) = tokio::sync::mpsc::unbounded_channel();
    if let Some(id) = client {
        client_process::watch(id, sender.clone());
    }
    kruffy_framing::read_stdin(move |message| {
        if let Some(id) = client_process::named_in(&message) {
            client_process::watch(id, sender.clone());
        }
        sender.send(message).is_ok()
    });
    let output: Output = Arc::new(|message| kruffy_framing::write_stdout(&message));
    let (service, socket) = tower_lsp::LspService::new(|client| Backend::new(client, output));
    let was_shut_down = runtime.block_on(transport::run(service, socket, messages));
    runtime.shutdown_background();
    Ok(was_shut_down)
}
