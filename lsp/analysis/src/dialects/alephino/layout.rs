//! How the formatter spaces Alephino.

use kruffy_syntax::SyntaxKind::*;

use crate::format::{Gap, Layout, Place};

pub(super) static LAYOUT: Layout = Layout { comments_in_first_column: false, gap };

fn gap(left: &Place<'_>, right: &Place<'_>) -> Gap {
    match (left.kind(), right.kind()) {
        (_, Comma | RightParen | RightBrace | Slash | Dot | Dollar) => Gap::None,
        (LeftParen | LeftBrace | Colon | Slash | Dot | Dollar, _) => Gap::None,
        (Name, LeftParen) if left.parent == Call => Gap::None,
        _ => Gap::One,
    }
}
