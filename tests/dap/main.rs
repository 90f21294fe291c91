//! The real binary as a debug client sees it.

#![cfg(unix)]

use std::time::Duration;

use kruffy_test_support::{Folder, FramedChild, Pty};
use serde_json::{Value, json};

struct Debugger {
    adapter: FramedChild,
    folder: Folder,
    stdout: String,
    console: String,
}

impl Debugger {
    /// The first file is the program, and has the breakpoints.
    fn launch(files: &[(&str, &str)], mut settings: Value, breakpoints: Value) -> Self {
        let folder = Folder::with(files);
        let path = folder.path().join(files[0].0);
        let mut it = Self {
            adapter: FramedChild::spawn(folder.command(&["dap"])),
            folder,
            stdout: String::new(),
            console: String::new(),
        };
        it.ask("initialize", json!({}));
        settings["program"] = json!(path);
        it.ask("launch", settings);
        it.ask("setBreakpoints", json!({ "source": { "path": path }, "breakpoints": breakpoints }));
        it.ask("configurationDone", json!({}));
        it
    }

    fn until(&mut self, key: &str, wanted: &str) -> Value {
        loop {
            let message = self.adapter.receive();
            let log = if message["body"]["category"] == "stdout" {
                &mut self.stdout
            } else {
                &mut self.console
            };
            *log += message["body"]["output"].as_str().unwrap_or_default();
            if message[key] == wanted {
                return message;
            }
            assert_ne!(message["event"], "terminated", "{}", self.console);
        }
    }

    fn try_ask(&mut self, command: &str, arguments: Value) -> Value {
        self.adapter.send(
            &json!({ "seq": 1, "type": "request", "command": command, "arguments": arguments }),
        );
        self.until("command", command)
    }

    fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let mut response = self.try_ask(command, arguments);
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    /// The reason, and each frame as `name:line`.
    fn stop(&mut self) -> String {
        let reason = self.until("event", "stopped")["body"]["reason"].take();
        let frames = self.ask("stackTrace", json!({}))["stackFrames"].take();
        frames.as_array().unwrap().iter().fold(reason.as_str().unwrap().into(), |text, it| {
            format!("{text} {}:{}", it["name"].as_str().unwrap(), it["line"])
        })
    }

    fn go(&mut self, command: &str) -> String {
        self.ask(command, json!({}));
        self.stop()
    }

    fn value(&mut self, expression: &str) -> Value {
        self.ask("evaluate", json!({ "expression": expression, "context": "repl" }))["result"]
            .take()
    }

    fn finish(&mut self) -> Value {
        self.ask("continue", json!({}));
        self.until("event", "exited")["body"]["exitCode"].take()
    }
}

#[test]
fn nothing_is_sent_until_the_step_and_a_reply_during_the_stop_is_matched() {
    let mut pty = Pty::raw();
    let script = "&T= 1\ntrap late\noutput \"ATZ\\r\"\nmatch \"OK\" 1\nmessage \"error &E\"\nreturn 0\n:late\nreturn 1\n";
    let mut it =
        Debugger::launch(&[("a.scr", script)], json!({ "port": pty.port }), json!([{ "line": 3 }]));
    assert_eq!(it.stop(), "breakpoint a:3");
    assert!(!pty.listen(Duration::from_millis(200)));
    assert_eq!(it.go("next"), "step a:4");
    pty.expect("ATZ\r");
    pty.send("OK\r\n");
    // Longer than the trap and the wait.
    std::thread::sleep(Duration::from_millis(1200));
    assert_eq!(it.go("stepBack"), "step a:3");
    assert!(
        it.try_ask("evaluate", json!({ "expression": "&A= 1", "context": "repl" }))["message"]
            .as_str()
            .unwrap()
            .contains("past")
    );
    assert_eq!((it.finish(), it.stdout.as_str()), (json!(0), "error 0\n"));
    assert!(!pty.listen(Duration::from_millis(100)), "something was sent twice");
}

