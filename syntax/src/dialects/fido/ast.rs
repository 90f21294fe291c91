//! Typed views of a Fido tree.

use super::Register;
use super::table::TABLE;
use super::values::escape_value;
use crate::tree::{Node, Token, ast_node};
use crate::{SyntaxKind, TextRange, commands};

#[derive(Clone, Copy)]
pub enum Statement<'a> {
    Label(Label<'a>),
    Instruction(Instruction<'a>),
    /// A line that is neither.
    Broken(Node<'a>),
}

pub fn statements(root: Node<'_>) -> impl Iterator<Item = Statement<'_>> {
    root.nodes().map(|node| {
        (Label::cast(node).map(Statement::Label))
            .or(Instruction::cast(node).map(Statement::Instruction))
            .unwrap_or(Statement::Broken(node))
    })
}

ast_node!(Label = Label);

impl<'a> Label<'a> {
    pub fn name(self) -> Option<Token<'a>> {
        self.0.token(SyntaxKind::Name)
    }
}

ast_node!(Instruction = Command);

impl<'a> Instruction<'a> {
    pub fn keyword(self) -> Option<Token<'a>> {
        self.0.token(SyntaxKind::Keyword)
    }

    /// Its entry in the table of commands.
    pub fn command(self) -> Option<&'static commands::Command> {
        TABLE.command(self.keyword()?.text())
    }

    /// The register that an instruction such as `&A=` sets.
    pub fn target(self) -> Option<Register> {
        Register::from_name(self.keyword()?.text())
    }

    pub fn operands(self) -> impl Iterator<Item = Operand<'a>> + Clone {
        self.0.nodes().filter_map(Operand::cast)
    }
}

ast_node!(Operand = Operand);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part<'a> {
    Text(&'a str),
    Byte(u8),
    Register(Register),
}

impl<'a> Operand<'a> {
    pub fn parts(self) -> impl Iterator<Item = (Part<'a>, TextRange)> {
        self.0.tokens().filter_map(|token| {
            let text = token.text();
            let part = match token.kind() {
                SyntaxKind::Variable => Part::Register(Register::from_name(text)?),
                SyntaxKind::Escape => match escape_value(text) {
                    Some(code) => Part::Byte(code as u8),
                    None => Part::Text(&text[1..]),
                },
                SyntaxKind::Text => Part::Text(text),
                _ => return None,
            };
            Some((part, token.range()))
        })
    }

    /// The range inside the quotes.
    pub fn content_range(self) -> TextRange {
        let ranges = self.parts().map(|(_, range)| range);
        ranges.reduce(TextRange::cover).unwrap_or(self.range())
    }

    /// The value, if no register takes part. A byte stands for the character of that code.
    pub fn constant(self) -> Option<String> {
        self.parts().try_fold(String::new(), |mut text, (part, _)| {
            match part {
                Part::Text(piece) => text.push_str(piece),
                Part::Byte(byte) => text.push(char::from(byte)),
                Part::Register(_) => return None,
            }
            Some(text)
        })
    }

    /// The register, if the operand is nothing else.
    pub fn register(self) -> Option<Register> {
        let mut parts = self.parts();
        match (parts.next(), parts.next()) {
            (Some((Part::Register(register), _)), None) => Some(register),
            _ => None,
        }
    }
}
