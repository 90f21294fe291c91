//! The line in use, what is awaited on it, failed waits, and how much lies ahead after a step back.

use kruffy_test_support::{Debugger, Pty};
use serde_json::{Value, json};

const POLLING: &str = r#"&T= 40
&1= BUSY
trap late
copy "connect?"
:listen
  sample
  if "CONNECT 9600" online
  if "&1" late
  jmp listen
:online
  message online
:late
  message end
"#;

fn launch(name: &str, script: &str, settings: Value) -> Debugger {
    Debugger::launch(&[(name, script)], settings, json!([]))
}

fn last_wait(it: &Debugger) -> Value {
    it.events("kruffy/waiting").last().unwrap()["wait"].clone()
}

fn remaining(wait: &Value) -> f64 {
    wait["remaining"].as_f64().unwrap()
}

#[test]
fn a_countdown_stands_still_at_a_stop_and_goes_on_from_there() {
    let mut pty = Pty::raw();
    let mut it = launch("a.scr", "match \"OK\\r\" 500\n", json!({ "port": pty.port }));
    let running = it.event("kruffy/waiting")["wait"].take();
    assert_eq!(running["patterns"], json!(["OK\\r"]));
    assert_eq!(running["counting"], true);
    assert!((400.0..=500.0).contains(&remaining(&running)), "{running}");

    it.go("pause");
    let stopped = last_wait(&it);
    assert_eq!(stopped["counting"], false);
    assert!(remaining(&stopped) <= remaining(&running));

    it.ask("continue", json!({}));
    let resumed = it.event("kruffy/waiting")["wait"].take();
    assert_eq!(resumed["counting"], true);
    assert!(remaining(&resumed) <= remaining(&stopped));
    pty.send("OK\r");
    assert_eq!(it.event("kruffy/waiting"), json!({ "wait": null }));
}

#[test]
fn a_polling_loop_is_one_wait_for_all_its_patterns_until_the_trap() {
    let mut it = launch("a.scr", POLLING, json!({ "port": "loop://", "clock": "virtual" }));
    it.end();
    let waits: Vec<_> = it.events("kruffy/waiting").map(|it| &it["wait"]).collect();
    let [wait, Value::Null] = waits[..] else { panic!("{waits:?}") };
    assert_eq!(wait["patterns"], json!(["CONNECT 9600", "BUSY"]));
    assert_eq!(wait["line"], 6);
    assert_eq!(remaining(wait), 40.0);
}

#[test]
fn a_stop_inside_a_polling_loop_shows_the_wait_and_one_after_it_does_not() {
    let settings = json!({ "port": "loop://", "clock": "virtual" });
    let mut it = Debugger::launch(&[("a.scr", POLLING)], settings, json!([{ "line": 8 }]));
    it.stop();
    assert_eq!(last_wait(&it)["patterns"], json!(["CONNECT 9600", "BUSY"]));
    assert_eq!(last_wait(&it)["counting"], false);
    it.enter(".far CONNECT 9600");
    it.set_breakpoints("a.scr", json!([{ "line": 11 }]));
    assert_eq!(it.go("continue"), "breakpoint a:11");
    assert_eq!(last_wait(&it), Value::Null);
}

#[test]
fn a_prompt_awaits_its_alerts_too() {
    let script = "\
SCRIPT_TIMEOUT 30
ALERT1 BUSY/END
PROMPT login
";
    let mut it = launch("a.wais", script, json!({ "port": "loop://", "clock": "virtual" }));
    let wait = it.event("kruffy/waiting")["wait"].take();
    assert_eq!(wait["patterns"], json!(["login", "BUSY"]));
    assert_eq!(remaining(&wait), 30.0);
}

