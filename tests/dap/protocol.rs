//! Messages that are wrong, and messages that say less than the specification asks.

use kruffy_test_support::Debugger;
use serde_json::{Value, json};

const SCRIPT: &str = "\
total = 1
say total
say 2
";

fn stopped_at_entry() -> Debugger {
    let mut it = Debugger::launch(&[("a.gs", SCRIPT)], json!({ "stopOnEntry": true }), json!([]));
    it.stop();
    it
}

#[test]
fn a_breakpoint_with_no_line_is_refused_and_the_others_are_set() {
    let mut it = stopped_at_entry();
    let set = it.set_breakpoints("a.gs", json!([{ "lien": 12 }, { "line": 3 }]));
    assert_eq!(set[0]["verified"], false);
    assert_eq!(set[0]["message"], "invalid breakpoint: missing field `line`");
    assert_eq!(set[1]["verified"], true);
    assert_eq!(it.go("continue"), "breakpoint a.gs:3");
}

#[test]
fn a_breakpoint_with_a_field_of_the_wrong_type_is_refused() {
    let mut it = stopped_at_entry();
    let set = it.set_breakpoints("a.gs", json!([{ "line": 2, "hitCondition": 3 }]));
    let message = set[0]["message"].as_str().unwrap();
    assert!(message.starts_with("invalid breakpoint: `hitCondition`: invalid type"), "{message}");
    assert_eq!(it.finish().0, 0);
}

#[test]
fn wrong_arguments_are_refused_with_the_name_of_the_field() {
    let mut it = stopped_at_entry();
    let cases = [
        ("evaluate", json!({ "expresion": "1" }), "missing field `expression`"),
        ("scopes", json!({ "frameId": "top" }), "`frameId`: invalid type"),
        ("setBreakpoints", json!({ "source": { "path": 7 } }), "`source.path`: invalid type"),
        ("kruffy/answer", json!({ "text": true }), "`text`: invalid type"),
    ];
    for (command, arguments, wanted) in cases {
        let message = it.try_ask(command, arguments).unwrap_err();
        assert!(message.starts_with(&format!("invalid arguments: {wanted}")), "{message}");
    }
}

#[test]
fn arguments_that_are_not_needed_may_be_left_out() {
    let mut it = stopped_at_entry();
    for arguments in [Value::Null, json!({}), json!([])] {
        for command in ["threads", "stackTrace", "scopes", "setFunctionBreakpoints"] {
            assert!(it.try_ask(command, arguments.clone()).is_ok(), "{command} {arguments}");
        }
    }
}

#[test]
fn null_or_a_negative_number_counts_as_left_out() {
    let mut it = stopped_at_entry();
    it.set_breakpoints("a.gs", json!([{ "line": 2, "column": null, "condition": null }]));
    assert_eq!(it.go("continue"), "breakpoint a.gs:2");
    for frame in [Value::Null, json!(-1), json!(0)] {
        let arguments = json!({ "expression": "total", "frameId": frame, "context": null });
        assert_eq!(it.ask("evaluate", arguments)["result"], "1");
    }
}

#[test]
fn fields_and_contexts_of_a_later_protocol_are_ignored() {
    let mut it = stopped_at_entry();
    let arguments = json!({ "expression": "6 * 7", "context": "new", "future": [1] });
    assert_eq!(it.ask("evaluate", arguments)["result"], "42");
}

#[test]
fn an_editor_may_count_lines_and_columns_from_0() {
    let mut it = stopped_at_entry();
    it.ask("initialize", json!({ "linesStartAt1": false, "columnsStartAt1": false }));
    let set = it.set_breakpoints("a.gs", json!([{ "line": 1 }]));
    assert_eq!([&set[0]["line"], &set[0]["column"]], [1, 0]);
    it.go("continue");
    assert_eq!(it.enter("total"), "1");
}

#[test]
fn an_unknown_request_is_refused() {
    let mut it = stopped_at_entry();
    assert_eq!(it.try_ask("dance", json!({})), Err("unknown request `dance`".into()));
}

#[test]
fn a_message_that_is_no_request_is_passed_over() {
    let mut it = stopped_at_entry();
    it.adapter.send_raw(b"Content-Length: 2\r\n\r\n{[");
    it.adapter.send(&json!(42));
    assert_eq!(it.go("next"), "step a.gs:2");
    assert_eq!(it.output("console").matches("a request was passed over").count(), 2);
}

#[test]
fn an_editor_that_uses_uris_gives_and_gets_them() {
    let mut it = stopped_at_entry();
    it.folder.write("ü #1.gs", SCRIPT);
    it.ask("initialize", json!({ "pathFormat": "uri" }));
    let folder = format!("file://{}", it.folder.path().display());
    let uri = format!("{folder}/%C3%BC%20%231.gs");
    let breakpoints = json!({ "source": { "path": uri }, "breakpoints": [{ "line": 2 }] });
    assert_eq!(it.ask("setBreakpoints", breakpoints)["breakpoints"][0]["verified"], true);
    it.ask("launch", json!({ "program": uri, "cwd": folder }));
    assert_eq!(it.stop(), "breakpoint ü #1.gs:2");
    assert_eq!(it.ask("stackTrace", json!({}))["stackFrames"][0]["source"]["path"], uri);
}

#[test]
fn a_uri_that_names_no_file_is_refused() {
    let mut it = stopped_at_entry();
    it.ask("initialize", json!({ "pathFormat": "uri" }));
    let message = it.try_ask("launch", json!({ "program": "untitled://a.gs" })).unwrap_err();
    assert_eq!(message, "the launch setting `program`: the URI names no file on this computer");
}
