//! Scopes and variables as the editor shows them.

use kruffy_machine::{LineRequest, Request, Scope, Value, Variable};
use kruffy_syntax::visible;
use kruffy_world::secrets::HIDDEN;
use serde_json::{Value as Json, json};

use crate::debuggee::Debuggee;
use crate::escapes::escaped;
use crate::secrets;

/// A longer text is shown in pages of this many bytes.
const PAGE: usize = 1024;
const LONG_LIST: usize = 200;

/// The lists of variables that the editor can ask for during one stop.
#[derive(Default)]
pub(crate) struct Handles(Vec<(usize, Vec<Variable>)>);

pub(crate) fn bare(value: &Value) -> String {
    match value {
        Value::Text(bytes) => visible::bytes(&bytes[..bytes.len().min(PAGE)]),
        Value::Plain(text) => text.clone(),
        Value::Secret(value) if secrets::current().are_revealed() => bare(value),
        Value::Secret(_) => HIDDEN.into(),
    }
}

fn shown(value: &Value) -> String {
    match value {
        Value::Text(bytes) if bytes.len() > PAGE => {
            format!("\"{}…\" ({} bytes)", escaped(&bytes[..PAGE]), bytes.len())
        }
        Value::Text(bytes) => format!("\"{}\"", escaped(bytes)),
        Value::Secret(value) if secrets::current().are_revealed() => shown(value),
        Value::Plain(_) | Value::Secret(_) => bare(value),
    }
}

/// Like [`shown`], for a user who has asked to see a secret.
pub(crate) fn revealed(value: &Value) -> String {
    match value {
        Value::Secret(value) => shown(value),
        _ => shown(value),
    }
}

impl Handles {
    /// Adds a list, and says in `body` how to ask for it. A long one is asked for in parts.
    fn add(&mut self, frame: usize, variables: Vec<Variable>, mut body: Json) -> Json {
        if variables.len() > LONG_LIST {
            body["indexedVariables"] = variables.len().into();
        }
        self.0.push((frame, variables));
        body["variablesReference"] = self.0.len().into();
        body
    }

    pub(crate) fn scopes(&mut self, debuggee: &mut Debuggee, frame: usize) -> Json {
        let mut scopes = debuggee.machine.scopes(frame);
        if let Some(line) = scopes.iter_mut().find(|scope| scope.name == "Line") {
            line.variables.extend(line_variables(debuggee));
        }
        let describe = |Scope { name, variables }| {
            self.add(frame, variables, json!({ "name": name, "expensive": false }))
        };
        scopes.into_iter().map(describe).collect()
    }

    pub(crate) fn variables(&mut self, arguments: &Json) -> Result<Json, String> {
        let (frame, list) = self.list(arguments)?;
        let start = arguments["start"].as_u64().unwrap_or(0) as usize;
        let count = match arguments["filter"].as_str() {
            Some(filter) if (filter == "indexed") != (list.len() > LONG_LIST) => 0,
            _ => arguments["count"]
                .as_u64()
                .filter(|&it| it > 0)
                .map_or(usize::MAX, |it| it as usize),
        };
        let (frame, wanted) =
            (*frame, Vec::from_iter(list.iter().skip(start).take(count).cloned()));
        Ok(wanted.into_iter().map(|variable| self.describe(frame, variable)).collect())
    }

    pub(crate) fn describe(&mut self, frame: usize, variable: Variable) -> Json {
        let Variable { name, value, path, children } = variable;
        let mut body = json!({ "name": name, "value": shown(&value), "variablesReference": 0 });
        match path {
            Some(path) => body["evaluateName"] = path.into(),
            None => body["presentationHint"] = json!({ "attributes": ["readOnly"] }),
        }
        let children = if children.is_empty() { pages(&value) } else { children };
        if children.is_empty() { body } else { self.add(frame, children, body) }
    }

    /// Brings the lists that the editor holds up to date after an edit. A long one is left.
    pub(crate) fn refresh(&mut self, debuggee: &Debuggee) {
        for (frame, list) in self.0.iter_mut().filter(|it| it.1.len() <= LONG_LIST) {
            for Variable { path, value, .. } in list {
                if let Some(Ok(new)) = path.as_ref().map(|it| debuggee.machine.evaluate(*frame, it))
                {
                    *value = new;
                }
            }
        }
    }

    fn list(&self, arguments: &Json) -> Result<&(usize, Vec<Variable>), String> {
        let index =
            arguments["variablesReference"].as_u64().and_then(|it| (it as usize).checked_sub(1));
        Ok(index.and_then(|index| self.0.get(index)).ok_or("these variables are gone")?)
    }

    /// The frame and path of the variable that a request names.
    pub(crate) fn path(&self, arguments: &Json) -> Result<(usize, String), String> {
        let (frame, list) = self.list(arguments)?;
        let variable = list.iter().find(|it| arguments["name"] == it.name.as_str());
        let path = &variable.ok_or("there is no such variable")?.path;
        Ok((*frame, path.clone().ok_or("this can only be looked at")?))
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
            Variable::shown(
                format!("from byte {}", index * size + 1),
                Value::Text(bytes.slice_ref(page)),
            )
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
        Variable::shown("just arrived", Value::text(status.arrived)),
        Variable::shown("queued", Value::text(status.queued)),
        Variable::shown("awaited", Value::text(awaited)),
        Variable::shown("settings", Value::plain(status.settings)),
        Variable::shown("DTR", level(Some(status.dtr))),
        Variable::shown("carrier", level(status.carrier)),
    ]
}
