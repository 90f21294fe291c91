//! Typed views of a WAIS tree.

use super::table::TABLE;
use super::values::variable_type;
use crate::commands::{self, ValueType};
pub use crate::dialects::fido::ast::Label;
use crate::tree::{Token, ast_node};
use crate::{Encoding, SyntaxKind};

ast_node!(Command = Command);

impl<'a> Command<'a> {
    /// One token, also for two words such as `LET EQUAL`.
    pub fn keyword(self) -> Option<Token<'a>> {
        self.0.token(SyntaxKind::Keyword)
    }

    /// Its entry in the table of commands.
    pub fn entry(self) -> Option<&'static commands::Command> {
        command_named(self.keyword()?.text())
    }

    /// Without the nested command.
    pub fn operands(self) -> impl Iterator<Item = Operand<'a>> + Clone {
        self.0.nodes().filter_map(Operand::cast)
    }

    /// What an `IF`, `ALERT` or `ONPANIC` is to do.
    pub fn nested(self) -> Option<Self> {
        self.0.nodes().find_map(Self::cast)
    }
}

pub(super) fn command_named(name: &str) -> Option<&'static commands::Command> {
    TABLE
        .command(name)
        .or_else(|| TABLE.command(&name.split_whitespace().collect::<Vec<_>>().join(" ")))
}

ast_node!(Operand = Operand);

impl<'a> Operand<'a> {
    pub fn variable(self) -> Option<(Token<'a>, ValueType)> {
        let token = self.0.token(SyntaxKind::Variable)?;
        Some((token, variable_type(token.text())?))
    }

    /// The text with its escapes worked out.
    pub fn text(self) -> String {
        let mut text = String::new();
        for token in self.0.tokens() {
            match (token.kind(), token.text().as_bytes()) {
                (SyntaxKind::Escape, &[b'^', letter]) => text.push(char::from(letter & 0x1F)),
                (SyntaxKind::Escape, _) => text.push_str(&token.text()[1..]),
                _ => text.push_str(token.text()),
            }
        }
        text
    }

    /// What goes onto the line.
    pub fn bytes(self, encoding: Encoding) -> Vec<u8> {
        encoding.literal(&self.text()).into_owned()
    }
}
