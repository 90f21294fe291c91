//! How the formatter spaces WAIS.

use kruffy_syntax::SyntaxKind::*;

use crate::format::{Gap, Layout, Place};

pub(super) static LAYOUT: Layout = Layout { comments_in_first_column: false, gap };

fn gap(left: &Place<'_>, right: &Place<'_>) -> Gap {
    match (left.kind(), right.kind()) {
        (_, Comma) => Gap::None,
        (Comma, _) => Gap::One,
        // A space after the slash of an alert may be what keeps it from starting a command.
        (Slash, _) | (_, Slash) | (Colon, _) => Gap::Untouched,
        _ => Gap::AtMostOne,
    }
}
