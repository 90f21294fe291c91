//! GrADS for the debugger.

use std::collections::BTreeMap;
use std::rc::Rc;

use kruffy_syntax::grads::ast::{self, Statement};
use kruffy_syntax::{Dialect, Encoding};

use super::code::{Names, Op, Place};
use super::run::Exit;
use super::value::Value;
use super::variables::Members;
use super::{Grads, Instance, Waiting};
use crate::inspect::{Assigned, as_in_script};
use crate::{Frame, Inspect, Machine, Meter, Scope, StatementId, Value as Shown, Variable};

/// How many statements a function may take when an expression calls it.
const BUDGET: u64 = 1_000_000;

impl Inspect for Grads {
    fn frames(&self) -> Vec<Frame> {
        self.frames
            .iter()
            .rev()
            .filter_map(|it| {
                Some(Frame {
                    name: self.functions[it.function].name.clone(),
                    statement: it.statement?,
                })
            })
            .collect()
    }

    fn depth(&self) -> usize {
        self.frames.len()
    }

    fn scopes(&self, frame: usize) -> Vec<Scope> {
        let Some((index, frame)) = self.frames.iter().enumerate().rev().nth(frame) else {
            return Vec::new();
        };
        let script = self.script_at(index);
        let slots = &self.functions[frame.function].slots;
        let locals = self.listed(slots, &self.stack[frame.base..], frame.members.as_deref(), slots);
        let globals =
            self.listed(&self.global_names, &script.globals, script.members.as_deref(), slots);
        vec![
            Scope { name: "Locals", variables: locals },
            Scope { name: "Globals", variables: globals },
        ]
    }

    fn evaluate(&self, frame: usize, expression: &str) -> Result<Shown, String> {
        Ok(self.shown(&self.try_out(frame, &format!("_ = {expression}"))?.1))
    }

    fn holds(&self, frame: usize, condition: &str) -> Result<bool, String> {
        Ok(self.try_out(frame, &format!("_ = {condition}"))?.1.is_true())
    }

    fn assign(&mut self, frame: usize, path: &str, value: Assigned<'_>) -> Result<(), String> {
        let (place, value) = match value {
            Assigned::Expression(text) => self.try_out(frame, &format!("{path} = {text}"))?,
            Assigned::Text(text) => {
                let place = self.try_out(frame, &format!("{path} = 0"))?.0;
                (place, Value::text(&as_in_script(text, self.encoding())))
            }
        };
        let index = self.frames.len() - 1 - frame;
        let frame = &mut self.frames[index];
        let slots = &mut self.stack[frame.base..][..self.functions[frame.function].initial.len()];
        let is_global = matches!(&place, Place::Global(_))
            || matches!(&place, Place::Compound(it) if it.is_global);
        match place {
            Place::Local(slot) if slot >= slots.len() => {
                Err(format!("this function has no `{path}`"))
            }
            _ if is_global && index < self.script.floor => {
                Err("that belongs to a script that is not running".into())
            }
            Place::Global(slot) if slot >= self.script.globals.len() => {
                Err(format!("the running script has no `{path}`"))
            }
            _ => {
                let stored = self.script.store(frame, slots, &place, value, &mut self.room);
                stored.map_err(|fault| self.error(fault).message)
            }
        }
    }

    fn execute(&mut self, frame: usize, text: &str) -> Result<bool, String> {
        let is_assignment = matches!(
            ast::statements(Dialect::Grads.parse(text).root()).next(),
            Some((Statement::Assignment { .. }, _))
        );
        let Some((path, expression)) = text.split_once('=').filter(|_| is_assignment) else {
            return Ok(false);
        };
        self.assign(frame, path.trim(), Assigned::Expression(expression)).map(|()| true)
    }

    fn jump(&mut self, statement: StatementId) -> Result<(), String> {
        let frame = self.frames.last_mut().ok_or("the script has not started")?;
        frame.next = self.functions[frame.function]
            .ops
            .iter()
            .position(|op| matches!(op, Op::Begin(it) if *it == statement))
            .ok_or("that line is in another function")?;
        frame.statement = Some(statement);
        (self.waiting, self.ending) = (Waiting::Nothing, None);
        Ok(())
    }

    /// A global lasts as long as its script.
    fn owner(&self, frame: usize, path: &str) -> Option<usize> {
        let top = self.frames.len().checked_sub(1)?;
        let outermost = top - self.script_at(top.checked_sub(frame)?).floor;
        Some(if path.starts_with('_') { outermost } else { frame })
    }
}

