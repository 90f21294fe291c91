//! The configuration file, and finding, reading and replacing scripts on disk.
