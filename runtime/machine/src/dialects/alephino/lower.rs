//! From an Alephino tree to instructions.

use std::sync::Arc;

use kruffy_syntax::alephino::ast::{self, Compound, Condition, Statement};
use kruffy_syntax::commands::ValueType;
use kruffy_syntax::tree::Node;
use kruffy_syntax::{Dialect, SyntaxKind, TextRange};
use rustc_hash::FxHashMap;

use super::functions::Function;
use super::value::Value;
use crate::program::Outline;
use crate::{Program, RuntimeError, ScriptFile, StatementId};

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
    /// By name in upper case. The latest of two declarations holds.
    slots: FxHashMap<String, usize>,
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
    Call(Function, Vec<Expression>),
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

impl Instruction {
    /// The tag of the field that it works on, if there is just one.
    pub(super) fn only_tag(&self) -> Option<&str> {
        let mut waiting: Vec<&Expression> = match self {
            Self::Assign(target, value) => vec![target, value],
            Self::Message(_, list) | Self::Do(_, list) => list.iter().collect(),
            Self::JumpUnless(condition, _) => vec![condition],
            Self::Jump(_) | Self::Return => Vec::new(),
        };
        let mut found = None;
        while let Some(expression) = waiting.pop() {
            match expression {
                Expression::Field { tag, .. } if found.is_some_and(|it| it != tag) => return None,
                Expression::Field { tag, .. } => found = Some(tag.as_str()),
                Expression::Set(parts)
                | Expression::Call(_, parts)
                | Expression::Compare(_, parts)
                | Expression::Junction(_, parts) => waiting.extend(parts),
                Expression::Constant(_) | Expression::Variable(_) | Expression::Parameter(_) => {}
            }
        }
        found
    }
}

type Fault = (TextRange, String);

#[derive(Default)]
pub(super) struct Lowering {
    code: Code,
    outline: Outline,
    pub(super) procedure: Procedure,
}

/// A script with a fault does not start, so that no record is half done.
pub(super) fn script(
    file: Arc<ScriptFile>,
    program: &mut Program,
) -> (Code, Result<(), RuntimeError>) {
    let parse = Dialect::Alephino.parse(&file.source.text);
    let outline = Outline::new(program, parse.errors().first());
    let mut lowering = Lowering { outline, ..Lowering::default() };
    parse.root().nodes().filter_map(ast::Function::cast).for_each(|it| lowering.add_procedure(it));
    (lowering.code, program.add(file, lowering.outline))
}

fn comparison(node: Node<'_>, sides: Vec<Expression>) -> Expression {
    let operator = node.token(SyntaxKind::Operator).map_or("=", |it| it.text()).replace('#', "<>");
    Expression::Compare(['<', '=', '>'].map(|sign| operator.contains(sign)), sides)
}

impl Lowering {
    fn add_procedure(&mut self, syntax: ast::Function<'_>) {
        let name = syntax.name().map_or("", |it| it.text());
        self.procedure.name = name.into();
        self.procedure.start = self.code.instructions.len();
        self.outline.add_entry(name, self.outline.next_id());
        if let Err((range, message)) = self.block(syntax.body()) {
            self.outline.add_fault(range, message);
        }
        self.add(syntax.syntax().node(SyntaxKind::Footer), Instruction::Return);
        self.code.by_name.entry(name.to_ascii_uppercase()).or_insert(self.code.procedures.len());
        self.code.procedures.push(std::mem::take(&mut self.procedure));
    }

    /// With a node it is a statement, at which the machine can halt.
    fn add(&mut self, node: Option<Node<'_>>, instruction: Instruction) -> usize {
        let branches = matches!(instruction, Instruction::JumpUnless(..));
        let id = node.map(|it| self.outline.add_statement(it.range(), branches));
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
        let chosen = self.values(choice.header())?;
        let mut ends = Vec::new();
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
                self.procedure
                    .slots
                    .insert(name.text().to_ascii_uppercase(), self.procedure.variables.len());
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
                let slot = self.procedure.slots.get(&name.text().to_ascii_uppercase());
                let undeclared = || (name.range(), format!("`{}` is not declared", name.text()));
                Expression::Variable(*slot.ok_or_else(undeclared)?)
            }
            ast::Value::Call(call) => {
                let name = call.name().map_or("", |it| it.text());
                let unknown = || (value.range(), format!("unknown function `{name}`"));
                let entry = Dialect::Alephino.table().function(name).ok_or_else(unknown)?;
                let function = entry.name.parse().map_err(|_| unknown())?;
                let arguments = self.values(call.arguments())?;
                if let Some(message) = entry.miscount(arguments.len()) {
                    return Err((value.range(), message));
                }
                self.code.reads_clock |= matches!(function, Function::Date | Function::Time);
                Expression::Call(function, arguments)
            }
            ast::Value::Field(field) => {
                let mut index = |given: Option<_>| {
                    given.map_or(Ok(Expression::Constant(Value::Integer(1))), |it| self.value(it))
                };
                let tag = field.tag().map_or("", |it| it.text());
                let indicators =
                    field.indicators().and_then(ast::Value::constant).unwrap_or_default();
                let code = field.code().and_then(|it| it.text().chars().next());
                let indices = Box::new([index(field.index())?, index(field.code_index())?]);
                Expression::Field { tag: tag.into(), indicators: indicators.into(), code, indices }
            }
        })
    }
}
