//! What a run has made: a picture, a test case, and the dialect's own report.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::Adapter;
use crate::error::RequestError;
use crate::protocol::events::{Picture, TestCase};

impl Adapter<'_> {
    pub(super) fn picture(&mut self) -> Result<Picture, RequestError> {
        let debuggee = self.debuggee()?;
        let png = match debuggee.machine.picture() {
            Some(png) => Some(png),
            None => debuggee.world.picture()?,
        };
        Ok(Picture { png: png.map(|png| BASE64_STANDARD.encode(png)) })
    }

    /// The run so far, as a test that expects this exit status.
    pub(super) fn test_case(&mut self, status: i32) -> Result<TestCase, RequestError> {
        let console = self.debuggee()?.console.state();
        let recorder = console.recording.recorder().map_err(|loss| loss.to_string())?;
        let toml = recorder.test_file(None, status).map_err(|error| error.to_string())?;
        Ok(TestCase { toml })
    }

    /// The editor cannot ask for these once the run has ended, so they are sent as events.
    pub(super) fn queue_results(&mut self, status: Option<i32>) {
        if status.is_some()
            && let Ok(picture) = self.picture()
            && picture.png.is_some()
        {
            self.events.push(picture);
        }
        if let Ok(test_case) = self.test_case(status.unwrap_or(0)) {
            self.events.push(test_case);
        }
        if let Some(debuggee) = &self.debuggee
            && let Some(extension) = debuggee.extension
            && let Some(report) = (extension.final_report)(&debuggee.world)
        {
            self.events.push_report(report);
        }
    }
}
