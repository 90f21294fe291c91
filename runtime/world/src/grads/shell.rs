//! A shell command that is under way.

use std::io;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use kruffy_files::read_limited;
use kruffy_machine::limits::MAX_VALUE_SIZE;

use crate::interrupt::Errand;
use crate::{Halt, Interrupt};

/// It is ended when dropped.
pub(super) struct Shell {
    child: Child,
    /// The output is always captured, as our own may carry a protocol.
    output: Errand<io::Result<Vec<u8>>>,
    finished_output: Option<Vec<u8>>,
}

impl Shell {
    pub(super) fn start(command: &[u8], folder: &Path) -> Result<Self, Halt> {
        let (program, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        let mut child = Command::new(program)
            .args([flag, &String::from_utf8_lossy(command)])
            .current_dir(folder)
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .spawn()
            .map_err(|error| Halt::Fatal(format!("cannot start the shell: {error}")))?;
        let stdout = child.stdout.take();
        let read =
            || stdout.map_or(Ok(Vec::new()), |it| read_limited(it, MAX_VALUE_SIZE as u64, 0));
        Ok(Self { child, output: Errand::start(read), finished_output: None })
    }

    pub(super) fn wait(&mut self, interrupt: &Interrupt) -> Result<Vec<u8>, Halt> {
        let failed = |error| Halt::Fatal(format!("cannot take the shell's output: {error}"));
        if self.finished_output.is_none() {
            self.finished_output = Some(self.output.wait(interrupt)?.map_err(failed)?);
        }
        // A command that has closed its output may still be at work.
        while self.child.try_wait().map_err(failed)?.is_none() {
            interrupt.check()?;
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        Ok(self.finished_output.take().unwrap_or_default())
    }
}

impl Drop for Shell {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
