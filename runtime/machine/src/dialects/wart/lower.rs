//! From a WART tree to instructions, each of which knows where it goes on and where it fails to.

use std::sync::Arc;

use kruffy_syntax::commands::OperandKind;
use kruffy_syntax::tree::Node;
use kruffy_syntax::wart::ast::{self, Statement};
use kruffy_syntax::{Dialect, TextRange};
use rustc_hash::FxHashMap;

use super::Text;
use crate::{Entry, Program, RuntimeError, ScriptFile, StatementId};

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

/// An instruction whose `next`, or with `true` whose failure, leads to whatever follows.
type OpenEnd = (usize, bool);

#[derive(Default)]
struct Lowering {
    code: Code,
    statements: Vec<crate::Statement>,
    ends: Vec<OpenEnd>,
    fault: Option<(TextRange, String)>,
}

pub(super) fn script(file: Arc<ScriptFile>, program: &mut Program) -> (Code, Option<RuntimeError>) {
    let parse = Dialect::Wart.parse(&file.source.text);
    let mut lowering = Lowering {
        fault: parse.errors().first().map(|it| (it.range, it.message.clone())),
        ..Lowering::default()
    };
    Dialect::Wart.table().variables.iter().for_each(|it| _ = lowering.code.slot(it.name));
    lowering.code.start = lowering.routine(Some(parse.root()));
    let mut entries = Vec::new();
    for function in parse.root().nodes().filter_map(ast::Function::cast) {
        let (name, start) =
            (function.name().map_or("", |it| it.text()), lowering.routine(function.body()));
        lowering.code.functions.entry(name.to_ascii_lowercase()).or_insert(start);
        entries
            .extend(start.map(|it| Entry { name: name.into(), statement: StatementId(it as u32) }));
    }
    let script = program.add(file, lowering.statements, entries);
    (
        lowering.code,
        lowering.fault.map(|(range, message)| RuntimeError {
            message,
            script,
            range,
            notes: Vec::new(),
        }),
    )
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
        let first = self.statements.len();
        self.block(body, &mut None);
        self.connect(None);
        (first < self.statements.len()).then_some(first)
    }

    fn connect(&mut self, target: Target) {
        for (index, is_failure) in self.ends.drain(..) {
            let instruction = &mut self.code.instructions[index];
            if is_failure {
                instruction.on_failure = Some(target)
            } else {
                instruction.next = target
            }
        }
    }

    fn add(
        &mut self,
        name: &'static str,
        operands: Vec<Operand>,
        range: TextRange,
        branches: bool,
    ) -> usize {
        let index = self.statements.len();
        self.connect(Some(index));
        let is_time = |it: &Operand| matches!(it, Operand::Variable(slot) if super::CLOCK_VARIABLES.contains(&self.code.names[*slot].as_str()));
        let reads_clock = operands.iter().any(is_time);
        self.code.instructions.push(Instruction {
            name,
            operands,
            next: None,
            on_failure: None,
            reads_clock,
        });
        self.statements.push(crate::Statement { range, branches });
        self.ends.push((index, false));
        index
    }

    /// `ways` gathers the failures and the exits of the innermost loop's part.
    fn block(&mut self, block: Option<Node<'_>>, ways: &mut Option<[Vec<OpenEnd>; 2]>) {
        for statement in block.into_iter().flat_map(ast::statements) {
            match statement {
                Statement::Loop(it) => self.repetition(it),
                Statement::Broken(_) => {}
                Statement::Command(it) => match (self.command(it), ways.as_mut()) {
                    (Ok(("EXIT", _)), Some([_, exits])) => exits.append(&mut self.ends),
                    (Ok(("EXIT", _)), None) => self.connect(None),
                    (Ok((_, index)), Some([failures, _])) => failures.push((index, true)),
                    (Ok(_), None) => {}
                    (Err(message), _) => _ = self.fault.get_or_insert((it.range(), message)),
                },
            }
        }
    }

    fn repetition(&mut self, repetition: ast::Loop<'_>) {
        let head =
            self.add("[", Vec::new(), TextRange::at(repetition.range().start(), 1.into()), false);
        let mut all_exits = Vec::new();
        for part in [repetition.body(), repetition.else_part()].into_iter().flatten() {
            let mut ways = Some(Default::default());
            self.block(Some(part), &mut ways);
            self.connect(Some(head));
            let [failures, exits] = ways.unwrap_or_default();
            self.ends = failures;
            all_exits.extend(exits);
        }
        self.ends.extend(all_exits);
    }

    fn command(&mut self, command: ast::Command<'_>) -> Result<(&'static str, usize), String> {
        let entry = command.entry().ok_or_else(|| {
            Dialect::Wart.table().unknown_command(command.keyword().map_or("", |it| it.text()))
        })?;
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
        Ok((
            entry.name,
            self.add(
                entry.name,
                operands,
                command.range(),
                matches!(entry.name, "RANGE" | "GREP" | "SELECT"),
            ),
        ))
    }
}
