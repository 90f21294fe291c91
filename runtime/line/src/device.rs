//! A serial device or pty.

use std::io;
use std::time::Duration;

use serialport::{DataBits, ErrorKind, SerialPort, SerialPortType, StopBits};

use crate::{Control, FlowControl, Line, Outlook, Parity, Settings, WRITE_PATIENCE};

pub(crate) struct Device {
    port: Box<dyn SerialPort>,
}

/// Each serial device, with what is known of it.
pub fn devices() -> Result<Vec<(String, String)>, String> {
    // The library panics where there is no sysfs to scan.
    if cfg!(target_os = "linux") && !std::path::Path::new("/sys/class/tty").is_dir() {
        return Ok(Vec::new());
    }
    let ports =
        serialport::available_ports().map_err(|error| format!("cannot list the ports: {error}"))?;
    let describe = |kind| match kind {
        SerialPortType::UsbPort(usb) => {
            let names: Vec<_> =
                [usb.manufacturer, usb.product, usb.serial_number].into_iter().flatten().collect();
            format!("USB {:04x}:{:04x} {}", usb.vid, usb.pid, names.join(" "))
        }
        SerialPortType::BluetoothPort => "Bluetooth".to_owned(),
        _ => "serial port".to_owned(),
    };
    let mut devices: Vec<_> =
        ports.into_iter().map(|port| (port.port_name, describe(port.port_type))).collect();
    devices.sort();
    Ok(devices)
}

/// For the end of an error message.
fn known_devices() -> String {
    const SHOWN: usize = 8;
    let all = devices().unwrap_or_default();
    // USB adapters sort last, and are the likeliest to be meant.
    let names: Vec<&str> = all.iter().rev().take(SHOWN).map(|(name, _)| name.as_str()).collect();
    match all.len() {
        0 => "no serial device was found on this machine".into(),
        1..=SHOWN => format!("this machine has {}", names.join(", ")),
        _ => format!("this machine has {} and more", names.join(", ")),
    }
}

impl Device {
    pub(crate) fn open(path: &str, settings: Settings) -> Result<Self, String> {
        let port = serialport::new(path, settings.baud).open().map_err(|error| {
            let advice = match error.kind() {
                ErrorKind::Io(io::ErrorKind::NotFound) => {
                    format!("there is no such device; {}", known_devices())
                }
                ErrorKind::Io(io::ErrorKind::PermissionDenied) => {
                    "you are not permitted to use it; join the group that owns it, often `dialout`"
                        .into()
                }
                ErrorKind::NoDevice | ErrorKind::Io(io::ErrorKind::ResourceBusy) => {
                    "it is busy; close the program that is using it".into()
                }
                _ => format!("{error}; {}", known_devices()),
            };
            format!("cannot open the port {path}: {advice}")
        })?;
        Ok(Self { port })
    }

    /// Sets all that can be set, and says what could not.
    fn configure(&mut self, settings: Settings) -> Result<(), String> {
        let port = &mut self.port;
        let parity = match settings.parity {
            Parity::None => Some(serialport::Parity::None),
            Parity::Even => Some(serialport::Parity::Even),
            Parity::Odd => Some(serialport::Parity::Odd),
            Parity::Mark | Parity::Space => None,
        };
        let flow = match settings.flow {
            FlowControl::None => serialport::FlowControl::None,
            FlowControl::Software => serialport::FlowControl::Software,
            FlowControl::Hardware => serialport::FlowControl::Hardware,
        };
        let (data_bits, stop_bits) =
            (DataBits::try_from(settings.data_bits), StopBits::try_from(settings.stop_bits));
        // A pty accepts parity and data bits but does not keep them, so they are read back.
        let taken = [
            ("speed", port.set_baud_rate(settings.baud).is_ok()),
            (
                "parity",
                parity
                    .is_some_and(|it| port.set_parity(it).is_ok() && port.parity().ok() == parity),
            ),
            (
                "data bits",
                data_bits.is_ok_and(|it| {
                    port.set_data_bits(it).is_ok() && port.data_bits().ok() == Some(it)
                }),
            ),
            ("stop bits", stop_bits.is_ok_and(|it| port.set_stop_bits(it).is_ok())),
            ("flow control", port.set_flow_control(flow).is_ok()),
        ];
        let refused: Vec<_> = taken.iter().filter(|it| !it.1).map(|it| it.0).collect();
        if refused.is_empty() {
            Ok(())
        } else {
            Err(format!("this port cannot take the {} of {settings}", refused.join(" and ")))
        }
    }
}

impl Line for Device {
    fn send(&mut self, bytes: &[u8], _now: Duration) -> io::Result<()> {
        self.port.set_timeout(WRITE_PATIENCE)?;
        // The port blocks in a write that does not fit, where no timeout would reach it.
        bytes.chunks(256).try_for_each(|chunk| self.port.write_all(chunk))
    }

    fn receive(
        &mut self,
        into: &mut Vec<u8>,
        _now: Duration,
        patience: Duration,
    ) -> io::Result<()> {
        self.port.set_timeout(patience)?;
        crate::read_some(&mut self.port, into)
    }

    fn outlook(&self) -> Outlook {
        Outlook::Unknown
    }

    fn control(&mut self, control: Control, _now: Duration) -> Result<(), String> {
        let (what, result) = match control {
            Control::Settings(settings) => return self.configure(settings),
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
