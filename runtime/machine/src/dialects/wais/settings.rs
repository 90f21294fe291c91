//! The settings that act: those of the line, and the log.

use kruffy_syntax::visible;
use kruffy_syntax::wais::Comm;

use super::Wais;
use crate::{FileName, FileRequest, LineRequest, Request};

impl Wais {
    pub(super) fn is_on(&self, setting: &str) -> bool {
        self.settings.get(setting).is_some_and(|it| matches!(it.as_str(), "ON" | "TRUE" | "YES"))
    }

    pub(super) fn set_line(&mut self, text: &str) -> Result<(), String> {
        let Comm { baud, data_bits, parity, stop_bits, .. } = text.parse()?;
        self.line = self.line.framed(&format!("{data_bits}{parity}{stop_bits}"))?;
        self.line.baud = baud;
        self.use_line(LineRequest::Configure(self.line));
        self.settings.insert("COMM", text.to_uppercase());
        Ok(())
    }

    /// The volume of a Mac path stands for the working folder.
    pub(super) fn start_log(&mut self, mac_path: &str) {
        let inside = mac_path.split_once(':').map_or(mac_path, |(_volume, rest)| rest);
        let parts = inside.split(':').filter(|it| !matches!(*it, "" | ".."));
        let path = Vec::from_iter(parts.map(|it| it.replace(['/', '\\'], "_"))).join("/");
        self.settings.insert("LOGFILE", path);
        self.write_log(String::new(), false);
    }

    /// What is sent may be a password, so only its length is written.
    pub(super) fn log(&mut self, direction: &str, bytes: &[u8]) {
        if self.is_on("DEBUGGING") && !bytes.is_empty() {
            let content = if direction == "sent" {
                format!("{} bytes", bytes.len())
            } else {
                visible::bytes(bytes)
            };
            self.write_log(format!("{direction} {content}\n"), true);
        }
    }

    fn write_log(&mut self, text: String, append: bool) {
        if let Some(name) = self.settings.get("LOGFILE").cloned().map(FileName::Dos) {
            self.outbox.push_back(Request::File(FileRequest::Write {
                name,
                bytes: text.into(),
                append,
            }));
        }
    }
}
