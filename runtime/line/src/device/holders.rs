//! Finds and names the processes that hold a device. Only Linux tells more than a number.

use std::fs;
use std::path::Path;

use rustix::io::Errno;
use rustix::process::{Pid, test_kill_process};

pub(super) fn is_alive(process: i32) -> bool {
    let exists = Pid::from_raw(process).is_some_and(|it| test_kill_process(it) != Err(Errno::SRCH));
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    exists && !status.contains("\nState:\tZ")
}

pub(super) fn describe(process: i32) -> String {
    match fs::read_to_string(format!("/proc/{process}/comm")) {
        Ok(name) => format!("{} (process {process})", kruffy_syntax::visible::text(name.trim())),
        Err(_) => format!("process {process}"),
    }
}

/// The other processes that have `device` open, as far as we may see them.
pub(super) fn of(device: &Path) -> Vec<String> {
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let processes = entries.filter_map(|entry| entry.file_name().to_str()?.parse::<i32>().ok());
    let has_it_open = |process: &i32| {
        let mut files = fs::read_dir(format!("/proc/{process}/fd")).into_iter().flatten().flatten();
        files.any(|file| fs::read_link(file.path()).is_ok_and(|target| target == device))
    };
    let others = processes.filter(|process| process.unsigned_abs() != std::process::id());
    others.filter(has_it_open).map(describe).collect()
}
