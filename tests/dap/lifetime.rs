//! Starting and ending.

use kruffy_test_support::{Debugger, Pty, program, wait_for};
use rustix::process::{Pid, Signal, kill_process, test_kill_process};
use serde_json::json;

#[test]
fn the_adapter_outlives_a_failed_launch() {
    let mut it = Debugger::launch(&[("a.scr", "dtr\n")], json!({}), json!([{ "line": 1 }]));
    it.stop();
    let message = it.try_ask("launch", json!({ "program": "gone.scr" })).unwrap_err();
    assert!(message.contains("no such file"), "{message}");
    assert_eq!(it.try_ask("next", json!({})), Err("no script is running".into()));
    it.ask("launch", json!({ "program": "a.scr", "clock": "virtual" }));
    it.stop();
    assert_eq!(it.finish().0, 0);
}

/// Runs a script that has a breakpoint and an error to its end, with `noDebug`.
fn run_without_debugging() -> Debugger {
    let script = "\
say 1
say 1 / 0
";
    let settings = json!({ "noDebug": true, "stopOnEntry": true });
    let mut it = Debugger::launch(&[("a.gs", script)], settings, json!([{ "line": 1 }]));
    assert_eq!(it.end(), (1, "1\n".into()));
    it.event("terminated");
    it
}

#[test]
fn a_run_without_debugging_stops_for_nothing() {
    assert_eq!(run_without_debugging().events("stopped").count(), 0);
}

#[test]
fn breakpoints_are_kept_for_a_restart_with_debugging() {
    let mut it = run_without_debugging();
    it.ask("restart", json!({ "arguments": { "program": "a.gs" } }));
    assert_eq!(it.stop(), "breakpoint a.gs:1");
}

#[test]
fn a_restart_with_a_missing_script_ends_the_old_run() {
    let mut it = Debugger::launch(&[("a.gs", "say 1\n")], json!({}), json!([{ "line": 1 }]));
    it.stop();
    assert!(it.try_ask("restart", json!({ "arguments": { "program": "gone.gs" } })).is_err());
    it.event("terminated");
}

#[test]
fn a_run_on_a_real_line_is_saved_and_debugged_with_no_line() {
    let script = r#"copy "hi\r"
match ready
message "&E &S"
"#;
    let mut pty = Pty::raw();
    let mut it = Debugger::launch(&[("a.scr", script)], json!({ "port": pty.port }), json!([]));
    pty.expect("hi\r");
    pty.send("is ready");
    let test = it.event("kruffy/testCase")["toml"].take();
    drop(pty);
    it.folder.write("a.test.toml", test.as_str().unwrap());
    assert_eq!(it.folder.kruffy(&["test"]).status, 0);

    it.event("terminated");
    it.ask("launch", json!({ "test": "a.test.toml", "case": "recorded run", "stopOnEntry": true }));
    assert_eq!(it.stop(), "entry a:1");
    assert_eq!(it.go("next"), "step a:2");
    assert_eq!(it.go("next"), "step a:3");
    assert_eq!(it.enter("&S"), "\"is ready\"");
}

const WAYS_TO_LEAVE: [fn(&mut Debugger); 3] = [
    |it| _ = it.ask("disconnect", json!({})),
    |it| it.adapter.close_input(),
    |it| kill_process(Pid::from_child(&it.adapter.child), Signal::TERM).unwrap(),
];

#[test]
fn the_port_is_free_once_the_editor_has_gone() {
    let script = "\
copy up
match never 999
";
    for leave in WAYS_TO_LEAVE {
        let mut pty = Pty::raw();
        let files = [("a.scr", script), ("b.scr", "copy again\n")];
        let mut it = Debugger::launch(&files, json!({ "port": pty.port }), json!([]));
        pty.expect("up");
        leave(&mut it);
        assert_eq!(it.adapter.wait(), Some(0));
        assert_eq!(it.folder.kruffy(&["run", "b.scr", "--port", &pty.port]).status, 0);
        pty.expect("again");
    }
}

#[test]
fn a_busy_grads_or_shell_can_be_paused_and_ends_with_the_editor() {
    let commands = "\
!echo $PPID > pid
run spin.gs
";
    let spin = "\
while (1)
x = 1
endwhile
";
    let Some(_) = program("grads") else { return };
    // Each tells the id of the process that is to end, and then stays busy.
    let scripts = ["'exec busy'\n", "'!echo $$ > pid; exec sleep 600'\n"];
    let busy = ("busy", commands);
    for (script, leave) in
        scripts.into_iter().flat_map(|script| WAYS_TO_LEAVE.map(|leave| (script, leave)))
    {
        let files = [("a.gs", script), busy, ("spin.gs", spin)];
        let mut it = Debugger::launch(&files, json!({}), json!([]));
        let pid = wait_for(script, || {
            let text = std::fs::read_to_string(it.folder.path().join("pid")).ok()?;
            Pid::from_raw(text.strip_suffix('\n')?.parse().unwrap())
        });
        assert_eq!(it.go("pause"), "pause a.gs:1");
        assert!(it.try_enter(".grads q dims").unwrap_err().contains("under way"));
        assert!(test_kill_process(pid).is_ok());
        leave(&mut it);
        assert_eq!(it.adapter.wait(), Some(0));
        assert!(test_kill_process(pid).is_err(), "{script}");
    }
}

#[test]
fn the_console_closes_with_the_exit_status() {
    let script = "\
say 'hi'
exit 3
";
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), json!([]));
    assert_eq!(it.end(), (3, "hi\n".into()));
    assert_eq!(it.output("console"), "a.gs ended with exit status 3.\n");
}

#[test]
fn the_console_says_that_a_run_was_cut_short() {
    let mut it = Debugger::launch(&[("a.gs", "say 1\n")], json!({}), json!([{ "line": 1 }]));
    it.stop();
    it.ask("terminate", json!({}));
    it.event("terminated");
    assert_eq!(it.output("console"), "a.gs was stopped before its end.\n");
}

#[test]
fn a_restart_with_a_wrong_setting_ends_the_old_run() {
    let mut it = Debugger::launch(&[("a.gs", "say 1\n")], json!({}), json!([{ "line": 1 }]));
    it.stop();
    assert!(it.try_ask("restart", json!({ "arguments": { "baud": "fast" } })).is_err());
    it.event("terminated");
    assert_eq!(it.try_ask("next", json!({})), Err("no script is running".into()));
}
