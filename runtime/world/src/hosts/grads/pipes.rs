//! What the pipes to GrADS need of the system.

#[cfg(not(unix))]
pub(super) use elsewhere::*;
#[cfg(unix)]
pub(super) use unix::*;

#[cfg(unix)]
mod unix {
    use std::io::{self, PipeReader, PipeWriter};
    use std::os::fd::{AsFd, AsRawFd};
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::io::{FdFlags, fcntl_setfd, ioctl_fionbio, ioctl_fionread};

    /// Lets the next child inherit a file, and gives the name by which it can open that.
    pub(crate) fn hand_down(file: &impl AsFd) -> io::Result<String> {
        fcntl_setfd(file, FdFlags::empty())?;
        Ok(format!("/dev/fd/{}", file.as_fd().as_raw_fd()))
    }

    /// Undoes [`hand_down`].
    pub(crate) fn keep(file: &impl AsFd) -> io::Result<()> {
        Ok(fcntl_setfd(file, FdFlags::CLOEXEC)?)
    }

    pub(crate) fn never_block(pipe: &impl AsFd) -> io::Result<()> {
        Ok(ioctl_fionbio(pipe, true)?)
    }

    pub(crate) fn unread(pipe: &PipeReader) -> usize {
        ioctl_fionread(pipe).map_or(0, |count| count as usize)
    }

    /// Waits until one can be read or the other written. `false` means that neither can.
    pub(crate) fn wait(from: &PipeReader, to: Option<&PipeWriter>, timeout: Duration) -> bool {
        let mut pipes = vec![PollFd::new(from, PollFlags::IN)];
        pipes.extend(to.map(|to| PollFd::new(to, PollFlags::OUT)));
        poll(&mut pipes, Timespec::try_from(timeout).ok().as_ref()).is_ok_and(|ready| ready > 0)
    }
}

#[cfg(not(unix))]
mod elsewhere {
    use std::io::{self, PipeReader, PipeWriter};
    use std::time::Duration;

    pub(crate) fn hand_down<T>(_: &T) -> io::Result<String> {
        Err(io::Error::other("this system has no /dev/fd"))
    }

    pub(crate) fn keep<T>(_: &T) -> io::Result<()> {
        Ok(())
    }

    pub(crate) fn never_block<T>(_: &T) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub(crate) fn unread(_: &PipeReader) -> usize {
        0
    }

    pub(crate) fn wait(_: &PipeReader, _: Option<&PipeWriter>, _: Duration) -> bool {
        false
    }
}
