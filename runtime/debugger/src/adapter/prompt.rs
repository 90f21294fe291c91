//! What is typed at the prompt of the debug console.

use kruffy_machine::{Request, Variable};
use kruffy_syntax::grads::program;
use kruffy_syntax::{Dialect, did_you_mean, nearest};
use serde_json::{Value, json};

use super::inspection::frame_of;
use super::{Adapter, NOT_RUNNING};
use crate::client::Answer;
use crate::console::InputEnd;
use crate::escapes::unescaped;
use crate::{secrets, variables};

const COMMANDS: [(&str, &str); 6] = [
    (".answer", "TEXT types a line for the script's next question"),
    (".far", "TEXT arrives as if from the far end of a simulated line"),
    (".grads", "COMMAND goes to the live GrADS"),
    (".help", "lists these commands"),
    (".reveal", "EXPRESSION shows a value with its secrets"),
    (".send", "TEXT is sent on the line"),
];
const MAX_COMPLETIONS: usize = 1000;

impl Adapter<'_> {
    /// An answer, a command of the console, an assignment or an expression.
    pub(super) fn take_input(&mut self, arguments: &Value) -> Answer {
        let debuggee = self.debuggee.as_mut().ok_or(NOT_RUNNING)?;
        let (frame, text) =
            (frame_of(arguments), arguments["expression"].as_str().unwrap_or_default());
        let is_asking =
            debuggee.pace.is_some() && matches!(debuggee.pending, Some(Request::Ask(_)));
        let mut said = String::new();
        match text.split_once(' ').unwrap_or((text, "")) {
            (".answer", answer) => self.type_answer(Some(answer))?,
            (".far", text) => self.play_far_end(text)?,
            (".send", text) => {
                debuggee.check_present()?;
                debuggee.world.send_aside(&unescaped(text))?;
                debuggee.console.desk().recorder = Err("the console has sent on the line");
            }
            (".grads", command) => said = self.command_grads(command.as_bytes())?,
            (".reveal", expression) => {
                let value = variables::revealed(&debuggee.machine.evaluate(frame, expression)?);
                return Ok(secrets::exempt(json!({ "result": value, "variablesReference": 0 })));
            }
            (".help", _) => said = COMMANDS.map(|(name, help)| format!("{name} {help}")).join("\n"),
            _ if is_asking => self.type_answer(Some(text))?,
            (word, _) if word.starts_with('.') => {
                let near = nearest(word, COMMANDS.map(|it| it.0)).or(Some(".help"));
                return Err(format!("unknown command `{word}`{}", did_you_mean(near)));
            }
            // As in a script, a string that starts with one of GrADS's own commands is one.
            _ if debuggee.dialect == Dialect::Grads
                && text.starts_with(['\'', '"'])
                && let Ok(kruffy_machine::Value::Text(command)) =
                    debuggee.machine.evaluate(frame, text)
                && String::from_utf8_lossy(&command)
                    .split(' ')
                    .next()
                    .and_then(program::command)
                    .is_some() =>
            {
                said = self.command_grads(&command)?;
            }
            // Trying it on a copy shows whether it is a statement, which would end the history.
            _ if debuggee.machine.checkpoint().execute(frame, text)? => {
                debuggee.edit(&mut self.breakpoints, |machine| {
                    machine.execute(frame, text).map(drop)
                })?;
                self.handles.refresh(debuggee);
            }
            _ => return self.evaluate(arguments),
        }
        Ok(json!({ "result": said, "variablesReference": 0 }))
    }

    /// `None` cancels the question.
    pub(super) fn type_answer(&mut self, text: Option<&str>) -> Result<(), String> {
        let mut desk = self.debuggee()?.console.desk();
        match text {
            Some(text) => desk.typed.extend(text.bytes().chain(*b"\n")),
            None if desk.input_end == InputEnd::Never => desk.input_end = InputEnd::Once,
            None => {}
        }
        Ok(())
    }

    pub(super) fn play_far_end(&mut self, text: &str) -> Result<(), String> {
        let debuggee = self.debuggee()?;
        debuggee.check_present()?;
        debuggee.world.play_far_end(&unescaped(text))
    }

    fn command_grads(&mut self, command: &[u8]) -> Result<String, String> {
        let debuggee = self.debuggee()?;
        if debuggee.dialect != Dialect::Grads {
            return Err("only a GrADS script has a GrADS".into());
        }
        debuggee.check_present()?;
        let answer = debuggee.world.command_grads(command)?;
        let result = String::from_utf8_lossy(answer.result.trim_ascii_end()).into_owned();
        if answer.rc == 0 { Ok(result) } else { Err(format!("rc {}: {result}", answer.rc)) }
    }

    pub(super) fn completions(&mut self, arguments: &Value) -> Answer {
        let (_, column) = self.origin.read(arguments);
        let debuggee = self.debuggee()?;
        let units: Vec<u16> =
            arguments["text"].as_str().unwrap_or_default().encode_utf16().collect();
        let typed =
            String::from_utf16_lossy(&units[..units.len().min(column.saturating_sub(1) as usize)]);
        let is_in_word = |it: char| it.is_alphanumeric() || "_&$%:.".contains(it);
        let word = &typed[typed.trim_end_matches(is_in_word).len()..];

        let mut paths = Vec::new();
        let scopes = debuggee.machine.scopes(frame_of(arguments));
        scopes.into_iter().for_each(|scope| collect_paths(scope.variables, &mut paths));
        let variables = paths.iter().map(|path| (path.as_str(), "variable", ""));
        let functions =
            debuggee.dialect.table().functions.iter().map(|it| (it.name, "function", it.doc));
        let commands = COMMANDS.iter().filter(|_| word == typed).map(|it| (it.0, "keyword", it.1));
        let length = word.encode_utf16().count();
        let fitting = variables.chain(functions).chain(commands).filter(|(label, ..)| {
            label.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        });
        let targets = fitting.take(MAX_COMPLETIONS).map(|(label, kind, detail)| {
            json!({ "label": label, "type": kind, "detail": detail, "length": length })
        });
        Ok(json!({ "targets": targets.collect::<Value>() }))
    }
}

fn collect_paths(variables: Vec<Variable>, paths: &mut Vec<String>) {
    for variable in variables {
        paths.extend(variable.path);
        collect_paths(variable.children, paths);
    }
}
