#[cfg(unix)]
mod call;
#[cfg(unix)]
mod console;
#[cfg(unix)]
mod syslog;

use std::ffi::OsString;
use std::process::ExitCode;

const CHAT_OPTIONS: &str = "chat's options, whose letters may be joined:
  -f FILE       Read the script from this file, and not from the words
  -t SECONDS    The first TIMEOUT. The default is 45
  -T TEXT, -U TEXT
                What \\T and \\U stand for
  -E            Put the environment's variables in place of $NAME
  -r FILE       Add what REPORT finds to this file
  -e, -V        Copy what is read to standard error; -e as ECHO ON does
  -v            Log the dialogue
  -s, -S        Log to standard error; do not log to syslog

The exit status is 0, 1 for wrong usage, 2 for an error, 3 for a timeout, and 4 and up for the
ABORT texts in their order.

Examples:
  connect 'kruffy chat -v -T internet -f /etc/chatscripts/gprs'     among pppd's options
  kruffy chat -Ssv '' AT OK </dev/ttyUSB2 >/dev/ttyUSB2             see whether a modem answers";

/// Stand in for the `chat` program, on standard input and output.
#[derive(clap::Args)]
#[command(after_help = CHAT_OPTIONS, disable_help_flag = true)]
pub(super) struct Args {
    /// What `chat` would be given: its options, and then a script's words unless there is -f.
    #[arg(value_name = "WORD")]
    words: Vec<OsString>,
    /// Write the call, with its timing, as a test file. It needs -f.
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "")]
    record: Option<OsString>,
    /// Print help.
    #[arg(long, action = clap::ArgAction::Help)]
    help: Option<bool>,
}

impl Args {
    #[cfg(unix)]
    pub(super) fn run(self) -> Result<ExitCode, String> {
        Ok(ExitCode::from(call::run(&self.words, self.record.as_deref().map(AsRef::as_ref))))
    }

    #[cfg(not(unix))]
    pub(super) fn run(self) -> Result<ExitCode, String> {
        Err("this system has no pppd to stand in for; use `kruffy run` with `--port`".into())
    }
}
