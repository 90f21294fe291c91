//! `kruffy explore`, as a user runs it.

#[cfg(unix)]
mod chat;
mod early_waits;
mod findings;
mod guards;
mod handlers;
mod reports;
mod saving;
mod starts;
mod subroutines;

use kruffy_test_support::Folder;
use serde_json::Value;

/// It waits for ever on any bad day.
const UNGUARDED: &str = "TYPE ATDT1^M\nPROMPT CONNECT\nEND\n";

fn reported(folder: &Folder, args: &[&str]) -> Vec<Value> {
    let output = folder.kruffy(&[&["explore", "--format", "json"], args].concat());
    let found: Vec<Value> = serde_json::from_str(&output.stdout).expect(&output.stderr);
    assert_eq!(output.status, i32::from(!found.is_empty()), "{}", output.stderr);
    found
}

/// Each as `KIND LINE`.
fn found_in(folder: &Folder, args: &[&str]) -> Vec<String> {
    let short = |it: &Value| format!("{} {}", it["kind"].as_str().unwrap(), it["line"]);
    reported(folder, args).iter().map(short).collect()
}

fn found(name: &str, script: &str) -> Vec<String> {
    found_in(&Folder::with(&[(name, script)]), &[name])
}

fn story(name: &str, script: &str) -> String {
    let found = reported(&Folder::with(&[(name, script)]), &[name]);
    assert_eq!(found.len(), 1, "{found:?}");
    found[0]["message"].as_str().unwrap().to_owned()
}
