use std::path::PathBuf;
use std::process::ExitCode;

/// Offer the built-in modem on a pty, and print its path.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  kruffy modem --peer phone-book.toml")]
pub(super) struct Args {
    /// The modem's phone book, and the state of its SIM and network.
    #[arg(long, value_name = "FILE")]
    peer: Option<PathBuf>,
}

impl Args {
    #[cfg(unix)]
    pub(super) fn run(self) -> Result<ExitCode, String> {
        let peer =
            self.peer.map(|path| kruffy_files::read_toml(&path)).transpose()?.unwrap_or_default();
        let line = kruffy_line::open(kruffy_line::MODEM, kruffy_line::Settings::default(), &peer)?;
        let interrupt = kruffy_world::Interrupt::default();
        interrupt.raise_on_signals();
        let announce = |path: &str| _ = crate::print(format!("{path}\n"));
        let remark = |text: &str| {
            use std::io::Write;
            // The modem goes on, even if nobody reads its notes.
            let _ = writeln!(std::io::stderr(), "note: {}", kruffy_syntax::visible::text(text));
        };
        kruffy_line::serve_on_pty_with_remarks(line, announce, remark, || {
            interrupt.check().is_err()
        })
        .map_err(|error| format!("the pty failed: {error}"))?;
        Ok(ExitCode::SUCCESS)
    }

    #[cfg(not(unix))]
    pub(super) fn run(self) -> Result<ExitCode, String> {
        Err("this system has no ptys; use `kruffy run` with the port modem://".into())
    }
}
