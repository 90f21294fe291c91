//! Where `kruffy chat` says things. Standard output is the line, so nothing goes there.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::fs::MetadataExt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use kruffy_syntax::visible;
use kruffy_world::chat::Options;
use kruffy_world::secrets::HIDDEN;
use kruffy_world::{
    Console, Direction, Notice, NoticeKind, Question, Secrets, Traffic, TrafficLog, Typed,
};

use super::syslog::{Priority, Syslog};

/// Its texts must be safe for a terminal already.
#[derive(Clone)]
pub(super) struct Log {
    syslog: Option<Arc<Syslog>>,
    logs_to_stderr: bool,
    /// Standard error leads to the modem too, which must not hear our notes.
    is_stderr_the_line: bool,
}

impl Log {
    pub(super) fn new(options: &Options) -> Self {
        let syslog = if options.avoids_syslog { None } else { Syslog::of_system() };
        let identity = |stream: BorrowedFd<'_>| {
            let about = File::from(stream.try_clone_to_owned().ok()?).metadata().ok()?;
            Some((about.dev(), about.ino()))
        };
        Self {
            syslog: syslog.map(Arc::new),
            logs_to_stderr: options.logs_to_stderr,
            is_stderr_the_line: identity(io::stderr().as_fd()) == identity(io::stdout().as_fd()),
        }
    }

    pub(super) fn complain(&self, message: &str) {
        self.explain_failure(&format!("kruffy: {}", visible::text(message)));
    }

    pub(super) fn explain_failure(&self, text: &str) {
        self.write(Priority::Error, text, true);
    }

    pub(super) fn explain(&self, text: &str) {
        self.write(Priority::Info, text, self.logs_to_stderr || !self.is_stderr_the_line);
    }

    fn write(&self, priority: Priority, text: &str, is_for_stderr: bool) {
        if let Some(syslog) = &self.syslog {
            text.lines().for_each(|line| syslog.write(priority, line));
        }
        if is_for_stderr {
            crate::remark(text);
        }
    }
}

#[derive(Clone)]
pub(super) struct Switch(Arc<AtomicBool>);

impl Switch {
    pub(super) fn set(&self, is_on: bool) {
        self.0.store(is_on, Ordering::Relaxed);
    }
}

pub(super) struct ChatConsole {
    log: Log,
    /// `None` without `-v`.
    dialogue: Option<TrafficLog>,
    echo: Switch,
    shows_replies: bool,
    /// What was copied last was a secret, so more of it needs no further mark.
    is_in_secret: bool,
    /// What has been copied or said lacks a line end.
    is_in_line: bool,
    secrets: Secrets,
}

impl ChatConsole {
    pub(super) fn new(options: &Options, log: Log) -> Self {
        Self {
            log,
            dialogue: options.logs_dialogue.then(TrafficLog::default),
            echo: Switch(Arc::new(options.echoes.into())),
            shows_replies: options.shows_replies,
            is_in_secret: false,
            is_in_line: false,
            secrets: Secrets::default(),
        }
    }

    pub(super) fn echo_switch(&self) -> Switch {
        self.echo.clone()
    }

    fn show(&mut self, bytes: &[u8]) {
        if let Some(&last) = bytes.last() {
            self.is_in_line = last != b'\n';
            // A closed standard error must not end the call.
            let _ = io::stderr().write_all(bytes);
        }
    }

    fn end_line(&mut self) {
        if self.is_in_line {
            self.show(b"\n");
        }
    }

    fn copy(&mut self, traffic: Traffic<'_>) {
        match (std::mem::replace(&mut self.is_in_secret, traffic.is_secret), traffic.is_secret) {
            (true, true) => {}
            (false, true) => self.show(HIDDEN.as_bytes()),
            (_, false) => self.show(&in_caret_notation(traffic.bytes)),
        }
    }

    fn log_dialogue(&mut self, all: bool) {
        for line in self.dialogue.as_mut().map(|it| it.take(all)).unwrap_or_default() {
            if self.log.logs_to_stderr {
                self.end_line();
            }
            self.log.write(Priority::Info, &line.to_string(), self.log.logs_to_stderr);
        }
    }
}

impl Console for ChatConsole {
    fn use_secrets(&mut self, secrets: Secrets) {
        self.secrets = secrets;
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.log_dialogue(true);
        self.show(&self.secrets.hide_in_output(bytes));
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.log_dialogue(false);
        Ok(())
    }

    fn notice(&mut self, notice: &Notice) {
        self.log_dialogue(true);
        self.end_line();
        let text = visible::text(&notice.text);
        match notice.kind {
            NoticeKind::Report => crate::remark(&text),
            _ => self.log.explain(&format!("note: {text}")),
        }
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        self.dialogue.iter_mut().for_each(|dialogue| dialogue.add(traffic));
        let is_copied = self.shows_replies || self.echo.0.load(Ordering::Relaxed);
        if is_copied && traffic.direction == Direction::Received {
            self.copy(traffic);
        }
    }

    fn ask(&mut self, _question: &Question) {}

    fn answer(&mut self, _question: &Question, _timeout: Duration) -> Typed {
        Typed::Nothing
    }
}

impl Drop for ChatConsole {
    fn drop(&mut self) {
        self.log_dialogue(true);
        self.end_line();
    }
}

/// Seven bits of each byte, with `^X` for a control character, LF as it is, and no CR.
fn in_caret_notation(bytes: &[u8]) -> Vec<u8> {
    let mut shown = Vec::new();
    for byte in bytes.iter().map(|byte| byte & 0x7F) {
        match byte {
            b'\r' => {}
            b'\n' | b' '..=b'~' => shown.push(byte),
            control => shown.extend([b'^', control ^ 0x40]),
        }
    }
    shown
}
