//! What holds for `run` and `test` in every dialect.

mod limits;
mod logging;
mod options;
mod outputs;
mod sandbox;
mod saved_files;
