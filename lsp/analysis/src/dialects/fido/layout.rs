pub(super) static LAYOUT: crate::format::Layout =
    crate::format::Layout { comments_in_first_column: false };
