//! The formatter.

pub(crate) struct Layout;
