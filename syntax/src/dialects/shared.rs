//! Typed views of the shapes that several dialects' trees have in common.

use crate::SyntaxKind;
use crate::tree::{Node, Token, ast_node};

ast_node!(Function = Function);

impl<'a> Function<'a> {
    pub fn header(self) -> Option<Node<'a>> {
        self.0.node(SyntaxKind::Header)
    }

    pub fn name(self) -> Option<Token<'a>> {
        self.header()?.token(SyntaxKind::Name)
    }

    pub fn body(self) -> Option<Node<'a>> {
        self.0.node(SyntaxKind::Block)
    }
}

/// A statement with a header, a block and a footer.
#[derive(Clone, Copy)]
pub struct Compound<'a>(pub(crate) Node<'a>);

impl<'a> Compound<'a> {
    pub fn header(self) -> Option<Node<'a>> {
        self.0.node(SyntaxKind::Header)
    }

    pub fn body(self) -> Option<Node<'a>> {
        self.0.node(SyntaxKind::Block)
    }

    pub fn else_part(self) -> Option<Node<'a>> {
        self.0.node(SyntaxKind::Else)?.node(SyntaxKind::Block)
    }

    pub fn cases(self) -> impl Iterator<Item = Self> {
        self.0.nodes().filter(|node| node.kind() == SyntaxKind::Case).map(Self)
    }

    pub fn footer(self) -> Option<Node<'a>> {
        self.0.node(SyntaxKind::Footer)
    }
}

/// A name with its arguments.
#[derive(Clone, Copy)]
pub struct Call<'a>(pub(crate) Node<'a>);

impl<'a> Call<'a> {
    pub fn syntax(self) -> Node<'a> {
        self.0
    }

    pub fn name(self) -> Option<Token<'a>> {
        self.0.token(SyntaxKind::Name)
    }

    pub fn arguments(self) -> Option<Node<'a>> {
        self.0.node(SyntaxKind::Arguments)
    }
}
