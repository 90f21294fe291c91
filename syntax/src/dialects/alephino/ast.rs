//! Typed views of an Alephino tree.

use crate::commands::ValueType;
pub use crate::dialects::shared::{Call, Function};
use crate::tree::{Element, Node, Token, ast_node};
use crate::{SyntaxKind, TextRange};

#[derive(Clone, Copy)]
pub enum Statement<'a> {
    Declaration { value_type: ValueType, name: Option<Token<'a>>, value: Option<Value<'a>> },
    Assignment { target: Option<Value<'a>>, value: Option<Value<'a>> },
    Message { field: Option<Field<'a>>, parts: Node<'a> },
    Do(Call<'a>),
    If(Compound<'a>),
    While(Compound<'a>),
    Loop(Compound<'a>),
    Choose(Compound<'a>),
    Unknown(Token<'a>),
    Broken,
}

/// The statements of a block, each with its node.
pub fn statements(block: Node<'_>) -> impl Iterator<Item = (Statement<'_>, Node<'_>)> {
    block.nodes().map(|node| (statement(node).unwrap_or(Statement::Broken), node))
}

fn statement(node: Node<'_>) -> Option<Statement<'_>> {
    let keyword = node.token(SyntaxKind::Keyword);
    let is = |word: &str| keyword.is_some_and(|it| it.text().eq_ignore_ascii_case(word));
    Some(match node.kind() {
        SyntaxKind::Declaration => {
            let value_type = if is("INT") {
                ValueType::Number
            } else if is("STRSET") {
                ValueType::TextSet
            } else {
                ValueType::Text
            };
            Statement::Declaration {
                value_type,
                name: node.token(SyntaxKind::Name),
                value: values(node).nth(1),
            }
        }
        SyntaxKind::Assignment => {
            Statement::Assignment { target: values(node).next(), value: values(node).nth(1) }
        }
        SyntaxKind::Command if is("MESSAGE") => Statement::Message {
            field: node.nodes().find_map(Field::cast),
            parts: node.node(SyntaxKind::Arguments)?,
        },
        SyntaxKind::Command if is("DO") => Statement::Do(Call(node)),
        SyntaxKind::Command => Statement::Unknown(keyword?),
        SyntaxKind::If => Statement::If(Compound(node)),
        SyntaxKind::While => Statement::While(Compound(node)),
        SyntaxKind::Loop => Statement::Loop(Compound(node)),
        SyntaxKind::Choose => Statement::Choose(Compound(node)),
        _ => return None,
    })
}

pub use crate::dialects::shared::Compound;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    /// With its quotes.
    String(Token<'a>),
    Number(Token<'a>),
    Parameter(Token<'a>),
    Variable(Token<'a>),
    Set(Node<'a>),
    Call(Call<'a>),
    Field(Field<'a>),
}

/// The values that are direct children of a node.
pub fn values(node: Node<'_>) -> impl Iterator<Item = Value<'_>> + Clone {
    node.children().filter_map(|child| match (child, child.kind()) {
        (Element::Token(token), SyntaxKind::String) => Some(Value::String(token)),
        (Element::Token(token), SyntaxKind::Number) => Some(Value::Number(token)),
        (Element::Token(token), SyntaxKind::Variable) => Some(Value::Parameter(token)),
        (Element::Token(token), SyntaxKind::Name) => Some(Value::Variable(token)),
        (Element::Node(node), SyntaxKind::Set) => Some(Value::Set(node)),
        (Element::Node(node), SyntaxKind::Call) => Some(Value::Call(Call(node))),
        (Element::Node(node), SyntaxKind::Field) => Some(Value::Field(Field(node))),
        _ => None,
    })
}

impl<'a> Value<'a> {
    pub fn range(self) -> TextRange {
        match self {
            Self::String(token)
            | Self::Number(token)
            | Self::Parameter(token)
            | Self::Variable(token) => token.range(),
            Self::Set(node) | Self::Call(Call(node)) | Self::Field(Field(node)) => node.range(),
        }
    }

    /// The text of a string or a number.
    pub fn constant(self) -> Option<&'a str> {
        match self {
            Self::String(token) => Some(token.text().trim_matches('"')),
            Self::Number(token) => Some(token.text()),
            _ => None,
        }
    }
}

/// The `n` of `&Pn`.
pub fn parameter_number(name: &str) -> Option<usize> {
    name.strip_prefix("&P").or(name.strip_prefix("&p"))?.parse().ok().filter(|&number| number > 0)
}

ast_node!(Field = Field);

impl<'a> Field<'a> {
    pub fn tag(self) -> Option<Token<'a>> {
        self.0.token(SyntaxKind::Text)
    }

    pub fn indicators(self) -> Option<Value<'a>> {
        values(self.0.node(SyntaxKind::Indicators)?).next()
    }

    pub fn index(self) -> Option<Value<'a>> {
        values(self.0.node(SyntaxKind::Index)?).next()
    }

    pub fn code(self) -> Option<Token<'a>> {
        self.0.node(SyntaxKind::Subfield)?.token(SyntaxKind::Text)
    }

    pub fn code_index(self) -> Option<Value<'a>> {
        values(self.0.node(SyntaxKind::Subfield)?.node(SyntaxKind::Index)?).next()
    }
}

#[derive(Clone, Copy)]
pub enum Condition<'a> {
    /// The conditions in this node, joined by `OR`.
    Any(Node<'a>),
    /// The conditions in this node, joined by `AND`.
    All(Node<'a>),
    /// This node has two values and an `Operator` token.
    Comparison(Node<'a>),
}

/// The conditions that are direct children of a node.
pub fn conditions(node: Node<'_>) -> impl Iterator<Item = Condition<'_>> {
    node.nodes().filter_map(|node| match (node.kind(), node.token(SyntaxKind::Keyword)) {
        (SyntaxKind::Chain, Some(joint)) if joint.text().eq_ignore_ascii_case("OR") => {
            Some(Condition::Any(node))
        }
        (SyntaxKind::Chain, Some(_)) | (SyntaxKind::Parenthesized, _) => Some(Condition::All(node)),
        (SyntaxKind::Chain, None) => Some(Condition::Comparison(node)),
        _ => None,
    })
}
