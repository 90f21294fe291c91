//! What is typed at the prompt of the debug console.

use dapts::EvaluateResponse;
use kruffy_machine::Request;
use kruffy_syntax::{Dialect, did_you_mean, nearest};
use kruffy_world::debugging::{ConsoleCommand, EXTENSIONS};

use super::Adapter;
use crate::console::{InputEnd, RecordingLoss};
use crate::error::RequestError;
use crate::escapes::unescaped;
use crate::protocol::Empty;
use crate::protocol::arguments::Text;
use crate::secrets::Filtered;
use crate::values;

/// A command of the console.
#[derive(Clone, Copy)]
pub(super) struct DotCommand {
    pub(super) name: &'static str,
    pub(super) help: &'static str,
    action: Action,
}

#[derive(Clone, Copy)]
enum Action {
    Answer,
    Far,
    Help,
    Reveal,
    Send,
    Declared(Dialect, &'static ConsoleCommand),
}

const GENERAL_COMMANDS: [DotCommand; 5] = [
    DotCommand {
        name: ".answer",
        help: "TEXT types a line for the script's next question",
        action: Action::Answer,
    },
    DotCommand {
        name: ".far",
        help: "TEXT arrives as if from the far end of a simulated line",
        action: Action::Far,
    },
    DotCommand { name: ".help", help: "lists these commands", action: Action::Help },
    DotCommand {
        name: ".reveal",
        help: "EXPRESSION shows a value with its secrets",
        action: Action::Reveal,
    },
    DotCommand { name: ".send", help: "TEXT is sent on the line", action: Action::Send },
];

/// The general commands and those of every dialect, by name.
pub(super) fn dot_commands() -> Vec<DotCommand> {
    let mut commands = GENERAL_COMMANDS.to_vec();
    for extension in EXTENSIONS {
        commands.extend(extension.commands.iter().map(|command| DotCommand {
            name: command.name,
            help: command.help,
            action: Action::Declared(extension.dialect, command),
        }));
    }
    commands.sort_by_key(|command| command.name);
    commands
}

impl Adapter<'_> {
    /// Takes the input as a command, an answer, an assignment or an expression, in that order.
    pub(super) fn take_input(
        &mut self,
        frame: usize,
        input: &str,
    ) -> Result<Filtered<EvaluateResponse>, RequestError> {
        let debuggee = self.debuggee()?;
        let is_asking =
            debuggee.run_mode.is_some() && matches!(debuggee.pending, Some(Request::Ask(_)));
        let (word, argument) = input.split_once(' ').unwrap_or((input, ""));
        let commands = dot_commands();
        if let Some(command) = commands.iter().find(|command| command.name == word) {
            return self.run_command(command.action, frame, argument);
        }
        let response = if is_asking {
            self.type_line(input)?;
            EvaluateResponse::default()
        } else if word.starts_with('.') {
            let near = nearest(word, commands.iter().map(|it| it.name)).or(Some(".help"));
            return Err(format!("unknown command `{word}`{}", did_you_mean(near)).into());
        } else {
            self.take_code(frame, input)?
        };
        Ok(Filtered::new(response))
    }

    fn run_command(
        &mut self,
        action: Action,
        frame: usize,
        argument: &str,
    ) -> Result<Filtered<EvaluateResponse>, RequestError> {
        let mut result = String::new();
        match action {
            Action::Answer => self.type_line(argument)?,
            Action::Far => self.receive_from_far_end(argument)?,
            Action::Send => self.send_on_line(argument)?,
            Action::Help => result = help(),
            Action::Reveal => {
                let value = self.debuggee()?.machine.evaluate(frame, argument)?;
                return Ok(Filtered::exempt(showing(values::revealed(&value))));
            }
            Action::Declared(dialect, command) => {
                if self.debuggee()?.dialect != dialect {
                    let name = command.name;
                    return Err(format!("`{name}` is only for {} scripts", dialect.title()).into());
                }
                result = self.run_declared(command, argument.as_bytes())?;
            }
        }
        Ok(Filtered::new(showing(result)))
    }

    /// Takes input that is in the script's own language.
    fn take_code(&mut self, frame: usize, code: &str) -> Result<EvaluateResponse, RequestError> {
        let debuggee = self.debuggee.as_mut().ok_or(RequestError::NotRunning)?;
        for command in debuggee.extension.into_iter().flat_map(|extension| extension.commands) {
            if let Some(argument) = (command.shorthand)(&*debuggee.machine, frame, code) {
                return self.run_declared(command, &argument).map(showing);
            }
        }
        // An edit ends the history, so the code is first tried on a copy.
        let is_statement = debuggee.machine.checkpoint().execute(frame, code)?;
        if !is_statement {
            return self.value_of(frame, code);
        }
        debuggee.edit(&mut self.breakpoints, |machine| machine.execute(frame, code).map(drop))?;
        self.variables.refresh(&*debuggee.machine);
        Ok(EvaluateResponse::default())
    }

    fn run_declared(
        &mut self,
        command: &ConsoleCommand,
        argument: &[u8],
    ) -> Result<String, RequestError> {
        let debuggee = self.debuggee()?;
        debuggee.check_present()?;
        Ok((command.run)(&mut debuggee.world, argument)?)
    }

    /// With no text, the question is cancelled.
    pub(super) fn answer_question(&mut self, answer: Text) -> Result<Empty, RequestError> {
        match answer.text {
            Some(text) => self.type_line(&text)?,
            None => self.cancel_question()?,
        }
        Ok(Empty {})
    }

    fn type_line(&mut self, text: &str) -> Result<(), RequestError> {
        let mut console = self.debuggee()?.console.state();
        console.typed.extend(text.bytes());
        console.typed.push(b'\n');
        Ok(())
    }

    fn cancel_question(&mut self) -> Result<(), RequestError> {
        let mut console = self.debuggee()?.console.state();
        if console.input_end == InputEnd::Never {
            console.input_end = InputEnd::Once;
        }
        Ok(())
    }

    pub(super) fn play_far_end(&mut self, played: Text) -> Result<Empty, RequestError> {
        self.receive_from_far_end(&played.text.unwrap_or_default())?;
        Ok(Empty {})
    }

    fn receive_from_far_end(&mut self, text: &str) -> Result<(), RequestError> {
        let debuggee = self.debuggee()?;
        debuggee.check_present()?;
        Ok(debuggee.world.play_far_end(&unescaped(text))?)
    }

    fn send_on_line(&mut self, text: &str) -> Result<(), RequestError> {
        let debuggee = self.debuggee()?;
        debuggee.check_present()?;
        debuggee.world.send_aside(&unescaped(text))?;
        debuggee.console.state().recording.discard(RecordingLoss::SentFromConsole);
        Ok(())
    }
}

fn help() -> String {
    let commands = dot_commands();
    let lines: Vec<String> = commands.iter().map(|it| format!("{} {}", it.name, it.help)).collect();
    lines.join("\n")
}

fn showing(result: String) -> EvaluateResponse {
    EvaluateResponse { result, ..EvaluateResponse::default() }
}
