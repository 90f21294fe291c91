//! Plain TCP.

use std::io::{self, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::{Duration, Instant};

use crate::{Control, Line, Outlook, WRITE_PATIENCE};

pub(super) struct Socket {
    pub(super) stream: TcpStream,
    /// How long it took to connect.
    pub(super) round_trip: Duration,
}

impl Socket {
    pub(super) fn connect(address: &str) -> io::Result<Self> {
        let mut failure = io::Error::other("the host has no address");
        for candidate in address.to_socket_addrs()? {
            let started = Instant::now();
            match TcpStream::connect_timeout(&candidate, WRITE_PATIENCE) {
                Ok(stream) => {
                    stream.set_nodelay(true)?;
                    stream.set_write_timeout(Some(WRITE_PATIENCE))?;
                    return Ok(Self { stream, round_trip: started.elapsed() });
                }
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    pub(super) fn try_clone(&self) -> io::Result<Self> {
        Ok(Self { stream: self.stream.try_clone()?, round_trip: self.round_trip })
    }
}

impl Line for Socket {
    fn send(&mut self, bytes: &[u8], _now: Duration) -> io::Result<()> {
        self.stream.write_all(bytes).map_err(crate::explain_stall)
    }

    fn receive(
        &mut self,
        into: &mut Vec<u8>,
        _now: Duration,
        patience: Duration,
    ) -> io::Result<()> {
        self.stream.set_nonblocking(patience.is_zero())?;
        self.stream.set_read_timeout(Some(patience).filter(|it| !it.is_zero()))?;
        let read = crate::read_some(&mut self.stream, into);
        self.stream.set_nonblocking(false).and(read)
    }

    fn outlook(&self) -> Outlook {
        Outlook::Unknown
    }

    fn control(&mut self, _control: Control, _now: Duration) -> Result<(), String> {
        Err("this line has no speed, DTR or break; rfc2217:// has".into())
    }

    fn carrier(&mut self) -> Option<bool> {
        None
    }
}
