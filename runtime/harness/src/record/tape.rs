//! What a run was given and what it did, and the test case that this makes.

use std::io;
use std::path::Path;

use kruffy_line::Bytes;
use kruffy_machine::{Answer, NoticeKind, QuestionKind, Reply, Request};
use kruffy_world::settings::RunSettings;
use kruffy_world::{Launch, Options, Secrets};

use super::dialogue::{Dialogue, Grain};
use super::stand_ins::StandIns;
use super::writing;
use crate::case::Played;
use crate::format::{Exchange, RECORDED_CASE, VERSION};
use crate::{Case, TestFile};

/// How many statements a trial run may take. The user is waiting for it.
const TRIAL_BUDGET: u64 = 2_000_000;

pub struct Recording {
    pub toml: String,
    /// Why the recording failed in its trial run. Only one with traffic gets such a run.
    pub complaint: Option<String>,
}

pub(super) struct Tape {
    launch: Launch,
    pub(super) secrets: Secrets,
    pub(super) dialogue: Dialogue,
    pub(super) stdout: Vec<u8>,
    stdin: Option<String>,
    commands: Vec<Exchange>,
    failed_waits: usize,
}

impl Tape {
    pub(super) fn new(launch: &Launch) -> Self {
        Self {
            launch: launch.clone(),
            secrets: Secrets::default(),
            dialogue: Dialogue::default(),
            stdout: Vec::new(),
            stdin: None,
            commands: Vec::new(),
            failed_waits: 0,
        }
    }

    pub(super) fn observe(&mut self, request: &Request, reply: &Reply) {
        match (request, &reply.answer) {
            (Request::Ask(question), Answer::Bytes(typed)) => {
                let text = match (question.kind, &typed[..]) {
                    (QuestionKind::Key, b"\r") => "\n".into(),
                    (QuestionKind::Key, &[key]) if key.is_ascii_control() => char::from(key).into(),
                    (QuestionKind::Key, _) => "*".into(),
                    _ => format!("{}\n", String::from_utf8_lossy(typed)),
                };
                *self.stdin.get_or_insert_default() += &text;
            }
            (Request::Notice(notice), _) if notice.kind == NoticeKind::WaitTimedOut => {
                self.failed_waits += 1;
            }
            // A test has no environment, and gets a variable as an argument.
            (Request::Environment(name), Answer::Bytes(value)) => {
                let argument = format!("{name}={}", String::from_utf8_lossy(value));
                self.launch.options.start.args.push(argument);
            }
            (Request::Grads(request), answer) => {
                let (rc, result) = match answer {
                    Answer::Grads(answer) => (answer.rc, &answer.result),
                    Answer::Bytes(output) => (0, output),
                    _ => return,
                };
                self.commands.push(Exchange {
                    expect: Bytes::new(kruffy_world::grads::spelling(request)),
                    rc: (rc != 0).then_some(rc),
                    result: (!result.is_empty()).then(|| Bytes::new(result.clone())),
                });
            }
            _ => {}
        }
    }

    pub(super) fn recording(&self, folder: Option<&Path>, exit: i32) -> io::Result<Recording> {
        let script = std::path::absolute(&self.launch.script.path)?;
        let folder = folder.or(script.parent()).unwrap_or(&script);
        let folder = std::path::absolute(Path::new(".").join(folder))?;
        let mut file = TestFile {
            version: Some(VERSION),
            script: kruffy_syntax::relative_path(&script, &folder),
            dialect: Some(self.launch.dialect.id().into()),
            cases: Vec::new(),
            path: folder.join("recording.test.toml"),
        };
        let (mut case, mut complaint) = self.case(&file, Grain::Lines, exit);
        if complaint.is_some()
            && let (finer, None) = self.case(&file, Grain::Pieces, exit)
        {
            case = finer;
            complaint = None;
        }
        file.cases.push(case);
        Ok(Recording { toml: writing::to_toml(file).map_err(io::Error::other)?, complaint })
    }

