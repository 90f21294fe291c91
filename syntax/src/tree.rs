//! Cursors over a rowan green tree.
//!
//! Rowan's own `SyntaxNode` allocates for every node that it visits and cannot cross threads.
//! These cursors borrow the green tree and carry only an offset, so they are free to copy and a
//! token's text lives as long as the tree. The price is that there are no parent links: to find
//! what encloses a place, descend from the root with [`Node::path_to`].

use std::fmt;

use rowan::cursor::SyntaxNode;
use rowan::{GreenNodeData, GreenTokenData, NodeOrToken, TextRange, TextSize};

use crate::SyntaxKind;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    green: &'a GreenNodeData,
    start: TextSize,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    green: &'a GreenTokenData,
    start: TextSize,
}

#[derive(Clone, Copy)]
pub enum Element<'a> {
    Node(Node<'a>),
    Token(Token<'a>),
}

impl<'a> Node<'a> {
    pub(crate) fn root(green: &'a GreenNodeData) -> Self {
        Self { green, start: TextSize::new(0) }
    }

    #[inline]
    pub fn kind(self) -> SyntaxKind {
        self.green.kind().into()
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    #[inline]
    pub fn children(self) -> Children<'a> {
        Children { green: self.green.children(), next: self.start }
    }

    pub fn nodes(self) -> impl Iterator<Item = Node<'a>> + Clone {
        self.children().filter_map(Element::node)
    }

    /// The tokens that are direct children.
    pub fn tokens(self) -> impl Iterator<Item = Token<'a>> + Clone {
        self.children().filter_map(Element::token)
    }

    pub fn node(self, kind: SyntaxKind) -> Option<Node<'a>> {
        self.nodes().find(|node| node.kind() == kind)
    }

    pub fn token(self, kind: SyntaxKind) -> Option<Token<'a>> {
        self.tokens().find(|token| token.kind() == kind)
    }

    /// Every node and token below this one, in source order, each node before its children.
    pub fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        let mut open = vec![self.children()];
        std::iter::from_fn(move || {
            loop {
                let Some(element) = open.last_mut()?.next() else {
                    open.pop();
                    continue;
                };
                open.extend(element.node().map(Node::children));
                return Some(element);
            }
        })
    }

    /// Every token below this node, in source order.
    pub fn leaves(self) -> impl Iterator<Item = Token<'a>> {
        self.descendants().filter_map(Element::token)
    }

    /// The elements that hold the character at `offset`, from this node down to a token.
    pub fn path_to(self, offset: TextSize) -> impl Iterator<Item = Element<'a>> {
        std::iter::successors(Some(Element::Node(self)), move |element| {
            element.node()?.child_at(offset)
        })
    }

    /// Only rowan's own cursor can search the children by halves.
    fn child_at(self, offset: TextSize) -> Option<Element<'a>> {
        let mut children = self.green.children();
        if children.len() <= 32 {
            return self.children().find(|child| child.range().contains(offset));
        }
        let wanted = TextRange::at(offset.checked_sub(self.start)?, 1.into());
        let found = SyntaxNode::new_root(self.green.to_owned()).child_or_token_at_range(wanted)?;
        Some(Element::new(children.nth(found.index())?, self.start + found.text_range().start()))
    }

    /// An indented listing of the tree.
    pub fn dump(self) -> impl fmt::Display {
        fmt::from_fn(move |f| self.dump_into(f, 0))
    }

    fn dump_into(self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        writeln!(f, "{}{:?}@{:?}", " ".repeat(indent), self.kind(), self.range())?;
        let blanks = " ".repeat(indent + 2);
        self.children().try_for_each(|child| match child {
            Element::Node(node) => node.dump_into(f, indent + 2),
            Element::Token(token) => {
                writeln!(f, "{blanks}{:?}@{:?} {:?}", token.kind(), token.range(), token.text())
            }
        })
    }
}

/// The node's exact text.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.leaves().try_for_each(|token| f.write_str(token.text()))
    }
}

impl<'a> Token<'a> {
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        self.green.kind().into()
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    #[inline]
    pub fn text(self) -> &'a str {
        self.green.text()
    }
}

impl<'a> Element<'a> {
    #[inline]
    fn new(green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>, start: TextSize) -> Self {
        match green {
            NodeOrToken::Node(green) => Self::Node(Node { green, start }),
            NodeOrToken::Token(green) => Self::Token(Token { green, start }),
        }
    }

    #[inline]
    pub fn kind(self) -> SyntaxKind {
        match self {
            Self::Node(node) => node.kind(),
            Self::Token(token) => token.kind(),
        }
    }

    #[inline]
    pub fn range(self) -> TextRange {
        match self {
            Self::Node(node) => node.range(),
            Self::Token(token) => token.range(),
        }
    }

    #[inline]
    pub fn node(self) -> Option<Node<'a>> {
        match self {
            Self::Node(node) => Some(node),
            Self::Token(_) => None,
        }
    }

    #[inline]
    pub fn token(self) -> Option<Token<'a>> {
        match self {
            Self::Token(token) => Some(token),
            Self::Node(_) => None,
        }
    }
}

#[derive(Clone)]
pub struct Children<'a> {
    green: rowan::Children<'a>,
    next: TextSize,
}

impl<'a> Iterator for Children<'a> {
    type Item = Element<'a>;

    #[inline]
    fn next(&mut self) -> Option<Element<'a>> {
        let start = self.next;
        let child = self.green.next()?;
        self.next += child.text_len();
        Some(Element::new(child, start))
    }
}

/// Declares a typed view of the nodes of one kind.
macro_rules! ast_node {
    ($(#[$doc:meta])* $name:ident = $kind:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub struct $name<'a>($crate::tree::Node<'a>);

        impl<'a> $name<'a> {
            #[inline]
            pub fn cast(node: $crate::tree::Node<'a>) -> Option<Self> {
                (node.kind() == $crate::SyntaxKind::$kind).then_some(Self(node))
            }

            #[inline]
            pub fn syntax(self) -> $crate::tree::Node<'a> {
                self.0
            }

            #[inline]
            pub fn range(self) -> $crate::TextRange {
                self.0.range()
            }
        }
    };
}
pub(crate) use ast_node;
