//! The requests that say where to stop, or ask where one can.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kruffy_machine::{Script, Start};
use serde_json::{Value, json};

use super::inspection::frame_of;
use super::{Adapter, NOT_RUNNING};
use crate::breakpoints::{Breakpoint, Group, Target, Watch};
use crate::client::Answer;

/// A target, with the response for it.
type Placed = Result<(Target, Value), String>;

fn unverified(message: &str) -> Value {
    json!({ "verified": false, "message": message })
}

impl Adapter<'_> {
    fn path_of(&self, arguments: &Value) -> Result<PathBuf, String> {
        self.origin.read_path(arguments["source"]["path"].as_str().ok_or("the source has no path")?)
    }

    /// Replaces a group by the breakpoints of a request.
    fn set_group(
        &mut self,
        group: &Group,
        arguments: &Value,
        place: impl Fn(&Self, &Value) -> Placed,
    ) -> Value {
        let (mut list, mut responses) = (Vec::new(), Vec::new());
        for request in arguments["breakpoints"].as_array().into_iter().flatten() {
            let id = self.breakpoints.next_id();
            let outcome = place(self, request).and_then(|(target, response)| {
                list.push_mut(Breakpoint::new(id, target, request)?).is_verified =
                    response["verified"] == true;
                Ok(response)
            });
            responses.push_mut(outcome.unwrap_or_else(|message| unverified(&message)))["id"] =
                id.into();
        }
        self.breakpoints.set(group, list);
        if let Some(debuggee) = &mut self.debuggee {
            debuggee.take_stock(&mut self.breakpoints);
        }
        json!({ "breakpoints": responses })
    }

    fn loaded(&self) -> &[Arc<Script>] {
        self.debuggee.as_ref().map_or(&[], |it| it.machine.program().scripts())
    }

    fn loaded_at(&self, path: &Path) -> Option<&Arc<Script>> {
        let wanted = Group::file(path);
        self.loaded().iter().rfind(|script| Group::file(&script.file.path) == wanted)
    }

    /// A script that the run has not loaded yet is lowered here, to find its statements.
    fn script_at(&self, path: &Path) -> Result<Arc<Script>, String> {
        if let Some(script) = self.loaded_at(path) {
            return Ok(Arc::clone(script));
        }
        let dialect = self.debuggee.as_ref().map(|it| it.dialect);
        let launch = (self.loader)(path, None).or_else(|_| (self.loader)(path, dialect))?;
        let machine =
            kruffy_machine::load(launch.dialect, Arc::new(launch.script), &Start::default());
        Ok(Arc::clone(machine.program().scripts().first().ok_or("it has no statement")?))
    }

    pub(super) fn set_line_breakpoints(&mut self, arguments: &Value) -> Answer {
        let path = &self.path_of(arguments)?;
        let script = self.script_at(path);
        Ok(self.set_group(&Group::file(path), arguments, |adapter, request| {
            let (line, column) = adapter.origin.read(request);
            let target = Target::Place(line, column);
            let response = match script.as_ref().map(|it| (it, target.statement_in(it))) {
                Ok((script, Some(index))) => {
                    adapter.origin.place(script, index, json!({ "verified": true }))
                }
                Ok(_) => unverified("no statement follows"),
                Err(message) => unverified(message),
            };
            Ok((target, response))
        }))
    }

    pub(super) fn set_function_breakpoints(&mut self, arguments: &Value) -> Value {
        self.set_group(&Group::Functions, arguments, |adapter, request| {
            let name = request["name"].as_str().ok_or("it has no name")?;
            let target = Target::Entry(name.trim().trim_start_matches(':').to_owned());
            let response = adapter.loaded().iter().find_map(|script| {
                Some(adapter.origin.place(
                    script,
                    target.statement_in(script)?,
                    json!({ "verified": true }),
                ))
            });
            Ok((
                target,
                response.unwrap_or_else(|| unverified("no script that is loaded so far has it")),
            ))
        })
    }

    pub(super) fn set_data_breakpoints(&mut self, arguments: &Value) -> Value {
        self.set_group(&Group::Data, arguments, |_, request| {
            let watch = serde_json::from_str(request["dataId"].as_str().unwrap_or_default());
            let watch = watch.map_err(|_| "`dataBreakpointInfo` did not give this id")?;
            Ok((Target::Variable(watch), json!({ "verified": true })))
        })
    }

    pub(super) fn data_breakpoint_info(&mut self, arguments: &Value) -> Answer {
        let machine = &*self.debuggee.as_ref().ok_or(NOT_RUNNING)?.machine;
        let name = arguments["name"].as_str().unwrap_or_default();
        let variable = match arguments["variablesReference"].as_u64() {
            Some(1..) => self.handles.path(arguments),
            _ => Ok((frame_of(arguments), name.to_owned())),
        };
        Ok(match variable.and_then(|(frame, path)| Watch::new(machine, frame, &path)) {
            Ok(watch) => {
                json!({ "dataId": json!(watch).to_string(), "description": name, "accessTypes": ["write"] })
            }
            Err(reason) => json!({ "dataId": null, "description": reason }),
        })
    }

    pub(super) fn set_filters(&mut self, arguments: &Value) -> Value {
        let outcomes = self.breakpoints.filters_mut().set(arguments);
        if let Some(debuggee) = &self.debuggee {
            debuggee.console.desk().tripwires = self.breakpoints.filters().tripwires();
        }
        json!({ "breakpoints": outcomes })
    }

    pub(super) fn breakpoint_locations(&self, arguments: &Value) -> Answer {
        let script = self.script_at(&self.path_of(arguments)?)?;
        let (first, _) = self.origin.read(arguments);
        let (last, _) = self.origin.read(&json!({ "line": arguments["endLine"] }));
        let index =
            |line| Target::Place(line, 0).statement_in(&script).unwrap_or(script.statements.len());
        let places = (index(first)..index(last.max(first) + 1))
            .map(|it| self.origin.place(&script, it, json!({})));
        Ok(json!({ "breakpoints": places.collect::<Value>() }))
    }

    pub(super) fn goto_targets(&self, arguments: &Value) -> Answer {
        let (line, column) = self.origin.read(arguments);
        let target = self.loaded_at(&self.path_of(arguments)?).and_then(|script| {
            let index = Target::Place(line, column).statement_in(script)?;
            Some(self.origin.place(
                script,
                index,
                json!({ "id": script.id(index).0, "label": "Jump here" }),
            ))
        });
        Ok(json!({ "targets": Vec::from_iter(target) }))
    }
}
