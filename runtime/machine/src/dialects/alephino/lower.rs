//! From an Alephino tree to instructions.

use std::sync::Arc;

use kruffy_syntax::alephino::ast::{self, Compound, Condition, Statement};
use kruffy_syntax::commands::ValueType;
use kruffy_syntax::tree::Node;
use kruffy_syntax::{Dialect, SyntaxKind, TextRange};
use rustc_hash::FxHashMap;

use super::functions::Value;
use crate::{Entry, Program, RuntimeError, ScriptFile, StatementId};

#[derive(Default)]
pub(super) struct Code {
    pub(super) instructions: Vec<(Option<StatementId>, Instruction)>,
    pub(super) procedures: Vec<Procedure>,
    /// By name in upper case.
    pub(super) by_name: FxHashMap<String, usize>,
    pub(super) reads_clock: bool,
}

#[derive(Clone, Default)]
pub(super) struct Procedure {
    pub(super) name: String,
    pub(super) start: usize,
    /// Each name with its first value, which also tells its type.
    pub(super) variables: Vec<(String, Value)>,
}

pub(super) enum Instruction {
    Assign(Expression, Expression),
    Message(Option<String>, Vec<Expression>),
    Do(String, Vec<Expression>),
    JumpUnless(Expression, usize),
    Jump(usize),
    Return,
}

#[derive(Clone)]
pub(super) enum Expression {
    Constant(Value),
    Variable(usize),
    Parameter(usize),
    Set(Vec<Expression>),
    Call(&'static str, Vec<Expression>),
    Field {
        tag: String,
        indicators: String,
        code: Option<char>,
        indices: Box<[Expression; 2]>,
    },
    /// Whether it holds for less, equal and greater.
    Compare([bool; 3], Vec<Expression>),
    /// `true` for `OR`.
    Junction(bool, Vec<Expression>),
}

type Fault = (TextRange, String);

#[derive(Default)]
pub(super) struct Lowering {
    code: Code,
    statements: Vec<crate::Statement>,
    pub(super) procedure: Procedure,
}

/// A script with a fault does not start, so that no record is half done.
pub(super) fn script(file: Arc<ScriptFile>, program: &mut Program) -> (Code, Option<RuntimeError>) {
    let (parse, mut lowering, mut entries) =
        (Dialect::Alephino.parse(&file.source.text), Lowering::default(), Vec::new());
    let mut fault = parse.errors().first().map(|it| (it.range, it.message.clone()));
    for procedure in parse.root().nodes().filter_map(ast::Function::cast) {
        let (name, first) =
            (procedure.name().map_or("", |it| it.text()), lowering.statements.len());
        lowering.procedure = Procedure {
            name: name.into(),
            start: lowering.code.instructions.len(),
            variables: Vec::new(),
        };
        fault = fault.or(lowering.block(procedure.body()).err());
        lowering.add(procedure.syntax().node(SyntaxKind::Footer), Instruction::Return);
        entries.extend(
            (first < lowering.statements.len())
                .then(|| Entry { name: name.into(), statement: StatementId(first as u32) }),
        );
        lowering
            .code
            .by_name
            .entry(name.to_ascii_uppercase())
            .or_insert(lowering.code.procedures.len());
        lowering.code.procedures.push(std::mem::take(&mut lowering.procedure));
    }
    let script = program.add(file, lowering.statements, entries);
    (
        lowering.code,
        fault.map(|(range, message)| RuntimeError { message, script, range, notes: Vec::new() }),
    )
}

fn comparison(node: Node<'_>, sides: Vec<Expression>) -> Expression {
    let operator = node.token(SyntaxKind::Operator).map_or("=", |it| it.text()).replace('#', "<>");
    Expression::Compare(['<', '=', '>'].map(|sign| operator.contains(sign)), sides)
}

impl Lowering {
    /// With a node it is a statement, at which the machine can halt.
    fn add(&mut self, node: Option<Node<'_>>, instruction: Instruction) -> usize {
        let id = node.map(|_| StatementId(self.statements.len() as u32));
        self.statements.extend(node.map(|it| crate::Statement {
            range: it.range(),
            branches: matches!(instruction, Instruction::JumpUnless(..)),
        }));
        self.code.instructions.push((id, instruction));
        self.code.instructions.len() - 1
    }

    fn land(&mut self, jump: usize) {
        let here = self.code.instructions.len();
        if let Instruction::Jump(target) | Instruction::JumpUnless(_, target) =
            &mut self.code.instructions[jump].1
        {
            *target = here;
        }
    }

    fn test(&mut self, header: Option<Node<'_>>, target: usize) -> Result<usize, Fault> {
        let condition = header.map_or(Ok(Expression::Junction(false, Vec::new())), |it| {
            self.condition(Condition::All(it))
        })?;
        Ok(self.add(header, Instruction::JumpUnless(condition, target)))
    }

