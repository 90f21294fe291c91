//! `REPORT`: lines that are written down as they come.

use std::time::Duration;

use super::waits::{ends_in, without_parity};
use super::{Chat, Task};
use crate::{FileName, FileRequest, LineRequest, Notice, NoticeKind, Request, Wait};

/// How long the end of a script waits for each further byte of a report.
const LAST_WAIT: Duration = Duration::from_secs(1);
const LONGEST_REPORT: usize = 4096;

#[derive(Clone, Default)]
pub(super) struct Reports {
    /// Each is reported once.
    pub(super) texts: Vec<Vec<u8>>,
    pub(super) file: Option<String>,
    /// The report whose end has not been written yet.
    line: Option<Vec<u8>>,
}

impl Reports {
    /// `read` ends in `byte`. Says whether that completes a report.
    pub(super) fn hear(&mut self, byte: u8, read: &[u8]) -> bool {
        match &mut self.line {
            Some(line) if byte.is_ascii_control() || line.len() >= LONGEST_REPORT => return true,
            Some(line) => line.push(byte),
            None => {
                let found = self.texts.iter().position(|text| ends_in(read, text));
                self.line = found.map(|index| self.texts.remove(index));
            }
        }
        false
    }
}

impl Chat {
    pub(super) fn last_report(&self) -> Task {
        Task::FinishReport { until: self.now + LAST_WAIT }
    }

    /// A script mostly ends at `CONNECT`, before the speed that it is to report has been read.
    pub(super) fn finish_report(&mut self, mut until: Duration) {
        if self.reports.line.is_none() {
            return;
        }
        while let Some(byte) = self.incoming.take() {
            if self.reports.hear(without_parity(byte), &[]) {
                return self.request(Request::TimeOfDay);
            }
            until = self.now + LAST_WAIT;
        }
        if self.now >= until {
            return self.request(Request::TimeOfDay);
        }
        let wait = Wait { until: Some(until), awaited: [].into(), polling: false };
        self.tasks.push_front(Task::FinishReport { until });
        self.request(Request::Line(LineRequest::Receive(wait)));
    }

    pub(super) fn write_report(&mut self, time: &jiff::ZonedDateTime) {
        let mut report = format!("chat:  {} ", time.strftime("%b %d %H:%M:%S")).into_bytes();
        report.extend(self.reports.line.take().unwrap_or_default());
        report.push(b'\n');
        match self.reports.file.clone().map(FileName::Native) {
            Some(name) => {
                let write = FileRequest::Write { name, bytes: report.into(), append: true };
                self.request(Request::File(write));
            }
            None => self.show_report(&report),
        }
    }

    pub(super) fn show_report(&mut self, report: &[u8]) {
        let text = String::from_utf8_lossy(report.trim_ascii_end()).into_owned();
        self.request(Request::Notice(Notice { kind: NoticeKind::Report, text }));
    }
}
