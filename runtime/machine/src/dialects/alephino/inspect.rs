//! Alephino for the debugger.

use kruffy_records::{Field, Record, show_kept_bytes};
use kruffy_syntax::alephino::ast::{self, Condition, Statement};
use kruffy_syntax::{Dialect, Parse};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Alephino;
use super::lower::{Expression, Instruction, Lowering};
use super::value::Value;
use crate::{Assigned, Frame, Inspect, Scope, StatementId, Value as Shown, Variable};

fn shown_text(text: &str) -> Shown {
    Shown::text(show_kept_bytes(text).into_owned())
}

fn shown(value: &Value) -> Shown {
    match value {
        Value::Text(text) => shown_text(text),
        Value::Integer(integer) => Shown::plain(integer),
        Value::Set(members) => Shown::Plain(format!("{members:?}")),
    }
}

fn parse(statement: &str) -> Result<Parse, String> {
    let parse = Dialect::Alephino.parse(&format!("PROC p\n{statement}\nEND PROC"));
    parse.errors().first().map(|error| error.message.clone()).map_or(Ok(parse), Err)
}

fn first_statement(parse: &Parse) -> Option<Statement<'_>> {
    Some(ast::statements(parse.root().nodes().find_map(ast::Function::cast)?.body()?).next()?.0)
}

impl Inspect for Alephino {
    fn frames(&self) -> Vec<Frame> {
        let frames = self.frames.iter().rev().enumerate().filter_map(|(depth, frame)| {
            let statement =
                if depth == 0 { self.statement } else { self.code.instructions[frame.next - 1].0 };
            Some(Frame {
                name: self.code.procedures[frame.procedure].name.clone(),
                statement: statement?,
            })
        });
        frames.collect()
    }

    fn depth(&self) -> usize {
        self.frames.len()
    }

    fn scopes(&self, frame: usize) -> Vec<Scope> {
        let Some(frame) = self.frames.iter().rev().nth(frame) else { return Vec::new() };
        let variables = self.code.procedures[frame.procedure]
            .variables
            .iter()
            .zip(&frame.variables)
            .map(|(it, value)| Variable::named(&it.0, shown(value)));
        let parameters = frame
            .parameters
            .iter()
            .zip(1..)
            .map(|(value, number)| Variable::shown(format!("&P{number}"), shown(value)));
        vec![
            Scope { name: "Variables", variables: variables.chain(parameters).collect() },
            Scope { name: "Record", variables: self.fields() },
        ]
    }

    fn evaluate(&self, frame: usize, expression: &str) -> Result<Shown, String> {
        let (index, _, value) = self.assignment(frame, &format!(":000 = {expression}"))?;
        self.value(index, &value).map(|it| shown(&it))
    }

    fn holds(&self, frame: usize, condition: &str) -> Result<bool, String> {
        let (parse, (index, mut lowering)) =
            (parse(&format!("WHILE {condition} END WHILE"))?, self.lowering(frame)?);
        let header = first_statement(&parse)
            .and_then(|it| if let Statement::While(it) = it { it.header() } else { None });
        self.test(
            index,
            &lowering
                .condition(Condition::All(header.ok_or("that is no condition")?))
                .map_err(|fault| fault.1)?,
        )
    }

    fn assign(&mut self, frame: usize, path: &str, value: Assigned<'_>) -> Result<(), String> {
        let expression = if let Assigned::Expression(text) = value { text } else { "0" };
        let (index, target, source) = self.assignment(frame, &format!("{path} = {expression}"))?;
        let value = match value {
            Assigned::Expression(_) => self.value(index, &source)?,
            Assigned::Text(text) => Value::Text(String::from_utf8_lossy(text).into_owned()),
        };
        self.store(index, &target, value)
    }

    fn execute(&mut self, frame: usize, text: &str) -> Result<bool, String> {
        let Ok((index, target, value)) = self.assignment(frame, text) else { return Ok(false) };
        self.store(index, &target, self.value(index, &value)?).map(|()| true)
    }

    fn jump(&mut self, statement: StatementId) -> Result<(), String> {
        let next = self.code.instructions.iter().position(|it| it.0 == Some(statement));
        let is_here = self
            .statement
            .is_some_and(|it| self.program.routine_of(it) == self.program.routine_of(statement));
        self.go_to(next.filter(|_| is_here).ok_or("that line is in another procedure")?);
        (self.statement, self.ending) = (Some(statement), None);
        Ok(())
    }

    fn owner(&self, frame: usize, path: &str) -> Option<usize> {
        (!path.starts_with(':')).then_some(frame)
    }
}

/// `:tag.index` for each field.
fn addressed(record: &Record) -> impl Iterator<Item = (String, Field<'_>)> {
    let mut counts = FxHashMap::<&str, usize>::default();
    record.fields().map(move |field| {
        let index = counts.entry(field.tag).and_modify(|it| *it += 1).or_insert(1);
        (format!(":{}.{index}", field.tag), field)
    })
}

impl Alephino {
    /// The fields as they are, and then as they were for those that have changed or gone.
    fn fields(&self) -> Vec<Variable> {
        let content = |field: Field<'_>| shown_text(field.content);
        let before: FxHashSet<_> = self.original.fields().collect();
        let now: FxHashSet<_> = self.record.fields().collect();
        let present = addressed(&self.record).map(|(path, field)| {
            let mark = if before.contains(&field) { "" } else { " (changed)" };
            let children = self.parts(&path, field);
            Variable {
                name: format!("{path}{mark}"),
                value: content(field),
                path: Some(path),
                children,
            }
        });
        let former = addressed(&self.original)
            .filter(|(_, field)| !now.contains(field))
            .map(|(path, field)| Variable::shown(format!("{path} (before)"), content(field)));
        present.chain(former).collect()
    }

    fn parts(&self, path: &str, field: Field<'_>) -> Vec<Variable> {
        let mut counts = FxHashMap::<char, usize>::default();
        let subfields = field.subfields(self.record.mark).map(|(code, range)| {
            let index = counts.entry(code).and_modify(|it| *it += 1).or_insert(1);
            let value = shown_text(&field.content[range]);
            Variable::named(format!("{path}${code}.{index}"), value)
        });
        let indicators = Variable::shown("indicators", shown_text(field.indicators));
        subfields.chain((!field.indicators.is_empty()).then_some(indicators)).collect()
    }

    fn lowering(&self, frame: usize) -> Result<(usize, Lowering), String> {
        let (index, frame) =
            self.frames.iter().enumerate().rev().nth(frame).ok_or("there is no such frame")?;
        let mut lowering = Lowering::default();
        lowering.procedure = self.code.procedures[frame.procedure].clone();
        Ok((index, lowering))
    }

    fn assignment(
        &self,
        frame: usize,
        text: &str,
    ) -> Result<(usize, Expression, Expression), String> {
        let (parse, (index, mut lowering)) = (parse(text)?, self.lowering(frame)?);
        let statement = first_statement(&parse)
            .filter(|it| matches!(it, Statement::Assignment { .. }))
            .unwrap_or(Statement::Broken);
        match lowering.simple(statement).map_err(|fault| fault.1)? {
            Some(Instruction::Assign(target, value)) => Ok((index, target, value)),
            _ => Err("that is no assignment".into()),
        }
    }
}
