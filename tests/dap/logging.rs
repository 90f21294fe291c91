//! What `KRUFFY_LOG` shows of a debug session.

use std::fs::File;

use kruffy_test_support::{Debugger, Folder};
use serde_json::json;

const SECRET: &str = "tulip77";

/// The log of a session that has the secret in each place where an editor can put one.
fn log_of_a_session() -> String {
    let script = "\
input Password?
copy &1
message done
";
    let folder = Folder::with(&[("a.scr", script)]);
    let mut command = folder.command(&["dap"]);
    command.env("KRUFFY_LOG", "trace").stderr(File::create(folder.path().join("log")).unwrap());
    let mut it = Debugger::spawn(command, folder);
    it.ask("initialize", json!({ "clientID": "tests" }));
    it.ask("launch", json!({ "program": "a.scr", "args": [SECRET], "clock": "virtual" }));
    it.set_breakpoints("a.scr", json!([{ "line": 3, "condition": format!("&1 = \"{SECRET}\"") }]));
    it.ask("configurationDone", json!({}));
    it.event("kruffy/prompt");
    it.enter(SECRET);
    it.stop();
    it.enter(".reveal &1");
    it.try_enter(&format!(".{SECRET}")).unwrap_err();
    it.try_ask("scopes", json!({ "frameId": SECRET })).unwrap_err();
    it.finish();
    it.ask("disconnect", json!({}));
    it.adapter.wait();
    String::from_utf8(it.folder.read("log")).unwrap()
}

#[test]
fn the_log_has_the_launch_each_request_and_each_stop() {
    let log = log_of_a_session();
    let wanted = [
        ["launching", "a.scr"],
        ["command=\"setBreakpoints\"", "elapsed="],
        ["command=\"scopes\"", "error=\"invalid arguments\""],
        ["stopped reason=Breakpoint", "line=3"],
        ["the run has ended", "status=0"],
    ];
    for parts in wanted {
        let has_line = log.lines().any(|line| parts.iter().all(|part| line.contains(part)));
        assert!(has_line, "{parts:?} in\n{log}");
    }
}

#[test]
fn the_log_has_no_secret() {
    let log = log_of_a_session();
    assert!(log.contains("evaluate") && !log.contains(SECRET), "{log}");
}