#[test]
fn steps_go_in_over_out_and_back_across_calls() {
    let files =
        [("a.scr", "call sub x\ncall sub y\n; note\nmessage &A\n"), ("SUB.SCR", "add 1\nadd 1\n")];
    let mut it = Debugger::launch(&files, json!({ "stopOnEntry": true }), json!([{ "line": 3 }]));
    assert_eq!([it.stop(), it.go("stepIn")], ["entry a:1", "step SUB:1 a:1"]);
    let scope = it.ask("scopes", json!({ "frameId": 1 }))["scopes"][0]["variablesReference"].take();
    let registers = it.ask("variables", json!({ "variablesReference": scope }))["variables"].take();
    assert_eq!((&registers[7]["name"], &registers[7]["value"]), (&json!("&1"), &json!("\"x\"")));
    assert_eq!(
        it.ask("setVariable", json!({ "variablesReference": scope, "name": "&A", "value": "10" }))
            ["value"],
        "10"
    );
    assert_eq!(
        [it.go("stepOut"), it.go("next"), it.go("stepBack")],
        ["step a:2", "breakpoint a:4", "step a:2"]
    );
    assert_eq!(it.value("&A"), "12");
    assert_eq!(it.go("continue"), "breakpoint a:4");
    let target = it.ask(
        "gotoTargets",
        json!({ "source": { "path": it.folder.path().join("a.scr") }, "line": 2 }),
    )["targets"][0]["id"]
        .take();
    it.ask("goto", json!({ "targetId": target }));
    assert_eq!([it.stop(), it.go("continue")], ["goto a:2", "breakpoint a:4"]);
    assert_eq!((it.finish(), it.stdout.as_str()), (json!(0), "16\n"));
}

#[test]
fn a_wait_can_be_paused_answered_from_the_console_and_terminated() {
    let script = "TYPE ready\nPROMPT go\nQUERY n$, Name?\nTYPE n$\nPROMPT never\n";
    let mut it = Debugger::launch(
        &[("a.wais", script)],
        json!({ "port": "loop://" }),
        json!([{ "line": 4 }]),
    );
    it.until("event", "kruffy/wire");
    it.until("event", "kruffy/wire");
    assert_eq!(it.go("pause"), "pause script:2");
    it.value(".far go");
    it.value(".answer Ann");
    assert_eq!(
        (it.go("continue").as_str(), it.value("n$")),
        ("breakpoint script:4", json!("\"Ann\""))
    );
    it.ask("terminate", json!({}));
    it.until("event", "terminated");
    it.ask("disconnect", json!({}));
    assert_eq!(it.adapter.wait(), Some(0));
}

#[test]
fn breakpoints_of_every_kind() {
    let script = "&A= 9\n:top\n&R= x\nthrottle 1\ndjnz top\n&R= y\ncopy go\nmatch z 0\npop &A\n";
    let list = json!([{ "line": 3, "condition": "&A = 7" }, { "line": 4, "hitCondition": "5" }, { "line": 6, "logMessage": "R is {&R}" }]);
    let mut it = Debugger::launch(&[("a.scr", script)], json!({ "port": "loop://" }), list);
    assert_eq!([it.stop(), it.go("continue")], ["breakpoint a:3", "breakpoint a:4"]);
    assert_eq!(it.value("&A"), "5");
    it.ask(
        "setFunctionBreakpoints",
        json!({ "breakpoints": [{ "name": "TOP", "condition": "&A = 2" }] }),
    );
    assert_eq!(it.go("continue"), "function breakpoint a:3");
    let scope = it.ask("scopes", json!({}))["scopes"][0]["variablesReference"].take();
    let id = it.ask("dataBreakpointInfo", json!({ "variablesReference": scope, "name": "&R" }))["dataId"].take();
    it.ask("setDataBreakpoints", json!({ "breakpoints": [{ "dataId": id }] }));
    it.ask("setExceptionBreakpoints", json!({ "filters": ["error", "timeout"], "filterOptions": [{ "filterId": "sent", "condition": "go" }] }));
    let stops = [(); 4].map(|()| it.go("continue"));
    assert_eq!(stops, ["data breakpoint a:7", "exception a:7", "exception a:8", "exception a:9"]);
    assert!(it.console.contains("R is x\n"), "{}", it.console);
    assert_eq!(it.go("reverseContinue"), "breakpoint a:4");
    assert_eq!((it.go("restart").as_str(), it.value("&A")), ("breakpoint a:3", json!("7")));
}

#[test]
fn a_bad_launch_or_message_gets_an_error_and_the_adapter_lives_on() {
    let mut it = Debugger::launch(&[("a.scr", "dtr\n")], json!({ "stopOnEntry": true }), json!([]));
    it.stop();
    it.adapter.send_raw(b"Content-Length: 2\r\n\r\n{[");
    assert!(
        it.try_ask("launch", json!({ "program": "gone.scr" }))["message"]
            .as_str()
            .unwrap()
            .contains("no such file")
    );
    assert_eq!(it.try_ask("next", json!({}))["message"], "no script is running");
    it.adapter.close_input();
    assert_eq!(it.adapter.wait(), Some(0));
}
