//! Typed views of a chat tree.

use super::Keyword;
use crate::tree::{Node, ast_node};
use crate::{SyntaxKind, TextRange, TextSize};

/// Two words: a keyword and its operand, or what is awaited and what is then sent.
#[derive(Clone, Copy)]
pub struct Statement<'a> {
    pub range: TextRange,
    pub keyword: Option<Keyword>,
    pub first: Word<'a>,
    /// Only the last statement can lack it.
    pub second: Option<Word<'a>>,
}

pub fn statements(root: Node<'_>) -> impl Iterator<Item = Statement<'_>> {
    root.nodes().filter_map(|node| {
        let mut words = node.nodes().filter_map(Word::cast);
        let first = words.next()?;
        let name = first.0.token(SyntaxKind::Keyword);
        let keyword = name.and_then(|name| Keyword::from_name(name.text()));
        Some(Statement { range: node.range(), keyword, first, second: words.next() })
    })
}

pub fn words(root: Node<'_>) -> impl Iterator<Item = Word<'_>> {
    root.nodes().flat_map(Node::nodes).filter_map(Word::cast)
}

ast_node!(Word = Operand);

impl Word<'_> {
    pub fn is_quoted(self) -> bool {
        self.quotes() > 0
    }

    pub fn lacks_closing_quote(self) -> bool {
        self.quotes() == 1
    }

    /// The range inside the quotes.
    pub fn content(self) -> TextRange {
        let quotes = self.quotes();
        let start = self.range().start() + TextSize::new(u32::from(quotes > 0));
        TextRange::new(start, self.range().end() - TextSize::new(u32::from(quotes > 1)))
    }

    fn quotes(self) -> usize {
        self.0.tokens().filter(|token| token.kind() == SyntaxKind::Quote).count()
    }
}
