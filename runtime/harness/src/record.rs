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

#[derive(Clone)]
pub struct Recorder(Arc<Mutex<Tape>>);

struct Tape {
    script: PathBuf,
    dialect: &'static str,
    case: Case,
    steps: Vec<Step>,
    last_time: Duration,
    /// Sent since the far end last spoke, after the last secret.
    heard: Vec<u8>,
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
        let (steps, last_time, heard, stdout, secrets) = Default::default();
        let (script, dialect) = (launch.script.path.clone(), launch.dialect.id());
        Self(Arc::new(Mutex::new(Tape {
            script,
            dialect,
            case,
            steps,
            last_time,
            heard,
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

    pub fn observe(&self, request: &Request, reply: &Reply) {
        let mut tape = self.tape();
        match (request, &reply.answer) {
            (Request::Print(bytes), _) => tape.stdout.extend(bytes),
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
        let tape = &mut *self.tape();
        tape.note_heard();
        let shows_secret = |bytes: &[u8]| {
            tape.secrets.iter().any(|secret| bytes.windows(secret.len()).any(|it| it == secret))
        };
        let uses_line = !tape.steps.is_empty() || matches!(tape.dialect, "fido" | "wais");
        let case = Case {
            far_end: uses_line.then(|| tape.steps.clone()),
            wire: tape.wire.clone().filter(|_| uses_line).map(Bytes::new),
            stdout: (!shows_secret(&tape.stdout)).then(|| Bytes::new(tape.stdout.clone())),
            exit,
            ..std::mem::take(&mut tape.case)
        };
        let write = || -> io::Result<()> {
            let (script, home) = (std::path::absolute(&tape.script)?, std::path::absolute(path)?);
            let script = kruffy_syntax::relative_path(&script, home.parent().unwrap_or(&home));
            let file = TestFile {
                version: Some(VERSION),
                script,
                dialect: Some(tape.dialect.into()),
                cases: vec![case],
                path: home,
            };
            std::fs::write(path, toml::to_string(&file).map_err(io::Error::other)?)
        };
        write().map_err(|error| format!("cannot write {}: {error}", path.display()))
    }
}

impl Tape {
    fn note_heard(&mut self) {
        if !self.heard.is_empty() {
            self.steps.push(Step::Expect(Bytes::new(std::mem::take(&mut self.heard))));
        }
    }

    fn add(&mut self, Traffic { direction, bytes, time, is_secret, .. }: Traffic<'_>) {
        let pause = time.saturating_sub(std::mem::replace(&mut self.last_time, time)).as_millis();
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
                self.steps
                    .extend((pause >= 10).then(|| Step::Wait(Seconds(pause as f64 / 1000.0))));
                let earlier = self.steps.pop_if(|step| matches!(step, Step::Send(_)));
                let earlier =
                    if let Some(Step::Send(said)) = &earlier { said.as_slice() } else { &[] };
                self.steps.push(Step::Send(Bytes::new([earlier, bytes].concat())));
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
        self.console.print(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.flush()
    }

    fn notice(&mut self, notice: &Notice) {
        self.console.notice(notice);
    }

    fn traffic(&mut self, traffic: Traffic<'_>) {
        self.recorder.tape().add(traffic);
        self.console.traffic(traffic);
    }

    fn ask(&mut self, question: &Question) {
        self.console.ask(question);
    }

    fn answer(&mut self, question: &Question, patience: Duration) -> Typed {
        self.console.answer(question, patience)
    }
}
