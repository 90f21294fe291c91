//! The real binary as a language client sees it.

mod clients;
mod descriptors;
mod diagnostics;
mod editor;
mod features;
mod limits;
mod logging;
mod neovim;
mod positions;
mod problems;
mod protocol;
mod random_edits;
mod reading;
mod typing;
mod workspace;
