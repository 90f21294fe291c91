//! The configuration file, and finding, reading and replacing scripts on disk.
//!
//! The command line and the language server share this crate, so they see the same files with
//! the same settings. Nothing here runs a program, whatever a configuration says.

#![cfg_attr(not(test), warn(clippy::unwrap_used))]

mod baseline;
mod cached_disk;
mod config;
mod format;
mod project;
mod walk;

pub use baseline::Baselines;
pub use cached_disk::CachedDisk;
pub use config::{Config, ConfigError};
pub use format::{RunTable, schema};
pub use kruffy_files::rewrite as replace_file;
pub use project::{LoadError, Project, absolute, read_script, too_large};
pub use walk::{Found, test_files, walk};

#[deprecated = "renamed to `CachedDisk`"]
pub type StillDisk = CachedDisk;

/// The name of the configuration file.
pub const CONFIG_FILE: &str = "kruffy.toml";
