//! Each token with what the formatter needs to know of its place in the tree.

use kruffy_syntax::tree::{Element, Node, Token};
use kruffy_syntax::{Parse, SyntaxKind};

pub(crate) struct Place<'a> {
    pub(crate) token: Token<'a>,
    pub(crate) parent: SyntaxKind,
    /// It is the first token of its parent.
    pub(crate) is_first: bool,
    pub(crate) starts_statement: bool,
    /// Its indentation, should it start a line.
    pub(super) depth: usize,
    /// The indentation of a statement that follows it.
    pub(super) depth_after: usize,
    pub(super) is_in_error: bool,
}

impl<'a> Place<'a> {
    pub(crate) fn kind(&self) -> SyntaxKind {
        self.token.kind()
    }

    pub(crate) fn text(&self) -> &'a str {
        self.token.text()
    }

    pub(super) fn is_code(&self) -> bool {
        !self.kind().is_trivia() && self.kind() != SyntaxKind::Newline
    }
}

/// All tokens but blanks, in source order.
pub(super) fn of(parse: &Parse) -> Vec<Place<'_>> {
    let mut walk = Walk { parse, places: Vec::new(), has_seen_label: false, statement_start: 0 };
    walk.node(parse.root(), 0, false);
    // A comment lines up with the code below it, or stays inside a block that ends there.
    let mut places = walk.places;
    let mut below = 0;
    let mut waiting = Vec::new();
    for index in (0..places.len()).rev() {
        let place = &places[index];
        if place.kind() == SyntaxKind::Comment {
            waiting.push(index);
        } else if place.is_code() {
            let closes = |next: &Place<'_>| {
                matches!(next.parent, SyntaxKind::Footer | SyntaxKind::Loop | SyntaxKind::Else)
            };
            let next =
                waiting.first().and_then(|&last| places[last..].iter().find(|it| it.is_code()));
            let depth = if next.is_some_and(closes) { below.max(place.depth_after) } else { below };
            below = place.depth;
            waiting.drain(..).for_each(|comment| places[comment].depth = depth);
        }
    }
    waiting.into_iter().for_each(|comment| places[comment].depth = 0);
    places
}

struct Walk<'a> {
    parse: &'a Parse,
    places: Vec<Place<'a>>,
    has_seen_label: bool,
    /// The index of the first token of the latest statement.
    statement_start: usize,
}

impl<'a> Walk<'a> {
    fn node(&mut self, node: Node<'a>, depth: usize, is_in_error: bool) {
        use SyntaxKind::*;
        let parent = node.kind();
        let holds_statements = matches!(
            parent,
            Script | Section | Block | Function | If | Else | While | Loop | Choose | Case
        );
        for (index, child) in node.children().enumerate() {
            if holds_statements {
                self.statement_start = self.places.len();
            }
            self.has_seen_label |= child.kind() == Label;
            let opens = matches!(child.kind(), Block | Case);
            let inner = depth
                + usize::from(
                    opens || (parent == Script && self.has_seen_label && child.kind() != Label),
                );
            match child {
                Element::Node(child) => {
                    if opens
                        && let Some(last) = self.places.iter_mut().rfind(|place| place.is_code())
                    {
                        last.depth_after = inner;
                    }
                    // Indentation tells where a broken command ends, so all its lines must stay.
                    let is_broken = child.kind() == Error
                        || (child.kind() == Command
                            && self.parse.error_in(child.range()).is_some());
                    self.node(child, inner, is_in_error || is_broken);
                }
                Element::Token(token) if token.kind() != Whitespace => {
                    let starts_statement = self.places.len() == self.statement_start;
                    let own = inner + usize::from(!starts_statement);
                    let depth_after = inner + usize::from(parent == Label);
                    self.places.push(Place {
                        token,
                        parent,
                        is_first: index == 0,
                        starts_statement,
                        depth: own,
                        depth_after,
                        is_in_error,
                    });
                }
                Element::Token(_) => {}
            }
        }
    }
}
