//! A serial device or pty.

use std::io;
use std::time::Duration;

use serialport::SerialPort;

use crate::{Control, Line, Outlook, Settings};

const WRITE_PATIENCE: Duration = Duration::from_secs(10);

pub(crate) struct Device {
    port: Box<dyn SerialPort>,
}

impl Device {
    pub(crate) fn open(path: &str, settings: Settings) -> Result<Self, String> {
        let port = serialport::new(path, settings.baud).open();
        Ok(Self { port: port.map_err(|error| format!("cannot open the port {path}: {error}"))? })
    }
}

impl Line for Device {
    fn send(&mut self, bytes: &[u8], _now: Duration) -> io::Result<()> {
        self.port.set_timeout(WRITE_PATIENCE)?;
        self.port.write_all(bytes)
    }

    fn receive(
        &mut self,
        into: &mut Vec<u8>,
        _now: Duration,
        patience: Duration,
    ) -> io::Result<()> {
        let mut buffer = [0; 4096];
        self.port.set_timeout(patience)?;
        match self.port.read(&mut buffer) {
            Ok(0) => return Err(io::ErrorKind::UnexpectedEof.into()),
            Ok(count) => into.extend_from_slice(&buffer[..count]),
            Err(error)
                if matches!(error.kind(), io::ErrorKind::TimedOut | io::ErrorKind::Interrupted) => {
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn outlook(&self) -> Outlook {
        Outlook::Unknown
    }

    fn control(&mut self, control: Control, _now: Duration) -> Result<(), String> {
        let (what, result) = match control {
            Control::Settings(settings) => {
                ("set this speed", self.port.set_baud_rate(settings.baud))
            }
            Control::Dtr(level) => ("move DTR", self.port.write_data_terminal_ready(level)),
            Control::Break(true) => ("send a break", self.port.set_break()),
            Control::Break(false) => ("send a break", self.port.clear_break()),
        };
        result.map_err(|error| format!("this port cannot {what}: {error}"))
    }

    fn carrier(&mut self) -> Option<bool> {
        self.port.read_carrier_detect().ok()
    }
}
