//! WAIS for the debugger. An expression is a variable or a text, and a condition is what follows
//! `TEST`, or a whole `CONTAINS` or `EMPTY`.

use kruffy_syntax::Dialect;
use kruffy_syntax::wais::ast;

use super::waits::Activity;
use super::{Wais, lower};
use crate::inspect::{Assigned, as_in_script};
use crate::{Awaited, Frame, Inspect, Machine, Match, Scope, StatementId, Value, Variable};

impl Inspect for Wais {
    fn frames(&self) -> Vec<Frame> {
        let names = std::iter::once("script").chain(self.calls.iter().map(|call| call.0.as_str()));
        let places =
            self.calls.iter().map(|call| StatementId(call.1 as u32)).chain(self.position());
        let frames: Vec<_> = names
            .zip(places)
            .map(|(name, statement)| Frame { name: name.into(), statement })
            .collect();
        frames.into_iter().rev().collect()
    }

    fn depth(&self) -> usize {
        self.calls.len() + 1
    }

    fn scopes(&self, _frame: usize) -> Vec<Scope> {
        let variables = self
            .variables
            .iter()
            .map(|(name, value)| Variable::named(name, self.shown(name, value)));
        let alerts = self
            .alerts
            .iter()
            .zip(1..)
            .filter_map(|(alert, number)| Some((alert.as_ref()?, number)));
        let alerts = alerts.map(|((text, command), number)| {
            Variable::shown(
                format!("ALERT{number}"),
                Value::Plain(format!("{}/{}", self.readable(text), command.name)),
            )
        });
        let limits =
            [("PANICAFTER", self.panic_after), ("SCRIPT_TIMEOUT", self.timeout)].into_iter();
        let limits = limits.filter_map(|(name, limit)| {
            Some(Variable::shown(name, Value::plain(limit?.as_secs())))
        });
        let panic = self
            .on_panic
            .iter()
            .map(|command| Variable::shown("ONPANIC", Value::plain(command.name)));
        let settings =
            self.settings.iter().map(|(name, value)| Variable::shown(*name, Value::plain(value)));
        vec![
            Scope {
                name: "Variables",
                variables: variables.chain([Variable::named("flag", self.flag_value())]).collect(),
            },
            Scope { name: "Pending", variables: alerts.chain(limits).chain(panic).collect() },
            Scope { name: "Settings", variables: settings.collect() },
            Scope { name: "Line", variables: vec![self.incoming.variable()] },
        ]
    }

    fn evaluate(&self, _frame: usize, expression: &str) -> Result<Value, String> {
        if expression.trim() == "flag" {
            return Ok(self.flag_value());
        }
        let typed = self.lowered(&format!("TYPE {expression}"))?;
        Ok(self.shown(
            expression.trim(),
            &self.value(typed.operands.first().ok_or("there is nothing to evaluate")?),
        ))
    }

    fn holds(&self, _frame: usize, condition: &str) -> Result<bool, String> {
        let mut trial = Wais { flag: None, ..self.clone() };
        trial.perform(
            &self.lowered(condition).or_else(|_| self.lowered(&format!("TEST {condition}")))?,
        )?;
        trial.flag.ok_or_else(|| {
            "write a condition as `n% > 3`, `CONTAINS s$, text` or `EMPTY s$`".into()
        })
    }

    fn assign(&mut self, frame: usize, path: &str, value: Assigned<'_>) -> Result<(), String> {
        let expression = match value {
            Assigned::Text(text) if path.ends_with('$') => {
                return self.store(&path.to_ascii_lowercase(), as_in_script(text, self.encoding()));
            }
            Assigned::Text(text) => &String::from_utf8_lossy(text),
            Assigned::Expression(text) => text,
        };
        if path == "flag" {
            self.flag = Some(expression.trim().eq_ignore_ascii_case("yes"));
            return Ok(());
        }
        let command = if path.ends_with('%') { "LET EQUAL" } else { "COPYINTO" };
        self.execute(frame, &format!("{command} {path}, {}", expression.trim())).map(drop)
    }

    fn execute(&mut self, _frame: usize, text: &str) -> Result<bool, String> {
        if Dialect::Wais
            .parse(text)
            .root()
            .nodes()
            .find_map(ast::Command::cast)
            .and_then(ast::Command::entry)
            .is_none()
        {
            return Ok(false);
        }
        let mut trial = self.clone();
        trial.perform(&self.lowered(text)?)?;
        if trial.outbox.len() != self.outbox.len()
            || trial.next != self.next
            || std::mem::discriminant(&trial.activity) != std::mem::discriminant(&self.activity)
        {
            return Err("only commands that change variables can be run here".into());
        }
        *self = trial;
        Ok(true)
    }

    fn jump(&mut self, statement: StatementId) -> Result<(), String> {
        (self.next, self.current, self.activity) =
            (statement.index(), statement.index(), Activity::Ready);
        Ok(())
    }

    fn matches(&self) -> &[Match] {
        self.incoming.matches()
    }

    fn awaited(&self) -> Option<Awaited> {
        let Activity::Prompting { text, since, .. } = &self.activity else { return None };
        Some(Awaited {
            statement: self.position()?,
            patterns: self.patterns(text),
            until: self.deadline(*since),
        })
    }
}

impl Wais {
    fn lowered(&self, text: &str) -> Result<lower::Instruction, String> {
        let parse = Dialect::Wais.parse(text);
        lower::instruction(
            parse.root().nodes().find_map(ast::Command::cast).ok_or("that is no command")?,
            self.encoding(),
        )
    }

    fn shown(&self, name: &str, value: &[u8]) -> Value {
        let shown = if name.ends_with('%') {
            Value::Plain(self.readable(value))
        } else {
            Value::text(self.readable(value).into_bytes())
        };
        let is_secret = self.is_computed_secret(&name.to_ascii_lowercase());
        if is_secret { Value::Secret(Box::new(shown)) } else { shown }
    }

    fn flag_value(&self) -> Value {
        Value::plain(self.flag.map_or("unset", |is_yes| if is_yes { "YES" } else { "NO" }))
    }
}
