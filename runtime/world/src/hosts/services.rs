//! The parts of the world that all hosts share.

use crate::clock::Clock;
use crate::console::Console;
use crate::files::Files;
use crate::interrupt::{Halt, Interrupt};

/// What the host of any dialect may use.
pub(crate) struct Services {
    pub(crate) clock: Clock,
    pub(crate) files: Files,
    pub(crate) console: Box<dyn Console>,
    pub(crate) interrupt: Interrupt,
}

impl Services {
    pub(crate) fn print(&mut self, bytes: &[u8]) -> Result<(), Halt> {
        self.console.print(bytes).map_err(output_failed)
    }

    pub(crate) fn flush(&mut self) -> Result<(), Halt> {
        self.console.flush().map_err(output_failed)
    }
}

fn output_failed(error: std::io::Error) -> Halt {
    match error.kind() {
        std::io::ErrorKind::BrokenPipe => Halt::OutputClosed,
        _ => Halt::Fatal(format!("cannot write the output: {error}")),
    }
}
