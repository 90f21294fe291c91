//! Editor queries.

pub(crate) struct Support;
