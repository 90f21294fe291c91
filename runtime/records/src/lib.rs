//! Library records: ISO 2709, MARCXML, MAB2 and Aleph sequential.
//!
//! A [`Reader`] cuts its input into pieces. A [`Record`] keeps the bytes of its piece and knows
//! where each field is in them. A field is decoded when it is first asked for, and encoded only if
//! it was changed, so checks are fast and all else is written back as it came.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod charset;
mod diff;
mod format;
mod index;
mod input;
mod iso2709;
mod label;
pub mod letters;
mod lines;
mod reader;
mod record;
mod source;
#[cfg(test)]
mod tests;
mod transcode;
mod xml;

pub use charset::{Charset, show_kept_bytes};
pub use format::Format;
pub use reader::{Note, Options, Piece, Reader};
pub use record::{Address, Field, Record};
