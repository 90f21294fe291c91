//! How the formatter spaces Fido.

use kruffy_syntax::SyntaxKind::*;

use crate::format::{Gap, Layout, Place};

pub(super) static LAYOUT: Layout = Layout { comments_in_first_column: false, gap };

fn gap(left: &Place<'_>, right: &Place<'_>) -> Gap {
    match (left.kind(), right.kind()) {
        (Colon, _) => Gap::None,
        _ => Gap::AtMostOne,
    }
}