impl Grads {
    /// The run of a script that the frame at this index belongs to.
    fn script_at(&self, index: usize) -> &Instance {
        let mut scripts = self.callers.iter().chain([&self.script]);
        scripts.rfind(|script| script.floor <= index).unwrap_or(&self.script)
    }

    fn encoding(&self) -> Encoding {
        self.position().map_or(Encoding::UTF8, |it| self.program.locate(it).0.file.source.encoding)
    }

    fn shown(&self, value: &Value) -> Shown {
        let text = value.to_vec();
        let charset = self.encoding().charset;
        match value.as_number() {
            Some(_) => Shown::plain(String::from_utf8_lossy(&text)),
            None if charset.is_unicode() => Shown::text(text),
            None => Shown::text(charset.decode(&text).into_owned()),
        }
    }

    /// `locals` are those of the frame in which the paths will be read.
    fn listed(
        &self,
        names: &Names,
        values: &[Value],
        members: Option<&Members>,
        locals: &Names,
    ) -> Vec<Variable> {
        // A member is out of reach if a part of its name would be read as a variable.
        let stands_for_itself = |part: &str| {
            part.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
                && locals.find(part).or(self.global_names.find(part)).is_none()
        };
        let mut stems = BTreeMap::<String, Vec<Variable>>::new();
        for (key, value) in members.into_iter().flatten() {
            let name = String::from_utf8_lossy(key.trim_ascii_end()).into_owned();
            let mut parts = name.split('.');
            let stem = stems.entry(format!("{}.", parts.next().unwrap_or_default())).or_default();
            let path = parts.all(stands_for_itself).then(|| name.clone());
            stem.push(Variable { path, ..Variable::shown(name, self.shown(value)) });
        }
        let trees = stems.into_iter().map(|(stem, mut members)| {
            members.sort_by(|one, other| {
                (one.name.len(), &one.name).cmp(&(other.name.len(), &other.name))
            });
            let plural = if members.len() == 1 { "" } else { "s" };
            Variable::shown(stem, Shown::Plain(format!("{} member{plural}", members.len())))
                .with_children(members)
        });
        let set = names.list.iter().zip(values).filter(|(_, value)| value.is_set());
        set.map(|(name, value)| Variable::named(&**name, self.shown(value))).chain(trees).collect()
    }

    /// The two sides of an assignment. Its value is worked out on a copy, so it has no effect.
    fn try_out(&self, frame: usize, assignment: &str) -> Result<(Place, Value), String> {
        let parse = Dialect::Grads.parse(assignment);
        let (None, Some((Statement::Assignment { target: Some(target), value: Some(value) }, _))) =
            (parse.errors().first(), ast::statements(parse.root()).next())
        else {
            return Err(parse
                .errors()
                .first()
                .map_or("that is no expression".into(), |error| error.message.clone()));
        };
        let mut trial = self.clone();
        trial.frames.truncate(self.frames.len().saturating_sub(frame));
        let top = trial.frames.pop().ok_or("there is no such frame")?;
        while trial.script.floor > trial.frames.len() {
            trial.script = trial.callers.pop().unwrap_or_default();
        }
        let slots = &self.functions[top.function].slots;
        let (place, function) = trial.compiler(&parse, self.encoding()).trial(slots, target, value);
        trial.bind(0..0);
        trial.stack.truncate(top.base + slots.list.len());
        trial.stack.extend_from_slice(&function.initial[slots.list.len()..]);
        trial.stack.resize(top.base + function.registers, Value::EMPTY);
        trial.script.floor = trial.frames.len();
        trial.frames.push(super::Frame { function: trial.functions.len(), next: 0, ..top });
        Rc::make_mut(&mut trial.functions).push(Rc::new(function));
        let mut meter = Meter::default();
        meter.allow(BUDGET);
        match trial.interpret(&mut meter) {
            Ok(Exit::Returned(value)) => Ok((place, value)),
            Ok(Exit::Unknown(name)) => {
                Err(format!("the function `{}` is not loaded", trial.function_names.list[name]))
            }
            Ok(Exit::Effect { .. }) => Err("that would have a side effect".into()),
            Ok(Exit::Halted) => Err("that takes too long".into()),
            Err(fault) => Err(trial.error(fault).message),
        }
    }
}