#[test]
fn a_delay_and_a_wait_for_silence_count_down() {
    let script = "\
delay 2000
quiet 500
";
    let mut it = launch("a.scr", script, json!({ "clock": "virtual" }));
    for (kind, seconds) in [("time", 2.0), ("silence", 0.5)] {
        let wait = it.event("kruffy/waiting")["wait"].take();
        assert_eq!(wait["kind"], kind);
        assert_eq!(remaining(&wait), seconds);
    }
}

/// The text of the script's first failed wait, which takes five seconds.
fn failed_wait(name: &str, script: &str) -> String {
    let mut it = launch(name, script, json!({ "port": "loop://", "clock": "virtual" }));
    let failed = it.event("kruffy/waitFailed");
    assert_eq!(failed["time"], 5.0);
    assert_eq!(failed["source"]["name"], name);
    failed["text"].as_str().unwrap().into()
}

#[test]
fn a_failed_match_is_told_with_its_near_miss() {
    let script = r#"copy "O K"
match OK 5
"#;
    let text = failed_wait("a.scr", script);
    assert!(text.contains("its spaces or its CR and LF differ"), "{text}");
}

#[test]
fn a_failed_polling_loop_is_told_with_its_near_miss() {
    let script = r#"&T= 5
trap late
copy "O K"
:a
sample
if OK late
jmp a
:late
"#;
    let text = failed_wait("a.scr", script);
    assert!(text.contains(r#""OK"; what came was "O K"; the text came, but its spaces"#), "{text}");

    let text = failed_wait("a.scr", &script.replace("jmp a", "delay 700\njmp a"));
    assert!(text.contains("its spaces"), "{text}");
}

#[test]
fn a_failed_prompt_is_told_with_its_near_miss() {
    let script = "\
SCRIPT_TIMEOUT 5
TYPE Ok
PROMPT OK
";
    let text = failed_wait("a.wais", script);
    assert!(text.contains("in another case"), "{text}");
}

#[test]
fn a_typed_password_is_hidden_in_a_wait_and_its_failure() {
    let script = r#"input Password?
copy &1
match "&1!" 5
"#;
    let mut it = launch("a.scr", script, json!({ "port": "loop://", "clock": "virtual" }));
    it.event("kruffy/prompt");
    it.enter("sesame");
    assert_eq!(it.event("kruffy/waiting")["wait"]["patterns"], json!(["(hidden)!"]));
    assert!(!it.event("kruffy/waitFailed").to_string().contains("sesame"));
}

#[test]
fn the_echo_of_a_password_that_the_far_end_asked_for_is_hidden_in_a_failed_wait() {
    let script = r#"copy Password:
match word:
copy "sesame\r"
match welcome 5
"#;
    let mut it = launch("a.scr", script, json!({ "port": "loop://", "clock": "virtual" }));
    let text = it.event("kruffy/waitFailed")["text"].take();
    assert_eq!(text, r#"waited in vain for "welcome"; what came was "(hidden)\r""#);
}

#[test]
fn a_step_back_on_a_real_line_says_how_much_had_happened() {
    let mut pty = Pty::raw();
    let script = "\
copy one
match A
copy two
match B
match C 0
message end
";
    let settings = json!({ "port": pty.port });
    let mut it = Debugger::launch(&[("a.scr", script)], settings, json!([{ "line": 6 }]));
    pty.expect("one");
    pty.send("A");
    pty.expect("two");
    pty.send("B");
    it.stop();
    assert_eq!(it.events("kruffy/position").count(), 0);

    it.set_breakpoints("a.scr", json!([{ "line": 3 }, { "line": 6 }]));
    it.ask("reverseContinue", json!({}));
    let past = json!({ "sent": 3, "received": 1, "matched": 1, "notes": 1 });
    assert_eq!(it.event("kruffy/position")["past"], past);
    it.stop();
    it.ask("continue", json!({}));
    assert_eq!(it.event("kruffy/position"), json!({ "past": null }));
    assert_eq!(it.events("kruffy/waitFailed").count(), 1, "a replay tells nothing twice");
}

#[test]
fn what_came_while_a_wait_was_paused_lies_ahead_of_its_start() {
    let script = "\
match go
message end
";
    let mut it = Debugger::launch(&[("a.scr", script)], json!({}), json!([{ "line": 2 }]));
    it.event("kruffy/waiting");
    it.go("pause");
    it.enter(".far go");
    assert_eq!(it.go("continue"), "breakpoint a:2");
    assert_eq!(it.go("stepBack"), "step a:1");
    assert_eq!(it.events("kruffy/position").last().unwrap()["past"]["received"], 0);
}

#[test]
fn the_line_is_named_at_the_start_and_at_each_change() {
    let script = "\
&B= 1200
&B= 1200
ioport 2
";
    let settings = json!({ "port": ["loop://", "modem://"], "baud": 2400, "framing": "7E1" });
    let mut it = launch("a.scr", script, settings);
    it.end();
    let wanted = "\
The line is loop:// at 2400 7E1.
The line is now loop:// at 1200 7E1.
The line is now modem:// at 2400 7E1.
a.scr ended with exit status 0.
";
    assert_eq!(it.output("console"), wanted);
    let change = it.events("kruffy/line").nth(1).unwrap();
    let fields = ["port", "baud", "framing", "index", "line"].map(|key| &change[key]);
    assert_eq!(json!(fields), json!(["loop://", 1200, "7E1", 1, 1]));
}

#[test]
fn a_port_that_cannot_be_opened_is_named_without_its_login() {
    let mut it = launch("a.scr", "dtr\n", json!({ "stopOnEntry": true }));
    for sandbox in [false, true] {
        let port = "ssh://ann:se@same@127.0.0.1:1";
        let settings = json!({ "program": "a.scr", "port": port, "sandbox": sandbox });
        let message = it.try_ask("launch", settings).unwrap_err();
        assert!(message.contains("ssh://127.0.0.1:1"), "{message}");
    }
}

#[test]
fn the_console_repeats_traffic_only_for_an_editor_with_no_wire_view() {
    for has_view in [false, true] {
        let mut it = launch("a.scr", "copy hi\n", json!({ "__wireView": has_view }));
        it.end();
        assert_eq!(it.wire("sent"), "hi");
        assert_eq!(it.output("console").contains("> hi"), !has_view);
    }
}

/// Pauses a script that has sent `ab`, has had it back, and waits for `go`.
fn paused_in_a_wait() -> Debugger {
    let script = "\
TYPE ab
PROMPT go
";
    let mut it = launch("a.wais", script, json!({ "port": "loop://" }));
    it.event("kruffy/wire");
    it.event("kruffy/wire");
    assert_eq!(it.go("pause"), "pause script:2");
    it
}

#[test]
fn traffic_comes_with_its_offset_and_its_line() {
    let it = paused_in_a_wait();
    let sent = it.events("kruffy/wire").next().unwrap();
    assert_eq!(sent["bytes"], json!(b"ab"));
    assert_eq!(sent["offset"], 0);
    assert_eq!(sent["line"], 1);
    assert!(it.output("console").contains("> ab  (line 1)\n"));
}

#[test]
fn the_line_scope_has_the_wait_and_the_signals() {
    let line = paused_in_a_wait().variables(|scope| scope == "Line");
    let wanted = r#"awaited = "go"
settings = 9600 8N1
DTR = on
carrier = on
"#;
    assert!(line.contains(wanted), "{line}");
}

#[test]
fn a_match_is_marked_among_the_received_bytes() {
    let mut it = paused_in_a_wait();
    it.enter(".send !");
    // The byte goes out, and comes back while the script is stopped.
    it.event("kruffy/wire");
    it.event("kruffy/wire");
    it.ask("kruffy/farEnd", json!({ "text": "go" }));
    it.ask("continue", json!({}));
    let matched = it.event("kruffy/matched");
    assert_eq!([&matched["start"], &matched["end"], &matched["line"]], [3, 5, 2]);
}
