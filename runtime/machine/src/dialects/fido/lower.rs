//! From a Fido tree to instructions.

use std::sync::Arc;

use kruffy_syntax::commands::Flow;
use kruffy_syntax::fido::Register;
use kruffy_syntax::fido::ast::{self, Part};
use kruffy_syntax::{Dialect, Encoding};
use rustc_hash::FxHashMap;

use super::polling::{self, PollingLoop};
use crate::program::Outline;
use crate::{Program, RuntimeError, ScriptFile};

#[derive(Default)]
pub(super) struct Code {
    /// One for each statement.
    pub(super) instructions: Vec<Instruction>,
    /// By name in upper case. The first of two wins.
    pub(super) labels: FxHashMap<Vec<u8>, usize>,
    pub(super) polling_loops: Vec<PollingLoop>,
}

pub(super) struct Instruction {
    pub(super) operation: Operation,
    pub(super) operands: Vec<Template>,
    pub(super) reads_clock: bool,
}

pub(super) type Template = Vec<Piece>;

#[derive(PartialEq, Eq)]
pub(super) enum Piece {
    Bytes(Vec<u8>),
    Register(Register),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Set(Register),
    Pop(Register),
    Add,
    Sub,
    Push,
    Trap,
    Jump,
    JumpIfZero,
    JumpUnlessZero,
    CountDown,
    JumpIfError,
    Call,
    Return,
    Match,
    Sample,
    If,
    Output,
    Copy,
    Throttle,
    OpenFile,
    NewFile,
    ReadRecord,
    WriteRecord,
    CloseFile,
    Keyboard,
    Input,
    Ask,
    Pause,
    Message,
    SelectPort,
    CarrierMask,
    Time,
    CountFiles,
    Delay,
    Quiet,
    DropDtr,
    Break,
    Terminal,
}

/// Adds the script to `program`. A script with a fault must not run: half a dialogue with a real
/// system is worse than none.
pub(super) fn script(
    file: Arc<ScriptFile>,
    program: &mut Program,
) -> (Code, Result<(), RuntimeError>) {
    let parse = Dialect::Fido.parse(&file.source.text);
    let encoding = file.source.encoding;
    let mut code = Code::default();
    let mut outline = Outline::new(program, parse.errors().first());
    for statement in ast::statements(parse.root()) {
        match statement {
            ast::Statement::Label(label) => {
                let Some(name) = label.name() else { continue };
                let key = encoding.literal(name.text()).to_ascii_uppercase();
                code.labels.entry(key).or_insert(code.instructions.len());
                outline.add_entry(name.text(), outline.next_id());
            }
            ast::Statement::Instruction(syntax) => match instruction(syntax, encoding) {
                Ok(lowered) => {
                    let branches = syntax.command().is_some_and(|it| it.flow == Flow::Branch);
                    outline.add_statement(syntax.range(), branches);
                    code.instructions.push(lowered);
                }
                Err(message) => outline.add_fault(syntax.range(), message),
            },
            ast::Statement::Broken(_) => {}
        }
    }
    code.polling_loops = polling::find_loops(&code);
    (code, program.add(file, outline))
}

pub(super) fn instruction(
    syntax: ast::Instruction<'_>,
    encoding: Encoding,
) -> Result<Instruction, String> {
    let keyword = syntax.keyword().map_or("", |token| token.text());
    let unknown = || Dialect::Fido.table().unknown_command(keyword);
    let command = syntax.command().ok_or_else(unknown)?;
    if let Some(message) = command.miscount(syntax.operands().count()) {
        return Err(message);
    }
    let operation = match (syntax.target(), command.name) {
        (Some(register), _) => Operation::Set(register),
        (_, "POP") => {
            let register = syntax.operands().next().and_then(ast::Operand::register);
            Operation::Pop(register.ok_or("`POP` needs a register, such as `&A`")?)
        }
        (_, name) => operation(name).ok_or_else(unknown)?,
    };
    let operands: Vec<_> = syntax.operands().map(|operand| template(operand, encoding)).collect();
    let reads_clock =
        operands.iter().flatten().any(|piece| *piece == Piece::Register(Register::Clock));
    Ok(Instruction { operation, operands, reads_clock })
}

fn operation(name: &str) -> Option<Operation> {
    Some(match name {
        "ADD" => Operation::Add,
        "SUB" => Operation::Sub,
        "PUSH" => Operation::Push,
        "TRAP" => Operation::Trap,
        "JMP" => Operation::Jump,
        "JZ" => Operation::JumpIfZero,
        "JNZ" => Operation::JumpUnlessZero,
        "DJNZ" => Operation::CountDown,
        "JERROR" => Operation::JumpIfError,
        "CALL" => Operation::Call,
        "RETURN" => Operation::Return,
        "MATCH" => Operation::Match,
        "SAMPLE" => Operation::Sample,
        "IF" => Operation::If,
        "OUTPUT" => Operation::Output,
        "COPY" => Operation::Copy,
        "THROTTLE" => Operation::Throttle,
        "FOPEN" => Operation::OpenFile,
        "FNEW" => Operation::NewFile,
        "FREAD" => Operation::ReadRecord,
        "FWRITE" => Operation::WriteRecord,
        "FCLOSE" => Operation::CloseFile,
        "KEYBD" => Operation::Keyboard,
        "INPUT" => Operation::Input,
        "ASK" => Operation::Ask,
        "PAUSE" => Operation::Pause,
        "MESSAGE" => Operation::Message,
        "IOPORT" => Operation::SelectPort,
        "CD-BIT" => Operation::CarrierMask,
        "TIME" => Operation::Time,
        "FILES" => Operation::CountFiles,
        "DELAY" => Operation::Delay,
        "QUIET" => Operation::Quiet,
        "DTR" => Operation::DropDtr,
        "BREAK" => Operation::Break,
        "$$" => Operation::Terminal,
        _ => return None,
    })
}

pub(super) fn template(operand: ast::Operand<'_>, encoding: Encoding) -> Template {
    let piece = |(part, _)| match part {
        Part::Text(text) => Piece::Bytes(encoding.literal(text).into_owned()),
        Part::Byte(byte) => Piece::Bytes(vec![byte]),
        Part::Register(register) => Piece::Register(register),
    };
    operand.parts().map(piece).collect()
}