    fn block(&mut self, block: Option<Node<'_>>) -> Result<(), Fault> {
        for (statement, node) in block.into_iter().flat_map(ast::statements) {
            let start = self.code.instructions.len();
            match statement {
                Statement::If(it) | Statement::While(it) => {
                    let test = self.test(it.header(), 0)?;
                    self.block(it.body())?;
                    let jump = self.add(None, Instruction::Jump(start));
                    self.land(test);
                    if let Statement::If(_) = statement {
                        self.block(it.else_part())?;
                        self.land(jump);
                    }
                }
                Statement::Loop(it) => {
                    self.block(it.body()).and_then(|()| self.test(it.footer(), start)).map(drop)?
                }
                Statement::Choose(it) => self.choose(it)?,
                _ => self
                    .simple(statement)?
                    .into_iter()
                    .for_each(|instruction| _ = self.add(Some(node), instruction)),
            }
        }
        Ok(())
    }

    fn choose(&mut self, choice: Compound<'_>) -> Result<(), Fault> {
        let (chosen, mut ends) = (self.values(choice.header())?, Vec::new());
        for (case, header) in choice.cases().filter_map(|it| Some((it, it.header()?))) {
            let condition =
                comparison(header, [chosen.clone(), self.values(Some(header))?].concat());
            let test = self.add(Some(header), Instruction::JumpUnless(condition, 0));
            self.block(case.body())?;
            ends.push(self.add(None, Instruction::Jump(0)));
            self.land(test);
        }
        ends.into_iter().for_each(|end| self.land(end));
        Ok(())
    }

    pub(super) fn simple(
        &mut self,
        statement: Statement<'_>,
    ) -> Result<Option<Instruction>, Fault> {
        Ok(Some(match statement {
            Statement::Declaration { value_type, name: Some(name), value } => {
                let empty = match value_type {
                    ValueType::Number => Value::Integer(0),
                    ValueType::TextSet => Value::Set(Vec::new()),
                    _ => Value::Text(String::new()),
                };
                let value =
                    value.map_or(Ok(Expression::Constant(empty.clone())), |it| self.value(it))?;
                self.procedure.variables.push((name.text().into(), empty));
                Instruction::Assign(self.value(ast::Value::Variable(name))?, value)
            }
            Statement::Assignment { target: Some(target), value: Some(value) } => {
                Instruction::Assign(self.value(target)?, self.value(value)?)
            }
            Statement::Message { field, parts } => Instruction::Message(
                field.and_then(|it| Some(it.tag()?.text().into())),
                self.values(Some(parts))?,
            ),
            Statement::Do(call) => Instruction::Do(
                call.name().map_or("", |it| it.text()).to_ascii_uppercase(),
                self.values(call.arguments())?,
            ),
            Statement::Unknown(word) => {
                return Err((word.range(), Dialect::Alephino.table().unknown_command(word.text())));
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn condition(&mut self, condition: Condition<'_>) -> Result<Expression, Fault> {
        match condition {
            Condition::Comparison(node) => Ok(comparison(node, self.values(Some(node))?)),
            Condition::Any(node) | Condition::All(node) => {
                let parts =
                    ast::conditions(node).map(|it| self.condition(it)).collect::<Result<_, _>>()?;
                Ok(Expression::Junction(matches!(condition, Condition::Any(_)), parts))
            }
        }
    }

    fn values(&mut self, list: Option<Node<'_>>) -> Result<Vec<Expression>, Fault> {
        list.into_iter().flat_map(ast::values).map(|it| self.value(it)).collect()
    }

    fn value(&mut self, value: ast::Value<'_>) -> Result<Expression, Fault> {
        Ok(match value {
            ast::Value::String(_) => {
                Expression::Constant(Value::Text(value.constant().unwrap_or_default().into()))
            }
            ast::Value::Number(digits) => {
                Expression::Constant(Value::Integer(digits.text().parse().unwrap_or(0)))
            }
            ast::Value::Parameter(name) => {
                Expression::Parameter(ast::parameter_number(name.text()).map_or(0, |it| it - 1))
            }
            ast::Value::Set(members) => Expression::Set(self.values(Some(members))?),
            ast::Value::Variable(name) => {
                let slot = self
                    .procedure
                    .variables
                    .iter()
                    .rposition(|it| it.0.eq_ignore_ascii_case(name.text()));
                Expression::Variable(
                    slot.ok_or_else(|| {
                        (name.range(), format!("`{}` is not declared", name.text()))
                    })?,
                )
            }
            ast::Value::Call(call) => {
                let (name, arguments) =
                    (call.name().map_or("", |it| it.text()), self.values(call.arguments())?);
                let entry = Dialect::Alephino
                    .table()
                    .function(name)
                    .ok_or_else(|| (value.range(), format!("unknown function `{name}`")))?;
                entry
                    .miscount(arguments.len())
                    .map_or(Ok(()), |message| Err((value.range(), message)))?;
                self.code.reads_clock |= matches!(entry.name, "DATE" | "TIME");
                Expression::Call(entry.name, arguments)
            }
            ast::Value::Field(field) => {
                let mut index = |given: Option<_>| {
                    given.map_or(Ok(Expression::Constant(Value::Integer(1))), |it| self.value(it))
                };
                let (tag, indicators) = (
                    field.tag().map_or("", |it| it.text()),
                    field.indicators().and_then(ast::Value::constant).unwrap_or_default(),
                );
                let (code, indices) = (
                    field.code().and_then(|it| it.text().chars().next()),
                    Box::new([index(field.index())?, index(field.code_index())?]),
                );
                Expression::Field { tag: tag.into(), indicators: indicators.into(), code, indices }
            }
        })
    }
}
