//! The requests that start a run and end it.

use dapts::TerminatedEvent;
use kruffy_syntax::visible;
use serde_json::Value;

use super::Adapter;
use crate::client;
use crate::debuggee::{Debuggee, RunMode};
use crate::error::RequestError;
use crate::launch::Settings;
use crate::protocol::Empty;
use crate::protocol::arguments::{Restart, Unused};
use crate::protocol::events::Exited;

impl Adapter<'_> {
    pub(super) fn launch(&mut self, settings: Value) -> Result<Empty, RequestError> {
        self.start(Some(&settings))?;
        Ok(Empty {})
    }

    /// Without `settings`, those of the last launch hold.
    fn start(&mut self, settings: Option<&Value>) -> Result<(), String> {
        if let Some(settings) = settings {
            tracing::debug!(names = ?setting_names(settings), "launch settings");
            self.settings = Settings::read(&self.with_plain_paths(settings)?)?;
            self.has_wire_view = settings["__wireView"] == true;
        }
        // The port must be free before it is opened again.
        self.debuggee = None;
        self.breakpoints.are_off = self.settings.no_debug;
        self.breakpoints.forget_from(0);
        let plan = self.settings.plan(self.loader)?;
        let mut debuggee = Debuggee::start(plan, self.positions, &self.interrupt)?;
        debuggee.console.state().triggers = self.breakpoints.filters().triggers();
        debuggee.console.state().has_wire_view = self.has_wire_view;
        debuggee.refresh_breakpoints(&mut self.breakpoints);
        self.debuggee = Some(debuggee);
        self.begin();
        Ok(())
    }

    fn with_plain_paths(&self, settings: &Value) -> Result<Value, String> {
        let mut plain = settings.clone();
        for key in crate::launch::path_keys() {
            if let Some(text) = settings[&key].as_str() {
                let path = self.positions.read_path(text);
                let path =
                    path.map_err(|reason| format!("the launch setting `{key}`: {reason}"))?;
                plain[&key] = path.to_string_lossy().into();
            }
        }
        Ok(plain)
    }

    /// Call this after the response, by which an editor tells one run's events from the next's.
    pub(super) fn introduce_run(&mut self) {
        if let Some(debuggee) = &mut self.debuggee {
            debuggee.report_line();
        }
    }

    pub(super) fn restart(&mut self, restart: Restart) -> Result<Empty, RequestError> {
        if let Err(reason) = self.start(restart.arguments.as_ref()) {
            // The editor would take what is left of the old run for the new one.
            self.release();
            self.end(None);
            return Err(reason.into());
        }
        Ok(Empty {})
    }

    pub(super) fn finish_configuration(&mut self, _: Unused) -> Result<Empty, RequestError> {
        if !self.is_configured {
            self.is_configured = true;
            self.begin();
        }
        Ok(Empty {})
    }

    /// The script runs once both `launch` and `configurationDone` have come, in either order.
    fn begin(&mut self) {
        if self.is_configured
            && let Some(debuggee) = &mut self.debuggee
        {
            let stops = self.settings.stop_on_entry && !self.settings.no_debug;
            debuggee.run_mode = Some(if stops { RunMode::Entry } else { RunMode::Continue });
        }
    }

    pub(super) fn disconnect(&mut self, _: Unused) -> Result<Empty, RequestError> {
        self.release();
        Ok(Empty {})
    }

    pub(super) fn terminate(&mut self, _: Unused) -> Result<Empty, RequestError> {
        self.end(None);
        Ok(Empty {})
    }

    /// Shows the last output, and frees the port and any program that the run has started.
    fn release(&mut self) {
        if let Some(mut debuggee) = self.debuggee.take() {
            debuggee.world.abandon_lines();
            debuggee.stop();
        }
    }

    /// With a `status`, the script has come to its own end.
    pub(super) fn end(&mut self, status: Option<i32>) {
        tracing::info!(status, "the run has ended");
        self.queue_results(status);
        let name = self.debuggee.as_ref().map(|it| visible::text(&it.name).into_owned());
        self.release();
        if let Some(name) = name {
            say_ending(&name, status);
        }
        if let Some(exit_code) = status {
            self.events.push(Exited { exit_code });
        }
        self.events.push(TerminatedEvent::default());
    }
}

/// For the log. The values stay out of it, since a port or an argument may hold a password.
fn setting_names(settings: &Value) -> Vec<&String> {
    settings.as_object().map(|fields| fields.keys().collect()).unwrap_or_default()
}

fn say_ending(name: &str, status: Option<i32>) {
    let text = match status {
        Some(status) => format!("{name} ended with exit status {status}.\n"),
        None => format!("{name} was stopped before its end.\n"),
    };
    match status {
        Some(0) | None => client::inform(&text, None),
        Some(_) => client::console(&text, None),
    }
}
