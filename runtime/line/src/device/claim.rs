//! Makes sure that a device is free before the library opens it.
//!
//! The library clears the exclusive flag whenever it closes a device, also after an open that
//! failed because another program holds it.

use std::os::fd::OwnedFd;
use std::path::Path;
use std::sync::Arc;

use rustix::fs::{FlockOperation, Mode, OFlags, flock};
use rustix::io::Errno;

use super::holders;
use super::lock_file::LockFile;

#[derive(Default)]
pub(super) struct Claim {
    _lock: Option<LockFile>,
    /// It stays open, since closing it would drop DTR.
    pub(super) device: Option<Arc<OwnedFd>>,
}

impl Claim {
    /// An error names the holder. Any other reason not to open it is left for the library to find.
    pub(super) fn take(given: &Path) -> Result<Self, String> {
        let Ok(path) = given.canonicalize() else { return Ok(Self::default()) };
        // The lock comes first, as opening a device moves DTR.
        let lock = LockFile::take(given, &path)?;
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::NONBLOCK | OFlags::CLOEXEC;
        match rustix::fs::open(&path, flags, Mode::empty()) {
            Ok(device) if !is_exclusive(&device) && !is_flocked(&device) => {
                Ok(Self { _lock: lock, device: Some(Arc::new(device)) })
            }
            Ok(_) | Err(Errno::BUSY) => Err(match &holders::of(&path)[..] {
                [] => "another program is using it".to_owned(),
                names => format!("it is open in {}", names.join(" and ")),
            }),
            Err(_) => Ok(Self::default()),
        }
    }
}

fn is_flocked(device: &OwnedFd) -> bool {
    let locked = flock(device, FlockOperation::NonBlockingLockExclusive);
    let _ = flock(device, FlockOperation::Unlock);
    locked == Err(Errno::WOULDBLOCK)
}

/// The flag does not keep root out, so it has to be asked for.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "no library that we use wraps TIOCGEXCL")]
fn is_exclusive(device: &OwnedFd) -> bool {
    use rustix::ioctl::{Getter, Opcode, ioctl, opcode};
    use std::ffi::c_int;
    const TIOCGEXCL: Opcode = opcode::read::<c_int>(b'T', 0x40);
    // SAFETY: on a terminal, this request writes one `int` and does nothing else.
    rustix::termios::isatty(device)
        && unsafe { ioctl(device, Getter::<TIOCGEXCL, c_int>::new()) }.is_ok_and(|flag| flag != 0)
}

#[cfg(not(target_os = "linux"))]
fn is_exclusive(_device: &OwnedFd) -> bool {
    false
}
