//! Small pieces of messages.

use std::fmt::Display;

/// Such as `1 error` or `2 errors`, for a count of any integer type.
pub fn counted<N: Display + PartialEq + From<u8>>(count: N, noun: &str) -> String {
    let ending = if count == N::from(1) { "" } else { "s" };
    format!("{count} {noun}{ending}")
}
