//! WART for the debugger. An expression is what follows the variable of a `SET`, and a condition
//! is a comparison or what follows `RANGE`.

use kruffy_syntax::Dialect;
use kruffy_syntax::wart::ast;

use super::{PASSWORD_VARIABLES, Wart, strings};
use crate::inspect::{Assigned, comparison};
use crate::{Frame, Inspect, Machine, Scope, StatementId, Value, Variable};

/// The value of an expression, which is secret if that reads the password of transfers.
fn guarded(expression: &str, value: Value) -> Value {
    let is_password =
        |word: &str| PASSWORD_VARIABLES.iter().any(|it| it.eq_ignore_ascii_case(word));
    let is_secret = expression.split_whitespace().any(is_password) && value != Value::text("");
    if is_secret { Value::Secret(Box::new(value)) } else { value }
}

impl Inspect for Wart {
    fn frames(&self) -> Vec<Frame> {
        let places = self
            .position()
            .into_iter()
            .chain(self.calls.iter().rev().map(|&call| StatementId(call as u32)));
        places
            .map(|statement| Frame {
                name: self.program.routine_of(statement).unwrap_or("main").into(),
                statement,
            })
            .collect()
    }

    fn depth(&self) -> usize {
        self.calls.len() + 1
    }

    fn scopes(&self, _frame: usize) -> Vec<Scope> {
        let all = self.code.names.iter().zip(&self.variables).map(|(name, value)| {
            Variable::named(name, guarded(name, Value::Text(value.text.clone())))
        });
        let (predefined, own) = all.partition(|variable| variable.name.starts_with('$'));
        vec![
            Scope { name: "Variables", variables: own },
            Scope { name: "Predefined", variables: predefined },
        ]
    }

    fn evaluate(&self, _frame: usize, expression: &str) -> Result<Value, String> {
        Ok(guarded(expression, Value::text(self.operands(expression)?.concat())))
    }

    fn holds(&self, _frame: usize, condition: &str) -> Result<bool, String> {
        if let Some(holds) = comparison(condition, |text| Ok(self.operands(text)?.concat())) {
            return holds;
        }
        let [value, low, high] = &self.operands(condition)?[..] else {
            return Err("write a condition as `n > 3`, or as `value low high`".into());
        };
        Ok(strings::is_in_range(value, low, high))
    }

    fn assign(&mut self, _frame: usize, path: &str, value: Assigned<'_>) -> Result<(), String> {
        self.operands(path)?;
        match value {
            Assigned::Expression(text) => self.set_named(path, self.operands(text)?.concat()),
            Assigned::Text(text) => self.set_named(path, text),
        }
        Ok(())
    }

    fn execute(&mut self, frame: usize, text: &str) -> Result<bool, String> {
        let Some((_, rest)) =
            text.trim().split_once(' ').filter(|it| it.0.eq_ignore_ascii_case("SET"))
        else {
            return Ok(false);
        };
        let (name, parts) = rest.split_once(' ').unwrap_or((rest, ""));
        self.assign(frame, name, Assigned::Expression(parts)).map(|()| true)
    }

    fn jump(&mut self, statement: StatementId) -> Result<(), String> {
        if self.program.routine_of(statement)
            != self.position().and_then(|it| self.program.routine_of(it))
        {
            return Err("that line is in another function".into());
        }
        (self.next, self.current, self.waiting, self.ending) =
            (Some(statement.index()), statement.index(), None, None);
        Ok(())
    }

    fn picture(&self) -> Option<Vec<u8>> {
        self.map.as_ref()?.encode("map.png").ok()
    }
}

impl Wart {
    fn operands(&self, text: &str) -> Result<Vec<Vec<u8>>, String> {
        let parse = Dialect::Wart.parse(&format!("SET {text}"));
        parse.errors().first().map_or(Ok(()), |error| Err(error.message.clone()))?;
        let operands = parse
            .root()
            .nodes()
            .filter_map(ast::Command::cast)
            .take(1)
            .flat_map(ast::Command::operands);
        let value = |operand: ast::Operand<'_>| match operand.name().map(|it| it.text()) {
            Some(name) if self.code.slots.contains_key(&name.to_ascii_lowercase()) => {
                Ok(self.named(name).to_vec())
            }
            Some(name) => Err(format!("the program has no variable `{name}`")),
            None => Ok(operand.literal().unwrap_or_default()),
        };
        operands.map(value).collect()
    }
}
