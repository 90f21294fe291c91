//! How the formatter spaces a descriptor.

use kruffy_syntax::SyntaxKind::*;

use crate::format::{Gap, Layout, Place};

pub(super) static LAYOUT: Layout = Layout { comments_in_first_column: true, gap };

fn gap(left: &Place<'_>, right: &Place<'_>) -> Gap {
    // Variables and members are mostly lined up in columns by hand.
    let is_in_columns = right.parent == Declaration;
    // The blanks inside a title or an attribute's value are a part of it.
    let is_in_text = left.kind() == Text;
    if is_in_columns || is_in_text { Gap::Untouched } else { Gap::AtMostOne }
}
