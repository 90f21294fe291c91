//! Statements and functions that need the world, and what they do with its answers.

use std::path::PathBuf;
use std::rc::Rc;

use kruffy_syntax::commands::Command;
use kruffy_syntax::{Dialect, did_you_mean, nearest};

use super::code::{COMMAND, UNREAD_COMMAND};
use super::intrinsics::Fault;
use super::value::Value;
use super::{
    Action, Answer as CommandAnswer, Grads, Problem, Request as GradsRequest, Severity,
    script_search,
};
use crate::{
    Answer, Event, FileName, FileRequest, Notice, NoticeKind, Question, QuestionKind, Request,
    RuntimeError, ScriptSearch,
};

#[derive(Clone)]
pub(super) enum OpenFile {
    Reading(Reader),
    Writing,
}

#[derive(Clone, Default)]
pub(super) struct Reader {
    bytes: Rc<[u8]>,
    /// How many of them the script has had.
    done: usize,
    /// Where they end in the file.
    offset: u64,
    /// As in GrADS, a file may grow until a `read` has met its end.
    has_met_end: bool,
}

impl Reader {
    fn add(&mut self, more: Vec<u8>) {
        self.offset += more.len() as u64;
        self.has_met_end = more.is_empty();
        let rest = &self.bytes[self.done..];
        self.bytes = if rest.is_empty() { more } else { [rest, &more].concat() }.into();
        self.done = 0;
    }

    /// What `read` gives, or `None` if the file has to be looked at again.
    fn read(&mut self) -> Option<Vec<u8>> {
        let rest = &self.bytes[self.done..];
        let record = rest.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        if !record.ends_with(b"\n") && !self.has_met_end {
            return None;
        }
        self.done += record.len();
        let code = if record.is_empty() { b"2\n" } else { b"0\n" };
        Some(code.iter().chain(record).copied().filter(|&byte| byte != b'\r').collect())
    }
}

#[derive(Clone, Default)]
pub(super) enum Waiting {
    #[default]
    Nothing,
    /// For bytes to push.
    Value,
    /// For the answer to this command.
    Command(Vec<u8>),
    /// For a script. If there is none, GrADS gets the whole command.
    Script {
        command: Vec<u8>,
        arguments: Vec<u8>,
    },
    /// For the library that has the function of this name.
    Library(usize),
    Reading(Vec<u8>),
    Writing(Vec<u8>),
}

fn native(name: &[u8]) -> FileName {
    FileName::Native(String::from_utf8_lossy(name).into_owned())
}

impl Grads {
    pub(super) fn effect(&mut self, name: &str, arguments: &[Value]) -> Result<(), Fault> {
        let first = arguments.first().map(Value::to_vec).unwrap_or_default();
        match name {
            "prompt" if !arguments.is_empty() => {
                self.outbox.push_back(Request::Print(first.into()))
            }
            "say" | "prompt" => {
                self.outbox.push_back(Request::Print([first, vec![b'\n']].concat().into()))
            }
            "pull" => self.ask(
                Request::Ask(Question {
                    prompt: String::new(),
                    kind: QuestionKind::Line,
                    until: None,
                }),
                Waiting::Value,
            ),
            "exit" => {
                let status = arguments.first().map_or(Ok(0), |it| {
                    it.as_integer().ok_or_else(|| Fault::needs("a whole number", it))
                })?;
                self.leave_script(status, CommandAnswer { rc: 4, ..CommandAnswer::default() });
            }
            COMMAND | UNREAD_COMMAND => self.command(first, name == COMMAND),
            "sys" => self.ask(
                Request::Grads(GradsRequest::Shell { command: first, captures: true }),
                Waiting::Value,
            ),
            "gsfallow" => {
                let code = [(&b"on"[..], 1), (b"off", 0)]
                    .iter()
                    .find(|it| it.0.eq_ignore_ascii_case(&first))
                    .map_or(999, |it| it.1);
                self.script.loads_libraries =
                    code == 1 || (code == 999 && self.script.loads_libraries);
                self.give(Value::Number(code.into()));
            }
            "gsfpath" => {
                self.script.library_folders = String::from_utf8_lossy(&first)
                    .split([' ', ':', ';', ','])
                    .map(|it| self.script.folder.join(it))
                    .collect();
                self.give(Value::Number(1.0));
            }
            _ if first.is_empty() => return Err(Fault::needs("the name of a file", &Value::EMPTY)),
            _ => self.use_file(name, first, arguments),
        }
        Ok(())
    }

