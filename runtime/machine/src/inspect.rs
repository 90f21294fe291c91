//! Looking into a halted machine, and changing it.

use crate::StatementId;

/// Frames are counted from the innermost, which is 0. Errors are messages for the user.
pub trait Inspect {
    fn frames(&self) -> Vec<Frame>;

    /// How many frames there are.
    fn depth(&self) -> usize;

    fn scopes(&self, frame: usize) -> Vec<Scope>;

    /// Evaluates an expression of the script's own language, with no side effect.
    fn evaluate(&self, frame: usize, expression: &str) -> Result<Value, String>;

    /// Like [`Self::evaluate`], for the condition of a breakpoint.
    fn holds(&self, frame: usize, condition: &str) -> Result<bool, String>;

    /// Sets what a [`Variable::path`] names to the value of an expression.
    fn assign(&mut self, frame: usize, path: &str, expression: &str) -> Result<(), String>;

    /// Runs `text` if it is a statement that only changes variables. `Ok(false)` if it is none.
    fn execute(&mut self, frame: usize, text: &str) -> Result<bool, String>;

    /// Makes a statement of the innermost frame the next to run.
    fn jump(&mut self, statement: StatementId) -> Result<(), String>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub name: String,
    pub statement: StatementId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scope {
    pub name: &'static str,
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub value: Value,
    /// What to evaluate or assign to in order to reach it. Without one it is read-only.
    pub path: Option<String>,
    pub children: Vec<Variable>,
}

impl Variable {
    /// A variable of the script, which can be read and set under its name.
    pub fn named(name: impl Into<String>, value: Value) -> Self {
        let name = name.into();
        Self { path: Some(name.clone()), ..Self::shown(name, value) }
    }

    /// Something that can only be looked at.
    pub fn shown(name: impl Into<String>, value: Value) -> Self {
        Self { name: name.into(), value, path: None, children: Vec::new() }
    }

    pub fn with_children(self, children: Vec<Self>) -> Self {
        Self { children, ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// The script's text, in UTF-8 where it can be read as text. It is shown in quotes.
    Text(Vec<u8>),
    /// A number or a description. It is shown as it is.
    Plain(String),
}

impl Value {
    pub fn plain(value: impl ToString) -> Self {
        Self::Plain(value.to_string())
    }
}
