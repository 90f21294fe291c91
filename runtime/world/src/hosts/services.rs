//! The parts of the world that all hosts share.

use std::io;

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
    /// That is told once, and what is printed as the run winds up is dropped.
    pub(crate) has_output_failed: bool,
}

impl Services {
    pub(crate) fn print(&mut self, bytes: &[u8]) -> Result<(), Halt> {
        self.write(|console| console.print(bytes))
    }

    pub(crate) fn flush(&mut self) -> Result<(), Halt> {
        self.write(|console| console.flush())
    }

    fn write(
        &mut self,
        write: impl FnOnce(&mut dyn Console) -> io::Result<()>,
    ) -> Result<(), Halt> {
        match write(&mut *self.console) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Err(Halt::OutputClosed),
            Err(error) if !self.has_output_failed => {
                self.has_output_failed = true;
                Err(Halt::Fatal(format!("cannot write the output: {error}")))
            }
            _ => Ok(()),
        }
    }
}