    fn use_file(&mut self, function: &str, name: Vec<u8>, arguments: &[Value]) {
        let answer = match (function, self.script.files.get_mut(&name)) {
            ("close", None) => b"1".to_vec(),
            ("close", _) => self.script.files.remove(&name).map_or(Vec::new(), |_| b"0".to_vec()),
            ("read", None) => {
                return self
                    .ask(Request::File(FileRequest::Read(native(&name))), Waiting::Reading(name));
            }
            ("read", Some(OpenFile::Writing)) => b"8\n".to_vec(),
            ("read", Some(OpenFile::Reading(reader))) => {
                let Some(answer) = reader.read() else {
                    let request =
                        FileRequest::ReadOn { name: native(&name), offset: reader.offset };
                    return self.ask(Request::File(request), Waiting::Reading(name));
                };
                answer
            }
            (_, Some(OpenFile::Reading(..))) => b"8".to_vec(),
            (_, open) => {
                let bytes = [arguments[1].to_vec(), vec![b'\n']].concat().into();
                let append = open.is_some() || arguments.len() > 2;
                return self.ask(
                    Request::File(FileRequest::Write { name: native(&name), bytes, append }),
                    Waiting::Writing(name),
                );
            }
        };
        self.give(Value::text(&answer));
    }

    /// Completes a `read` that has had to look at its file.
    fn read_on(&mut self, name: Vec<u8>, answer: Answer) {
        let bytes = match answer {
            Answer::Bytes(bytes) => bytes,
            _ if self.script.files.contains_key(&name) => Vec::new(),
            _ => return self.give(Value::text(b"1\n")),
        };
        let file = self.script.files.entry(name.clone());
        if let OpenFile::Reading(reader) = file.or_insert(OpenFile::Reading(Reader::default())) {
            reader.add(bytes);
        }
        self.use_file("read", name, &[]);
    }

    fn give(&mut self, value: Value) {
        self.stack[self.result] = value;
    }

    fn ask(&mut self, request: Request, waiting: Waiting) {
        self.outbox.push_back(request);
        self.waiting = waiting;
    }

    fn search(&mut self, names: Vec<FileName>, folders: Vec<PathBuf>, waiting: Waiting) {
        self.ask(
            Request::LoadScript(ScriptSearch {
                names,
                folders,
                code_page: Dialect::Grads.code_page(),
            }),
            waiting,
        );
    }

    fn command(&mut self, command: Vec<u8>, is_read: bool) {
        match Action::of(&command) {
            Action::Nothing => self.store_answer(&CommandAnswer::default()),
            Action::Quit => {
                self.outbox.push_back(Request::Grads(GradsRequest::Quit));
                self.ending = Some(Event::Finished(0));
            }
            Action::Shell(shell) => {
                let request = GradsRequest::Shell { command: shell.to_vec(), captures: false };
                self.ask(Request::Grads(request), Waiting::Command(command));
            }
            Action::Script { name, arguments } => {
                let request = Request::LoadScript(script_search(name));
                let arguments = arguments.to_vec();
                self.ask(request, Waiting::Script { command, arguments });
            }
            Action::Grads(_) => self.ask_grads(command, is_read),
        }
    }

    fn ask_grads(&mut self, command: Vec<u8>, is_read: bool) {
        let origin = if is_read || self.is_strict { None } else { self.origin() };
        let request = match origin {
            Some(origin) => GradsRequest::Unread { command: command.clone(), origin },
            None => GradsRequest::Command(command.clone()),
        };
        self.ask(Request::Grads(request), Waiting::Command(command));
    }

    fn store_answer(&mut self, answer: &CommandAnswer) {
        let top = &self.frames[self.frames.len() - 1];
        let rc = Value::Number(answer.rc.into());
        for (name, value) in [("rc", rc), ("result", Value::text(&answer.result))] {
            let slot = self.functions[top.function].slots.find(name);
            slot.inspect(|slot| self.stack[top.base + slot] = value);
        }
    }

