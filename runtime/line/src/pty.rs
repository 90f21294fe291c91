//! Offering a simulated line to other programs.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{OptionalActions, QueueSelector, tcflush, tcgetattr, tcsetattr};

use crate::{Control, Line, Outlook};

const SLICE: Duration = Duration::from_millis(20);
/// How long a client may leave the pty full.
const WRITE_TIMEOUT: Duration = Duration::from_secs(1);

/// Joins `line` to a new pty, tells `announce` its path, and serves it until `is_over`. When the
/// last client closes the pty, the line sees DTR drop, as it would on a serial port.
pub fn serve_on_pty(
    line: Box<dyn Line>,
    announce: impl FnOnce(&str),
    is_over: impl Fn() -> bool,
) -> io::Result<()> {
    serve_on_pty_with_remarks(line, announce, |_| {}, is_over)
}

/// Like [`serve_on_pty`], and tells `remark` what the line has noticed.
pub fn serve_on_pty_with_remarks(
    mut line: Box<dyn Line>,
    announce: impl FnOnce(&str),
    remark: impl Fn(&str),
    is_over: impl Fn() -> bool,
) -> io::Result<()> {
    let mut pty = Pty::new()?;
    announce(&pty.path);
    let started = Instant::now();
    let mut had_client = false;
    while !is_over() {
        let timeout = match line.outlook() {
            Outlook::At(time) => time.saturating_sub(started.elapsed()).min(SLICE),
            _ => SLICE,
        };
        let typed = pty.read(timeout)?;
        let has_client = typed.is_some();
        let now = started.elapsed();
        line.send(&typed.unwrap_or_default(), now)?;
        if has_client != had_client {
            // A simulated line refuses nothing.
            let _ = line.control(Control::Dtr(has_client), now);
        }
        let mut said = Vec::new();
        line.receive(&mut said, now, Duration::ZERO)?;
        line.take_remarks().iter().for_each(|text| remark(text));
        if had_client && !has_client {
            pty.discard_unread();
        } else {
            pty.write(&said)?;
        }
        had_client = has_client;
        if !has_client {
            // A pty tells when its client leaves, but not when one comes.
            std::thread::sleep(timeout);
        }
    }
    Ok(())
}

struct Pty {
    master: File,
    path: String,
}

impl Pty {
    fn new() -> io::Result<Self> {
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        grantpt(&master)?;
        unlockpt(&master)?;
        let path = ptsname(&master, Vec::new())?.to_string_lossy().into_owned();
        let pty = Self { master: master.into(), path };
        let slave = pty.open_slave()?;
        let mut settings = tcgetattr(&slave)?;
        settings.make_raw();
        tcsetattr(&slave, OptionalActions::Now, &settings)?;
        rustix::io::ioctl_fionbio(&pty.master, true)?;
        Ok(pty)
    }

    fn open_slave(&self) -> Result<OwnedFd, Errno> {
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK;
        rustix::fs::open(&self.path, flags, Mode::empty())
    }

    /// `None` if there is no client, and all that the last one wrote has been read.
    fn read(&mut self, timeout: Duration) -> io::Result<Option<Vec<u8>>> {
        let is_hung_up = self.wait(PollFlags::IN, timeout)?.contains(PollFlags::HUP);
        let mut buffer = [0; 4096];
        match self.master.read(&mut buffer) {
            Ok(0) => Ok(None),
            Ok(count) => Ok(Some(buffer[..count].to_vec())),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                Ok((!is_hung_up).then(Vec::new))
            }
            Err(error) if Errno::from_io_error(&error) == Some(Errno::IO) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// What nobody reads is lost, as on a real line.
    fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty()
            && self.wait(PollFlags::OUT, WRITE_TIMEOUT)?.contains(PollFlags::OUT)
            && let Ok(count @ 1..) = self.master.write(bytes)
        {
            bytes = &bytes[count..];
        }
        Ok(())
    }

    /// So that the next client does not read the end of the last one's call.
    fn discard_unread(&self) {
        let _ = self.open_slave().and_then(|slave| tcflush(slave, QueueSelector::IFlush));
    }

    fn wait(&self, events: PollFlags, timeout: Duration) -> io::Result<PollFlags> {
        let mut watched = [PollFd::new(&self.master, events)];
        match poll(&mut watched, Some(&timeout.try_into().map_err(io::Error::other)?)) {
            Ok(_) | Err(Errno::INTR) => Ok(watched[0].revents()),
            Err(error) => Err(error.into()),
        }
    }
}
