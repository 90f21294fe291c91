//! Speed and framing of a line. Machines set these, and must not depend on the ports that take them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    pub baud: u32,
    pub parity: Parity,
    pub data_bits: u8,
    pub stop_bits: u8,
    pub flow: FlowControl,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            baud: 9600,
            parity: Parity::None,
            data_bits: 8,
            stop_bits: 1,
            flow: FlowControl::None,
        }
    }
}

impl Settings {
    pub fn character_time(self) -> std::time::Duration {
        let bits = 1 + self.data_bits + self.stop_bits + u8::from(self.parity != Parity::None);
        std::time::Duration::from_secs(bits.into()) / self.baud.max(1)
    }

    /// Data bits, parity and stop bits, as in `7E1`.
    pub fn framing(self) -> String {
        let parity = PARITIES.iter().find(|it| it.1 == self.parity).map_or('N', |it| it.0);
        format!("{}{parity}{}", self.data_bits, self.stop_bits)
    }

    /// Takes the framing from a text such as `7E1`.
    pub fn framed(self, framing: &str) -> Result<Self, String> {
        let wrong = || {
            format!("`{framing}` is no framing; write data bits, parity and stop bits, as in 8N1")
        };
        let &[data @ b'5'..=b'8', letter, stop @ (b'1' | b'2')] = framing.as_bytes() else {
            return Err(wrong());
        };
        let parity = PARITIES
            .iter()
            .find(|it| it.0.eq_ignore_ascii_case(&letter.into()))
            .ok_or_else(wrong)?
            .1;
        Ok(Self { parity, data_bits: data - b'0', stop_bits: stop - b'0', ..self })
    }
}

const PARITIES: [(char, Parity); 5] = [
    ('N', Parity::None),
    ('E', Parity::Even),
    ('O', Parity::Odd),
    ('M', Parity::Mark),
    ('S', Parity::Space),
];

impl std::fmt::Display for Settings {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.baud, self.framing())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    None,
    Even,
    Odd,
    Mark,
    Space,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlowControl {
    None,
    Software,
    Hardware,
}

impl std::str::FromStr for FlowControl {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "none" => Ok(Self::None),
            "software" => Ok(Self::Software),
            "hardware" => Ok(Self::Hardware),
            _ => Err(format!("flow control is `none`, `software` or `hardware`, not `{name}`")),
        }
    }
}
