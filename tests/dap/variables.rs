//! Showing and setting variables.

use kruffy_test_support::Debugger;
use serde_json::json;

const RETITLE: &str = r#"PROC p
:245$a = "New"
:500 = ""
END PROC
"#;
const RECORD: &str = "000000001 24510 L $$aOld\n";

/// After the first statement, sets a variable to the text that is shown for it. Gives what the
/// script then prints.
fn printed_after_round_trip(name: &str, script: &[u8], variable: &str) -> String {
    let mut it = Debugger::launch(&[("first.scr", "dtr")], json!({}), json!([{ "line": 1 }]));
    it.stop();
    it.folder.write(name, script);
    it.ask("launch", json!({ "program": name, "stopOnEntry": true }));
    it.stop();
    it.go("next");
    let shown = it.enter(variable);
    let set = it.ask("setExpression", json!({ "expression": variable, "value": shown }));
    assert_eq!(set["value"], shown);
    assert_eq!(set["presentationHint"], json!(null));
    it.finish().1
}

#[test]
fn a_large_text_comes_in_pages() {
    let script = r#"load x "big"
show 1
"#;
    let files = [("a.wart", script), ("big", &("a".repeat(2048) + "end"))];
    let mut it = Debugger::launch(&files, json!({}), json!([{ "line": 2 }]));
    it.stop();
    let variables = it.variables(|scope| scope == "Variables");
    assert!(variables.contains("(2051 bytes)\n"));
    assert!(variables.contains("from byte 2049 = \"end\"\n"));
}

#[test]
fn a_stale_reference_is_refused() {
    let mut it = Debugger::launch(&[("a.gs", "say 1\n")], json!({}), json!([{ "line": 1 }]));
    it.stop();
    let outcome = it.try_ask("variables", json!({ "variablesReference": 99 }));
    assert_eq!(outcome, Err("these variables are gone".into()));
}

#[test]
fn a_record_shows_its_fields_and_what_has_changed() {
    let files = [("a.alephino", RETITLE), ("in", RECORD)];
    let mut it = Debugger::launch(&files, json!({ "records": "in" }), json!([{ "line": 3 }]));
    it.stop();
    let wanted = r#":245.1 (changed) = "$$aNew"
:245.1$a.1 = "New"
indicators = "10"
:245.1 (before) = "$$aOld"
"#;
    assert_eq!(it.variables(|scope| scope == "Record"), wanted);
}

#[test]
fn changed_records_are_reported_at_the_end() {
    let files = [("a.alephino", RETITLE), ("in", RECORD)];
    let mut it = Debugger::launch(&files, json!({ "records": "in" }), json!([]));
    let changes = it.event("kruffy/records");
    assert_eq!(changes["count"], 1);
    assert_eq!(changes["complete"], true);
    let record = &changes["records"][0];
    assert_eq!(record["number"], 1);
    assert!(record["before"].as_str().unwrap().contains("Old"));
    assert!(record["after"].as_str().unwrap().contains("New"));
}

#[test]
fn a_watch_has_no_side_effect() {
    let script = "\
_n = 1
list.1 = 'a'
say _n
function bump()
  _n = _n + 1
  return _n
";
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), json!([{ "line": 3 }]));
    it.stop();
    let mut watch =
        |text: &str| it.try_ask("evaluate", json!({ "expression": text, "context": "watch" }));
    assert_eq!(watch("bump() * 10").unwrap()["result"], "20");
    assert!(watch("sys('touch made')").unwrap_err().contains("side effect"));
    let wanted = r#"rc = ""
result = ""
list. = 1 member
list.1 = "a"
_n = 1
"#;
    assert_eq!(it.variables(|_| true), wanted);
    assert!(!it.folder.path().join("made").exists());
}

#[test]
fn a_shown_wart_value_can_be_given_back_unchanged() {
    let script = br#"set v "x\n\l\Q\\n"
show v
"#;
    assert_eq!(printed_after_round_trip("a.wart", script, "v"), "x\r\n\n\"\\n\n");
}

#[test]
fn a_shown_grads_value_can_be_given_back_unchanged() {
    let script = b"\
v = 'Z\xFC \"x\"'
say (v = 'Z\xFC \"x\"') v
";
    assert_eq!(printed_after_round_trip("a.gs", script, "v"), "1Zü \"x\"\n");
}

#[test]
fn a_shown_fido_value_can_be_given_back_unchanged() {
    let script = b"\
&1= \"\x82\\\"\\&A\"
message &1
";
    assert_eq!(printed_after_round_trip("a.scr", script, "&1"), "é\"&A\n");
}

#[test]
fn a_shown_alephino_value_can_be_given_back_unchanged() {
    let script = br#"PROC a
STRING v = CONCAT("\n", NL)
MESSAGE "1" + v
END PROC
"#;
    assert_eq!(printed_after_round_trip("a.alephino", script, "v"), "record 1: 1 \\n\n");
}

#[test]
fn a_member_whose_name_would_lead_to_another_cannot_be_set() {
    let script = "\
v.k = 1
k = 2
v.2 = 22
say v.2
";
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), json!([{ "line": 4 }]));
    it.stop();
    let locals = it.ask("scopes", json!({}))["scopes"][0].take();
    let stem = it.ask("variables", locals)["variables"][3]["variablesReference"].take();
    let mut set = |name| {
        it.try_ask("setVariable", json!({ "variablesReference": stem, "name": name, "value": "9" }))
    };
    assert!(set("v.k").is_err());
    assert!(set("v.2").is_ok());
}
