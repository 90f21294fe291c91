//! How the formatter spaces WART.

use kruffy_syntax::SyntaxKind::*;

use crate::format::{Gap, Layout, Place};

pub(super) static LAYOUT: Layout = Layout { comments_in_first_column: false, gap };

fn gap(left: &Place<'_>, right: &Place<'_>) -> Gap {
    match (left.kind(), right.kind()) {
        (_, Semicolon) => Gap::None,
        _ if right.parent == Operand && !right.is_first => Gap::Untouched,
        _ => Gap::One,
    }
}
