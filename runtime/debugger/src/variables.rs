//! Scopes and variables as the editor shows them.

use kruffy_machine::{LineRequest, Request, Scope, Value, Variable};
use kruffy_syntax::visible;
use serde_json::json;

use crate::debuggee::Debuggee;

/// A longer text is shown in pages of this many bytes.
const PAGE: usize = 1024;

/// The lists of variables that the editor can ask for during one stop.
#[derive(Default)]
pub(crate) struct Handles(Vec<(usize, Vec<Variable>)>);

pub(crate) fn bare(value: &Value) -> String {
    match value {
        Value::Text(bytes) => visible::bytes(&bytes[..bytes.len().min(PAGE)]),
        Value::Plain(text) => text.clone(),
    }
}

pub(crate) fn shown(value: &Value) -> String {
    match value {
        Value::Text(bytes) if bytes.len() > PAGE => {
            format!("\"{}…\" ({} bytes)", bare(value), bytes.len())
        }
        Value::Text(_) => format!("\"{}\"", bare(value)),
        Value::Plain(_) => bare(value),
    }
}

impl Handles {
    fn add(&mut self, frame: usize, variables: Vec<Variable>) -> usize {
        self.0.push((frame, variables));
        self.0.len()
    }

    pub(crate) fn scopes(&mut self, debuggee: &mut Debuggee, frame: usize) -> serde_json::Value {
        let mut scopes = debuggee.machine.scopes(frame);
        if let Some(line) = scopes.iter_mut().find(|scope| scope.name == "Line") {
            line.variables.extend(line_variables(debuggee));
        }
        let describe = |Scope { name, variables }| json!({ "name": name, "variablesReference": self.add(frame, variables), "expensive": false });
        scopes.into_iter().map(describe).collect()
    }

    pub(crate) fn variables(
        &mut self,
        arguments: &serde_json::Value,
    ) -> Result<serde_json::Value, String> {
        let (frame, list) = self.list(arguments)?;
        let start = arguments["start"].as_u64().unwrap_or(0) as usize;
        let count = arguments["count"]
            .as_u64()
            .filter(|&count| count > 0)
            .map_or(usize::MAX, |count| count as usize);
        let (frame, wanted) =
            (*frame, list.iter().skip(start).take(count).cloned().collect::<Vec<_>>());
        let describe = |variable: Variable| {
            let children = if variable.children.is_empty() {
                pages(&variable.value)
            } else {
                variable.children
            };
            let reference = if children.is_empty() { 0 } else { self.add(frame, children) };
            json!({ "name": variable.name, "value": shown(&variable.value), "evaluateName": variable.path, "variablesReference": reference })
        };
        Ok(wanted.into_iter().map(describe).collect())
    }

    fn list(
        &mut self,
        arguments: &serde_json::Value,
    ) -> Result<&mut (usize, Vec<Variable>), String> {
        let index =
            arguments["variablesReference"].as_u64().and_then(|it| (it as usize).checked_sub(1));
        index
            .and_then(|index| self.0.get_mut(index))
            .ok_or_else(|| "these variables are gone".into())
    }

    /// The variable that a request names, with its frame.
    pub(crate) fn find(
        &mut self,
        arguments: &serde_json::Value,
    ) -> Result<(usize, &mut Variable), String> {
        let (frame, list) = self.list(arguments)?;
        Ok((
            *frame,
            list.iter_mut()
                .find(|it| arguments["name"] == it.name.as_str())
                .ok_or("there is no such variable")?,
        ))
    }
}

fn pages(value: &Value) -> Vec<Variable> {
    let Value::Text(bytes) = value else { return Vec::new() };
    let size = std::iter::successors(Some(PAGE), |size| Some(size * 100))
        .find(|size| size * 100 >= bytes.len())
        .unwrap_or(PAGE);
    let pages = bytes.chunks(size).enumerate().filter(|_| bytes.len() > PAGE);
    pages
        .map(|(index, page)| {
            Variable::shown(format!("from byte {}", index * size + 1), Value::Text(page.to_vec()))
        })
        .collect()
}

fn line_variables(debuggee: &mut Debuggee) -> Vec<Variable> {
    let Some(status) = debuggee.world.line_status() else { return Vec::new() };
    let level = |level: Option<bool>| {
        Value::plain(level.map_or("unknown", |is_on| if is_on { "on" } else { "off" }))
    };
    let awaited = match &debuggee.pending {
        Some(Request::Line(LineRequest::Receive(wait))) => wait.awaited.join(&b" or "[..]),
        _ => Vec::new(),
    };
    vec![
        Variable::shown("just arrived", Value::Text(status.arrived)),
        Variable::shown("queued", Value::Text(status.queued)),
        Variable::shown("awaited", Value::Text(awaited)),
        Variable::shown("settings", Value::plain(status.settings)),
        Variable::shown("DTR", level(Some(status.dtr))),
        Variable::shown("carrier", level(status.carrier)),
    ]
}
