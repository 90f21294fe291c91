//! What a machine can ask of the world, and what it gets back.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;
use kruffy_line_settings::Settings;

use crate::{ScriptFile, alephino, chat, grads, wart};

/// Times are counted from the start of the run.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Writes to the script's standard output.
    Print(Bytes),
    Notice(Notice),
    /// Says that this value has turned out to be a secret.
    Secret(Bytes),
    /// Gives `Bytes`, `Absent` if input has ended or was cancelled, or `Done` at the deadline.
    Ask(Question),
    /// A time that has passed just reads the clock.
    SleepUntil(Duration),
    /// Gives `Time`.
    TimeOfDay,
    /// Gives the `Bytes` of an environment variable, or `Absent`.
    Environment(String),
    Line(LineRequest),
    File(FileRequest),
    /// Gives `Script`, `Absent` or `Failed`.
    LoadScript(ScriptSearch),
    Grads(grads::Request),
    Wart(wart::Request),
    Alephino(alephino::Request),
    Chat(chat::Message),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Reply {
    pub now: Duration,
    pub answer: Answer,
}

impl Reply {
    /// Roughly the memory that it takes.
    pub fn size(&self) -> usize {
        size_of::<Self>()
            + match &self.answer {
                Answer::Bytes(bytes) => bytes.len(),
                Answer::Script(file) => file.source.text.len(),
                Answer::Grads(answer) => answer.result.len() + answer.printed.len(),
                Answer::Wart(answer) => answer.body.len(),
                Answer::Alephino(alephino::Answer::Record { record, .. }) => record.size(),
                _ => 0,
            }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    Done,
    Bytes(Vec<u8>),
    Count(usize),
    /// Bytes wait to be sent. So far the line has brought this many, whether handed over or not.
    Queued {
        received: u64,
    },
    Time(jiff::ZonedDateTime),
    Script(Arc<ScriptFile>),
    Absent,
    /// The request failed in a way that the script may handle. This is the reason.
    Failed(String),
    Grads(grads::Answer),
    Wart(wart::Answer),
    Alephino(alephino::Answer),
}

/// Something that a person or a debugger may want to know of. The script goes on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notice {
    pub kind: NoticeKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoticeKind {
    /// Shown as it comes.
    Remark,
    /// One line of a report that names its own place and severity. It is shown as it is.
    Report,
    /// A wait ran out of time. The text says what was awaited and what came.
    WaitTimedOut,
    /// A statement failed, and the script handles that.
    StatementFailed,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub prompt: String,
    pub kind: QuestionKind,
    pub until: Option<Duration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QuestionKind {
    /// One line, without its end.
    Line,
    /// Like `Line`. The answer is kept out of sight.
    Secret,
    /// A line that starts with Y or N.
    YesNo,
    /// Any key, to go on.
    AnyKey,
    /// One byte from the keyboard, with Enter as CR.
    Key,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LineRequest {
    /// Queues bytes to leave `gap` apart, and gives `Queued` at once.
    Send {
        bytes: Vec<u8>,
        gap: Duration,
    },
    /// Gives `Bytes`. They may be none, even before the deadline, and the machine then asks again.
    Receive(Wait),
    /// This and the rest wait until the queue is empty.
    Drain,
    Configure(Settings),
    Pulse {
        signal: Signal,
        length: Duration,
    },
    /// Switches to this port, counted from 0.
    Select(usize),
    /// The next `Send` holds a secret, in a form that nobody could tell it by.
    MarkSecret,
    /// From now on the traffic is added to this file, or to none.
    Log(Option<FileName>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    DropDtr,
    Break,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wait {
    pub until: Option<Duration>,
    /// The patterns that would end the wait.
    pub awaited: Arc<[Vec<u8>]>,
    /// The script goes round a loop and does not block, so a real clock should answer soon.
    pub polling: bool,
}

impl Wait {
    /// Patterns as a person reads them.
    pub fn describe(awaited: &[Vec<u8>]) -> String {
        let quoted: Vec<_> =
            awaited.iter().map(|it| format!("\"{}\"", kruffy_syntax::visible::bytes(it))).collect();
        if quoted.is_empty() { "input".into() } else { quoted.join(" or ") }
    }
}

/// A failure gives `Failed`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FileRequest {
    /// Gives `Bytes`.
    Read(FileName),
    /// Gives the `Bytes` from `offset` on of a file that was read before, and may have grown.
    ReadOn {
        name: FileName,
        offset: u64,
    },
    Write {
        name: FileName,
        bytes: Bytes,
        append: bool,
    },
    /// Writes over a file that exists, from `offset` on.
    WriteAt {
        name: FileName,
        bytes: Bytes,
        offset: u64,
    },
    /// Gives the `Count` of files that match a name with `*` and `?`.
    Count(FileName),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FileName {
    /// A path of this system.
    Native(String),
    /// Any case, either slash, and perhaps a drive letter.
    Dos(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScriptSearch {
    /// Tried in turn in each folder.
    pub names: Vec<FileName>,
    /// Searched before the configured search paths. An empty path is the working folder.
    pub folders: Vec<PathBuf>,
    /// For a file that is not Unicode, unless the configuration names another.
    pub code_page: kruffy_syntax::Charset,
}
