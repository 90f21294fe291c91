//! What GrADS scripts ask of the world: commands and the shell.

mod process;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use kruffy_machine::Answer;
use kruffy_machine::grads::{self, Request};
use kruffy_syntax::visible;

use crate::Halt;
use crate::world::Surroundings;
use process::Process;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `None` means `grads` on the PATH.
    pub program: Option<PathBuf>,
    pub window: bool,
    pub portrait: bool,
    /// The commands that must come, in order, each with its answer. GrADS is then not started.
    /// A shell command starts with `!`.
    pub answers: Option<VecDeque<(Vec<u8>, grads::Answer)>>,
}

pub(crate) struct Host {
    options: Options,
    process: Option<Process>,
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
        Self { options: options.grads.clone(), process: None }
    }

    /// The next scripted command, if the run has not come to it.
    pub(crate) fn unmet(&self) -> Option<Vec<u8>> {
        Some(self.options.answers.as_ref()?.front()?.0.clone())
    }

    pub(crate) fn answer(
        &mut self,
        request: &Request,
        around: &mut Surroundings,
    ) -> Result<Answer, Halt> {
        around.flush()?;
        let answer = match (request, &mut self.options.answers) {
            (_, Some(answers)) => scripted(answers, &spelling(request))?,
            _ if around.files.is_sandboxed() => {
                return Err(Halt::Fatal("the sandbox starts neither GrADS nor a shell".into()));
            }
            (Request::Shell { command, captures }, _) => {
                grads::Answer { rc: 0, result: shell(command, *captures, around)? }
            }
            (Request::Command(command), _) => {
                let process = match &mut self.process {
                    Some(process) => process,
                    None => {
                        self.process.insert(Process::start(&self.options, around.files.here())?)
                    }
                };
                process.command(command, &around.interrupt)?
            }
        };
        Ok(if matches!(request, Request::Shell { captures: true, .. }) {
            Answer::Bytes(answer.result)
        } else {
            Answer::Grads(answer)
        })
    }
}

fn scripted(
    answers: &mut VecDeque<(Vec<u8>, grads::Answer)>,
    command: &[u8],
) -> Result<grads::Answer, Halt> {
    let given = visible::bytes(command);
    match answers.pop_front() {
        Some((wanted, answer)) if wanted.trim_ascii() == command.trim_ascii() => Ok(answer),
        Some((wanted, _)) => Err(Halt::Fatal(format!(
            "the command is `{given}`, but `{}` was expected",
            visible::bytes(&wanted)
        ))),
        None => Err(Halt::Fatal(format!("the command `{given}` was not expected"))),
    }
}

/// Its output passes through the console, as standard output may carry a protocol.
fn shell(command: &[u8], captures: bool, around: &mut Surroundings) -> Result<Vec<u8>, Halt> {
    let (program, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
    let mut shell = Command::new(program);
    shell
        .args([flag, &String::from_utf8_lossy(command)])
        .current_dir(around.files.here())
        .stdin(Stdio::null())
        .stderr(Stdio::inherit());
    let output = shell
        .output()
        .map_err(|error| Halt::Fatal(format!("cannot start the shell: {error}")))?
        .stdout;
    if captures { Ok(output) } else { around.print(&output).map(|()| Vec::new()) }
}
