//! Standard input, read without blocking for long, and the modes of its terminal.

use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Mode {
    #[default]
    Normal,
    /// Lines, with no echo.
    Hidden,
    /// Single keys, with no echo. Ctrl-C still interrupts.
    Keys,
    /// Every key as it is.
    Raw,
}

/// Restores the terminal when dropped.
#[derive(Default)]
pub(crate) struct Keyboard {
    /// Started at the first read.
    reader: Option<Receiver<Vec<u8>>>,
    pub(crate) typed: Vec<u8>,
    mode: Mode,
    #[cfg(unix)]
    original: Option<rustix::termios::Termios>,
}

impl Keyboard {
    /// Adds to `typed`. `false` means that input has ended.
    pub(crate) fn listen(&mut self, timeout: Duration) -> bool {
        let reader = self.reader.get_or_insert_with(|| {
            let (sender, receiver) = mpsc::sync_channel(1);
            std::thread::spawn(move || {
                let mut buffer = [0; 4096];
                while let Ok(count @ 1..) = io::stdin().read(&mut buffer)
                    && sender.send(buffer[..count].to_vec()).is_ok()
                {}
            });
            receiver
        });
        reader.recv_timeout(timeout).map(|bytes| self.typed.extend(bytes))
            != Err(RecvTimeoutError::Disconnected)
    }

    pub(crate) fn set_mode(&mut self, mode: Mode) {
        if std::mem::replace(&mut self.mode, mode) != mode {
            #[cfg(unix)]
            self.apply_mode();
        }
    }

    #[cfg(unix)]
    fn apply_mode(&mut self) {
        use rustix::termios::{LocalModes, OptionalActions, tcgetattr, tcsetattr};
        self.original = self.original.take().or_else(|| tcgetattr(io::stdin()).ok());
        let Some(mut settings) = self.original.clone() else { return };
        match self.mode {
            Mode::Normal => {}
            Mode::Hidden => {
                settings.local_modes =
                    (settings.local_modes - LocalModes::ECHO) | LocalModes::ECHONL
            }
            Mode::Keys => settings.local_modes -= LocalModes::ECHO | LocalModes::ICANON,
            Mode::Raw => settings.make_raw(),
        }
        let _ = tcsetattr(io::stdin(), OptionalActions::Now, &settings);
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        self.set_mode(Mode::Normal);
    }
}
