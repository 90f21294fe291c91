//! Statements and functions that need the world, and what they do with its answers.

use std::path::PathBuf;
use std::rc::Rc;

use kruffy_syntax::commands::Command;
use kruffy_syntax::grads::program;
use kruffy_syntax::{Dialect, did_you_mean, nearest, visible};

use super::intrinsics::Fault;
use super::value::Value;
use super::{Answer as CommandAnswer, Grads, Request as GradsRequest};
use crate::{
    Answer, Event, FileName, FileRequest, Notice, NoticeKind, Question, QuestionKind, Request,
    RuntimeError, ScriptSearch,
};

#[derive(Clone)]
pub(super) enum OpenFile {
    /// With how much of it has been read.
    Reading(Rc<[u8]>, usize),
    Writing,
}

#[derive(Clone, Default)]
pub(super) enum Waiting {
    #[default]
    Nothing,
    /// For bytes to push.
    Value,
    Command,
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

fn first_word(text: &[u8]) -> (&[u8], &[u8]) {
    let (word, rest) = text
        .trim_ascii_start()
        .split_at(text.trim_ascii_start().iter().take_while(|&&byte| byte != b' ').count());
    (word, rest.trim_ascii_start())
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
                self.leave_script(status, CommandAnswer { rc: 4, result: Vec::new() });
            }
            "command" => self.command(first),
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
            ("read", Some(OpenFile::Reading(bytes, done))) => {
                match bytes[*done..].split_inclusive(|&byte| byte == b'\n').next() {
                    None => b"2\n".to_vec(),
                    Some(record) => {
                        *done += record.len();
                        b"0\n".iter().chain(record).copied().filter(|&byte| byte != b'\r').collect()
                    }
                }
            }
            (_, Some(OpenFile::Reading(..))) => b"8".to_vec(),
            (_, open) => {
                let (bytes, append) = (
                    [arguments[1].to_vec(), vec![b'\n']].concat().into(),
                    open.is_some() || arguments.len() > 2,
                );
                return self.ask(
                    Request::File(FileRequest::Write { name: native(&name), bytes, append }),
                    Waiting::Writing(name),
                );
            }
        };
        self.give(Value::text(&answer));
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

    fn command(&mut self, command: Vec<u8>) {
        let (word, rest) = first_word(&command);
        let (script, arguments) = match program::command(&String::from_utf8_lossy(word))
            .map(|it| it.name)
        {
            _ if word.is_empty() => return self.command_done(CommandAnswer::default()),
            _ if let Some(shell) = command.trim_ascii_start().strip_prefix(b"!") => {
                return self.ask(
                    Request::Grads(GradsRequest::Shell {
                        command: shell.to_vec(),
                        captures: false,
                    }),
                    Waiting::Command,
                );
            }
            Some("quit") => return self.ending = Some(Event::Finished(0)),
            Some("run") => first_word(rest),
            Some(_) => {
                return self.ask(Request::Grads(GradsRequest::Command(command)), Waiting::Command);
            }
            None => (word, rest),
        };
        let (names, arguments) =
            (vec![native(script), native(&[script, b".gs"].concat())], arguments.to_vec());
        self.search(names, vec![PathBuf::new()], Waiting::Script { command, arguments });
    }

    pub(super) fn command_done(&mut self, CommandAnswer { rc, result }: CommandAnswer) {
        let top = &self.frames[self.frames.len() - 1];
        for (name, value) in [("rc", Value::Number(rc.into())), ("result", Value::text(&result))] {
            let slot = self.functions[top.function].slots.find(name);
            slot.inspect(|slot| self.stack[top.base + slot] = value);
        }
        if rc != 0 {
            let error = self.error(
                format!("the command gave rc {rc}: {}", visible::bytes(result.trim_ascii())).into(),
            );
            if self.is_strict {
                return self.ending = Some(Event::Failed(error));
            } else if !result.is_empty() {
                self.mention(&error);
            }
            self.outbox.push_back(Request::Notice(Notice {
                kind: NoticeKind::StatementFailed,
                text: error.message,
            }));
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
            (Waiting::Reading(name), Answer::Bytes(bytes)) => {
                self.script.files.insert(name.clone(), OpenFile::Reading(bytes.into(), 0));
                self.use_file("read", name, &[]);
            }
            (Waiting::Reading(_), _) => self.give(Value::text(b"1\n")),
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
            (Waiting::Command, answer) => {
                self.command_done(if let Answer::Grads(answer) = answer {
                    answer
                } else {
                    CommandAnswer::default()
                })
            }
            (Waiting::Script { arguments, .. }, Answer::Script(file)) => {
                match self.compile(file.clone()) {
                    Err(error) if !self.is_strict => {
                        self.mention(&error);
                        self.command_done(CommandAnswer { rc: 1, result: Vec::new() });
                    }
                    _ => self.enter_script(file, &arguments)?,
                }
            }
            (Waiting::Script { command, .. }, _) => {
                self.ask(Request::Grads(GradsRequest::Command(command)), Waiting::Command)
            }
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
