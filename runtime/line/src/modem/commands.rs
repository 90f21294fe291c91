//! Reading and obeying an AT command line.

use std::time::Duration;

use super::{Code, Modem};

/// What `Z` and `&F` restore.
#[derive(Clone)]
pub(super) struct Profile {
    pub(super) echo: bool,
    pub(super) quiet: bool,
    pub(super) verbose: bool,
    /// `X`: which results there are.
    pub(super) results: u32,
    /// `&C1`: carrier detect follows the call.
    pub(super) follows_carrier: bool,
    /// `&D`: what a drop of DTR does.
    pub(super) on_dtr: u32,
    pub(super) registers: [u8; 32],
}

impl Default for Profile {
    fn default() -> Self {
        let mut registers = [0; 32];
        registers[..13].copy_from_slice(&[0, 0, b'+', b'\r', b'\n', 8, 2, 50, 2, 6, 14, 95, 50]);
        Self {
            echo: true,
            quiet: false,
            verbose: true,
            results: 4,
            follows_carrier: true,
            on_dtr: 2,
            registers,
        }
    }
}

fn take_number(rest: &mut &[u8]) -> u32 {
    let (digits, after) = rest.split_at(rest.iter().take_while(|it| it.is_ascii_digit()).count());
    *rest = after;
    digits
        .iter()
        .fold(0u32, |sum, digit| sum.saturating_mul(10).saturating_add(u32::from(digit - b'0')))
}

impl Modem {
    /// `line` is what follows `AT`. `None` means that the result comes later.
    pub(super) fn obey(&mut self, line: &[u8], now: Duration) -> Option<Code> {
        let line: Vec<u8> = line
            .iter()
            .filter(|byte| byte.is_ascii_graphic())
            .map(u8::to_ascii_uppercase)
            .collect();
        let mut rest = &line[..];
        while let Some(&first) = rest.split_off_first() {
            let second = if first == b'&' { rest.split_off_first().copied() } else { None };
            if first == b'D' {
                return self.dial(rest, now);
            }
            let (value, profile) = (take_number(&mut rest), &mut self.profile);
            match (first, second, value) {
                (b'A', _, 0) => return self.answer(now),
                (b'O', _, 0 | 1) if self.call.is_some() => {
                    self.go_online(now);
                    return None;
                }
                (b'O', _, 0 | 1) => return Some(Code::NoCarrier),
                (b'Z', _, 0 | 1) => {
                    self.reset();
                    break;
                }
                (b'H', _, 0) => self.end_call(),
                (b'E', _, 0 | 1) => profile.echo = value == 1,
                (b'Q', _, 0 | 1) => profile.quiet = value == 1,
                (b'V', _, 0 | 1) => profile.verbose = value == 1,
                (b'X', _, 0..=4) => profile.results = value,
                (b'I', _, 0..=9) => self.inform("Kruffy built-in modem"),
                (b'S', _, 0..32) => {
                    if !self.register(value as usize, &mut rest) {
                        return Some(Code::Error);
                    }
                }
                (b'&', Some(b'C'), 0 | 1) => profile.follows_carrier = value == 1,
                (b'&', Some(b'D'), 0..=3) => profile.on_dtr = value,
                (b'&', Some(b'F'), 0 | 1) => *profile = Profile::default(),
                // Speaker, dialling method, flow control and the like, which start-up strings often set.
                (b'H' | b'L' | b'M' | b'B' | b'N' | b'W' | b'T' | b'P', _, 0..=3) => {}
                (b'&', Some(b'K' | b'Q' | b'S' | b'W'), 0..=6) => {}
                _ => return Some(Code::Error),
            }
        }
        Some(Code::Ok)
    }

    fn register(&mut self, number: usize, rest: &mut &[u8]) -> bool {
        match rest.split_off_first() {
            Some(b'?') => self.inform(&format!("{:03}", self.profile.registers[number])),
            Some(b'=') => match u8::try_from(take_number(rest)) {
                Ok(value) => self.profile.registers[number] = value,
                Err(_) => return false,
            },
            _ => return false,
        }
        true
    }
}
