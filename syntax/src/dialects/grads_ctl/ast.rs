//! Typed views of a descriptor's tree.

use super::table::TABLE;
use crate::commands::Command;
use crate::tree::{Node, Token};
use crate::{SyntaxKind, TextRange};

/// An entry such as `xdef`, with the further lines that belong to it.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    whole: Node<'a>,
    first_line: Node<'a>,
    keyword: Token<'a>,
}

/// In source order, with the attributes that stand among the variables.
pub fn entries(root: Node<'_>) -> impl Iterator<Item = Entry<'_>> {
    root.nodes()
        .flat_map(|node| std::iter::once(node).chain(node.nodes().skip(1)))
        .filter_map(Entry::cast)
}

/// The words of one line.
pub fn words(line: Node<'_>) -> impl Iterator<Item = Token<'_>> + Clone {
    line.tokens().filter(|token| !token.kind().is_trivia())
}

impl<'a> Entry<'a> {
    pub fn cast(whole: Node<'a>) -> Option<Self> {
        let is_section = whole.kind() == SyntaxKind::Section;
        let first_line = if is_section { whole.nodes().next()? } else { whole };
        let keyword = words(first_line).next()?;
        (first_line.kind() == SyntaxKind::Command).then_some(Self { whole, first_line, keyword })
    }

    pub fn syntax(self) -> Node<'a> {
        self.whole
    }

    pub fn first_line(self) -> TextRange {
        self.first_line.range()
    }

    pub fn keyword(self) -> Token<'a> {
        self.keyword
    }

    /// Its entry in the table.
    pub fn command(self) -> Option<&'static Command> {
        let keyword = self.keyword.text();
        TABLE.command(if keyword.starts_with('@') { "@" } else { keyword })
    }

    /// As the table spells it.
    pub fn name(self) -> &'static str {
        self.command().map_or("", |command| command.name)
    }

    /// Those on its first line.
    pub fn operands(self) -> impl Iterator<Item = Token<'a>> + Clone {
        words(self.first_line).skip(1)
    }

    /// The further lines of a list of levels or names.
    pub fn continuations(self) -> impl Iterator<Item = Node<'a>> {
        self.whole.nodes().filter(|node| node.kind() == SyntaxKind::Operand)
    }

    /// The lines that each describe a variable, or a member of an ensemble.
    pub fn declarations(self) -> impl Iterator<Item = Node<'a>> + Clone {
        self.whole.nodes().filter(|node| node.kind() == SyntaxKind::Declaration)
    }
}
