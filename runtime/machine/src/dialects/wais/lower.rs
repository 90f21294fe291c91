//! From a WAIS tree to instructions.

use std::sync::Arc;

use kruffy_syntax::commands::{OperandKind, ValueType};
use kruffy_syntax::wais::{ast, label_key, number};
use kruffy_syntax::{Dialect, Encoding, TextRange};
use rustc_hash::FxHashMap;

use crate::{Entry, Program, RuntimeError, ScriptFile, Statement, StatementId};

#[derive(Default)]
pub(super) struct Code {
    /// One for each statement.
    pub(super) instructions: Vec<Arc<Instruction>>,
    pub(super) labels: FxHashMap<String, usize>,
}

pub(super) struct Instruction {
    /// As the table has it.
    pub(super) name: &'static str,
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
pub(super) fn script(file: Arc<ScriptFile>, program: &mut Program) -> (Code, Option<RuntimeError>) {
    let parse = Dialect::Wais.parse(&file.source.text);
    let (mut code, mut statements, mut entries) = (Code::default(), Vec::new(), Vec::new());
    let mut fault = parse.errors().first().map(|error| (error.range, error.message.clone()));
    for node in parse.root().nodes() {
        if let Some(name) = ast::Label::cast(node).and_then(ast::Label::name) {
            let index = *code.labels.entry(label_key(name.text())).or_insert(statements.len());
            entries
                .push(Entry { name: name.text().to_owned(), statement: StatementId(index as u32) });
        }
        match ast::Command::cast(node).map(|command| instruction(command, file.source.encoding)) {
            Some(Ok(lowered)) if lowered.name != "COMMENT" => {
                statements.push(Statement {
                    range: node.range(),
                    branches: lowered.name.starts_with("IF "),
                });
                code.instructions.push(Arc::new(lowered));
            }
            Some(Err(message)) => fault = fault.or(Some((node.range(), message))),
            _ => {}
        }
    }
    entries.retain(|entry| entry.statement.index() < statements.len());
    let script = program.add(file, statements, entries);
    (
        code,
        fault.map(|(range, message): (TextRange, _)| RuntimeError {
            message,
            script,
            range,
            notes: Vec::new(),
        }),
    )
}

pub(super) fn instruction(
    command: ast::Command<'_>,
    encoding: Encoding,
) -> Result<Instruction, String> {
    let keyword = command.keyword().map_or("", |token| token.text());
    let entry = command.entry().ok_or_else(|| Dialect::Wais.table().unknown_command(keyword))?;
    let nested = command.nested().map(|it| instruction(it, encoding).map(Arc::new)).transpose()?;
    entry
        .miscount(command.operands().count() + usize::from(nested.is_some()))
        .map_or(Ok(()), Err)?;
    let mut operands = Vec::new();
    for (operand, wanted) in command.operands().zip(entry.operands) {
        let (variable, text) = (operand.variable(), operand.text());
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
            return Err(format!("`{text}` cannot be the `{}` of `{}`", wanted.name, entry.name));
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
    Ok(Instruction { name: entry.name, slot, operands, nested })
}
