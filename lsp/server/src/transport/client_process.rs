//! Ends the server with its editor, even if another process keeps standard input open.

use std::time::Duration;

use tokio::sync::mpsc::UnboundedSender;

use super::Received;

const POLL_INTERVAL: Duration = Duration::from_millis(500);

/// Ends `messages` once the process is gone. A process that is not there to begin with is not
/// watched: a server in a container cannot see its editor.
pub(crate) fn watch(id: u32, messages: UnboundedSender<Received>) {
    if !is_running(id) {
        tracing::debug!(id, "the client's process cannot be seen, and is not watched");
        return;
    }
    std::thread::spawn(move || {
        while is_running(id) {
            std::thread::sleep(POLL_INTERVAL);
        }
        tracing::debug!(id, "the client's process has ended");
        let _ = messages.send(None);
    });
}

/// The process that an `initialize` request names.
pub(crate) fn named_in(message: &Received) -> Option<u32> {
    let message = message.as_ref()?.as_ref().ok()?;
    if message["method"] != "initialize" {
        return None;
    }
    message["params"]["processId"].as_u64()?.try_into().ok()
}

#[cfg(unix)]
fn is_running(id: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let pid = i32::try_from(id).ok().and_then(Pid::from_raw);
    pid.is_some_and(|pid| test_kill_process(pid) != Err(rustix::io::Errno::SRCH))
}

/// Here only the end of standard input tells that the editor is gone.
#[cfg(not(unix))]
fn is_running(_: u32) -> bool {
    false
}
