//! Library records: ISO 2709, MARCXML, MAB2 and Aleph sequential.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod iso2709;
mod lines;
mod marc8;
mod reader;
mod record;
mod transcode;
mod xml;

pub use reader::{Format, Piece, Reader};
pub use record::{Address, Field, Record};
