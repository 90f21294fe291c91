//! What holds for `run` and `test` in every dialect.

mod limits;
mod sandbox;
mod saved_files;
