//! chat for the debugger. An expression is `TIMEOUT` or a word, such as `\T` or `"$APN"`.

use kruffy_syntax::Dialect;
use kruffy_syntax::chat::{Keyword, Reply, ast, seconds};

use super::{Chat, Task, status};
use crate::inspect::{Assigned, comparison};
use crate::{Awaited, Frame, Inspect, Machine, Match, Scope, StatementId, Value, Variable};

const TIMEOUT: &str = "TIMEOUT";
const OPTION_TEXTS: [&str; 2] = ["\\T", "\\U"];

impl Inspect for Chat {
    fn frames(&self) -> Vec<Frame> {
        Vec::from_iter(self.position().map(|statement| Frame { name: "script".into(), statement }))
    }

    fn depth(&self) -> usize {
        1
    }

    fn scopes(&self, _frame: usize) -> Vec<Scope> {
        let text = |bytes: &Vec<u8>| Value::text(bytes.clone());
        let mut variables = vec![Variable::named(TIMEOUT, Value::plain(self.timeout_in_seconds()))];
        for (name, value) in OPTION_TEXTS.into_iter().zip(&self.values.texts) {
            variables.extend(value.as_ref().map(|value| Variable::named(name, text(value))));
        }
        for (name, value) in self.values.variables.iter().flatten() {
            variables.push(Variable::named(format!("${name}"), text(value)));
        }
        let aborts = self.aborts.iter().zip(status::FIRST_ABORT..);
        let aborts =
            aborts.map(|(it, status)| Variable::shown(format!("ABORT, status {status}"), text(it)));
        let reports = self.reports.texts.iter().zip(1..);
        let reports =
            reports.map(|(it, number)| Variable::shown(format!("REPORT {number}"), text(it)));
        vec![
            Scope { name: "Variables", variables },
            Scope { name: "Pending", variables: aborts.chain(reports).collect() },
            Scope { name: "Line", variables: vec![self.incoming.variable()] },
        ]
    }

    fn evaluate(&self, _frame: usize, expression: &str) -> Result<Value, String> {
        match expression.trim() {
            TIMEOUT => Ok(Value::plain(self.timeout_in_seconds())),
            word => self.value_of(word).map(Value::text),
        }
    }

    fn holds(&self, _frame: usize, condition: &str) -> Result<bool, String> {
        comparison(condition, |operand| self.value_of(operand))
            .unwrap_or_else(|| Err("write a condition as `TIMEOUT > 10` or `\\T = 555`".into()))
    }

    fn assign(&mut self, _frame: usize, path: &str, value: Assigned<'_>) -> Result<(), String> {
        let value = match value {
            Assigned::Expression(expression) => self.value_of(expression)?,
            Assigned::Text(text) => text.to_vec(),
        };
        if path == TIMEOUT {
            if value.is_empty() || !value.iter().all(u8::is_ascii_digit) {
                return Err("`TIMEOUT` takes a number of seconds".into());
            }
            self.timeout = seconds(&value);
        } else if let Some(index) = OPTION_TEXTS.iter().position(|&name| name == path) {
            self.values.texts[index] = Some(value);
        } else if let Some(name) = path.strip_prefix('$') {
            let variables =
                self.values.variables.as_mut().ok_or("variables need the option `-E`")?;
            variables.insert(name.into(), value);
        } else {
            return Err("only `TIMEOUT`, `\\T`, `\\U` and variables can be set".into());
        }
        Ok(())
    }

    fn execute(&mut self, _frame: usize, text: &str) -> Result<bool, String> {
        let parse = Dialect::Chat.parse(text);
        let mut statements = ast::statements(parse.root());
        let Some(ast::Statement { keyword: Some(keyword), second: Some(operand), .. }) =
            statements.next()
        else {
            return Ok(false);
        };
        if statements.next().is_some() || operand.lacks_closing_quote() {
            // It may be a condition, such as `TIMEOUT > 10`.
            return Ok(false);
        }
        let mut trial = self.clone();
        trial.obey(keyword, text[operand.content()].as_bytes());
        if trial.tasks.len() != self.tasks.len() {
            return Err(match keyword {
                Keyword::Say | Keyword::Echo | Keyword::Hangup => {
                    "only keywords that change variables can be run here".into()
                }
                _ => format!("`{}` cannot take that", keyword.name()),
            });
        }
        *self = trial;
        Ok(true)
    }

    fn jump(&mut self, statement: StatementId) -> Result<(), String> {
        self.next = statement.index();
        self.current = self.next;
        self.tasks.clear();
        self.asked = None;
        Ok(())
    }

    fn matches(&self) -> &[Match] {
        self.incoming.matches()
    }

    fn awaited(&self) -> Option<Awaited> {
        let Task::Await(expectation) = self.tasks.front()? else { return None };
        let patterns = std::iter::once(&expectation.text).chain(&self.aborts).cloned().collect();
        Some(Awaited { statement: self.position()?, patterns, until: expectation.until })
    }
}

impl Chat {
    fn timeout_in_seconds(&self) -> u64 {
        self.timeout.unwrap_or_default().as_secs()
    }

    /// What a word would send, without its carriage return.
    fn value_of(&self, expression: &str) -> Result<Vec<u8>, String> {
        let expression = expression.trim();
        if expression == TIMEOUT {
            return Ok(self.timeout_in_seconds().to_string().into_bytes());
        }
        let parse = Dialect::Chat.parse(expression);
        let words: Vec<_> = ast::words(parse.root()).collect();
        match words[..] {
            [word] if !word.lacks_closing_quote() => {
                Ok(Reply::of_text(expression[word.content()].as_bytes(), &self.values).text())
            }
            _ => Err("give one word, in quotes if it has a blank".into()),
        }
    }
}
