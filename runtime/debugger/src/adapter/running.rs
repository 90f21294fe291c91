//! The requests that start a run, move it and end it.

use kruffy_machine::StatementId;
use kruffy_syntax::visible;
use serde_json::{Value, json};

use super::{Adapter, NOT_RUNNING};
use crate::client::{self, Answer};
use crate::debuggee::{Debuggee, Pace, Stop};
use crate::launch::Settings;
use crate::variables::Handles;

/// The launch settings that name a file or folder.
const PATH_SETTINGS: [&str; 7] = ["program", "test", "cwd", "peer", "records", "out", "grads"];

impl Adapter<'_> {
    /// Without `settings`, those of the last launch hold.
    pub(super) fn launch(&mut self, settings: Option<&Value>) -> Result<(), String> {
        if let Some(settings) = settings {
            self.settings = Settings::read(&self.with_plain_paths(settings)?)?;
            self.has_wire_view = settings["__wireView"] == true;
        }
        // The port must be free before it is opened again.
        self.debuggee = None;
        self.breakpoints.are_off = self.settings.no_debug;
        self.breakpoints.forget_from(0);
        let plan = self.settings.plan(self.loader)?;
        let debuggee = self.debuggee.insert(Debuggee::start(plan, self.origin, &self.interrupt)?);
        debuggee.console.desk().tripwires = self.breakpoints.filters().tripwires();
        debuggee.console.desk().has_wire_view = self.has_wire_view;
        debuggee.take_stock(&mut self.breakpoints);
        self.begin();
        Ok(())
    }

    fn with_plain_paths(&self, settings: &Value) -> Result<Value, String> {
        let mut plain = settings.clone();
        for key in PATH_SETTINGS {
            if let Some(text) = settings[key].as_str() {
                let path = self.origin.read_path(text);
                let path =
                    path.map_err(|reason| format!("the launch setting `{key}`: {reason}"))?;
                plain[key] = path.to_string_lossy().into();
            }
        }
        Ok(plain)
    }

    /// This comes after the response, by which an editor tells one run's events from the next's.
    pub(super) fn introduce_run(&mut self) {
        self.debuggee.iter_mut().for_each(Debuggee::report_line);
    }

    pub(super) fn restart(&mut self, settings: Option<&Value>) -> Result<(), String> {
        let outcome = self.launch(settings);
        if outcome.is_err() {
            // What is left of the old run must not pass for the new one.
            self.release();
            self.end(None);
        }
        outcome
    }

    pub(super) fn finish_configuration(&mut self) -> Result<(), String> {
        if !std::mem::replace(&mut self.is_configured, true) {
            self.begin();
        }
        Ok(())
    }

    fn begin(&mut self) {
        if let Some(debuggee) = self.debuggee.as_mut().filter(|_| self.is_configured) {
            let stops = self.settings.stop_on_entry && !self.settings.no_debug;
            debuggee.pace = Some(if stops { Pace::Entry } else { Pace::Continue });
        }
    }

    pub(super) fn resume(&mut self, command: &str) -> Answer {
        let debuggee = self.debuggee()?;
        debuggee.pace = Some(match (command, debuggee.machine.depth()) {
            ("next", depth) => Pace::Step(depth.max(1)),
            ("stepIn", _) => Pace::Step(usize::MAX),
            ("stepOut", depth @ 2..) => Pace::Step(depth - 1),
            _ => Pace::Continue,
        });
        Ok(json!({ "allThreadsContinued": true }))
    }

    /// A script that stands before no statement yet, as between two records, goes on to the next.
    pub(super) fn pause(&mut self) -> Result<(), String> {
        let debuggee = self.debuggee()?;
        if debuggee.machine.frames().is_empty() {
            debuggee.pace = Some(Pace::Pause);
        } else {
            self.stop(Stop::Plain("pause"));
        }
        Ok(())
    }

    /// This comes after the response, so that the editor can pause a long search.
    pub(super) fn go_back(&mut self, is_step: bool) {
        let Some(debuggee) = &mut self.debuggee else { return };
        let stop =
            debuggee.go_back(is_step, &mut self.breakpoints, &self.urgent).unwrap_or_else(|| {
                client::output("console", "History ends here.\n");
                Stop::Plain("step")
            });
        self.stop(stop);
    }

    pub(super) fn jump(&mut self, arguments: &Value) -> Result<(), String> {
        let debuggee = self.debuggee.as_mut().ok_or(NOT_RUNNING)?;
        let target =
            arguments["targetId"].as_u64().and_then(|id| id.try_into().ok()).map(StatementId);
        let target = target.filter(|&it| it < debuggee.machine.program().next_id());
        debuggee.jump(target.ok_or("there is no such target")?, &mut self.breakpoints)?;
        self.stop(Stop::Plain("goto"));
        Ok(())
    }

    pub(super) fn stop(&mut self, stop: Stop) {
        self.debuggee.iter_mut().for_each(Debuggee::stop);
        self.handles = Handles::default();
        self.exception = None;
        let mut body = match stop {
            Stop::Plain(reason) => json!({ "reason": reason }),
            Stop::Breakpoint((reason, id)) => json!({ "reason": reason, "hitBreakpointIds": [id] }),
            Stop::Exception(exception) => {
                let text = &self.exception.insert(exception).text;
                json!({ "reason": "exception", "text": text, "description": text })
            }
        };
        body["threadId"] = 1.into();
        body["allThreadsStopped"] = true.into();
        self.events.push(("stopped", body));
    }

    /// Shows the last output, and frees the port and GrADS.
    pub(super) fn release(&mut self) {
        if let Some(mut debuggee) = self.debuggee.take() {
            debuggee.world.abandon_lines();
            debuggee.stop();
        }
    }

    /// With a `status`, the script has come to its own end.
    pub(super) fn end(&mut self, status: Option<i32>) {
        let picture = status.and_then(|_| self.picture().ok()).filter(|it| it["png"].is_string());
        self.events.extend(picture.map(|body| ("kruffy/picture", body)));
        let test = self.test_case(status.unwrap_or(0)).ok();
        self.events.extend(test.map(|body| ("kruffy/testCase", body)));
        let name = self.debuggee.as_ref().map(|it| visible::text(&it.name).into_owned());
        self.events.extend(self.record_changes().map(|body| ("kruffy/records", body)));
        self.release();
        if let Some(name) = name {
            say_ending(&name, status);
        }
        self.events.extend(status.map(|status| ("exited", json!({ "exitCode": status }))));
        self.events.push(("terminated", json!({})));
    }
}

fn say_ending(name: &str, status: Option<i32>) {
    let text = match status {
        Some(status) => format!("{name} ended with exit status {status}.\n"),
        None => format!("{name} was stopped before its end.\n"),
    };
    match status {
        Some(0) | None => client::inform(&text, None),
        Some(_) => client::output("console", &text),
    }
}
