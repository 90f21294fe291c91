//! A real GrADS, which runs a small script of ours that passes commands on.
//!
//! Commands go in on standard input, and answers come back on standard error. Plain pipes leave
//! nothing behind, and GrADS ends by itself when they close, even if this process is killed.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use kruffy_machine::grads::Answer;
use tempfile::NamedTempFile;

use super::Options;
use crate::{Caller, Halt, Interrupt};

const DRIVER: &str = "\
while (1)
  record = read('/dev/stdin')
  if (sublin(record, 1) != 0); 'quit'; endif
  sublin(record, 2)
  done = write('/dev/stderr', '@answer 'rc' 'strlen(result)' 'result, append)
  done = close('/dev/stderr')
endwhile
";
/// How long GrADS gets to close its files at the end.
const GRACE: Duration = Duration::from_secs(3);

pub(super) struct Process {
    child: Child,
    answers: Receiver<Answer>,
    /// Needed until GrADS has read it.
    driver: Option<NamedTempFile>,
    /// A command has gone in, and its answer has not come.
    pub(super) is_busy: bool,
    /// How many answers will come that nobody waits for.
    unwanted: usize,
}

impl Process {
    pub(super) fn start(options: &Options, folder: &Path, caller: Caller) -> Result<Self, Halt> {
        let program = options.program.as_deref().unwrap_or(Path::new("grads"));
        let attempt = || -> io::Result<Self> {
            let mut driver = NamedTempFile::with_suffix(".gs")?;
            driver.write_all(DRIVER.as_bytes())?;
            let flags = format!(
                "-{}{}c",
                if options.window { "" } else { "b" },
                if options.portrait { "p" } else { "l" }
            );
            let mut command = Command::new(program);
            command.args([flags, format!("run {}", driver.path().display())]).current_dir(folder);
            // Ctrl-C is ours to handle.
            #[cfg(unix)]
            std::os::unix::process::CommandExt::process_group(&mut command, 0);
            let mut child = command
                .stdin(Stdio::piped())
                .stdout(Stdio::null())
                .stderr(Stdio::piped())
                .spawn()?;
            let (sender, answers) = mpsc::channel();
            if let Some(mut from) = child.stderr.take().map(BufReader::new) {
                std::thread::spawn(move || {
                    while read_answer(&mut from).is_some_and(|it| sender.send(it).is_ok()) {}
                });
            }
            Ok(Self { child, answers, driver: Some(driver), is_busy: false, unwanted: 0 })
        };
        attempt().map_err(|error| {
            Halt::Fatal(format!(
                "cannot start {}: {error}; install GrADS, or name it with {}",
                program.display(),
                caller.option("grads")
            ))
        })
    }

    pub(super) fn abandon(&mut self) {
        self.unwanted += usize::from(std::mem::take(&mut self.is_busy));
    }

    /// After an interrupt, the same command is only waited for again.
    pub(super) fn command(
        &mut self,
        command: &[u8],
        interrupt: &Interrupt,
    ) -> Result<Answer, Halt> {
        if let (false, Some(stdin)) =
            (std::mem::replace(&mut self.is_busy, true), &mut self.child.stdin)
        {
            let line: Vec<u8> = command
                .iter()
                .map(|&byte| if byte == b'\n' { b' ' } else { byte })
                .chain([b'\n'])
                .collect();
            // A failure shows below, as the end of the answers.
            let _ = stdin.write_all(&line);
        }
        loop {
            match interrupt.receive(&self.answers)? {
                Ok(_) if self.unwanted > 0 => self.unwanted -= 1,
                Ok(answer) => {
                    (self.driver, self.is_busy) = (None, false);
                    return Ok(answer);
                }
                Err(_) => {
                    let _ = self.child.kill();
                    let status = self
                        .child
                        .wait()
                        .map_or_else(|error| error.to_string(), |status| status.to_string());
                    return Err(Halt::Fatal(format!("GrADS ended during this command ({status})")));
                }
            }
        }
    }
}

/// Skips whatever else GrADS and its libraries write.
fn read_answer(from: &mut impl BufRead) -> Option<Answer> {
    let mut word = || {
        let mut word = Vec::new();
        from.read_until(b' ', &mut word)
            .ok()
            .filter(|&count| count > 0)
            .map(|_| String::from_utf8_lossy(&word).trim().to_owned())
    };
    while !word()?.ends_with("@answer") {}
    let (rc, length, mut result) = (word()?.parse().ok()?, word()?.parse().ok()?, Vec::new());
    from.take(length).read_to_end(&mut result).ok()?;
    Some(Answer { rc, result })
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.stdin = None;
        if !self.is_busy && self.unwanted == 0 {
            let _ = self.answers.recv_timeout(GRACE);
        }
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
