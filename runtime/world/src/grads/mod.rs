//! What GrADS scripts ask of the world: commands and the shell.

pub(crate) mod debugging;
mod process;
mod shell;

use std::path::PathBuf;

use kruffy_machine::Answer;
use kruffy_machine::grads::{self, Request};
use kruffy_syntax::grads::program;
use kruffy_syntax::visible;

use crate::world::Surroundings;
use crate::{Caller, Halt};
use process::Process;
use shell::Shell;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `None` means `grads` on the PATH.
    pub program: Option<PathBuf>,
    pub window: bool,
    pub portrait: bool,
    /// The commands that must come, in order, each with its answer. GrADS is then not started.
    /// A shell command starts with `!`.
    pub answers: Option<Vec<(Vec<u8>, grads::Answer)>>,
}

#[derive(Default)]
pub(crate) struct Host {
    options: Options,
    caller: Caller,
    process: Option<Process>,
    shell: Option<Shell>,
    /// How many of the scripted answers have been given.
    pub(crate) answered: usize,
    pub(crate) has_drawn: bool,
}

/// A request as a test file spells it.
pub fn spelling(request: &Request) -> Vec<u8> {
    match request {
        Request::Command(command) => command.clone(),
        Request::Shell { command, .. } => [b"!", &command[..]].concat(),
    }
}

impl Host {
    pub(crate) fn new(options: &crate::Options) -> Self {
        Self { options: options.grads.clone(), caller: options.caller, ..Self::default() }
    }

    /// The next scripted command, if the run has not come to it.
    pub(crate) fn unmet(&self) -> Option<Vec<u8>> {
        Some(self.options.answers.as_ref()?.get(self.answered)?.0.clone())
    }

    pub(crate) fn is_scripted(&self) -> bool {
        self.options.answers.is_some()
    }

    /// Whether a live GrADS could take a command now.
    pub(crate) fn check_free(&self) -> Result<(), &'static str> {
        if self.is_scripted() {
            Err("a test has no live GrADS")
        } else if self.shell.is_some() || self.process.as_ref().is_some_and(|it| it.is_busy) {
            Err("a command of the script is still under way")
        } else {
            Ok(())
        }
    }

    pub(crate) fn abandon(&mut self) {
        self.shell = None;
        self.process.iter_mut().for_each(Process::abandon);
    }

    pub(crate) fn answer(
        &mut self,
        request: &Request,
        around: &mut Surroundings,
    ) -> Result<Answer, Halt> {
        around.flush()?;
        let answer = match (request, &self.options.answers) {
            (_, Some(answers)) => {
                self.answered += 1;
                scripted(answers.get(self.answered - 1), &spelling(request))?
            }
            _ if around.files.is_sandboxed() => {
                return Err(Halt::Fatal("the sandbox starts neither GrADS nor a shell".into()));
            }
            (Request::Shell { command, captures }, _) => {
                grads::Answer { rc: 0, result: self.run_shell(command, *captures, around)? }
            }
            (Request::Command(command), _) => {
                let process = match &mut self.process {
                    Some(process) => process,
                    None => self.process.insert(Process::start(
                        &self.options,
                        around.files.here(),
                        self.caller,
                    )?),
                };
                self.has_drawn = self.has_drawn || draws(command);
                process.command(command, &around.interrupt)?
            }
        };
        Ok(if matches!(request, Request::Shell { captures: true, .. }) {
            Answer::Bytes(answer.result)
        } else {
            Answer::Grads(answer)
        })
    }

    fn run_shell(
        &mut self,
        command: &[u8],
        captures: bool,
        around: &mut Surroundings,
    ) -> Result<Vec<u8>, Halt> {
        let shell = match &mut self.shell {
            Some(shell) => shell,
            None => self.shell.insert(Shell::start(command, around.files.here())?),
        };
        let output = shell.wait(&around.interrupt)?;
        self.shell = None;
        if captures { Ok(output) } else { around.print(&output).map(|()| Vec::new()) }
    }
}

fn draws(command: &[u8]) -> bool {
    let command = String::from_utf8_lossy(command);
    let entry = command.split_whitespace().next().and_then(program::command);
    entry.is_some_and(|it| matches!(it.name, "display" | "draw" | "exec"))
}

fn scripted(
    next: Option<&(Vec<u8>, grads::Answer)>,
    command: &[u8],
) -> Result<grads::Answer, Halt> {
    let given = visible::bytes(command);
    match next {
        Some((wanted, answer)) if wanted.trim_ascii() == command.trim_ascii() => Ok(answer.clone()),
        Some((wanted, _)) => Err(Halt::Fatal(format!(
            "the command is `{given}`, but `{}` was expected",
            visible::bytes(wanted)
        ))),
        None => Err(Halt::Fatal(format!("the command `{given}` was not expected"))),
    }
}
