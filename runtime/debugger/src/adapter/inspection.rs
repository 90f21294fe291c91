//! The requests that look into a run, or change its values.

use kruffy_machine::{LineRequest, Request, Script, Statement};
use serde_json::{Value, json};

use super::Adapter;
use crate::breakpoints::Breakpoint;
use crate::client::{self, Answer};
use crate::variables::shown;

const MAX_FRAMES: usize = 1000;

pub(super) fn unescaped(text: &str) -> Vec<u8> {
    text.replace("\\r", "\r").replace("\\n", "\n").into_bytes()
}

/// Frame ids count from 1, since some editors take 0 for none.
fn frame_of(arguments: &Value) -> usize {
    arguments["frameId"].as_u64().map_or(0, |id| id.saturating_sub(1) as usize)
}

impl Adapter<'_> {
    pub(super) fn inspect(&mut self, command: &str, arguments: &Value) -> Answer {
        if command == "threads" {
            return Ok(json!({ "threads": [{ "id": 1, "name": "script" }] }));
        }
        let debuggee = self
            .debuggee
            .as_mut()
            .ok_or_else(|| format!("`{command}` is unknown, or needs a running script"))?;
        match command {
            "scopes" => Ok(json!({ "scopes": self.handles.scopes(debuggee, frame_of(arguments)) })),
            "variables" => Ok(json!({ "variables": self.handles.variables(arguments)? })),
            "setVariable" => {
                let (frame, variable) = self.handles.find(arguments)?;
                let path = variable.path.as_ref().ok_or("this can only be looked at")?;
                debuggee.edit(|machine| {
                    machine.assign(frame, path, arguments["value"].as_str().unwrap_or_default())
                })?;
                variable.value = debuggee.machine.evaluate(frame, path)?;
                Ok(json!({ "value": shown(&variable.value) }))
            }
            "dataBreakpointInfo" => {
                let found = self
                    .handles
                    .find(arguments)
                    .ok()
                    .and_then(|(frame, variable)| Some((frame, variable.path.clone()?)));
                let id = found.map(|(frame, path)| {
                    format!("{}:{path}", debuggee.machine.depth().saturating_sub(frame))
                });
                Ok(
                    json!({ "dataId": id, "description": arguments["name"], "accessTypes": ["write"] }),
                )
            }
            "evaluate" => self
                .evaluate(arguments)
                .map(|result| json!({ "result": result, "variablesReference": 0 })),
            "stackTrace" => self.stack_trace(arguments),
            "gotoTargets" => self.targets(arguments),
            _ => Err(format!("unknown request `{command}`")),
        }
    }

    /// Adds a statement's line and column to `body`.
    pub(super) fn place(&self, script: &Script, statement: Statement, mut body: Value) -> Value {
        let start = script.position(statement.range.start());
        (body["line"], body["column"]) =
            ((start.line - 1 + self.origin.0).into(), (start.column - 1 + self.origin.1).into());
        body
    }

    fn stack_trace(&self, arguments: &Value) -> Answer {
        let machine = &self.debuggee.as_ref().ok_or("no script is running")?.machine;
        let (frames, start) =
            (machine.frames(), arguments["startFrame"].as_u64().unwrap_or(0) as usize);
        let count =
            arguments["levels"].as_u64().filter(|&it| it > 0).map_or(MAX_FRAMES, |it| it as usize);
        let shown = frames.iter().zip(1..).skip(start).take(count).map(|(frame, id)| {
            let (script, statement) = machine.program().locate(frame.statement);
            self.place(script, statement, json!({ "id": id, "name": frame.name, "source": client::source(&script.file.path) }))
        });
        Ok(json!({ "stackFrames": shown.collect::<Vec<_>>(), "totalFrames": frames.len() }))
    }

    fn targets(&self, arguments: &Value) -> Answer {
        let machine = &self.debuggee.as_ref().ok_or("no script is running")?.machine;
        let mut wanted = Breakpoint::default();
        wanted.line =
            (arguments["line"].as_u64().unwrap_or(0) as u32).saturating_add(1 - self.origin.0);
        let scripts = machine
            .program()
            .scripts()
            .iter()
            .filter(|it| arguments["source"]["path"].as_str() == it.file.path.to_str());
        let targets = scripts.filter_map(|script| {
            let index = wanted.statement_in(script)?;
            Some(self.place(
                script,
                script.statements[index],
                json!({ "id": script.id(index).0, "label": "Jump here" }),
            ))
        });
        Ok(json!({ "targets": targets.collect::<Vec<_>>() }))
    }

    /// Only the console may have an effect.
    fn evaluate(&mut self, arguments: &Value) -> Result<String, String> {
        let (debuggee, frame) = (self.debuggee()?, frame_of(arguments));
        let text = arguments["expression"].as_str().unwrap_or_default();
        if arguments["context"] != "repl" {
            return debuggee.machine.evaluate(frame, text).map(|value| shown(&value));
        }
        let is_asking = debuggee.console.desk().is_asking && debuggee.pace.is_some();
        match text.split_once(' ').unwrap_or((text, "")) {
            _ if is_asking => debuggee.console.desk().typed.extend(text.bytes().chain(*b"\n")),
            (".answer", answer) => {
                debuggee.console.desk().typed.extend(answer.bytes().chain(*b"\n"))
            }
            (".far", said) => debuggee.world.inject(&unescaped(said)),
            (".send", bytes) => {
                let request = Request::Line(LineRequest::Send {
                    bytes: unescaped(bytes),
                    gap: Default::default(),
                });
                debuggee.world.answer(&request, None).map_err(|_| "the line did not take it")?;
            }
            // Trying it on a copy shows whether it is a statement, which would end the history.
            _ if debuggee.machine.checkpoint().execute(frame, text)? => {
                _ = debuggee.edit(|machine| machine.execute(frame, text))?
            }
            _ => return debuggee.machine.evaluate(frame, text).map(|value| shown(&value)),
        }
        Ok(String::new())
    }
}
