//! From a WAIS tree to instructions.

use std::sync::Arc;

use kruffy_syntax::commands::{OperandKind, ValueType};
use kruffy_syntax::wais::{ast, label_key, number};
use kruffy_syntax::{Dialect, Encoding};
use rustc_hash::FxHashMap;

use super::operation::Operation;
use crate::program::Outline;
use crate::{Program, RuntimeError, ScriptFile};

#[derive(Default)]
pub(super) struct Code {
    /// One for each statement.
    pub(super) instructions: Vec<Arc<Instruction>>,
    pub(super) labels: FxHashMap<String, usize>,
}

pub(super) struct Instruction {
    /// As the table has it.
    pub(super) name: &'static str,
    pub(super) operation: Operation,
    /// Which alert it sets.
    pub(super) slot: usize,
    pub(super) operands: Vec<Operand>,
    pub(super) nested: Option<Arc<Instruction>>,
}

pub(super) struct Operand {
    /// Of a variable: its name as written.
    pub(super) bytes: Vec<u8>,
    /// In lower case.
    pub(super) variable: Option<String>,
}

/// A script with a fault does not start.
pub(super) fn script(
    file: Arc<ScriptFile>,
    program: &mut Program,
) -> (Code, Result<(), RuntimeError>) {
    let parse = Dialect::Wais.parse(&file.source.text);
    let mut code = Code::default();
    let mut outline = Outline::new(program, parse.errors().first());
    for node in parse.root().nodes() {
        if let Some(name) = ast::Label::cast(node).and_then(ast::Label::name) {
            code.labels.entry(label_key(name.text())).or_insert(code.instructions.len());
            outline.add_entry(name.text(), outline.next_id());
        }
        match ast::Command::cast(node).map(|command| instruction(command, file.source.encoding)) {
            Some(Ok(lowered)) if lowered.operation != Operation::Comment => {
                outline.add_statement(node.range(), lowered.operation.wanted_flag().is_some());
                code.instructions.push(Arc::new(lowered));
            }
            Some(Err(message)) => outline.add_fault(node.range(), message),
            _ => {}
        }
    }
    (code, program.add(file, outline))
}

pub(super) fn instruction(
    command: ast::Command<'_>,
    encoding: Encoding,
) -> Result<Instruction, String> {
    let keyword = command.keyword().map_or("", |token| token.text());
    let unknown = || Dialect::Wais.table().unknown_command(keyword);
    let entry = command.entry().ok_or_else(unknown)?;
    let operation = entry.name.parse().map_err(|_| unknown())?;
    let nested = command.nested().map(|it| instruction(it, encoding).map(Arc::new)).transpose()?;
    entry
        .miscount(command.operands().count() + usize::from(nested.is_some()))
        .map_or(Ok(()), Err)?;
    let mut operands = Vec::new();
    for (operand, wanted) in command.operands().zip(entry.operands) {
        let variable = operand.variable();
        let text = operand.text();
        let fits = match (wanted.kind, variable.map(|it| it.1)) {
            (OperandKind::Variable(wanted, _), found) => {
                found == Some(wanted) || (entry.name == "ERASE" && text.eq_ignore_ascii_case("all"))
            }
            (OperandKind::Number { .. }, found) => {
                found == Some(ValueType::Number) || number(text.as_bytes()).is_some()
            }
            (OperandKind::Choice(choices), _) => {
                choices.iter().any(|it| it.eq_ignore_ascii_case(&text))
            }
            (kind, _) => kind != OperandKind::Command,
        };
        if !fits {
            let refusal = format!("`{text}` cannot be the `{}` of `{}`", wanted.name, entry.name);
            return Err(match wanted.choices() {
                Some(choices) => format!("{refusal}; write one of {}", choices.join(", ")),
                None => refusal,
            });
        }
        let bytes = if wanted.kind == OperandKind::Label {
            operand.syntax().to_string().into_bytes()
        } else {
            operand.bytes(encoding)
        };
        operands.push(Operand { bytes, variable: variable.map(|_| text.to_ascii_lowercase()) });
    }
    let slot = keyword
        .bytes()
        .last()
        .filter(u8::is_ascii_digit)
        .map_or(0, |digit| usize::from(digit - b'1'));
    Ok(Instruction { name: entry.name, operation, slot, operands, nested })
}
