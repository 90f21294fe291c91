//! A real GrADS, and the pipes to it.
//!
//! No file has a name, so nothing is left behind, and GrADS ends by itself when the pipes close,
//! even if this process is killed. One thread serves both directions, so neither may block.

use std::io::{self, ErrorKind, PipeReader, PipeWriter, Read, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use kruffy_machine::grads::Answer;
use kruffy_machine::limits::MAX_VALUE_SIZE;
use kruffy_syntax::visible;

use super::outbox::Outbox;
use super::protocol::{Decoder, GREETING};
use super::{Options, pipes};
use crate::interrupt::{Halt, Interrupt, SLICE};

/// How long GrADS gets to close its files after a run that was stopped.
const GRACE: Duration = Duration::from_secs(3);
/// Commands that nobody waits for are sent once there are this many.
const BATCH: u64 = 256;
/// GrADS reads far less of a line, and an empty pipe takes this much without blocking.
const LONGEST_TYPED: usize = 4095;
/// A small command is answered within this time, which is less than sleeping and waking cost.
const SPIN: Duration = Duration::from_micros(40);
/// The most waits that go by without a spin, after spins have been in vain.
const LONGEST_REST: u32 = 256;
const LAST_WORDS: usize = 20;
/// GrADS's first line under the option `u`, which is ours and not the user's.
const UNBUFFERED: &[u8] = b"<IPC>";

pub(super) struct Process {
    child: Child,
    /// `None` tells GrADS to end.
    commands: Option<PipeWriter>,
    outbox: Outbox,
    output: PipeReader,
    chunk: Box<[u8]>,
    decoder: Decoder,
    /// GrADS's standard input. `None` once ours has ended.
    keyboard: Option<PipeWriter>,
    /// Its other end, to take back what GrADS has not read.
    typed: PipeReader,
    /// What GrADS printed as it started, until that is taken.
    pub(super) banner: Vec<u8>,
    is_ready: bool,
    answered: u64,
    /// How many waits are still to go by without a spin, and how many after the next vain one.
    rest: u32,
    next_rest: u32,
}

/// Why no more answers will come.
pub(super) enum Loss {
    Ended,
    OutOfStep,
    TooMuchOutput,
    OutputClosed,
}

impl Process {
    /// Does not wait for GrADS to be ready.
    pub(super) fn start(options: &Options, folder: &Path) -> io::Result<Self> {
        let (source, commands) = io::pipe()?;
        let (output, sink) = io::pipe()?;
        let (typed, keyboard) = io::pipe()?;
        let decoder = Decoder::new();
        let mut driver = tempfile::tempfile()?;
        driver.write_all(decoder.driver(&pipes::hand_down(&source)?).as_bytes())?;
        driver.rewind()?;
        let outbox = Outbox::new(&decoder.mark())?;
        pipes::never_block(&commands)?;
        pipes::never_block(&output)?;

        // With `u` GrADS holds nothing back, so its last words survive a crash.
        let batch = if options.window { "" } else { "b" };
        let page = if options.portrait { "p" } else { "l" };
        let mut command = Command::new(options.program());
        command.args(&options.arguments).arg(format!("-{batch}{page}uc"));
        command.arg(format!("run {}", pipes::hand_down(&driver)?)).current_dir(folder);
        // Ctrl-C is ours to handle.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        command.stdin(typed.try_clone()?).stdout(sink.try_clone()?).stderr(sink);
        let child = command.spawn()?;
        outbox.keep_files()?;
        Ok(Self {
            child,
            commands: Some(commands),
            outbox,
            output,
            chunk: vec![0; 1 << 16].into(),
            decoder,
            keyboard: Some(keyboard),
            typed,
            banner: Vec::new(),
            is_ready: false,
            answered: 0,
            rest: 0,
            next_rest: 0,
        })
    }

    /// Says whether that has filled a batch, which should now be sent.
    pub(super) fn queue(&mut self, command: &[u8]) -> bool {
        self.outbox.push(command);
        self.outbox.total().is_multiple_of(BATCH)
    }

    /// Sends as much as the pipe takes.
    pub(super) fn send(&mut self) {
        self.outbox.pack(self.answered);
        let records = &mut self.outbox.records;
        let Some(commands) = self.commands.as_mut().filter(|_| !records.is_empty()) else { return };
        match commands.write(records) {
            Ok(count) => drop(records.drain(..count)),
            Err(error) if is_passing(&error) => {}
            // The failure shows as the end of the answers.
            Err(_) => records.clear(),
        }
    }

    /// Takes in what has come, and says whether there was anything.
    pub(super) fn receive(&mut self) -> Result<bool, Loss> {
        match self.output.read(&mut self.chunk) {
            Ok(count @ 1..) => self.decoder.add(&self.chunk[..count]),
            Err(error) if is_passing(&error) => return Ok(false),
            Ok(0) | Err(_) => return Err(Loss::Ended),
        }
        if self.decoder.rest().len() > 2 * MAX_VALUE_SIZE {
            return Err(Loss::TooMuchOutput);
        }
        Ok(true)
    }

    /// Like [`Self::receive`], but tries for a snapshot. That pays only while GrADS has a core of its
    /// own and small commands, so it is tried ever more rarely when it fails.
    pub(super) fn spin(&mut self) -> Result<bool, Loss> {
        if self.rest > 0 {
            self.rest -= 1;
            return Ok(false);
        }
        let started = Instant::now();
        while started.elapsed() < SPIN {
            if self.receive()? {
                self.next_rest /= 2;
                return Ok(true);
            }
        }
        self.rest = self.next_rest;
        self.next_rest = (2 * self.next_rest + 1).min(LONGEST_REST);
        Ok(false)
    }

    /// Like [`Self::receive`], but sleeps for up to a slice. `false` means that nothing has moved.
    pub(super) fn wait(&mut self) -> Result<bool, Loss> {
        let to = self.commands.as_ref().filter(|_| !self.outbox.records.is_empty());
        if pipes::wait(&self.output, to, SLICE) {
            return self.receive().map(|_| true);
        }
        // A job that GrADS has started may keep the pipe open, and so does its standard error.
        let loss = if !matches!(self.child.try_wait(), Ok(None)) {
            Loss::Ended
        } else if self.has_closed_its_output() {
            Loss::OutputClosed
        } else {
            return Ok(false);
        };
        if self.receive()? { Ok(true) } else { Err(loss) }
    }

    /// The next answer, which must be that of `command`, if it has been received.
    pub(super) fn answer(&mut self, command: &[u8]) -> Result<Option<Answer>, Loss> {
        if !self.is_ready {
            let greeting = self.decoder.answer(GREETING).map_err(|_| Loss::OutOfStep)?;
            let Some(greeting) = greeting else { return Ok(None) };
            let lines = greeting.printed.split_inclusive(|&byte| byte == b'\n');
            self.banner =
                lines.filter(|line| line.trim_ascii() != UNBUFFERED).flatten().copied().collect();
            self.is_ready = true;
        }
        let answer = self.decoder.answer(command).map_err(|_| Loss::OutOfStep)?;
        self.answered += u64::from(answer.is_some());
        Ok(answer)
    }

    /// What the command under way has printed so far.
    pub(super) fn printed(&self) -> &[u8] {
        self.decoder.printed()
    }

    /// Whether GrADS, whose output has ended, has started well and ended well.
    pub(super) fn has_quit(&mut self) -> bool {
        self.is_ready && self.kill().is_ok_and(|status| status.success())
    }

    fn is_idle(&self) -> bool {
        self.is_ready && self.answered == self.outbox.total()
    }

    /// Has an idle GrADS quit. It fails unless GrADS ends well, since only then are its files whole.
    pub(super) fn finish(&mut self, interrupt: &Interrupt) -> Result<(), Halt> {
        if !self.is_idle() {
            return Ok(());
        }
        self.commands = None;
        while !matches!(self.wait(), Err(Loss::Ended | Loss::TooMuchOutput)) {
            interrupt.check()?;
        }
        if self.has_quit() {
            return Ok(());
        }
        let status = self.status();
        Err(Halt::Fatal(self.with_last_words(format!(
            "GrADS ended after the last command ({status}), so its files may be incomplete"
        ))))
    }

    /// Whether GrADS may be waiting for a line from the keyboard.
    pub(super) fn may_want_input(&self) -> bool {
        // Where the system does not tell, silence has to do.
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.child.id()));
        let is_asleep = status.map_or(true, |it| it.contains("State:\tS"));
        self.is_ready && is_asleep && self.keyboard.is_some() && pipes::unread(&self.typed) == 0
    }

    fn has_closed_its_output(&self) -> bool {
        let has = |file: u8| {
            Path::new(&format!("/proc/{}/fd/{file}", self.child.id())).symlink_metadata().is_ok()
        };
        self.is_ready && !has(1) && has(2)
    }

    /// `None` ends its input.
    pub(super) fn type_in(&mut self, line: Option<&[u8]>) {
        match (line, &mut self.keyboard) {
            (Some(line), Some(keyboard)) => {
                let _ =
                    keyboard.write_all(&[&line[..line.len().min(LONGEST_TYPED)], b"\n"].concat());
            }
            _ => self.keyboard = None,
        }
    }

    /// The line that was typed in, if GrADS has not read it after all.
    pub(super) fn take_back(&mut self) -> Option<Vec<u8>> {
        let mut line = vec![0; pipes::unread(&self.typed)];
        self.typed.read_exact(&mut line).ok()?;
        line.pop().map(|_| line)
    }

    /// Ends GrADS, if it is still there.
    fn kill(&mut self) -> io::Result<ExitStatus> {
        let _ = self.child.kill();
        self.child.wait()
    }

    fn status(&mut self) -> String {
        self.kill().map_or_else(|error| error.to_string(), |it| it.to_string())
    }

    /// What has happened, with GrADS's own last words as further lines.
    pub(super) fn explain(&mut self, loss: &Loss) -> String {
        let status = self.status();
        let cause = match loss {
            Loss::Ended if self.is_ready => format!("GrADS ended during this command ({status})"),
            Loss::Ended => {
                format!("GrADS ended during this command, before it was ready ({status})")
            }
            Loss::OutOfStep => return "GrADS answered another command than this one".into(),
            Loss::TooMuchOutput => return "GrADS printed more than a value can hold".into(),
            Loss::OutputClosed => {
                "GrADS closed its output during this command; `disable fwrite` before `reinit`"
                    .into()
            }
        };
        self.with_last_words(cause)
    }

    fn with_last_words(&self, cause: String) -> String {
        let lines = self.decoder.rest().split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
        let lines: Vec<_> = lines.filter(|&line| !line.is_empty() && line != UNBUFFERED).collect();
        let banner_end = lines.iter().position(|line| line.starts_with(b"Issue 'q config'"));
        let first = banner_end.map_or(0, |at| at + 1).max(lines.len().saturating_sub(LAST_WORDS));
        lines[first..].iter().fold(cause, |text, line| {
            format!("{text}\nGrADS said: {}", visible::shortened(&visible::bytes(line), 400))
        })
    }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

impl Drop for Process {
    fn drop(&mut self) {
        self.commands = None;
        let is_idle = self.is_idle();
        let started = Instant::now();
        while is_idle && started.elapsed() < GRACE && self.wait().is_ok() {}
        let _ = self.kill();
    }
}
