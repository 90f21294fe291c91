//! The line in use, what is awaited on it, failed waits, and how much lies ahead after a step back.

use kruffy_test_support::Pty;
use serde_json::{Value, json};

use crate::client::Debugger;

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
    let script = "SCRIPT_TIMEOUT 30\nALERT1 BUSY/END\nPROMPT login\n";
    let mut it = launch("a.wais", script, json!({ "port": "loop://", "clock": "virtual" }));
    let wait = it.event("kruffy/waiting")["wait"].take();
    assert_eq!(wait["patterns"], json!(["login", "BUSY"]));
    assert_eq!(remaining(&wait), 30.0);
}

#[test]
fn a_delay_and_a_wait_for_silence_count_down() {
    let mut it = launch("a.scr", "delay 2000\nquiet 500\n", json!({ "clock": "virtual" }));
    for (kind, seconds) in [("time", 2.0), ("silence", 0.5)] {
        let wait = it.event("kruffy/waiting")["wait"].take();
        assert_eq!(wait["kind"], kind);
        assert_eq!(remaining(&wait), seconds);
    }
}

#[test]
fn each_kind_of_failed_wait_is_told_with_its_near_miss() {
    let polling = "&T= 5\ntrap late\ncopy \"O K\"\n:a\nsample\nif OK late\njmp a\n:late\n";
    let slow_polling = polling.replace("jmp a", "delay 700\njmp a");
    let cases = [
        ("a.scr", "copy \"O K\"\nmatch OK 5\n", "its spaces or its CR and LF differ"),
        ("a.scr", polling, "\"OK\"; what came was \"O K\"; the text came, but its spaces"),
        ("a.scr", &slow_polling, "its spaces"),
        ("a.wais", "SCRIPT_TIMEOUT 5\nTYPE Ok\nPROMPT OK\n", "in another case"),
    ];
    for (name, script, near_miss) in cases {
        let mut it = launch(name, script, json!({ "port": "loop://", "clock": "virtual" }));
        let failed = it.event("kruffy/waitFailed");
        assert!(failed["text"].as_str().unwrap().contains(near_miss), "{failed}");
        assert_eq!(failed["time"], 5.0, "{script}");
        assert_eq!(failed["source"]["name"], name);
    }
}

#[test]
fn a_typed_password_is_hidden_in_a_wait_and_its_failure() {
    let script = "input Password?\ncopy &1\nmatch \"&1!\" 5\n";
    let mut it = launch("a.scr", script, json!({ "port": "loop://", "clock": "virtual" }));
    it.event("kruffy/prompt");
    it.enter("sesame");
    assert_eq!(it.event("kruffy/waiting")["wait"]["patterns"], json!(["(hidden)!"]));
    assert!(!it.event("kruffy/waitFailed").to_string().contains("sesame"));
}

#[test]
fn the_echo_of_a_password_that_the_far_end_asked_for_is_hidden_in_a_failed_wait() {
    let script = "copy Password:\nmatch word:\ncopy \"sesame\\r\"\nmatch welcome 5\n";
    let mut it = launch("a.scr", script, json!({ "port": "loop://", "clock": "virtual" }));
    let text = it.event("kruffy/waitFailed")["text"].take();
    assert_eq!(text, r#"waited in vain for "welcome"; what came was "(hidden)\r""#);
}

#[test]
fn a_step_back_on_a_real_line_says_how_much_had_happened() {
    let mut pty = Pty::raw();
    let script = "copy one\nmatch A\ncopy two\nmatch B\nmatch C 0\nmessage end\n";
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
    let script = "match go\nmessage end\n";
    let mut it = Debugger::launch(&[("a.scr", script)], json!({}), json!([{ "line": 2 }]));
    it.event("kruffy/waiting");
    it.go("pause");
    it.enter(".far go");
    assert_eq!([it.go("continue"), it.go("stepBack")], ["breakpoint a:2", "step a:1"]);
    assert_eq!(it.events("kruffy/position").last().unwrap()["past"]["received"], 0);
}

#[test]
fn the_line_is_named_at_the_start_and_at_each_change() {
    let settings = json!({ "port": ["loop://", "modem://"], "baud": 2400, "framing": "7E1" });
    let mut it = launch("a.scr", "&B= 1200\n&B= 1200\nioport 2\n", settings);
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
