//! Writing a real run down as a test file.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kruffy_line::{Bytes, Seconds, Step};
use kruffy_machine::{Answer, Notice, Question, QuestionKind, Reply, Request};
use kruffy_world::{Console, Direction, Launch, Traffic, Typed};

use crate::format::{Exchange, VERSION};
use crate::{Case, TestFile};

/// What a recording has in place of a password.
const STAND_IN: &str = "secret";
/// In milliseconds. A shorter one is not written down.
const SHORTEST_PAUSE: u128 = 10;

#[derive(Clone)]
pub struct Recorder(Arc<Mutex<Tape>>);

#[derive(Clone)]
struct Tape {
    script: PathBuf,
    dialect: &'static str,
    case: Case,
    steps: Vec<Step>,
    last_time: Duration,
    /// Sent since the far end last spoke, after the last secret.
    heard: Vec<u8>,
    /// Received since the last step.
    said: Vec<u8>,
    /// `None` once a secret has been sent.
    wire: Option<Vec<u8>>,
    stdout: Vec<u8>,
    secrets: Vec<Vec<u8>>,
}

impl Recorder {
    pub fn new(launch: &Launch) -> Self {
        let (start, records) = (&launch.options.start, launch.options.alephino.records.as_deref());
        let case = Case {
            name: "recorded run".into(),
            args: Some(start.args.clone()).filter(|it| !it.is_empty()),
            entry: start.entry.clone(),
            baud: Some(start.line.baud).filter(|&it| it != kruffy_line::Settings::default().baud),
            unattended: start.unattended.then_some(true),
            strict: start.strict.then_some(true),
            records: records.and_then(|it| std::path::absolute(it).ok()),
            ..Case::default()
        };
        let (steps, last_time, heard, said, stdout, secrets) = Default::default();
        let (script, dialect) = (launch.script.path.clone(), launch.dialect.id());
        Self(Arc::new(Mutex::new(Tape {
            script,
            dialect,
            case,
            steps,
            last_time,
            heard,
            said,
            wire: Some(Vec::new()),
            stdout,
            secrets,
        })))
    }

    fn tape(&self) -> MutexGuard<'_, Tape> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A console that also records what passes through `console`.
    pub fn tap(&self, console: Box<dyn Console>) -> Box<dyn Console> {
        Box::new(Tap { recorder: self.clone(), console })
    }

    pub fn printed(&self, bytes: &[u8]) {
        self.tape().stdout.extend(bytes);
    }

    pub fn traffic(&self, traffic: Traffic<'_>) {
        self.tape().add(traffic);
    }

    pub fn observe(&self, request: &Request, reply: &Reply) {
        let mut tape = self.tape();
        match (request, &reply.answer) {
            (Request::Ask(question), Answer::Bytes(typed)) => {
                let text = match question.kind {
                    QuestionKind::Secret => format!("{STAND_IN}\n"),
                    QuestionKind::Key if typed == b"\r" => "\n".into(),
                    QuestionKind::Key => "*".into(),
                    _ => format!("{}\n", String::from_utf8_lossy(typed)),
                };
                tape.secrets.extend(
                    (question.kind == QuestionKind::Secret && !typed.is_empty())
                        .then(|| typed.clone()),
                );
                *tape.case.stdin.get_or_insert_default() += &text;
            }
            (Request::Grads(request), answer) => {
                let (rc, result) = match answer {
                    Answer::Grads(answer) => (answer.rc, &answer.result[..]),
                    Answer::Bytes(output) => (0, &output[..]),
                    _ => return,
                };
                let (expect, result) = (
                    Bytes::new(kruffy_world::grads::spelling(request)),
                    (!result.is_empty()).then(|| Bytes::new(result.to_vec())),
                );
                tape.case.commands.get_or_insert_default().push(Exchange {
                    expect,
                    rc: (rc != 0).then_some(rc),
                    result,
                });
            }
            _ => {}
        }
    }

    pub fn save(&self, path: &Path, exit: i32) -> Result<(), String> {
        let write = || std::fs::write(path, self.test_file(path.parent(), exit)?);
        write().map_err(|error| format!("cannot write {}: {error}", path.display()))
    }

    /// The run so far, for a file in `folder` or else beside the script.
    pub fn test_file(&self, folder: Option<&Path>, exit: i32) -> io::Result<String> {
        let mut tape = self.tape().clone();
        tape.note_heard();
        tape.note_said();
        let shows_secret = |bytes: &[u8]| {
            tape.secrets.iter().any(|secret| bytes.windows(secret.len()).any(|it| it == secret))
        };
        let uses_line = !tape.steps.is_empty() || matches!(tape.dialect, "fido" | "wais");
        let case = Case {
            far_end: uses_line.then(|| tape.steps.clone()),
            wire: tape.wire.clone().filter(|_| uses_line).map(Bytes::new),
            stdout: (!shows_secret(&tape.stdout)).then(|| Bytes::new(tape.stdout.clone())),
            exit,
            ..tape.case
        };
        let script = std::path::absolute(&tape.script)?;
        let home = std::path::absolute(
            Path::new(".").join(folder.or(script.parent()).unwrap_or(&script)),
        )?;
        let file = TestFile {
            version: Some(VERSION),
            script: kruffy_syntax::relative_path(&script, &home),
            dialect: Some(tape.dialect.into()),
            cases: vec![case],
            path: home,
        };
        toml::to_string(&file).map_err(io::Error::other)
    }
}

impl Tape {
    fn note_heard(&mut self) {
        if !self.heard.is_empty() {
            self.steps.push(Step::Expect(Bytes::new(std::mem::take(&mut self.heard))));
        }
    }

    fn note_said(&mut self) {
        if !self.said.is_empty() {
            self.steps.push(Step::Send(Bytes::new(std::mem::take(&mut self.said))));
        }
    }

    fn add(&mut self, Traffic { direction, bytes, time, is_secret, .. }: Traffic<'_>) {
        let pause = time.saturating_sub(std::mem::replace(&mut self.last_time, time)).as_millis();
        if direction == Direction::Sent || pause >= SHORTEST_PAUSE {
            self.note_said();
        }
        match (direction, is_secret) {
            (Direction::Sent, true) => {
                self.note_heard();
                self.wire = None;
            }
            (Direction::Sent, false) => {
                self.heard.extend(bytes);
                self.wire.iter_mut().for_each(|wire| wire.extend(bytes));
            }
            (Direction::Received, true) => {}
            (Direction::Received, false) => {
                self.note_heard();
                self.steps.extend(
                    (pause >= SHORTEST_PAUSE).then(|| Step::Wait(Seconds(pause as f64 / 1000.0))),
                );
                self.said.extend(bytes);
            }
        }
    }
}

struct Tap {
    recorder: Recorder,
    console: Box<dyn Console>,
}

impl Console for Tap {
    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.recorder.printed(bytes);
        self.console.print(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.flush()
    }

    fn notice(&mut self, notice: &Notice) {
        self.console.notice(notice);
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        self.recorder.traffic(traffic);
        self.console.traffic(traffic);
    }

    fn ask(&mut self, question: &Question) {
        self.console.ask(question);
    }

    fn answer(&mut self, question: &Question, patience: Duration) -> Typed {
        self.console.answer(question, patience)
    }
}
