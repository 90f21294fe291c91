//! Fido and WAIS scripts, run by the real binary.

mod data_files;
#[cfg(unix)]
mod devices;
mod fido;
#[cfg(unix)]
mod lines;
mod modem;
#[cfg(unix)]
mod network;
mod wais;
mod waits;

use kruffy_test_support::{Folder, Output};

/// Runs the first file under the virtual clock.
fn run(files: &[(&str, &str)], more: &[&str], input: &str) -> Output {
    Folder::with(files)
        .kruffy_with_input(&[&["run", files[0].0, "--clock", "virtual"], more].concat(), input)
}

/// What the traffic log says was sent, with control characters as escapes.
fn sent(output: &Output) -> String {
    output.stderr.lines().filter_map(|line| line.get(8..)?.strip_prefix(" > ")).collect()
}
