//! How the formatter spaces GrADS.

use kruffy_syntax::SyntaxKind::*;

use crate::format::{Gap, Layout, Place};

pub(super) static LAYOUT: Layout = Layout { comments_in_first_column: true, gap };

fn gap(left: &Place<'_>, right: &Place<'_>) -> Gap {
    match (left.kind(), right.kind()) {
        (_, Semicolon | Comma | RightParen) | (LeftParen, _) => Gap::None,
        (Keyword | Semicolon | Comma | Equals, _) | (_, Equals) => Gap::One,
        (Name, LeftParen) => Gap::None,
        (Operator, _) if left.parent == Unary => Gap::None,
        // With a space after it, a variable such as `say` would become the keyword.
        (Name, _)
            if left.is_first
                && kruffy_syntax::Dialect::Grads.table().command(left.text()).is_some() =>
        {
            Gap::Untouched
        }
        (Operator, _) if left.text() != "%" => Gap::One,
        (_, Operator) if right.text() != "%" => Gap::One,
        _ => Gap::AtMostOne,
    }
}
