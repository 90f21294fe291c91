//! Starting and ending.

use kruffy_test_support::{Pty, program, wait_for};
use rustix::process::{Pid, Signal, kill_process, test_kill_process};
use serde_json::json;

use crate::client::Debugger;

#[test]
fn a_bad_launch_or_message_gets_an_error_and_the_adapter_lives_on() {
    let settings = json!({ "stopOnEntry": true, "sandbx": true, "type": "kruffy" });
    let mut it = Debugger::launch(&[("a.scr", "dtr\n")], settings, json!([]));
    it.stop();
    assert_eq!(
        it.output("important"),
        "launch settings: unknown key `sandbx`; did you mean `sandbox`?\n"
    );
    it.adapter.send_raw(b"Content-Length: 2\r\n\r\n{[");
    let cases = [
        ("launch", json!({ "program": "a.scr", "baud": "fast" }), "`baud`"),
        ("launch", json!({ "program": "a.scr", "clock": "slow" }), "`real` or `virtual`"),
        ("launch", json!({ "program": "gone.scr" }), "no such file"),
        ("launch", json!(7), "`program` must name"),
        ("next", json!({}), "no script is running"),
        ("variables", json!({ "variablesReference": 99 }), "gone"),
        ("dance", json!({}), "unknown request `dance`"),
    ];
    for (command, arguments, wanted) in cases {
        let message = it.try_ask(command, arguments).unwrap_err();
        assert!(message.contains(wanted), "{message}");
    }
    it.ask("launch", json!({ "program": "a.scr", "clock": "virtual" }));
    assert_eq!(it.end().0, 0);
}

#[test]
fn a_run_without_debugging_stops_for_nothing() {
    let settings = json!({ "noDebug": true, "stopOnEntry": true });
    let mut it =
        Debugger::launch(&[("a.gs", "say 1\nsay 1 / 0\n")], settings, json!([{ "line": 1 }]));
    assert_eq!(it.end(), (1, "1\n".into()));
    assert_eq!(it.events("stopped").count(), 0);

    it.event("terminated");
    it.ask("restart", json!({ "arguments": { "program": "a.gs" } }));
    assert_eq!(it.stop(), "breakpoint a.gs:1");
    assert!(it.try_ask("restart", json!({ "arguments": { "program": "gone.gs" } })).is_err());
    it.event("terminated");
}

#[test]
fn a_run_on_a_real_line_is_saved_and_debugged_with_no_line() {
    let (mut pty, script) = (Pty::raw(), "copy \"hi\\r\"\nmatch ready\nmessage \"&E &S\"\n");
    let mut it = Debugger::launch(&[("a.scr", script)], json!({ "port": pty.port }), json!([]));
    pty.expect("hi\r");
    pty.send("is ready");
    let test = it.event("kruffy/testCase")["toml"].take();
    drop(pty);
    it.folder.write("a.test.toml", test.as_str().unwrap());
    assert_eq!(it.folder.kruffy(&["test"]).status, 0);

    let message =
        it.try_ask("launch", json!({ "test": "a.test.toml", "case": "recordd run" })).unwrap_err();
    assert!(message.ends_with("did you mean `recorded run`?"), "{message}");
    it.event("terminated");
    it.ask("launch", json!({ "test": "a.test.toml", "case": "recorded run", "stopOnEntry": true }));
    assert_eq!([it.stop(), it.go("next"), it.go("next")], ["entry a:1", "step a:2", "step a:3"]);
    assert_eq!(it.enter("&S"), "\"is ready\"");
}

/// The ways in which an editor leaves.
const PARTINGS: [fn(&mut Debugger); 3] = [
    |it| _ = it.ask("disconnect", json!({})),
    |it| it.adapter.close_input(),
    |it| kill_process(Pid::from_child(&it.adapter.child), Signal::TERM).unwrap(),
];

#[test]
fn the_port_is_free_once_the_editor_has_gone() {
    for part in PARTINGS {
        let mut pty = Pty::raw();
        let files = [("a.scr", "copy up\nmatch never 999\n"), ("b.scr", "copy again\n")];
        let mut it = Debugger::launch(&files, json!({ "port": pty.port }), json!([]));
        pty.expect("up");
        part(&mut it);
        assert_eq!(it.adapter.wait(), Some(0));
        assert_eq!(it.folder.kruffy(&["run", "b.scr", "--port", &pty.port]).status, 0);
        pty.expect("again");
    }
}

#[test]
fn a_busy_grads_or_shell_can_be_paused_and_ends_with_the_editor() {
    let Some(_) = program("grads") else { return };
    // Each tells the id of the process that is to end, and then stays busy.
    let scripts = ["'exec busy'\n", "'!echo $$ > pid; exec sleep 600'\n"];
    let busy = ("busy", "!echo $PPID > pid\nrun spin.gs\n");
    for (script, part) in scripts.into_iter().flat_map(|script| PARTINGS.map(|part| (script, part)))
    {
        let files = [("a.gs", script), busy, ("spin.gs", "while (1)\nx = 1\nendwhile\n")];
        let mut it = Debugger::launch(&files, json!({}), json!([]));
        let pid = wait_for(script, || {
            let text = std::fs::read_to_string(it.folder.path().join("pid")).ok()?;
            Pid::from_raw(text.strip_suffix('\n')?.parse().unwrap())
        });
        assert_eq!(it.go("pause"), "pause a.gs:1");
        assert!(it.try_enter(".grads q dims").unwrap_err().contains("under way"));
        assert!(test_kill_process(pid).is_ok());
        part(&mut it);
        assert_eq!(it.adapter.wait(), Some(0));
        assert!(test_kill_process(pid).is_err(), "{script}");
    }
}

#[test]
fn the_console_closes_with_the_exit_status() {
    let mut it = Debugger::launch(&[("a.gs", "say 'hi'\nexit 3\n")], json!({}), json!([]));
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

#[test]
fn an_error_in_the_console_has_its_place() {
    let files = [("a.scr", "call b\n"), ("b.scr", "add 1\n  pop &A\n")];
    let mut it = Debugger::launch(&files, json!({ "noDebug": true }), json!([]));
    it.end();
    let error = it.events("output").find(|it| it["category"] == "stderr").unwrap();
    assert_eq!(error["source"]["name"], "b.scr");
    assert_eq!([&error["line"], &error["column"]], [2, 3]);
}

#[test]
fn an_editor_that_uses_uris_gives_and_gets_them() {
    let files = [("a.gs", "say 0\n"), ("ü #1.gs", "say 1\nsay 2\n")];
    let mut it = Debugger::launch(&files, json!({}), json!([]));
    it.event("terminated");
    it.ask("initialize", json!({ "pathFormat": "uri" }));
    let folder = format!("file://{}", it.folder.path().display());
    let uri = format!("{folder}/%C3%BC%20%231.gs");
    let breakpoints = json!({ "source": { "path": uri }, "breakpoints": [{ "line": 2 }] });
    assert_eq!(it.ask("setBreakpoints", breakpoints)["breakpoints"][0]["verified"], true);
    it.ask("launch", json!({ "program": uri, "cwd": folder }));
    assert_eq!(it.stop(), "breakpoint ü #1.gs:2");
    assert_eq!(it.ask("stackTrace", json!({}))["stackFrames"][0]["source"]["path"], uri);

    let message = it.try_ask("launch", json!({ "program": "untitled://a.gs" })).unwrap_err();
    assert_eq!(message, "the launch setting `program`: the URI names no file on this computer");
}
