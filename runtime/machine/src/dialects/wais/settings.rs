//! The settings that act: those of the line, and the log.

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
        let name = FileName::Dos(path.clone());
        let emptying = FileRequest::Write { name, bytes: Default::default(), append: false };
        self.outbox.push_back(Request::File(emptying));
        self.change_setting("LOGFILE", path);
    }

    /// The world writes the log, as only it can keep secrets out.
    pub(super) fn change_setting(&mut self, setting: &'static str, value: String) {
        let old_log = self.log_file();
        self.settings.insert(setting, value);
        if self.log_file() != old_log {
            self.use_line(LineRequest::Log(self.log_file()));
        }
    }

    fn log_file(&self) -> Option<FileName> {
        self.settings.get("LOGFILE").filter(|_| self.is_on("DEBUGGING")).cloned().map(FileName::Dos)
    }
}
