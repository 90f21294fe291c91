//! The formatter.

pub(crate) struct Layout {
    pub(crate) comments_in_first_column: bool,
}
