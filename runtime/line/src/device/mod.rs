//! A serial device or pty.

#[cfg(unix)]
mod claim;
#[cfg(unix)]
mod holders;
#[cfg(unix)]
mod lock_file;

use std::io;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, DataBits, ErrorKind, SerialPort, SerialPortType, StopBits};

use crate::{
    Control, Delivery, FlowControl, Line, Outlook, Parity, Settings, Signals, WRITE_PATIENCE,
};

/// How often a draining port is looked at.
const DRAIN_STEP: Duration = Duration::from_millis(2);

pub(crate) struct Device {
    /// It is dropped first, so that no lock outlasts the port.
    #[cfg(unix)]
    claim: claim::Claim,
    port: Box<dyn SerialPort>,
    /// `None` until the port has taken all of them.
    settings: Option<Settings>,
    character_time: Duration,
    signals: Signals,
    output: Output,
    remarks: Vec<String>,
}

/// How far the bytes that were written have got.
enum Output {
    Drained,
    Written,
    /// The driver has held this many since then.
    Queued {
        count: u32,
        since: Instant,
    },
    /// The last few are in the hardware. The wait for them has no timeout, so a thread does it.
    Leaving {
        wait: JoinHandle<io::Result<()>>,
        since: Instant,
    },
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

/// The library's words for ENOTTY are "Not a typewriter".
fn explained(error: &serialport::Error) -> String {
    if error.description.contains("typewriter") {
        "it is no real serial device".into()
    } else {
        error.to_string()
    }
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
    pub(crate) fn open(path: &str, settings: Settings, signals: Signals) -> Result<Self, String> {
        #[cfg(unix)]
        let claim = claim::Claim::take(path.as_ref())
            .map_err(|holder| format!("cannot open the port {path}: it is busy; {holder}"))?;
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
                _ => format!("{}; {}", explained(&error), known_devices()),
            };
            format!("cannot open the port {path}: {advice}")
        })?;
        let mut device = Self {
            #[cfg(unix)]
            claim,
            port,
            settings: None,
            character_time: settings.character_time(),
            signals,
            output: Output::Drained,
            remarks: Vec::new(),
        };
        let configured = device.configure(settings);
        device.remarks.extend(configured.err());
        Ok(device)
    }

    /// A port that lacks the signals, such as a pty, is of use all the same.
    fn set_signals(&mut self, flow: FlowControl) {
        let is_raised = self.signals == Signals::Raised;
        // RTS without DTR is what resets an ESP32, so DTR rises first and falls last.
        if is_raised {
            let _ = self.port.write_data_terminal_ready(true);
        }
        if flow != FlowControl::Hardware {
            let _ = self.port.write_request_to_send(is_raised);
        }
        if !is_raised {
            let _ = self.port.write_data_terminal_ready(false);
        }
    }

    #[cfg(unix)]
    fn wait_for_hardware(&self) -> io::Result<JoinHandle<io::Result<()>>> {
        // Dropping a clone of the library's port would clear the exclusive flag.
        let device = self.claim.device.clone().ok_or(io::ErrorKind::NotFound)?;
        let tcdrain = move || rustix::io::retry_on_intr(|| rustix::termios::tcdrain(&device));
        Ok(std::thread::spawn(move || Ok(tcdrain()?)))
    }

    #[cfg(not(unix))]
    fn wait_for_hardware(&self) -> io::Result<JoinHandle<io::Result<()>>> {
        let mut port = self.port.try_clone()?;
        Ok(std::thread::spawn(move || port.flush()))
    }

    /// Sets all that can be set, and says what could not.
    fn configure(&mut self, settings: Settings) -> Result<(), String> {
        if self.settings == Some(settings) {
            return Ok(());
        }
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
        let data_bits = DataBits::try_from(settings.data_bits);
        let stop_bits = StopBits::try_from(settings.stop_bits);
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
        // On Windows the library lowers them with each change of a setting.
        self.set_signals(settings.flow);
        self.settings = refused.is_empty().then_some(settings);
        self.character_time = settings.character_time();
        if refused.is_empty() {
            Ok(())
        } else {
            Err(format!("this port cannot take the {} of {settings}", refused.join(" and ")))
        }
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // Closing would wait for bytes that flow control holds back. A pty never holds any.
        if self.port.bytes_to_write().is_ok_and(|count| count > 0) {
            let _ = self.port.clear(ClearBuffer::Output);
        }
    }
}

impl Line for Device {
    fn send(&mut self, bytes: &[u8], _now: Duration) -> io::Result<()> {
        self.port.set_timeout(WRITE_PATIENCE)?;
        self.output = Output::Written;
        // The port blocks in a write that does not fit, where no timeout would reach it.
        let written = bytes.chunks(256).try_for_each(|chunk| self.port.write_all(chunk));
        written.map_err(crate::explain_stall)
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
        result.map_err(|error| format!("this port cannot {what}: {}", explained(&error)))
    }

    fn drain(&mut self) -> io::Result<Duration> {
        self.output = match std::mem::replace(&mut self.output, Output::Written) {
            Output::Drained => Output::Drained,
            Output::Leaving { wait, .. } if wait.is_finished() => {
                wait.join().unwrap_or_else(|_| Err(io::ErrorKind::Other.into()))?;
                Output::Drained
            }
            leaving @ Output::Leaving { .. } => leaving,
            before => match (self.port.bytes_to_write()?, before) {
                (0, _) => {
                    Output::Leaving { wait: self.wait_for_hardware()?, since: Instant::now() }
                }
                (left, Output::Queued { count, since }) if left == count => {
                    Output::Queued { count, since }
                }
                (count, _) => Output::Queued { count, since: Instant::now() },
            },
        };
        // An adapter takes bytes by the block, and at a low speed that shows no progress for long.
        let timeout = WRITE_PATIENCE + self.character_time * 512;
        match self.output {
            Output::Drained => Ok(Duration::ZERO),
            Output::Queued { since, .. } | Output::Leaving { since, .. }
                if since.elapsed() > timeout =>
            {
                Err(crate::stalled())
            }
            _ => Ok(DRAIN_STEP),
        }
    }

    fn time_to_close(&self) -> Duration {
        self.character_time * self.port.bytes_to_write().unwrap_or(0)
    }

    fn close(&mut self, _now: Duration, patience: Duration) -> Option<Delivery> {
        match self.drain() {
            Ok(Duration::ZERO) => Some(Delivery::Arrived),
            Ok(wait) => {
                std::thread::sleep(wait.min(patience));
                None
            }
            Err(error) if matches!(self.output, Output::Queued { .. }) => {
                Some(Delivery::Lost(error.to_string()))
            }
            // A far end may well hang up on the last byte.
            Err(error) => Some(Delivery::Unknown(format!("the port did not drain: {error}"))),
        }
    }

    fn take_remarks(&mut self) -> Vec<String> {
        std::mem::take(&mut self.remarks)
    }

    fn carrier(&mut self) -> Option<bool> {
        self.port.read_carrier_detect().ok()
    }
}
