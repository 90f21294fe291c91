//! The `kruffy` command: arguments, file discovery and reporters. It only wires the crates up.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod commands;
mod launch;

use std::process::ExitCode;

use clap::Parser;
use kruffy_syntax::visible;
use tracing::level_filters::LevelFilter;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The exit status for wrong usage, or a file or port that cannot be used.
const TROUBLE: u8 = 2;

fn main() -> ExitCode {
    if let Ok(level) = std::env::var("KRUFFY_LOG") {
        let level = level.parse().unwrap_or(LevelFilter::DEBUG);
        tracing_subscriber::fmt().with_writer(std::io::stderr).with_max_level(level).init();
    }
    commands::Cli::parse().run().unwrap_or_else(|message| {
        complain(&message);
        ExitCode::from(TROUBLE)
    })
}

/// Reports trouble on standard error, which may be closed.
fn complain(message: &str) {
    use std::io::Write;
    let lines: Vec<_> = message.lines().map(visible::text).collect();
    let _ = writeln!(std::io::stderr(), "kruffy: {}", lines.join("\n"));
}
