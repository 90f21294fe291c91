//! Lines over TCP: `socket://`, `telnet://` and `rfc2217://`.

mod telnet;

use std::io::{self, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

pub use telnet::Telnet;

use crate::{Control, Line, Outlook, WRITE_PATIENCE};

pub(crate) struct Socket(TcpStream);

impl Socket {
    pub(crate) fn connect(address: &str) -> Result<Self, String> {
        let attempt = || {
            let mut stream = Err(io::Error::other("the host has no address"));
            for candidate in address.trim_end_matches('/').to_socket_addrs()? {
                stream = stream.or_else(|_| TcpStream::connect_timeout(&candidate, WRITE_PATIENCE));
            }
            let stream = stream?;
            stream
                .set_nodelay(true)
                .and(stream.set_write_timeout(Some(WRITE_PATIENCE)))
                .map(|()| Self(stream))
        };
        attempt().map_err(|error| {
            format!(
                "cannot connect to {address}: {error}; check the HOST:PORT and that its server runs"
            )
        })
    }
}

impl Line for Socket {
    fn send(&mut self, bytes: &[u8], _now: Duration) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn receive(
        &mut self,
        into: &mut Vec<u8>,
        _now: Duration,
        patience: Duration,
    ) -> io::Result<()> {
        self.0.set_nonblocking(patience.is_zero())?;
        self.0.set_read_timeout(Some(patience).filter(|it| !it.is_zero()))?;
        let read = crate::read_some(&mut Read::by_ref(&mut self.0), into);
        self.0.set_nonblocking(false).and(read)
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
