//! Where and when to stop.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use kruffy_machine::{Machine, Program, Script, StatementId};
use serde::Deserialize;
use serde_json::Value;

use crate::{client, variables};

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Breakpoint {
    pub(crate) line: u32,
    pub(crate) column: u32,
    /// Of a label or function.
    name: String,
    /// Of a variable.
    data_id: String,
    condition: String,
    hit_condition: String,
    log_message: Option<String>,
    #[serde(skip)]
    hits: u64,
    #[serde(skip)]
    last_value: Option<kruffy_machine::Value>,
}

type Group = (PathBuf, Kind);

#[derive(Default)]
pub(crate) struct Breakpoints {
    /// Those on names and variables come under the empty path.
    groups: HashMap<Group, Vec<Breakpoint>>,
    bound: HashMap<StatementId, Vec<(Group, usize)>>,
    /// The exception filters that are on, each with its condition.
    pub(crate) filters: HashMap<String, String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Line,
    Function,
    Data,
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Breakpoint {
    pub(crate) fn list(arguments: &Value) -> Result<Vec<Self>, String> {
        let list: Option<Vec<Self>> = serde_json::from_value(arguments["breakpoints"].clone())
            .map_err(|it| it.to_string())?;
        Ok(list.unwrap_or_default())
    }

    /// The index of the first statement that starts at or after it.
    pub(crate) fn statement_in(&self, script: &Script) -> Option<usize> {
        let is_before = |it: &kruffy_machine::Statement| {
            let start = script.position(it.range.start());
            (start.line, start.column) < (self.line, self.column)
        };
        Some(script.statements.partition_point(is_before))
            .filter(|&index| index < script.statements.len())
    }

    fn holds(&self, machine: &dyn Machine) -> Result<bool, String> {
        if self.condition.trim().is_empty() { Ok(true) } else { machine.holds(0, &self.condition) }
    }

    /// Counts a hit, and logs or says that it is time to stop.
    fn fires(&mut self, machine: &dyn Machine) -> bool {
        let complain = |error: &String| {
            client::output("console", &format!("the breakpoint's condition failed: {error}\n"))
        };
        if !self.holds(machine).inspect_err(complain).unwrap_or(true) {
            return false;
        }
        self.hits += 1;
        let (operator, count) = self
            .hit_condition
            .split_at(self.hit_condition.find(|it: char| it.is_ascii_digit()).unwrap_or(0));
        let is_due = count.trim().parse().map_or(true, |count: u64| match operator.trim() {
            ">" => self.hits > count,
            ">=" => self.hits >= count,
            "<" => self.hits < count,
            "<=" => self.hits <= count,
            "%" => self.hits.is_multiple_of(count),
            _ => self.hits == count,
        });
        let Some(message) = self.log_message.as_ref().filter(|_| is_due) else { return is_due };
        let pieces = message.split('{').enumerate().map(|(index, piece)| {
            match piece.split_once('}').filter(|_| index > 0) {
                Some((expression, rest)) => {
                    machine
                        .evaluate(0, expression)
                        .map_or_else(|it| format!("<{it}>"), |it| variables::bare(&it))
                        + rest
                }
                None => piece.to_owned(),
            }
        });
        client::output("console", &(pieces.collect::<String>() + "\n"));
        false
    }
}

impl Breakpoints {
    pub(crate) fn set(&mut self, path: &Path, kind: Kind, list: Vec<Breakpoint>) {
        self.groups.insert((canonical(path), kind), list);
        self.bound.clear();
    }

    /// The statements to halt at.
    pub(crate) fn bind(&mut self, program: &Program) -> Vec<StatementId> {
        self.bound.clear();
        for script in program.scripts() {
            for key in
                [(canonical(&script.file.path), Kind::Line), (PathBuf::new(), Kind::Function)]
            {
                for (index, breakpoint) in self.groups.get(&key).into_iter().flatten().enumerate() {
                    let statement = match key.1 {
                        Kind::Line => breakpoint.statement_in(script).map(|index| script.id(index)),
                        _ => script
                            .entries
                            .iter()
                            .find(|it| it.name.eq_ignore_ascii_case(&breakpoint.name))
                            .map(|it| it.statement),
                    };
                    statement.inspect(|&it| {
                        self.bound.entry(it).or_default().push((key.clone(), index))
                    });
                }
            }
        }
        self.bound.keys().copied().collect()
    }

    /// Forgets the hits and values of an earlier run.
    pub(crate) fn reset(&mut self) {
        self.groups.values_mut().flatten().for_each(|it| it.hits = 0);
        self.groups.remove(&(PathBuf::new(), Kind::Data));
    }

    pub(crate) fn watches_data(&self) -> bool {
        self.groups.get(&(PathBuf::new(), Kind::Data)).is_some_and(|list| !list.is_empty())
    }

    /// Notes the value of each watched variable, and says whether one has changed.
    pub(crate) fn data_changed(&mut self, machine: &dyn Machine) -> bool {
        let mut has_changed = false;
        for breakpoint in self.groups.get_mut(&(PathBuf::new(), Kind::Data)).into_iter().flatten() {
            // The id is the depth of the variable's frame, and its path.
            let Some((depth, path)) = breakpoint.data_id.split_once(':') else { continue };
            let frame = depth.parse().ok().and_then(|depth| machine.depth().checked_sub(depth));
            let Some(value) = frame.and_then(|frame| machine.evaluate(frame, path).ok()) else {
                continue;
            };
            has_changed |=
                breakpoint.last_value.replace(value.clone()).is_some_and(|last| last != value)
                    && breakpoint.fires(machine);
        }
        has_changed
    }

    /// The reason to stop before the machine's next statement, if there is one.
    pub(crate) fn reason(&mut self, machine: &dyn Machine) -> Option<&'static str> {
        let mut reason =
            (self.watches_data() && self.data_changed(machine)).then_some("data breakpoint");
        for (key, index) in self.bound.get(&machine.position()?).into_iter().flatten() {
            if self.groups.get_mut(key)?[*index].fires(machine) {
                reason =
                    Some(if key.1 == Kind::Line { "breakpoint" } else { "function breakpoint" });
            }
        }
        reason
    }

    /// Like [`Self::reason`] for going backwards, where nothing is counted or logged.
    pub(crate) fn stands_at(&self, machine: &dyn Machine) -> bool {
        let here = machine.position().and_then(|it| self.bound.get(&it)).into_iter().flatten();
        here.map(|(key, index)| &self.groups[key][*index])
            .any(|it| it.log_message.is_none() && it.holds(machine) != Ok(false))
    }
}
