//! Each reason to stop.

use serde_json::json;

use crate::client::Debugger;

#[test]
fn breakpoints_of_every_kind() {
    let script = "&A= 9\n:top\n&R= x\nthrottle 1\ndjnz top\n&R= y\ncopy go\nmatch z 0\npop &A\n";
    let list = json!([{ "line": 3, "condition": "&A = 7" }, { "line": 4, "hitCondition": "5" }, { "line": 6, "logMessage": "R is {&R}" }]);
    let mut it = Debugger::launch(&[("a.scr", script)], json!({ "port": "loop://" }), list);
    assert_eq!([it.stop(), it.go("continue")], ["breakpoint a:3", "breakpoint a:4"]);
    assert_eq!(it.enter("&A"), "5");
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
    assert!(it.output("console").contains("R is x\n"));
    let stops = [(); 4].map(|()| it.go("reverseContinue"));
    assert_eq!(
        stops,
        ["data breakpoint a:7", "function breakpoint a:3", "breakpoint a:4", "breakpoint a:3"]
    );
    assert_eq!(
        [it.go("continue"), it.enter("&A")],
        ["breakpoint a:4", "5"],
        "a replay counts no hit again"
    );
    it.ask("setDataBreakpoints", json!({ "breakpoints": [] }));
    assert_eq!((it.go("restart").as_str(), it.enter("&A").as_str()), ("breakpoint a:3", "7"));
}

#[test]
fn each_filter_stops_where_its_event_happens() {
    let records = ("in", "000000001 001   L a\n000000002 001   L b\n");
    let cases = [
        ("a.wart", "set x 1\n[ range x 2 3 ]", "failure", "", "main:2", "`RANGE` failed"),
        ("a.gs", "x = 1\nsay x / 0\n", "error", "", "a.gs:2", "division by zero"),
        ("a.gs", "x = 1\nendif\n", "error", "", "script:2", "endif"),
        ("a.scr", "dtr\nmatch\n", "error", "", "a:2", "MATCH"),
        ("a.alephino", "PROC p\nMESSAGE \"7\"\nEND PROC", "message", "", "p:2", "MESSAGE 7"),
        ("a.alephino", "PROC p\n:002 = :001\nEND PROC", "record", "2", "p:2", "record 2"),
        ("a.wais", "TYPE hi^M\nPROMPT never", "received", "i\\r", "script:2", "received \"i\\r\""),
        (
            "a.scr",
            "copy Ok\nmatch \"o k\" 1\n",
            "timeout",
            "",
            "a:2",
            "its spaces or its CR and LF",
        ),
    ];
    for (name, script, filter, condition, place, text) in cases {
        let settings = json!({ "port": "loop://", "clock": "virtual", "records": "in" });
        let filters = json!({ "filterOptions": [{ "filterId": filter, "condition": condition }] });
        let mut it =
            Debugger::launch_with(&[(name, script), records], settings, json!([]), filters);
        assert_eq!(it.stop(), format!("exception {place}"));
        let description = it.ask("exceptionInfo", json!({}))["description"].take();
        assert!(description.as_str().unwrap().contains(text), "{description}");
    }
}

#[test]
fn a_name_is_verified_when_its_script_is_loaded() {
    let files = [
        ("a.gs", "rc = gsfallow('on')\nsay twice(2)\n"),
        ("twice.gsf", "function twice(n)\nreturn n * 2\n"),
    ];
    let mut it = Debugger::launch(&files, json!({ "stopOnEntry": true }), json!([]));
    it.stop();
    let list = json!([{ "name": "twice" }, { "name": "twice", "hitCondition": "often" }]);
    let set =
        it.ask("setFunctionBreakpoints", json!({ "breakpoints": list }))["breakpoints"].take();
    assert_eq!(set[0]["verified"], false);
    assert!(set[1]["message"].as_str().unwrap().contains("no hit count"));
    assert_eq!(it.go("continue"), "function breakpoint twice:2 a.gs:2");
    let changed = &it.events("breakpoint").next().unwrap()["breakpoint"];
    assert_eq!(
        [&changed["id"], &changed["verified"], &changed["line"]],
        [&set[0]["id"], &json!(true), &json!(2)]
    );
}

#[test]
fn a_watched_local_is_not_taken_for_that_of_another_function() {
    let script = "x = f() + g() + f()\nfunction f()\nn = 1\nreturn n\nfunction g()\nn = 5\nn = 6\nreturn n\n";
    let mut it = Debugger::launch(
        &[("a.gs", script)],
        json!({}),
        json!([{ "line": 4, "hitCondition": "1" }]),
    );
    assert_eq!(it.stop(), "breakpoint f:4 a.gs:1");
    let id = it.ask("dataBreakpointInfo", json!({ "name": "n" }))["dataId"].take();
    it.ask("setDataBreakpoints", json!({ "breakpoints": [{ "dataId": id }] }));
    assert_eq!(it.go("continue"), "data breakpoint f:4 a.gs:1");
    assert_eq!(it.finish().0, 0);
}

#[test]
fn a_breakpoint_keeps_its_count_when_another_is_added() {
    let script = "say '😀😀😀'; i = 0; j = 0\nwhile (i < 9)\ni = i + 1\nj = i\nendwhile\n";
    let third = json!({ "line": 4, "hitCondition": "3" });
    let list = json!([{ "line": 3, "condition": "i = 2" }, third]);
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), list);
    assert_eq!(it.stop(), "breakpoint a.gs:3");
    let set = it.set_breakpoints("a.gs", json!([{ "line": 1, "column": 15 }, third]));
    assert_eq!(set[0]["column"], 15, "an emoji takes two columns");
    assert_eq!([it.go("continue"), it.enter("i")], ["breakpoint a.gs:4", "3"]);
}

#[test]
fn a_global_is_watched_in_its_own_script_and_up_to_the_last_statement() {
    let files = [("a.gs", "_g = 1\n'run b.gs'\n_g = 2\n"), ("b.gs", "_g = 5\n_g = 6\nx = 1\n")];
    let mut it = Debugger::launch(&files, json!({}), json!([{ "line": 2 }]));
    assert_eq!([it.stop(), it.go("stepIn")], ["breakpoint a.gs:2", "step b.gs:1 a.gs:2"]);
    let id = it.ask("dataBreakpointInfo", json!({ "name": "_g", "frameId": 2 }))["dataId"].take();
    it.ask("setDataBreakpoints", json!({ "breakpoints": [{ "dataId": id }] }));
    assert_eq!([it.go("continue"), it.enter("_g")], ["data breakpoint a.gs:3", "2"]);
    assert_eq!(it.finish().0, 0);
}
