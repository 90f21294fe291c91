//! From a WART tree to instructions, each of which knows where it goes on and where it fails to.

use std::sync::Arc;

use kruffy_syntax::commands::OperandKind;
use kruffy_syntax::tree::Node;
use kruffy_syntax::wart::ast::{self, Statement};
use kruffy_syntax::{Dialect, TextRange};
use rustc_hash::FxHashMap;

use super::Text;
use super::operation::Operation;
use crate::program::Outline;
use crate::{Program, RuntimeError, ScriptFile, StatementId};

#[derive(Default)]
pub(super) struct Code {
    /// One for each statement.
    pub(super) instructions: Vec<Instruction>,
    pub(super) start: Target,
    /// By name in lower case.
    pub(super) functions: FxHashMap<String, Target>,
    pub(super) slots: FxHashMap<String, usize>,
    /// Of each slot, as first written.
    pub(super) names: Vec<String>,
}

/// An instruction, or `None` for the end of the function.
pub(super) type Target = Option<usize>;

pub(super) struct Instruction {
    /// As the table has it, or `[`.
    pub(super) name: &'static str,
    pub(super) operation: Operation,
    pub(super) operands: Vec<Operand>,
    pub(super) next: Target,
    /// `None` outside any loop.
    pub(super) on_failure: Option<Target>,
    pub(super) reads_clock: bool,
}

pub(super) enum Operand {
    Variable(usize),
    Literal(Text),
}

/// A way out of the instruction at this index, which leads to whatever follows.
enum OpenEnd {
    Next(usize),
    Failure(usize),
}

/// The ways out of a loop's body or else part.
#[derive(Default)]
struct Ways {
    failures: Vec<OpenEnd>,
    exits: Vec<OpenEnd>,
}

struct Lowering {
    code: Code,
    outline: Outline,
    ends: Vec<OpenEnd>,
}

pub(super) fn script(
    file: Arc<ScriptFile>,
    program: &mut Program,
) -> (Code, Result<(), RuntimeError>) {
    let parse = Dialect::Wart.parse(&file.source.text);
    let outline = Outline::new(program, parse.errors().first());
    let mut lowering = Lowering { code: Code::default(), outline, ends: Vec::new() };
    for predefined in Dialect::Wart.table().variables {
        lowering.code.slot(predefined.name);
    }
    lowering.code.start = lowering.routine(Some(parse.root()));
    for function in parse.root().nodes().filter_map(ast::Function::cast) {
        let name = function.name().map_or("", |it| it.text());
        let start = lowering.routine(function.body());
        lowering.code.functions.entry(name.to_ascii_lowercase()).or_insert(start);
        if let Some(index) = start {
            lowering.outline.add_entry(name, StatementId(index as u32));
        }
    }
    (lowering.code, program.add(file, lowering.outline))
}

impl Code {
    fn slot(&mut self, name: &str) -> usize {
        *self.slots.entry(name.to_ascii_lowercase()).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }
}

impl Lowering {
    fn routine(&mut self, body: Option<Node<'_>>) -> Target {
        let first = self.code.instructions.len();
        self.block(body, None);
        self.connect(None);
        (first < self.code.instructions.len()).then_some(first)
    }

    fn connect(&mut self, target: Target) {
        for end in self.ends.drain(..) {
            match end {
                OpenEnd::Next(index) => self.code.instructions[index].next = target,
                OpenEnd::Failure(index) => self.code.instructions[index].on_failure = Some(target),
            }
        }
    }

    fn add(
        &mut self,
        name: &'static str,
        operation: Operation,
        operands: Vec<Operand>,
        range: TextRange,
    ) -> usize {
        let branches = matches!(operation, Operation::Range | Operation::Grep | Operation::Select);
        let index = self.outline.add_statement(range, branches).index();
        self.connect(Some(index));
        let reads_clock = operands.iter().any(|operand| match operand {
            Operand::Variable(slot) => {
                super::CLOCK_VARIABLES.contains(&self.code.names[*slot].as_str())
            }
            Operand::Literal(_) => false,
        });
        self.code.instructions.push(Instruction {
            name,
            operation,
            operands,
            next: None,
            on_failure: None,
            reads_clock,
        });
        self.ends.push(OpenEnd::Next(index));
        index
    }

    /// `ways` are those of the innermost loop, if there is one.
    fn block(&mut self, block: Option<Node<'_>>, mut ways: Option<&mut Ways>) {
        for statement in block.into_iter().flat_map(ast::statements) {
            match statement {
                Statement::Loop(it) => self.repetition(it),
                Statement::Broken(_) => {}
                Statement::Command(it) => match (self.command(it), &mut ways) {
                    (Ok((Operation::Exit, _)), Some(ways)) => ways.exits.append(&mut self.ends),
                    (Ok((Operation::Exit, _)), None) => self.connect(None),
                    (Ok((_, index)), Some(ways)) => ways.failures.push(OpenEnd::Failure(index)),
                    (Ok(_), None) => {}
                    (Err(message), _) => self.outline.add_fault(it.range(), message),
                },
            }
        }
    }

    fn repetition(&mut self, repetition: ast::Loop<'_>) {
        let bracket = TextRange::at(repetition.range().start(), 1.into());
        let head = self.add("[", Operation::Head, Vec::new(), bracket);
        let mut ways = Ways::default();
        for part in [repetition.body(), repetition.else_part()].into_iter().flatten() {
            self.block(Some(part), Some(&mut ways));
            self.connect(Some(head));
            self.ends.append(&mut ways.failures);
        }
        self.ends.append(&mut ways.exits);
    }

    fn command(&mut self, command: ast::Command<'_>) -> Result<(Operation, usize), String> {
        let unknown =
            || Dialect::Wart.table().unknown_command(command.keyword().map_or("", |it| it.text()));
        let entry = command.entry().ok_or_else(unknown)?;
        let operation = entry.name.parse().map_err(|_| unknown())?;
        entry.miscount(command.operands().count()).map_or(Ok(()), Err)?;
        let operands = command.operands().enumerate().map(|(index, operand)| {
            match (operand.name(), entry.operand(index).map(|it| it.kind)) {
                (Some(name), Some(OperandKind::Function)) => {
                    Ok(Operand::Literal(name.text().as_bytes().to_vec().into()))
                }
                (Some(name), _) => Ok(Operand::Variable(self.code.slot(name.text()))),
                (None, Some(OperandKind::Variable(..))) => {
                    Err(format!("`{}` needs a variable to store into", entry.name))
                }
                (None, _) => Ok(Operand::Literal(operand.literal().unwrap_or_default().into())),
            }
        });
        let operands = operands.collect::<Result<_, _>>()?;
        Ok((operation, self.add(entry.name, operation, operands, command.range())))
    }
}
