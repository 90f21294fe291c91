//! A real pty, seen from the far end.

use std::fs::File;
use std::io::{Read, Write};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

use crate::PATIENCE;

pub struct Pty {
    pub master: File,
    /// Held open, so that the master sees no hang-up between two users.
    pub slave: File,
    /// The device's path.
    pub port: String,
    /// All that has come so far.
    pub heard: Vec<u8>,
    expected_up_to: usize,
}

impl Pty {
    /// As a serial line is: no echo and no translation.
    pub fn raw() -> Self {
        let pty = Self::cooked();
        let mut settings = tcgetattr(&pty.slave).unwrap();
        settings.make_raw();
        tcsetattr(&pty.slave, OptionalActions::Now, &settings).unwrap();
        pty
    }

    /// As a person's terminal is.
    pub fn cooked() -> Self {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        let port = ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
        let slave =
            rustix::fs::open(&port, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())
                .unwrap();
        Self {
            master: master.into(),
            slave: slave.into(),
            port,
            heard: Vec::new(),
            expected_up_to: 0,
        }
    }

    pub fn send(&mut self, bytes: impl AsRef<[u8]>) {
        self.master.write_all(bytes.as_ref()).unwrap();
    }

    /// Reads once, if anything comes within `patience`.
    pub fn listen(&mut self, patience: Duration) -> bool {
        let mut watched = [PollFd::new(&self.master, PollFlags::IN)];
        let is_ready = poll(&mut watched, Some(&patience.try_into().unwrap())).unwrap() > 0;
        if is_ready {
            let mut buffer = [0; 65536];
            let count = self.master.read(&mut buffer).unwrap();
            self.heard.extend_from_slice(&buffer[..count]);
        }
        is_ready
    }

    /// Waits until `wanted` has come, after whatever was last expected.
    pub fn expect(&mut self, wanted: impl AsRef<[u8]>) {
        let wanted = wanted.as_ref();
        let deadline = Instant::now() + PATIENCE;
        loop {
            if let Some(at) =
                self.heard[self.expected_up_to..].windows(wanted.len()).position(|it| it == wanted)
            {
                self.expected_up_to += at + wanted.len();
                return;
            }
            assert!(
                Instant::now() < deadline,
                "waited for {}, heard {}",
                wanted.escape_ascii(),
                self.heard.escape_ascii()
            );
            self.listen(Duration::from_millis(50));
        }
    }
}