    fn command_done(&mut self, command: &[u8], answer: &CommandAnswer) {
        self.store_answer(answer);
        let Some(problem) = Problem::find(command, answer) else { return };
        let mut error = self.error(problem.message.clone().into());
        error.notes.clone_from(&problem.details);
        error.notes.extend(problem.command.iter().map(|it| format!("the command was `{it}`")));
        let has_failed = problem.severity == Severity::Error;
        if !(has_failed && self.is_strict) {
            self.report(&error, problem);
        }
        if has_failed {
            self.command_failed(error);
        }
    }

    /// A script that a command has run has ended. It has told of its own errors.
    pub(super) fn script_done(&mut self, answer: &CommandAnswer) {
        self.store_answer(answer);
        if answer.rc != 0 {
            self.command_failed(self.error(format!("the command gave rc {}", answer.rc).into()));
        }
    }

    fn command_failed(&mut self, error: RuntimeError) {
        if self.is_strict {
            self.ending = Some(Event::Failed(error));
        } else {
            let notice = Notice { kind: NoticeKind::StatementFailed, text: error.message };
            self.outbox.push_back(Request::Notice(notice));
        }
    }

    pub(super) fn find_library(&mut self, function: usize) -> Result<(), Fault> {
        if !self.script.loads_libraries {
            return Err(self.unknown_function(function));
        }
        let name = native(format!("{}.gsf", self.function_names.list[function]).as_bytes());
        let folders =
            [&[self.script.folder.clone()][..], &self.script.library_folders, &[PathBuf::new()]]
                .concat();
        self.search(vec![name], folders, Waiting::Library(function));
        Ok(())
    }

    fn unknown_function(&self, function: usize) -> Fault {
        let name = &self.function_names.list[function];
        let built_in =
            Dialect::Grads.table().functions.iter().flat_map(Command::names).map(|it| it as &str);
        let near = nearest(
            name,
            built_in.chain(
                self.script.functions.iter().flatten().map(|&it| self.functions[it].name.as_str()),
            ),
        );
        format!("unknown function `{name}`{}", did_you_mean(near)).into()
    }

    pub(super) fn take_answer(&mut self, answer: Answer) -> Result<(), RuntimeError> {
        match (std::mem::take(&mut self.waiting), answer) {
            (Waiting::Nothing, _) => {}
            (Waiting::Reading(name), answer) => self.read_on(name, answer),
            (Waiting::Writing(name), answer) => {
                self.script
                    .files
                    .extend((answer == Answer::Done).then_some((name, OpenFile::Writing)));
                self.give(Value::truth(answer != Answer::Done));
            }
            (_, Answer::Failed(reason)) => return Err(self.error(reason.into())),
            (Waiting::Value, answer) => self.give(if let Answer::Bytes(bytes) = answer {
                Value::text(&bytes)
            } else {
                Value::EMPTY
            }),
            (Waiting::Command(command), Answer::Grads(answer)) => {
                self.command_done(&command, &answer)
            }
            (Waiting::Command(command), Answer::Bytes(printed)) => {
                self.ending = Some(Event::Finished(0));
                self.command_done(&command, &CommandAnswer { printed, ..CommandAnswer::default() });
            }
            (Waiting::Command(_), Answer::Absent) => self.ending = Some(Event::Finished(0)),
            // The answer is deferred, as nothing reads it.
            (Waiting::Command(_), _) => {}
            (Waiting::Script { arguments, .. }, Answer::Script(file)) => {
                match self.compile(file.clone()) {
                    Err(error) if !self.is_strict => {
                        self.mention(&error);
                        self.script_done(&CommandAnswer { rc: 1, ..CommandAnswer::default() });
                    }
                    _ => self.enter_script(file, &arguments)?,
                }
            }
            (Waiting::Script { command, .. }, _) => self.ask_grads(command, true),
            (Waiting::Library(function), answer) => {
                if let Answer::Script(file) = answer {
                    let functions = self.compile(file)?;
                    self.bind(functions);
                }
                if !matches!(self.script.functions.get(function), Some(Some(_))) {
                    return Err(self.error(self.unknown_function(function)));
                }
            }
        }
        Ok(())
    }
}
