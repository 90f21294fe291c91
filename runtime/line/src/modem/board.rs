//! The demo bulletin board, which answers any number that the phone book does not list.

use std::io;
use std::time::Duration;

use crate::{Line, Outlook};

const MENU: &str = "\r\n(B)ulletin, (W)ho is on, (G)oodbye\r\nmenu> ";

pub(super) struct Board {
    stage: Stage,
    name: String,
    typed: Vec<u8>,
    said: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Name,
    Password,
    Menu,
    Gone,
}

impl Board {
    pub(super) fn new() -> Self {
        let said = b"\r\nThe Night Owl BBS. Visitors log in as guest.\r\nYour name: ".to_vec();
        Self { stage: Stage::Name, name: String::new(), typed: Vec::new(), said }
    }

    fn take_line(&mut self) {
        let line = String::from_utf8_lossy(&std::mem::take(&mut self.typed)).trim().to_owned();
        if self.stage == Stage::Name {
            self.name.clone_from(&line);
        }
        let (stage, reply) = match (self.stage, line.to_lowercase().as_str()) {
            (Stage::Name, "") => (Stage::Name, "Your name: ".to_owned()),
            (Stage::Name, "guest") | (Stage::Password, _) => {
                (Stage::Menu, format!("Welcome, {}.{MENU}", self.name))
            }
            (Stage::Name, _) => (Stage::Password, "Password: ".to_owned()),
            (_, "b") => (Stage::Menu, format!("The second line is working again.{MENU}")),
            (_, "w") => (Stage::Menu, format!("Line 1: {}{MENU}", self.name)),
            (_, "g") => (Stage::Gone, "Call again soon.\r\n".to_owned()),
            _ => (Stage::Menu, MENU.to_owned()),
        };
        self.stage = stage;
        self.said.extend(b"\r\n".iter().chain(reply.as_bytes()));
    }
}

impl Line for Board {
    fn send(&mut self, bytes: &[u8], _now: Duration) -> io::Result<()> {
        for &byte in bytes {
            match byte {
                _ if self.stage == Stage::Gone => {}
                b'\r' => self.take_line(),
                8 | 127 => self.said.extend(self.typed.pop().map_or(&b""[..], |_| b"\x08 \x08")),
                b' '.. if self.typed.len() < 80 => {
                    self.typed.push(byte);
                    self.said.push(if self.stage == Stage::Password { b'*' } else { byte });
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn receive(
        &mut self,
        into: &mut Vec<u8>,
        _now: Duration,
        _patience: Duration,
    ) -> io::Result<()> {
        into.append(&mut self.said);
        Ok(())
    }

    fn outlook(&self) -> Outlook {
        Outlook::Never.or((!self.said.is_empty()).then_some(Duration::ZERO))
    }

    fn carrier(&mut self) -> Option<bool> {
        Some(self.stage != Stage::Gone)
    }
}
