//! How a modem says that a command has ended.

/// A result code of V.250. Its value is the number that stands for it after `ATV0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResultCode {
    Ok = 0,
    Connect = 1,
    Ring = 2,
    NoCarrier = 3,
    Error = 4,
    NoDialtone = 6,
    Busy = 7,
    NoAnswer = 8,
}

impl ResultCode {
    pub const ALL: [Self; 8] = [
        Self::Ok,
        Self::Connect,
        Self::Ring,
        Self::NoCarrier,
        Self::Error,
        Self::NoDialtone,
        Self::Busy,
        Self::NoAnswer,
    ];

    /// Speeds, each with the number that stands for `CONNECT` at that speed.
    pub const CONNECT_NUMBERS: [(u32, u8); 7] =
        [(1200, 5), (600, 9), (2400, 10), (4800, 11), (9600, 12), (14400, 15), (19200, 16)];

    pub fn from_number(number: u8) -> Option<Self> {
        let is_connect = Self::CONNECT_NUMBERS.iter().any(|&(_speed, it)| it == number);
        let plain = Self::ALL.into_iter().find(|&code| code as u8 == number);
        plain.or(is_connect.then_some(Self::Connect))
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::Ok => "OK",
            Self::Connect => "CONNECT",
            Self::Ring => "RING",
            Self::NoCarrier => "NO CARRIER",
            Self::Error => "ERROR",
            Self::NoDialtone => "NO DIALTONE",
            Self::Busy => "BUSY",
            Self::NoAnswer => "NO ANSWER",
        }
    }
}

/// The number of a `+CME ERROR`, from 3GPP TS 27.007.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CmeError(pub u16);

impl CmeError {
    pub const NOT_ALLOWED: Self = Self(3);
    pub const NO_SIM: Self = Self(10);
    pub const PIN_REQUIRED: Self = Self(11);
    pub const PUK_REQUIRED: Self = Self(12);
    pub const WRONG_PASSWORD: Self = Self(16);
    pub const NO_NETWORK: Self = Self(30);
    pub const WRONG_PARAMETERS: Self = Self(50);
    pub const NOT_SUBSCRIBED: Self = Self(133);

    /// What stands for the number after `AT+CMEE=2`.
    pub fn text(self) -> Option<&'static str> {
        Some(match self.0 {
            0 => "phone failure",
            3 => "operation not allowed",
            4 => "operation not supported",
            10 => "SIM not inserted",
            11 => "SIM PIN required",
            12 => "SIM PUK required",
            13 => "SIM failure",
            14 => "SIM busy",
            15 => "SIM wrong",
            16 => "incorrect password",
            30 => "no network service",
            31 => "network timeout",
            50 => "incorrect parameters",
            100 => "unknown",
            107 => "GPRS services not allowed",
            133 => "requested service option not subscribed",
            148 => "unspecified GPRS error",
            149 => "PDP authentication failure",
            _ => return None,
        })
    }
}

/// A way in which a command can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Code(ResultCode),
    /// The modem shows it as a plain `ERROR` until `+CMEE` asks for more.
    Cme(CmeError),
}
