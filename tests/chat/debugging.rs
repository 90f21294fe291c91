//! chat scripts in the debugger.

use kruffy_test_support::Debugger;
use serde_json::json;

const SCRIPT: &str = r"ABORT ERROR
TIMEOUT 5
'' AT
OK ATI\T
OK \c
SAY done
";

fn stopped_at(line: u32) -> Debugger {
    let settings = json!({ "clock": "virtual", "args": ["-T", "1"] });
    let mut it = Debugger::launch(&[("a.chat", SCRIPT)], settings, json!([{ "line": line }]));
    assert_eq!(it.stop(), format!("breakpoint script:{line}"));
    it
}

#[test]
fn a_step_stops_between_the_wait_and_the_reply() {
    let mut it = stopped_at(4);
    assert_eq!(it.go("next"), "step script:4");
    assert_eq!(it.wire("sent"), "AT\r");
    assert!(it.events("kruffy/waiting").any(|it| it["wait"]["patterns"] == json!(["OK", "ERROR"])));
    assert_eq!(it.go("next"), "step script:5");
    assert_eq!(it.wire("sent"), "AT\rATI1\r");
}

#[test]
fn the_variables_are_the_settings_and_the_abort_texts() {
    let expected = "TIMEOUT = 5\n\\T = \"1\"\nABORT, status 4 = \"ERROR\"\n";
    assert_eq!(stopped_at(4).variables(|scope| scope != "Line"), expected);
}

#[test]
fn a_change_in_the_past_takes_effect() {
    let mut it = stopped_at(5);
    assert_eq!(it.go("stepBack"), "step script:4");
    it.ask("setExpression", json!({ "expression": "\\T", "value": "999" }));
    it.set_breakpoints("a.chat", json!([]));
    assert_eq!(it.go("continue"), "exception script:5");
    assert!(it.wire("sent").ends_with("ATI999\r"));
}

#[test]
fn the_console_takes_a_keyword() {
    let mut it = stopped_at(4);
    it.enter("TIMEOUT 9");
    assert_eq!(it.enter("TIMEOUT"), "9");
    assert!(it.try_enter("SAY x").is_err());
    assert_eq!(it.finish(), (0, "done".into()));
}
