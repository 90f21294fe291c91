//! Typed views of a WART tree.

use super::table::TABLE;
use crate::tree::{Node, Token, ast_node};
use crate::{SyntaxKind, commands};

#[derive(Clone, Copy)]
pub enum Statement<'a> {
    Command(Command<'a>),
    Loop(Loop<'a>),
    Broken(Node<'a>),
}

/// The statements of a block, or those of a script before its first function.
pub fn statements(block: Node<'_>) -> impl Iterator<Item = Statement<'_>> {
    block.nodes().take_while(|node| node.kind() != SyntaxKind::Function).map(|node| {
        (Command::cast(node).map(Statement::Command))
            .or(Loop::cast(node).map(Statement::Loop))
            .unwrap_or(Statement::Broken(node))
    })
}

pub use crate::dialects::shared::Function;

ast_node!(Loop = Loop);

impl<'a> Loop<'a> {
    pub fn body(self) -> Option<Node<'a>> {
        self.0.node(SyntaxKind::Block)
    }

    pub fn else_part(self) -> Option<Node<'a>> {
        self.0.node(SyntaxKind::Else)?.node(SyntaxKind::Block)
    }
}

ast_node!(Command = Command);

impl<'a> Command<'a> {
    pub fn keyword(self) -> Option<Token<'a>> {
        self.0.token(SyntaxKind::Keyword)
    }

    /// Its entry in the table of commands.
    pub fn entry(self) -> Option<&'static commands::Command> {
        TABLE.command(self.keyword()?.text())
    }

    pub fn operands(self) -> impl Iterator<Item = Operand<'a>> + Clone {
        self.0.nodes().filter_map(Operand::cast)
    }
}

ast_node!(Operand = Operand);

impl<'a> Operand<'a> {
    /// The name, if it is a variable or a function.
    pub fn name(self) -> Option<Token<'a>> {
        self.0
            .tokens()
            .next()
            .filter(|it| matches!(it.kind(), SyntaxKind::Name | SyntaxKind::Variable))
    }

    /// The value, if it is a string or a number.
    pub fn literal(self) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        for token in self.0.tokens() {
            match (token.kind(), token.text()) {
                (SyntaxKind::Quote, _) => {}
                (SyntaxKind::Text | SyntaxKind::Number, text) => bytes.extend(text.bytes()),
                (SyntaxKind::Escape, "\\n") => bytes.extend(b"\r\n"),
                (SyntaxKind::Escape, "\\r") => bytes.push(b'\r'),
                (SyntaxKind::Escape, "\\l") => bytes.push(b'\n'),
                (SyntaxKind::Escape, "\\Q") => bytes.push(b'"'),
                (SyntaxKind::Escape, "\\q") => bytes.push(b'\''),
                (SyntaxKind::Escape, hex) => {
                    bytes.push(u8::from_str_radix(&hex[1..], 16).unwrap_or(b'\\'))
                }
                _ => return None,
            }
        }
        Some(bytes)
    }
}
