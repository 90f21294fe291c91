//! How the formatter spaces chat. A reply that starts a line is indented, as the rest of its pair.

use crate::format::{Gap, Layout, Place};

pub(super) static LAYOUT: Layout = Layout { comments_in_first_column: true, gap };

fn gap(_left: &Place<'_>, right: &Place<'_>) -> Gap {
    // Replies and operands are often lined up in a column by hand.

    if right.starts_statement { Gap::AtMostOne } else { Gap::Untouched }
}
