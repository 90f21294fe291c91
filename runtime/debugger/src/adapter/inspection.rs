//! The requests that look into a run, or set its values.

use base64::prelude::{BASE64_STANDARD, Engine};
use kruffy_machine::{Assigned, Variable};
use kruffy_world::secrets::HIDDEN;
use serde_json::{Value, json};

use super::{Adapter, NOT_RUNNING};
use crate::client::Answer;
use crate::debuggee::Debuggee;
use crate::escapes::unquoted;

const MAX_FRAMES: usize = 1000;

/// Frame ids count from 1, since some editors take 0 for none.
pub(super) fn frame_of(arguments: &Value) -> usize {
    arguments["frameId"].as_u64().map_or(0, |id| id.saturating_sub(1) as usize)
}

impl Adapter<'_> {
    pub(super) fn stack_trace(&self, arguments: &Value) -> Answer {
        let Debuggee { machine, failure, .. } = self.debuggee.as_ref().ok_or(NOT_RUNNING)?;
        let start = arguments["startFrame"].as_u64().unwrap_or(0) as usize;
        let count =
            arguments["levels"].as_u64().filter(|&it| it > 0).map_or(MAX_FRAMES, |it| it as usize);
        let (frames, program) = (machine.frames(), machine.program());
        let mut shown =
            Vec::from_iter(frames.iter().zip(1..).skip(start).take(count).map(|(frame, id)| {
                self.origin.place_in(
                    program,
                    Some(frame.statement),
                    json!({ "id": id, "name": frame.name }),
                )
            }));
        // A script that cannot start fails at its fault, and not at a statement.
        if let (Some(failure), 0) = (failure, start) {
            let (script, offset) = failure.origin;
            let top = json!({ "id": 1, "name": frames.first().map_or("script", |it| &it.name) });
            shown.splice(
                ..shown.len().min(1),
                [self.origin.place_at(&program.scripts()[script], offset, top)],
            );
        }
        Ok(
            json!({ "stackFrames": shown, "totalFrames": frames.len().max(usize::from(failure.is_some())) }),
        )
    }

    pub(super) fn scopes(&mut self, arguments: &Value) -> Answer {
        let debuggee = self.debuggee.as_mut().ok_or(NOT_RUNNING)?;
        Ok(json!({ "scopes": self.handles.scopes(debuggee, frame_of(arguments)) }))
    }

    /// This has no effect on the run.
    pub(super) fn evaluate(&mut self, arguments: &Value) -> Answer {
        let (frame, expression) =
            (frame_of(arguments), arguments["expression"].as_str().unwrap_or_default());
        let value = self.debuggee()?.machine.evaluate(frame, expression)?;
        let mut body = self.handles.describe(frame, Variable::named(expression, value));
        body["result"] = body["value"].take();
        Ok(body)
    }

    /// Sets a variable of a scope, or what an expression names.
    pub(super) fn assign(&mut self, arguments: &Value) -> Answer {
        let debuggee = self.debuggee.as_mut().ok_or(NOT_RUNNING)?;
        let (frame, path) = match arguments["expression"].as_str() {
            Some(expression) => (frame_of(arguments), expression.trim().to_owned()),
            None => self.handles.path(arguments)?,
        };
        let value = arguments["value"].as_str().ok_or("the value must be text")?;
        if value.contains(HIDDEN) {
            return Err("a part of this value is hidden; type the whole new value".into());
        }
        // The editor offers the value as it was shown, to be changed a little.
        let text = unquoted(value.trim());
        let value = text.as_deref().map_or(Assigned::Expression(value), Assigned::Text);
        debuggee.edit(&mut self.breakpoints, |machine| machine.assign(frame, &path, value))?;
        self.handles.refresh(debuggee);
        let value = debuggee.machine.evaluate(frame, &path)?;
        Ok(self.handles.describe(frame, Variable::named(path, value)))
    }

    pub(super) fn exception_info(&self) -> Answer {
        let exception =
            self.exception.as_ref().ok_or("the script has not stopped at an exception")?;
        let mut body = json!({ "exceptionId": exception.filter, "description": exception.text, "breakMode": "always" });
        if let Some(failure) = self.debuggee.as_ref().and_then(|it| it.failure.as_ref()) {
            body["details"] =
                json!({ "message": failure.message, "stackTrace": failure.to_string() });
        }
        Ok(body)
    }

    pub(super) fn picture(&mut self) -> Answer {
        let debuggee = self.debuggee()?;
        let png = match debuggee.machine.picture() {
            None => debuggee.world.picture()?,
            map => map,
        };
        Ok(json!({ "png": png.map(|it| BASE64_STANDARD.encode(it)) }))
    }

    /// `None` if no record has changed.
    pub(super) fn record_changes(&self) -> Option<Value> {
        let changes = self.debuggee.as_ref()?.world.record_changes().filter(|it| it.count > 0)?;
        let records = changes.records.iter().map(|change| {
            json!({ "number": change.number, "before": change.before, "after": change.after })
        });
        let records: Value = records.collect();
        Some(json!({ "count": changes.count, "complete": changes.is_complete, "records": records }))
    }

    pub(super) fn test_case(&mut self, exit: i32) -> Answer {
        let recorder = self.debuggee()?.console.desk().recorder.clone();
        let recorder = recorder.map_err(|reason| format!("this run makes no test, as {reason}"))?;
        Ok(json!({ "toml": recorder.test_file(None, exit).map_err(|error| error.to_string())? }))
    }
}
