//! Library records: ISO 2709, MARCXML, MAB2 and Aleph sequential.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]
