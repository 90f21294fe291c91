//! Lines that are given to GrADS's prompt, outside any script.

use bytes::Bytes;
use kruffy_machine::grads::{self, Action, Problem, Severity, script_search};
use kruffy_machine::{Answer, Question, QuestionKind, Request, Start};
use kruffy_syntax::Dialect;

use crate::interrupt::Halt;
use crate::session::{Outcome, Session};

impl Session {
    /// The next line from the keyboard, or `None` at its end.
    pub fn read_grads_line(&mut self, prompt: &str) -> Result<Option<Vec<u8>>, Halt> {
        let question = Question { prompt: prompt.into(), kind: QuestionKind::Line, until: None };
        Ok(if let Answer::Bytes(line) = self.ask(Request::Ask(question))? {
            Some(line)
        } else {
            None
        })
    }

    /// Runs a script or a command. One that fails has status 1, and is reported at `place`.
    pub fn enter_grads_line(
        &mut self,
        line: &[u8],
        place: &str,
        start: &Start,
    ) -> Result<Outcome, Halt> {
        let request = match Action::of(line) {
            Action::Nothing => return Ok(Outcome::Finished(0)),
            Action::Quit => grads::Request::Quit,
            Action::Shell(shell) => {
                grads::Request::Shell { command: shell.into(), captures: false }
            }
            Action::Grads(_) => grads::Request::Command(line.into()),
            Action::Script { name, arguments } => {
                match self.ask(Request::LoadScript(script_search(name)))? {
                    Answer::Script(file) => {
                        let args = vec![String::from_utf8_lossy(arguments).into_owned()];
                        let start = Start { args, ..start.clone() };
                        self.machine = kruffy_machine::load(Dialect::Grads, file, &start);
                        return Ok(self.run(u64::MAX, &mut |_, _| {}));
                    }
                    Answer::Failed(reason) => return Err(Halt::Fatal(reason)),
                    _ => grads::Request::Command(line.into()),
                }
            }
        };
        let answer = match self.ask(Request::Grads(request))? {
            Answer::Grads(answer) => answer,
            Answer::Bytes(printed) => grads::Answer { printed, ..grads::Answer::default() },
            _ => return Ok(Outcome::Finished(0)),
        };
        let mut problem = Problem::find(line, &answer);
        // The results of a file's commands are printed, and `exec` has none of its own.
        if Action::of(line) == Action::Grads("exec") {
            self.ask(Request::Print(Bytes::from(answer.printed)))?;
            problem = problem.and_then(Problem::complaints_only);
        }
        let has_failed = problem.as_ref().is_some_and(|it| it.severity == Severity::Error);
        if !has_failed {
            self.ask(Request::Print(Bytes::from(answer.result)))?;
        }
        if let Some(problem) = problem.map(Box::new) {
            self.ask(Request::Grads(grads::Request::Report { place: place.into(), problem }))?;
        }
        Ok(Outcome::Finished(has_failed.into()))
    }

    /// Whether there has been a `quit`, or GrADS is gone.
    pub fn has_grads_ended(&self) -> bool {
        self.world.grads.has_ended()
    }

    fn ask(&mut self, request: Request) -> Result<Answer, Halt> {
        self.world.answer(&request, None).map(|reply| reply.answer)
    }
}
