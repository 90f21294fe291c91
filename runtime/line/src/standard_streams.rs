//! Standard input and output as a line, which is how pppd hands a modem to its `connect` program.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;
use rustix::termios::{
    InputModes, LocalModes, OptionalActions, OutputModes, SpecialCodeIndex, Termios, tcgetattr,
    tcsendbreak, tcsetattr,
};

use crate::{Control, Line, Outlook, WRITE_PATIENCE, stalled};

/// What follows the script's last match belongs to the next program. So this reads one byte at a
/// time, and only while the script waits.
pub(crate) struct StandardStreams {
    input: File,
    output: File,
    /// What a terminal was set to before.
    saved: Option<Termios>,
    is_awaited: bool,
}

impl StandardStreams {
    pub(crate) fn open() -> io::Result<Self> {
        let input = File::from(io::stdin().as_fd().try_clone_to_owned()?);
        let output = File::from(io::stdout().as_fd().try_clone_to_owned()?);
        let saved = tcgetattr(&input).ok();
        if let Some(mut settings) = saved.clone() {
            // The speed, framing and flow control stay as the caller has set them.
            settings.input_modes |= InputModes::IGNBRK | InputModes::IGNPAR;
            settings.output_modes = OutputModes::empty();
            settings.local_modes = LocalModes::empty();
            settings.special_codes[SpecialCodeIndex::VMIN] = 1;
            settings.special_codes[SpecialCodeIndex::VTIME] = 0;
            tcsetattr(&input, OptionalActions::Now, &settings)?;
        }
        Ok(Self { input, output, saved, is_awaited: false })
    }
}

impl Line for StandardStreams {
    fn send(&mut self, bytes: &[u8], _now: Duration) -> io::Result<()> {
        if !is_ready(&self.output, PollFlags::OUT, WRITE_PATIENCE)? {
            return Err(stalled());
        }
        self.output.write_all(bytes)
    }

    fn set_awaited(&mut self, is_awaited: bool) {
        self.is_awaited = is_awaited;
    }

    fn receive(&mut self, into: &mut Vec<u8>, _now: Duration, timeout: Duration) -> io::Result<()> {
        if !self.is_awaited {
            std::thread::sleep(timeout);
        } else if is_ready(&self.input, PollFlags::IN, timeout)? {
            crate::read_some(&mut io::Read::take(&self.input, 1), into)?;
        }
        Ok(())
    }

    fn outlook(&self) -> Outlook {
        Outlook::Unknown
    }

    fn control(&mut self, control: Control, _now: Duration) -> Result<(), String> {
        match control {
            Control::Break(true) => {
                tcsendbreak(&self.input).map_err(|error| format!("cannot send a break: {error}"))
            }
            Control::Break(false) => Ok(()),
            Control::Settings(_) | Control::Dtr(_) => {
                Err("the program that has opened the line sets it up".into())
            }
        }
    }

    fn carrier(&mut self) -> Option<bool> {
        None
    }
}

impl Drop for StandardStreams {
    fn drop(&mut self) {
        if let Some(saved) = &self.saved {
            let _ = tcsetattr(&self.input, OptionalActions::Now, saved);
        }
    }
}

/// A signal does not cut the wait short, since the caller would take that for a timeout.
fn is_ready(file: &File, events: PollFlags, timeout: Duration) -> io::Result<bool> {
    let timeout = timeout.try_into().map_err(io::Error::other)?;
    loop {
        match poll(&mut [PollFd::new(file, events)], Some(&timeout)) {
            Err(Errno::INTR) => {}
            ready => return Ok(ready? > 0),
        }
    }
}
