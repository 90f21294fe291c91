//! Records a run, so that the editor can save it as a test.

use std::fmt;

use kruffy_harness::Recorder;

const MAX_SIZE: usize = 16 << 20;

pub(crate) struct Recording {
    recorder: Result<Recorder, RecordingLoss>,
    size: usize,
}

/// Why a run cannot be saved as a test.
#[derive(Clone, Copy)]
pub(crate) enum RecordingLoss {
    TooLong,
    Edited,
    SentFromConsole,
}

impl fmt::Display for RecordingLoss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = match self {
            Self::TooLong => "it is too long",
            Self::Edited => "the debugger has changed it",
            Self::SentFromConsole => "the console has sent on the line",
        };
        write!(f, "this run makes no test, as {reason}")
    }
}

impl Recording {
    pub(super) fn new(recorder: Recorder) -> Self {
        Self { recorder: Ok(recorder), size: 0 }
    }

    pub(crate) fn recorder(&self) -> Result<&Recorder, RecordingLoss> {
        self.recorder.as_ref().map_err(|&loss| loss)
    }

    /// The recorder, if it has room for this many more bytes.
    pub(crate) fn reserve(&mut self, size: usize) -> Option<&Recorder> {
        self.size = self.size.saturating_add(size);
        if self.size > MAX_SIZE && self.recorder.is_ok() {
            self.discard(RecordingLoss::TooLong);
        }
        self.recorder().ok()
    }

    pub(crate) fn discard(&mut self, loss: RecordingLoss) {
        self.recorder = Err(loss);
    }
}