    /// The case, and why it fails if it does.
    fn case(&self, file: &TestFile, grain: Grain, exit: i32) -> (Case, Option<String>) {
        let mut stand_ins = StandIns::new(&self.secrets);
        let mut case = Case { exit: Some(exit), ..self.case_without_line(&mut stand_ins) };
        if !self.launch.dialect.uses_line() {
            // No shell or GrADS runs in a test, so what they printed themselves will be missing.
            if !self.commands.is_empty()
                && case.stdout.is_some()
                && let Ok(trial) = self.try_out(file, &case)
                && trial.statements < TRIAL_BUDGET
            {
                case.stdout = Some(Bytes::new(trial.stdout));
            }
            return (case, None);
        }
        let mut dialogue = self.dialogue.without_secrets(&self.secrets, |it| self.is_public(it));
        case.far_end = Some(dialogue.steps(grain, &mut stand_ins));

        let has_printed_secrets = !self.secrets.find(&self.stdout).is_empty();
        if (dialogue.has_sent_secrets() || has_printed_secrets)
            && let Ok(trial) = self.try_out(file, &case)
        {
            dialogue.learn_from_replay(&trial.wire);
            case.far_end = Some(dialogue.steps(grain, &mut stand_ins));
        }
        if has_printed_secrets {
            let printed = self.try_out(file, &case).ok().map(|trial| trial.stdout);
            case.stdout = printed.filter(|it| self.secrets.find(it).is_empty()).map(Bytes::new);
        }
        case.wire = dialogue.wire().map(Bytes::new);
        if self.dialogue.is_empty() {
            return (case, None);
        }
        let complaint = match self.try_out(file, &case) {
            Ok(trial) if trial.statements >= TRIAL_BUDGET => String::new(),
            Ok(trial) => {
                // A Fido script goes on after a failed wait, so nothing else would show a new one.
                case.failed_waits = Some(self.failed_waits);
                trial.judge(&case).complaint
            }
            Err(message) => message,
        };
        let cause = complaint.lines().next().map(|line| line.trim_end_matches(':'));
        let cause = cause.map(|line| self.secrets.hide(line).into_owned());
        (case, cause)
    }

    /// Whether the user gave this secret, and the script has the same word by chance.
    fn is_public(&self, secret: &[u8]) -> bool {
        let secret = String::from_utf8_lossy(secret).to_lowercase();
        let holds_it = |text: &String| text.to_lowercase().contains(&secret);
        let mut given = self.launch.options.start.args.iter().chain(&self.stdin);
        given.any(holds_it) && holds_it(&self.launch.script.source.text)
    }

    fn case_without_line(&self, stand_ins: &mut StandIns<'_>) -> Case {
        let mut options = self.launch.options.clone();
        for argument in &mut options.start.args {
            *argument = stand_ins.replace_in_text(argument);
        }
        let stdin = self.stdin.as_ref().map(|typed| stand_ins.replace_in_text(typed));
        let mut replace = |bytes: &[u8]| Bytes::new(stand_ins.replace_in(bytes));
        let commands = self.commands.iter().map(|command| Exchange {
            expect: replace(command.expect.as_slice()),
            rc: command.rc,
            result: command.result.as_ref().map(|result| replace(result.as_slice())),
        });
        let commands: Vec<Exchange> = commands.collect();
        let has_printed_secrets = !self.secrets.find(&self.stdout).is_empty();
        Case {
            name: RECORDED_CASE.into(),
            settings: RunSettings::to_repeat(&options),
            stdin,
            commands: Some(commands).filter(|it| !it.is_empty()),
            stdout: (!has_printed_secrets).then(|| Bytes::new(self.stdout.clone())),
            ..Case::default()
        }
    }

    /// Plays the case as `kruffy test` would, on the script as it was read for the run.
    fn try_out(&self, file: &TestFile, case: &Case) -> Result<Played, String> {
        // Of the run's options, a test has only those that come from `kruffy.toml`.
        let Options { code_page, search_paths, drives, .. } = self.launch.options.clone();
        let options = Options { code_page, search_paths, drives, ..Options::default() };
        let launch = Launch { options, ..self.launch.clone() };
        let case = Case { budget: Some(TRIAL_BUDGET), ..case.clone() };
        file.play(&case, &move |_, _| Ok(launch.clone()))
    }
}
