//! Adds what only the world knows to a machine's scope `Line`.

use kruffy_machine::{LineRequest, Request, Scope, Value, Variable};

use super::Debuggee;

impl Debuggee {
    pub(crate) fn scopes(&mut self, frame: usize) -> Vec<Scope> {
        let mut scopes = self.machine.scopes(frame);
        if let Some(line) = scopes.iter_mut().find(|scope| scope.name == "Line") {
            line.variables.extend(self.line_variables());
        }
        scopes
    }

    fn line_variables(&mut self) -> Vec<Variable> {
        let Some(status) = self.world.line_status() else { return Vec::new() };
        let awaited = match &self.pending {
            Some(Request::Line(LineRequest::Receive(wait))) => wait.awaited.join(&b" or "[..]),
            _ => Vec::new(),
        };
        vec![
            Variable::shown("just arrived", Value::text(status.arrived)),
            Variable::shown("queued", Value::text(status.queued)),
            Variable::shown("awaited", Value::text(awaited)),
            Variable::shown("settings", Value::plain(status.settings)),
            Variable::shown("DTR", signal_level(Some(status.dtr))),
            Variable::shown("carrier", signal_level(status.carrier)),
        ]
    }
}

fn signal_level(is_on: Option<bool>) -> Value {
    Value::plain(match is_on {
        Some(true) => "on",
        Some(false) => "off",
        None => "unknown",
    })
}
