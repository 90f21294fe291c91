//! Looking into a halted machine, and changing it.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use kruffy_syntax::Encoding;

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

    /// Sets what a [`Variable::path`] names.
    fn assign(&mut self, frame: usize, path: &str, value: Assigned<'_>) -> Result<(), String>;

    /// Runs `text` if it is a statement that only changes variables. `Ok(false)` if it is none.
    fn execute(&mut self, frame: usize, text: &str) -> Result<bool, String>;

    /// Makes a statement of the innermost frame the next to run.
    fn jump(&mut self, statement: StatementId) -> Result<(), String>;

    /// The frame whose end is the end of this variable. `None` if it lasts for the whole run.
    fn owner(&self, _frame: usize, _path: &str) -> Option<usize> {
        None
    }

    /// The latest matches on the line, oldest first.
    fn matches(&self) -> &[Match] {
        &[]
    }

    /// The texts that it is waiting for on the line.
    fn awaited(&self) -> Option<Awaited> {
        None
    }

    /// What the machine itself has drawn, as PNG.
    fn picture(&self) -> Option<Vec<u8>> {
        None
    }
}

#[derive(Clone, Copy)]
pub enum Assigned<'a> {
    Expression(&'a str),
    /// As a [`Value::Text`] has it.
    Text(&'a [u8]),
}

/// Text that was shown to the user, as the bytes that a script in this encoding has for it.
pub(crate) fn as_in_script(text: &[u8], encoding: Encoding) -> Vec<u8> {
    str::from_utf8(text).map_or_else(|_| text.to_vec(), |text| encoding.literal(text).into_owned())
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    pub statement: StatementId,
    /// Among all bytes that have been received.
    pub bytes: Range<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Awaited {
    pub statement: StatementId,
    /// Any one of them ends the wait.
    pub patterns: Arc<[Vec<u8>]>,
    /// When the script gives up, counted from the start of the run.
    pub until: Option<Duration>,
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
    Text(bytes::Bytes),
    /// A number or a description. It is shown as it is.
    Plain(String),
    /// It is shown only to a user who asks for secrets.
    Secret(Box<Value>),
}

impl Value {
    pub fn text(bytes: impl Into<bytes::Bytes>) -> Self {
        Self::Text(bytes.into())
    }

    pub fn plain(value: impl ToString) -> Self {
        Self::Plain(value.to_string())
    }
}

/// A condition for a dialect that has none of its own: two values around an operator. They compare
/// as numbers if both are, and otherwise as text in any case. `None` if there is no operator.
pub(crate) fn comparison(
    condition: &str,
    value: impl Fn(&str) -> Result<Vec<u8>, String>,
) -> Option<Result<bool, String>> {
    let is_sign = |it: char| "<>=!".contains(it);
    let mut is_quoted = false;
    let (left, rest) = condition.split_at(condition.find(|it| {
        is_quoted ^= it == '"';
        !is_quoted && is_sign(it)
    })?);
    let (operator, right) = rest.split_at(rest.find(|it| !is_sign(it)).unwrap_or(rest.len()));
    let test: fn(Ordering) -> bool = match operator {
        "=" | "==" => Ordering::is_eq,
        "<>" | "!=" => Ordering::is_ne,
        "<" => Ordering::is_lt,
        "<=" => Ordering::is_le,
        ">" => Ordering::is_gt,
        ">=" => Ordering::is_ge,
        _ => return Some(Err("the operators are `=`, `<>`, `<`, `<=`, `>` and `>=`".into())),
    };
    let number = |text: &[u8]| str::from_utf8(text).ok()?.parse::<i64>().ok();
    let order = |left: Vec<u8>, right: Vec<u8>| match (number(&left), number(&right)) {
        (Some(left), Some(right)) => left.cmp(&right),
        _ => left.to_ascii_uppercase().cmp(&right.to_ascii_uppercase()),
    };
    Some(value(left).and_then(|left| Ok(test(order(left, value(right)?)))))
}
