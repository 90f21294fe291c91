//! A shell command that is under way.

use std::fs::File;
use std::io::{self, Seek};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use kruffy_files::read_limited;
use kruffy_machine::limits::MAX_VALUE_SIZE;

use crate::interrupt::Errand;
use crate::interrupt::{Halt, Interrupt};

const MAX_OUTPUT: u64 = MAX_VALUE_SIZE as u64;

/// Where the standard output of a command goes.
#[derive(Clone, Copy)]
pub(super) enum Output {
    /// Straight to ours.
    Shared,
    /// It is taken up to the shell's end. A job in the background may write on unheard.
    UntilExit,
    /// It is taken until the last job has closed it.
    Whole,
}

/// It is ended when dropped.
pub(super) struct Shell {
    child: Child,
    file: Option<File>,
    reader: Option<Errand<io::Result<Vec<u8>>>>,
}

impl Shell {
    pub(super) fn start(
        command: &[u8],
        folder: &Path,
        shares_input: bool,
        output: Output,
    ) -> Result<Self, Halt> {
        let (program, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
        let attempt = || -> io::Result<Self> {
            let file = matches!(output, Output::UntilExit).then(tempfile::tempfile).transpose()?;
            let stdout = match (&file, output) {
                (Some(file), _) => file.try_clone()?.into(),
                (None, Output::Whole) => Stdio::piped(),
                (None, _) => Stdio::inherit(),
            };
            let mut child = Command::new(program)
                .arg(flag)
                .arg(super::os_text(command))
                .current_dir(folder)
                .stdin(if shares_input { Stdio::inherit() } else { Stdio::null() })
                .stdout(stdout)
                .spawn()?;
            let pipe = child.stdout.take();
            let reader = pipe.map(|pipe| Errand::start(|| read_limited(pipe, MAX_OUTPUT, 0)));
            Ok(Self { child, file, reader })
        };
        attempt().map_err(|error| Halt::Fatal(format!("cannot start the shell: {error}")))
    }

    /// Gives the output that was taken.
    pub(super) fn wait(&mut self, interrupt: &Interrupt) -> Result<Vec<u8>, Halt> {
        let failed = |error| Halt::Fatal(format!("cannot take the shell's output: {error}"));
        let is_too_long = |file: &File| file.metadata().is_ok_and(|it| it.len() > MAX_OUTPUT);
        while self.child.try_wait().map_err(failed)?.is_none()
            && !self.file.as_ref().is_some_and(is_too_long)
        {
            interrupt.check()?;
            std::thread::sleep(Duration::from_millis(1));
        }
        match (&self.reader, &mut self.file) {
            (Some(reader), _) => reader.wait(interrupt)?,
            (_, Some(file)) => file.rewind().and_then(|()| read_limited(&*file, MAX_OUTPUT, 0)),
            _ => Ok(Vec::new()),
        }
        .map_err(failed)
    }
}

impl Drop for Shell {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
