//! The lists of variables that the editor can ask for during one stop.

use dapts::{
    VariablePresentationHint, VariablePresentationHintAttributes, VariablesArgumentsFilter,
};
use kruffy_machine::{Machine, Scope, Value, Variable};

use crate::error::RequestError;
use crate::protocol::arguments;
use crate::values::{self, MAX_SHOWN};

/// The editor asks for a longer list in parts.
const LONG_LIST: usize = 200;
/// The most pages that a long text is split into. A page that is still too long has pages itself.
const MAX_PAGES: usize = 100;

/// A list's `variablesReference` is its index plus 1, since 0 means none.
#[derive(Default)]
pub(crate) struct VariableLists(Vec<List>);

struct List {
    frame: usize,
    variables: Vec<Variable>,
}

impl List {
    fn is_long(&self) -> bool {
        self.variables.len() > LONG_LIST
    }
}

/// How the editor asks for a list.
#[derive(Default)]
struct Reference {
    number: u32,
    /// The length of a long list.
    indexed: Option<u32>,
}

/// What a variable is evaluated or set by.
pub(crate) struct VariablePath {
    pub(crate) frame: usize,
    pub(crate) expression: String,
}

impl VariableLists {
    pub(crate) fn describe_scope(&mut self, frame: usize, scope: Scope) -> dapts::Scope {
        let reference = self.add(List { frame, variables: scope.variables });
        dapts::Scope {
            name: scope.name.into(),
            variables_reference: reference.number,
            indexed_variables: reference.indexed,
            expensive: false,
            named_variables: None,
            presentation_hint: None,
            source: None,
            line: None,
            column: None,
            end_line: None,
            end_column: None,
        }
    }

    pub(crate) fn describe(&mut self, frame: usize, variable: Variable) -> dapts::Variable {
        let Variable { name, value, path, children } = variable;
        let children = if children.is_empty() { pages(&value) } else { children };
        let reference = if children.is_empty() {
            Reference::default()
        } else {
            self.add(List { frame, variables: children })
        };
        dapts::Variable {
            name,
            value: values::shown(&value),
            presentation_hint: path.is_none().then(read_only),
            evaluate_name: path,
            variables_reference: reference.number,
            indexed_variables: reference.indexed,
            named_variables: None,
            ty: None,
            memory_reference: None,
            declaration_location_reference: None,
            value_location_reference: None,
        }
    }

    /// The part of a list that the editor asks for.
    pub(crate) fn variables(
        &mut self,
        arguments: &arguments::Variables,
    ) -> Result<Vec<dapts::Variable>, RequestError> {
        let list = self.list(arguments.variables_reference)?;
        // A long list counts as indexed, and any other as named.
        let is_wanted = match arguments.filter {
            Some(VariablesArgumentsFilter::Indexed) => list.is_long(),
            Some(VariablesArgumentsFilter::Named) => !list.is_long(),
            None => true,
        };
        if !is_wanted {
            return Ok(Vec::new());
        }
        let frame = list.frame;
        let count = arguments.count.positive().unwrap_or(usize::MAX);
        let part: Vec<Variable> =
            list.variables.iter().skip(arguments.start.get()).take(count).cloned().collect();
        Ok(part.into_iter().map(|variable| self.describe(frame, variable)).collect())
    }

    pub(crate) fn path(&self, reference: usize, name: &str) -> Result<VariablePath, RequestError> {
        let list = self.list(reference)?;
        let variable = list.variables.iter().find(|variable| variable.name == name);
        let variable = variable.ok_or("there is no such variable")?;
        let expression = variable.path.clone().ok_or("this can only be looked at")?;
        Ok(VariablePath { frame: list.frame, expression })
    }

    /// Reads the values again after an edit. Long lists are left, as that would be slow.
    pub(crate) fn refresh(&mut self, machine: &dyn Machine) {
        for list in self.0.iter_mut().filter(|list| !list.is_long()) {
            for variable in &mut list.variables {
                if let Some(path) = &variable.path
                    && let Ok(value) = machine.evaluate(list.frame, path)
                {
                    variable.value = value;
                }
            }
        }
    }

    fn add(&mut self, list: List) -> Reference {
        let indexed = list.is_long().then_some(list.variables.len() as u32);
        self.0.push(list);
        Reference { number: self.0.len() as u32, indexed }
    }

    fn list(&self, reference: usize) -> Result<&List, RequestError> {
        let list = reference.checked_sub(1).and_then(|index| self.0.get(index));
        Ok(list.ok_or("these variables are gone")?)
    }
}

fn read_only() -> VariablePresentationHint {
    VariablePresentationHint {
        attributes: Some(vec![VariablePresentationHintAttributes::ReadOnly]),
        kind: None,
        lazy: None,
        visibility: None,
    }
}

/// The parts of a text that is too long to show whole.
fn pages(value: &Value) -> Vec<Variable> {
    let Value::Text(bytes) = value else { return Vec::new() };
    if bytes.len() <= MAX_SHOWN {
        return Vec::new();
    }
    let mut size = MAX_SHOWN;
    while size * MAX_PAGES < bytes.len() {
        size *= MAX_PAGES;
    }
    let pages = bytes.chunks(size).enumerate().map(|(index, page)| {
        let name = format!("from byte {}", index * size + 1);
        Variable::shown(name, Value::Text(bytes.slice_ref(page)))
    });
    pages.collect()
}
