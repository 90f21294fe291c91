//! The system's log, where chat's users look for what became of a call.

use std::os::unix::net::UnixDatagram;
use std::path::Path;

/// chat logs to this facility, and pppd's users have it routed.
const LOCAL2: u8 = 18 << 3;

#[derive(Clone, Copy)]
pub(super) enum Priority {
    Error = 3,
    Info = 6,
}

pub(super) struct Syslog(UnixDatagram);

impl Syslog {
    /// `None` if no logger runs.
    pub(super) fn of_system() -> Option<Self> {
        ["/dev/log", "/var/run/syslog", "/var/run/log"]
            .into_iter()
            .find_map(|it| Self::at(it.as_ref()))
    }

    fn at(path: &Path) -> Option<Self> {
        let socket = UnixDatagram::unbound().ok()?;
        socket.connect(path).ok()?;
        // A logger that has stopped reading must not hold up the call.
        socket.set_nonblocking(true).ok()?;
        Some(Self(socket))
    }

    pub(super) fn write(&self, priority: Priority, line: &str) {
        let message = format!("<{}>chat[{}]: {line}", LOCAL2 | priority as u8, std::process::id());
        let _ = self.0.send(message.as_bytes());
    }
}

#[test]
fn a_line_is_logged_under_chats_facility_and_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let logger = UnixDatagram::bind(&path).unwrap();
    Syslog::at(&path).unwrap().write(Priority::Error, "no luck");
    let mut buffer = [0; 64];
    let length = logger.recv(&mut buffer).unwrap();
    assert_eq!(&buffer[..length], format!("<147>chat[{}]: no luck", std::process::id()).as_bytes());
}
