//! One breakpoint, and what decides whether it stops the script.

use std::collections::BTreeSet;

use kruffy_machine::{Machine, Script};
use serde_json::Value;

use super::watch::Watch;
use crate::{client, variables};

pub(crate) enum Target {
    /// A line and column, counted from 1.
    Place(u32, u32),
    /// A label, function or procedure.
    Entry(String),
    Variable(Watch),
}

pub(crate) struct Breakpoint {
    pub(crate) id: u64,
    pub(crate) target: Target,
    /// The editor has been told that it stands somewhere.
    pub(crate) is_verified: bool,
    /// As the editor gave it.
    request: Value,
    condition: String,
    hit_condition: Option<HitCondition>,
    log_message: Option<String>,
    hits: u64,
    /// The last statement count at which it was reached. Up to there, a visit is a replay.
    reached: Option<u64>,
    /// The counts at which its hit condition stopped the script.
    stops: BTreeSet<u64>,
}

struct HitCondition(fn(&u64, &u64) -> bool, u64);

impl HitCondition {
    fn parse(text: &str) -> Result<Self, String> {
        let wrong = || format!("`{text}` is no hit count; write `3`, `>= 3` or `% 3`");
        let (operator, count) = text.split_at(text.find(char::is_numeric).ok_or_else(wrong)?);
        let test = match operator.trim() {
            "" | "=" | "==" => u64::eq,
            ">" => u64::gt,
            ">=" => u64::ge,
            "<" => u64::lt,
            "<=" => u64::le,
            "%" => |hits: &u64, count: &u64| hits.is_multiple_of(*count),
            _ => return Err(wrong()),
        };
        Ok(Self(test, count.parse().map_err(|_| wrong())?))
    }
}

impl Target {
    /// The index of the statement in `script` that it stands for. A place moves on to the next one.
    pub(crate) fn statement_in(&self, script: &Script) -> Option<usize> {
        let index = match self {
            Self::Place(line, column) => script.statements.partition_point(|it| {
                client::position(script, it.range.start()) < (*line, *column)
            }),
            Self::Entry(name) => {
                let entries = || script.entries.iter();
                let entry = entries().find(|it| it.name == *name);
                let entry =
                    entry.or_else(|| entries().find(|it| it.name.eq_ignore_ascii_case(name)))?;
                entry.statement.index() - script.first.index()
            }
            Self::Variable(_) => return None,
        };
        (index < script.statements.len()).then_some(index)
    }
}

impl Breakpoint {
    pub(crate) fn new(id: u64, target: Target, request: &Value) -> Result<Self, String> {
        let text = |key: &str| request[key].as_str().map(str::trim).filter(|it| !it.is_empty());
        Ok(Self {
            id,
            target,
            is_verified: false,
            request: request.clone(),
            condition: text("condition").unwrap_or_default().to_owned(),
            hit_condition: text("hitCondition").map(HitCondition::parse).transpose()?,
            log_message: text("logMessage").map(Into::into),
            hits: 0,
            reached: None,
            stops: BTreeSet::new(),
        })
    }

    /// An editor sends a file's whole list at each change, and the others must keep their counts.
    pub(super) fn carry_on_from(&mut self, old: &Self) {
        let is_same = |key: &str| self.request[key] == old.request[key];
        if ["line", "name", "dataId", "condition", "hitCondition", "logMessage"]
            .into_iter()
            .all(is_same)
        {
            self.hits = old.hits;
            self.reached = old.reached;
            self.stops.clone_from(&old.stops);
        }
    }

    /// What comes from `count` on has not happened yet.
    pub(super) fn forget_from(&mut self, count: u64) {
        self.stops.split_off(&count);
        self.reached = self.reached.min(count.checked_sub(1));
        if count == 0 {
            self.hits = 0;
        }
    }

    fn holds(&self, machine: &dyn Machine) -> Result<bool, String> {
        if self.condition.is_empty() { Ok(true) } else { machine.holds(0, &self.condition) }
    }

    /// Whether it stops a replay, in which nothing is counted or logged again.
    pub(super) fn stops_replay(&self, machine: &dyn Machine, count: u64) -> bool {
        self.log_message.is_none()
            && (self.hit_condition.is_none() || self.stops.contains(&count))
            && self.holds(machine) != Ok(false)
    }

    /// Counts a hit, and either logs to `log` or says that it is time to stop.
    pub(super) fn fires(&mut self, machine: &dyn Machine, count: u64, log: &mut String) -> bool {
        if self.reached >= Some(count) {
            return self.stops_replay(machine, count);
        }
        self.reached = Some(count);
        let complain = |error: &String| {
            client::output("console", &format!("the breakpoint's condition failed: {error}\n"))
        };
        if !self.holds(machine).inspect_err(complain).unwrap_or(true) {
            return false;
        }
        self.hits += 1;
        match (&self.hit_condition, &self.log_message) {
            (Some(HitCondition(test, wanted)), _) if !test(&self.hits, wanted) => false,
            (_, Some(message)) => {
                *log += &(interpolated(message, machine) + "\n");
                false
            }
            (hit_condition, None) => hit_condition.is_none() || self.stops.insert(count),
        }
    }
}

/// Each `{expression}` is replaced by its value.
fn interpolated(message: &str, machine: &dyn Machine) -> String {
    let mut pieces = message.split('{');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| match piece.split_once('}') {
        Some((expression, rest)) => {
            let value = machine.evaluate(0, expression);
            text + &value.map_or_else(|it| format!("<{it}>"), |it| variables::bare(&it)) + rest
        }
        None => text + "{" + piece,
    })
}
