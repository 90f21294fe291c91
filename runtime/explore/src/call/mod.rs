//! One run of the script, and all that it did.

mod console;
mod loops;
mod player;
mod run;
mod scratch;

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use kruffy_line::Fault;
use kruffy_machine::{LineRequest, Script};
use kruffy_syntax::TextRange;
use kruffy_world::Secrets;
use kruffy_world::secrets::merged;

use crate::places::Place;
pub(crate) use player::Player;

#[derive(Default)]
pub(crate) struct Call {
    pub(crate) faults: Vec<Fault>,
    /// How many bytes had come when the last fault first happened. `None` if it never did.
    pub(crate) struck_at: Option<usize>,
    pub(crate) trail: Vec<Step>,
    pub(crate) actions: Vec<Action>,
    pub(crate) waits: Vec<Wait>,
    pub(crate) transcript: Transcript,
    pub(crate) stdin: Vec<u8>,
    pub(crate) secrets: Secrets,
    /// The names that the script has looked up in the environment, which a call does not have.
    pub(crate) variables: Vec<String>,
    pub(crate) duration: Duration,
    pub(crate) ending: Ending,
}

/// A statement that has run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) place: Place,
    /// How many calls were under way.
    pub(crate) depth: u32,
}

/// How far a call has come: the lengths of its trail and of its actions.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    pub(crate) steps: usize,
    pub(crate) actions: usize,
}

/// Something that the script did which shows outside it.
pub(crate) struct Action {
    pub(crate) place: Place,
    pub(crate) deed: Deed,
    /// How many statements had begun, with its own.
    pub(crate) steps: usize,
    /// How many bytes had come by then or, for a text that was queued, when it began to leave.
    pub(crate) received: usize,
    /// How many bytes had been queued before it.
    pub(crate) sent: usize,
}

#[derive(PartialEq)]
pub(crate) enum Deed {
    /// At most one line.
    Send(Vec<u8>),
    Print(Vec<u8>),
    Control(LineRequest),
}

/// A wait for a text, which may be a loop that polls.
pub(crate) struct Wait {
    pub(crate) place: Place,
    /// Empty if the text had come before the wait began.
    pub(crate) patterns: Arc<[Vec<u8>]>,
    pub(crate) since: Duration,
    pub(crate) deadline: Option<Duration>,
    pub(crate) took: Duration,
    pub(crate) begin: Mark,
    pub(crate) end: Mark,
    /// What it found, among the received bytes. `None` if it found nothing.
    pub(crate) matched: Option<Range<usize>>,
}

/// What has crossed the line.
#[derive(Default)]
pub(crate) struct Transcript {
    pub(crate) received: Vec<u8>,
    pub(crate) turns: Vec<Turn>,
    /// For each line that the script has begun to send, how many bytes had come by then.
    pub(crate) line_starts: Vec<usize>,
    pub(crate) sent: Vec<u8>,
    /// Among the bytes that were sent.
    pub(crate) sent_secrets: Vec<Range<usize>>,
}

/// A line that the script has sent, or the modem's escape code, which has no line end.
pub(crate) struct Turn {
    /// Without its end.
    pub(crate) line: Vec<u8>,
    /// How many bytes had been sent, and how many had come, when it was complete.
    pub(crate) sent: usize,
    pub(crate) received: usize,
}

#[derive(Default)]
pub(crate) enum Ending {
    Finished(i32),
    /// A wait has ended the script, as it was told to, or the user is asked again and again.
    #[default]
    GaveUp,
    Failed {
        script: Arc<Script>,
        range: TextRange,
        message: String,
    },
    /// The last wait never ends.
    Stuck,
    Looping(Loop),
}

#[derive(Clone, Copy)]
pub(crate) struct Loop {
    /// Its first statement, which tells it from other loops.
    pub(crate) head: Place,
    /// The statement that goes back there.
    pub(crate) jump: Place,
}

impl Call {
    pub(crate) fn mark(&self) -> Mark {
        Mark { steps: self.trail.len(), actions: self.actions.len() }
    }

    /// Those that are long enough to be looked for in other text.
    pub(crate) fn sent_secrets(&self) -> impl Iterator<Item = &[u8]> {
        let ranges = merged(self.transcript.sent_secrets.clone()).into_iter();
        let secrets = ranges.filter_map(|range| self.transcript.sent.get(range));
        secrets.filter(|secret| !self.secrets.find(secret).is_empty())
    }

    pub(crate) fn ends_well(&self) -> bool {
        matches!(self.ending, Ending::Finished(0))
    }

    pub(crate) fn hangs(&self) -> bool {
        matches!(self.ending, Ending::Stuck | Ending::Looping(_))
    }
}

impl Action {
    pub(crate) fn ends_line(&self) -> bool {
        matches!(&self.deed, Deed::Send(bytes) if bytes.ends_with(b"\r"))
    }

    pub(crate) fn is_print(&self) -> bool {
        matches!(self.deed, Deed::Print(_))
    }

    /// Whether the same statement does the same thing.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        self.place == other.place && self.deed == other.deed
    }
}

impl Transcript {
    /// The line that an action sends, or a part of. `None` if it sends nothing, or never ends it.
    pub(crate) fn turn_of(&self, action: &Action) -> Option<&Turn> {
        let Deed::Send(_) = action.deed else { return None };
        self.turns.get(self.turns.partition_point(|turn| turn.sent <= action.sent))
    }

    /// The last line that was sent before the byte at `offset` came.
    pub(crate) fn turn_before(&self, offset: usize) -> Option<&Turn> {
        self.turns[..self.turns.partition_point(|turn| turn.received <= offset)].last()
    }

    /// The received line that holds the last text up to the end of `range`, without outer blanks.
    pub(crate) fn line_around(&self, range: &Range<usize>) -> &[u8] {
        let is_line_end = |byte: &u8| matches!(byte, b'\r' | b'\n');
        let end = self.received[..range.end.min(self.received.len())].trim_ascii_end().len();
        let (before, after) = self.received.split_at(end);
        let start = before.iter().rposition(is_line_end).map_or(0, |at| at + 1);
        let rest = after.iter().position(is_line_end).unwrap_or(after.len());
        self.received[start..end + rest].trim_ascii()
    }
}
