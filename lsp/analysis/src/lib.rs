//! Names, control flow, rules, fixes, the formatter and editor queries, on salsa.
//!
//! `kruffy check` and the language server both come here, so they cannot disagree. This crate
//! holds no protocol types and does no I/O: files reach it through [`Disk`].

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod constants;
mod db;
mod diagnostic;
mod dialects;
pub mod editor;
mod fix;
mod flow;
mod format;
mod host;
mod links;
mod listing;
mod model;
mod needs;
pub mod rules;
mod sample;
mod settings;
#[cfg(test)]
mod testing;

pub use db::{Disk, Document, File, NoDisk};
pub use diagnostic::{Diagnostic, Edit, Fix, Related, Safety, Severity};
pub use host::{Analysis, Cancelled, Host};
pub use listing::Listing;
pub use needs::Needs;
pub use rules::baseline::{Baseline, Fingerprint};
pub use sample::Sample;
pub use settings::{FormatOptions, KeywordCase, Settings};
