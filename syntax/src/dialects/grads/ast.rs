//! Typed views of a GrADS tree.

use std::borrow::Cow;

pub use crate::dialects::shared::{Call, Compound as Structured, Function};
use crate::tree::{Element, Node, Token};
use crate::{SyntaxKind, TextRange};

#[derive(Clone, Copy)]
pub enum Statement<'a> {
    Assignment {
        target: Option<Expression<'a>>,
        value: Option<Expression<'a>>,
    },
    /// An expression whose value goes to GrADS.
    Command(Expression<'a>),
    /// `say`, `return`, `break` and the like.
    Keyword(Token<'a>, Option<Expression<'a>>),
    If(Structured<'a>),
    While(Structured<'a>),
    Broken,
}

/// The statements of a block, or those of a script before its first function, each with its node.
pub fn statements(block: Node<'_>) -> impl Iterator<Item = (Statement<'_>, Node<'_>)> {
    block
        .nodes()
        .take_while(|node| node.kind() != SyntaxKind::Function)
        .map(|node| (statement(node), node))
}

#[inline]
pub fn statement(node: Node<'_>) -> Statement<'_> {
    match node.kind() {
        SyntaxKind::Assignment => {
            let mut sides = expressions(node);
            Statement::Assignment { target: sides.next(), value: sides.next() }
        }
        SyntaxKind::Command => match (node.children().next(), expressions(node).next()) {
            (Some(Element::Token(first)), value) if first.kind() == SyntaxKind::Keyword => {
                Statement::Keyword(first, value)
            }
            (_, value) => value.map_or(Statement::Broken, Statement::Command),
        },
        SyntaxKind::If => Statement::If(Structured(node)),
        SyntaxKind::While => Statement::While(Structured(node)),
        _ => Statement::Broken,
    }
}

#[derive(Clone, Copy)]
pub enum Expression<'a> {
    String(Token<'a>),
    Number(Token<'a>),
    Variable(Token<'a>),
    /// `Name` and `Text` tokens with a `Dot` between each two.
    Compound(Node<'a>),
    Call(Call<'a>),
    /// An `Operator` token and one expression.
    Unary(Node<'a>),
    Parenthesized(Node<'a>),
    /// See [`links`].
    Chain(Node<'a>),
}

/// The expressions that are direct children of a node.
pub fn expressions(node: Node<'_>) -> impl Iterator<Item = Expression<'_>> + Clone {
    node.children().filter_map(Expression::cast)
}

/// Each operand of a chain with the operator before it. The first has none, and nor has one that
/// is simply joined on.
pub fn links(chain: Node<'_>) -> impl Iterator<Item = (Option<Token<'_>>, Expression<'_>)> {
    let mut operator = None;
    chain.children().filter_map(move |child| {
        if child.kind() == SyntaxKind::Operator {
            operator = child.token();
        }
        Expression::cast(child).map(|operand| (operator.take(), operand))
    })
}

/// Whether a chain joins texts.
pub fn is_join(chain: Node<'_>) -> bool {
    chain.token(SyntaxKind::Operator).is_none_or(|operator| operator.text() == "%")
}

impl<'a> Expression<'a> {
    #[inline]
    pub fn cast(element: Element<'a>) -> Option<Self> {
        Some(match (element, element.kind()) {
            (Element::Token(token), SyntaxKind::String) => Self::String(token),
            (Element::Token(token), SyntaxKind::Number) => Self::Number(token),
            (Element::Token(token), SyntaxKind::Name) => Self::Variable(token),
            (Element::Node(node), SyntaxKind::Compound) => Self::Compound(node),
            (Element::Node(node), SyntaxKind::Call) => Self::Call(Call(node)),
            (Element::Node(node), SyntaxKind::Unary) => Self::Unary(node),
            (Element::Node(node), SyntaxKind::Parenthesized) => Self::Parenthesized(node),
            (Element::Node(node), SyntaxKind::Chain) => Self::Chain(node),
            _ => return None,
        })
    }

    pub fn range(self) -> TextRange {
        match self {
            Self::String(token) | Self::Number(token) | Self::Variable(token) => token.range(),
            Self::Compound(node)
            | Self::Call(Call(node))
            | Self::Unary(node)
            | Self::Parenthesized(node)
            | Self::Chain(node) => node.range(),
        }
    }

    pub fn without_parentheses(mut self) -> Self {
        while let Self::Parenthesized(node) = self
            && let Some(inner) = expressions(node).next()
        {
            self = inner;
        }
        self
    }

    /// The value of a string or a number.
    pub fn constant(self) -> Option<Cow<'a, str>> {
        match self.without_parentheses() {
            Self::Number(token) => Some(token.text().into()),
            Self::String(token) => {
                let quote = &token.text()[..1];
                let inside = inside_quotes(token.text());
                Some(if inside.bytes().any(|byte| byte == quote.as_bytes()[0]) {
                    inside.replace(&quote.repeat(2), quote).into()
                } else {
                    inside.into()
                })
            }
            _ => None,
        }
    }
}

/// A string without its quotes, and with any doubled quote as it is.
#[inline]
pub fn inside_quotes(string: &str) -> &str {
    match string.as_bytes() {
        [first, .., last] if first == last => &string[1..string.len() - 1],
        _ => &string[1..],
    }
}

pub(super) fn is_closed(string: &str) -> bool {
    let quote = string.as_bytes()[0];
    string.bytes().skip(1).rev().take_while(|&byte| byte == quote).count() % 2 == 1
}
