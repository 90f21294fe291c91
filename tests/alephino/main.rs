//! Alephino scripts, run by the real binary.

mod language;
mod pymarc;
mod records;
