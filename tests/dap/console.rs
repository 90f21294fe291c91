//! The console, the wire, variables and pictures.

use kruffy_test_support::program;
use serde_json::json;

use crate::client::Debugger;

const PNG_IN_BASE64: &str = "iVBORw0KGgo";

#[test]
fn the_wire_has_each_byte_with_its_line_and_the_match() {
    let script = "TYPE ab\nPROMPT go\nQUERY n$, Password?\nTYPE n$\nPROMPT never\n";
    let mut it = Debugger::launch(
        &[("a.wais", script)],
        json!({ "port": "loop://" }),
        json!([{ "line": 5 }]),
    );
    let sent = it.event("kruffy/wire");
    assert_eq!(
        [&sent["bytes"], &sent["line"], &sent["offset"]],
        [&json!(b"ab"), &json!(1), &json!(0)]
    );
    it.event("kruffy/wire");
    assert_eq!(it.go("pause"), "pause script:2");
    let line = it.variables(|scope| scope == "Line");
    assert!(
        line.contains("awaited = \"go\"\nsettings = 9600 8N1\nDTR = on\ncarrier = on\n"),
        "{line}"
    );
    assert!(it.output("console").contains("> ab  (line 1)\n"));

    it.enter(".send \\x21");
    it.event("kruffy/wire");
    it.event("kruffy/wire");
    it.ask("kruffy/farEnd", json!({ "text": "go" }));
    it.ask("continue", json!({}));
    let matched = it.event("kruffy/matched");
    assert_eq!([&matched["start"], &matched["end"], &matched["line"]], [3, 5, 2]);
    assert_eq!(it.event("kruffy/prompt"), json!({ "prompt": "Password?", "secret": true }));
    it.ask("kruffy/answer", json!({ "text": "sesame" }));
    assert_eq!([it.stop(), it.enter("n$")], ["breakpoint script:5", "\"(hidden)\""]);
    assert_eq!(it.enter(".reveal n$"), "\"sesame\"");
    assert_eq!(it.wire("sent"), "ab!");
    assert!(!it.output("console").contains("sesame"));
}

#[test]
fn every_kind_of_question_is_answered_from_the_console() {
    let cases = [
        ("a.scr", "input Name?\nmessage &1\n", "Ann", "Ann\n"),
        ("a.scr", "ask Sure?\nmessage &E\n", "y", "1\n"),
        ("a.scr", "keybd\nmatch Ann 9\nmessage &E\n", "Ann", "0\n"),
        ("a.gs", "prompt 'Name? '\npull name\nsay name\n", "Ann", "Name? Ann\n"),
        ("a.wart", "input show $KEYBOARD", "Ann", "Ann\n"),
        ("a.wart", "open names show names", "a.txt", "a.txt\n"),
    ];
    for (name, script, answer, printed) in cases {
        let mut it = Debugger::launch(&[(name, script)], json!({ "port": "loop://" }), json!([]));
        it.event("kruffy/prompt");
        it.enter(answer);
        assert_eq!(it.end(), (0, printed.into()), "{script}");
    }
}

#[test]
fn grads_takes_commands_and_shows_its_plot() {
    let Some(_) = program("grads") else { return };
    let script = "'nonsense'\n'draw line 1 1 5 5'\nsay rc\n";
    let filters = json!({ "filters": ["failure"] });
    let mut it =
        Debugger::launch_with(&[("a.gs", script)], json!({}), json!([{ "line": 3 }]), filters);
    assert_eq!([it.stop(), it.enter("rc")], ["exception a.gs:1", "1"]);
    assert_eq!(it.ask("kruffy/picture", json!({}))["png"], json!(null));
    assert_eq!(it.go("continue"), "breakpoint a.gs:3");
    let first = it.ask("kruffy/picture", json!({}))["png"].take();
    assert!(first.as_str().unwrap().starts_with(PNG_IN_BASE64));
    assert!(it.enter("'q gxinfo'").contains("Page Size = 11 by 8.5"));
    assert!(it.try_enter(".grads nonsense").unwrap_err().starts_with("rc 1"));
    it.enter(".grads draw line 5 1 1 5");
    it.ask("continue", json!({}));
    assert_ne!(it.event("kruffy/picture")["png"], first);
    assert_eq!(it.end(), (0, "0\n".into()));
}

