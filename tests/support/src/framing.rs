//! A child that speaks JSON with `Content-Length` headers, as LSP and DAP both do.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::Value;

use crate::PATIENCE;

/// It is killed when dropped.
pub struct FramedChild {
    pub child: Child,
    stdin: Option<ChildStdin>,
    messages: Receiver<Value>,
}

impl FramedChild {
    pub fn spawn(mut command: Command) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut stdout = BufReader::new(child.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            while read_frame(&mut stdout).is_some_and(|it| sender.send(it).is_ok()) {}
        });
        Self { stdin: child.stdin.take(), child, messages }
    }

    pub fn send(&mut self, message: &Value) {
        let body = message.to_string();
        self.send_raw(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn send_raw(&mut self, bytes: &[u8]) {
        self.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn receive(&mut self) -> Value {
        self.receive_within(PATIENCE).expect("no message came")
    }

    pub fn receive_within(&mut self, patience: Duration) -> Option<Value> {
        self.messages.recv_timeout(patience).ok()
    }

    pub fn close_input(&mut self) {
        self.stdin = None;
    }

    /// Waits for it to end, and gives its exit status.
    pub fn wait(&mut self) -> Option<i32> {
        crate::wait_for("its end", || self.child.try_wait().unwrap()).code()
    }
}

impl Drop for FramedChild {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn read_frame(from: &mut impl BufRead) -> Option<Value> {
    let mut length = 0;
    for line in from.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        length = line.strip_prefix("Content-Length: ").map_or(length, |it| it.parse().unwrap());
    }
    let mut body = vec![0; length];
    from.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
