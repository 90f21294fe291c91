//! The `kruffy` command: arguments, file discovery and reporters. It only wires the crates up.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod commands;
mod inputs;
mod launch;
mod output;
mod report;
mod run_flags;

use std::io::{self, Write};
use std::process::ExitCode;

use kruffy_syntax::visible;
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The exit status for wrong usage, or a file or port that cannot be used.
const TROUBLE: u8 = 2;

fn main() -> ExitCode {
    if let Ok(level) = std::env::var("KRUFFY_LOG") {
        start_logging(level.parse().unwrap_or_else(|_| {
            let levels = "error, warn, info, debug and trace";
            remark(&format!("note: the levels of KRUFFY_LOG are {levels}; debug is used"));
            LevelFilter::DEBUG
        }));
    }
    commands::Cli::read().run().unwrap_or_else(|message| {
        complain(&message);
        ExitCode::from(TROUBLE)
    })
}

/// Only our own events are logged. Those of libraries would drown them, and may quote a password.
fn start_logging(level: LevelFilter) {
    let log = tracing_subscriber::fmt().with_writer(io::stderr).with_max_level(level).finish();
    log.with(Targets::new().with_target("kruffy", level)).init();
    tracing::info!(version = env!("CARGO_PKG_VERSION"), system = std::env::consts::OS, "started");
}

/// Reports any trouble, and gives the exit status.
fn status(has_findings: bool, troubles: &[String]) -> ExitCode {
    troubles.iter().for_each(|trouble| complain(trouble));
    ExitCode::from(if troubles.is_empty() { u8::from(has_findings) } else { TROUBLE })
}

fn complain(message: &str) {
    remark(&format!("kruffy: {}", visible::text(message)));
}

/// Writes a line to standard error, which may be closed.
fn remark(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

fn print(bytes: impl AsRef<[u8]>) -> Result<(), String> {
    write_out(io::stdout().lock(), |out| out.write_all(bytes.as_ref()))
}

/// Like [`print`], for text that may not fit in memory.
fn print_streamed(text: impl std::fmt::Display) -> Result<(), String> {
    write_out(io::BufWriter::with_capacity(1 << 16, io::stdout().lock()), |out| {
        write!(out, "{text}")
    })
}

/// Like [`print`], for text that may hold colours, which an old Windows console needs translated.
fn print_styled(text: &str) -> Result<(), String> {
    write_out(anstream::AutoStream::always(io::stdout().lock()), |out| {
        out.write_all(text.as_bytes())
    })
}

/// A reader that has had enough, as `head` does, is no trouble.
fn write_out<Out: Write>(
    mut out: Out,
    write: impl FnOnce(&mut Out) -> io::Result<()>,
) -> Result<(), String> {
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot write the output: {error}"))
        }
        _ => Ok(()),
    }
}