#[test]
fn a_wart_map_goes_back_with_the_script_and_a_large_text_comes_in_pages() {
    let script = "load x \"big\"\nmapinit \"9 9 9 9 0 0\"\nshow 1";
    let files = [("a.wart", script), ("big", &("a".repeat(2048) + "end"))];
    let mut it = Debugger::launch(&files, json!({}), json!([{ "line": 3 }]));
    it.stop();
    assert!(
        it.ask("kruffy/picture", json!({}))["png"].as_str().unwrap().starts_with(PNG_IN_BASE64)
    );
    it.go("stepBack");
    assert_eq!(it.ask("kruffy/picture", json!({}))["png"], json!(null));
    let variables = it.variables(|scope| scope == "Variables");
    assert!(
        variables.contains("(2051 bytes)\n") && variables.contains("from byte 2049 = \"end\"\n")
    );
}

#[test]
fn a_record_shows_its_fields_and_what_has_changed() {
    let files = [
        ("a.alephino", "PROC p\n:245$a = \"New\"\n:500 = \"\"\nEND PROC"),
        ("in", "000000001 24510 L $$aOld\n"),
    ];
    let mut it = Debugger::launch(&files, json!({ "records": "in" }), json!([{ "line": 3 }]));
    it.stop();
    let wanted = ":245.1 (changed) = \"$$aNew\"\n:245.1$a.1 = \"New\"\nindicators = \"10\"\n:245.1 (before) = \"$$aOld\"\n";
    assert_eq!(it.variables(|scope| scope == "Record"), wanted);
}

#[test]
fn a_watch_has_no_side_effect() {
    let script = "_n = 1\nlist.1 = 'a'\nsay _n\nfunction bump()\n_n = _n + 1\nreturn _n\n";
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), json!([{ "line": 3 }]));
    it.stop();
    let mut watch =
        |text: &str| it.try_ask("evaluate", json!({ "expression": text, "context": "watch" }));
    assert_eq!(watch("bump() * 10").unwrap()["result"], "20");
    assert!(watch("sys('touch made')").unwrap_err().contains("side effect"));
    let wanted = "rc = \"\"\nresult = \"\"\nlist. = 1 member\nlist.1 = \"a\"\n_n = 1\n";
    assert_eq!(it.variables(|_| true), wanted);
    assert!(!it.folder.path().join("made").exists());
}

#[test]
fn a_shown_value_can_be_given_back_unchanged() {
    let scripts: [(&str, &[u8], &str, &str); 4] = [
        ("a.wart", b"set v \"x\\n\\l\\Q\\\\n\"\nshow v\n", "v", "x\r\n\n\"\\n\n"),
        ("a.gs", b"v = 'Z\xFC \"x\"'\nsay (v = 'Z\xFC \"x\"') v\n", "v", "1Zü \"x\"\n"),
        ("a.scr", b"&1= \"\x82\\\"\\&A\"\nmessage &1\n", "&1", "é\"&A\n"),
        (
            "a.alephino",
            b"PROC a STRING v = CONCAT(\"\\n\", NL)\nMESSAGE \"1\" + v END PROC",
            "v",
            "record 1: 1 \\n\n",
        ),
    ];
    for (name, script, variable, printed) in scripts {
        let mut it =
            Debugger::launch(&[("first.scr", "dtr")], json!({ "stopOnEntry": true }), json!([]));
        it.stop();
        it.folder.write(name, script);
        it.ask("launch", json!({ "program": name, "stopOnEntry": true }));
        it.stop();
        it.go("next");
        let shown = it.enter(variable);
        let set = it.ask("setExpression", json!({ "expression": variable, "value": shown }));
        assert_eq!((&set["value"], &set["presentationHint"]), (&json!(shown), &json!(null)));
        assert_eq!(it.finish().1, printed);
    }
}

#[test]
fn a_member_whose_name_would_lead_to_another_cannot_be_set() {
    let script = "v.k = 1\nk = 2\nv.2 = 22\nsay v.2\n";
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), json!([{ "line": 4 }]));
    it.stop();
    let locals = it.ask("scopes", json!({}))["scopes"][0].take();
    let stem = it.ask("variables", locals)["variables"][3]["variablesReference"].take();
    let mut set = |name| {
        it.try_ask("setVariable", json!({ "variablesReference": stem, "name": name, "value": "9" }))
    };
    assert!(set("v.k").is_err() && set("v.2").is_ok());
}
