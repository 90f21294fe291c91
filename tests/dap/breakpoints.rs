//! Line, function and data breakpoints.

use kruffy_test_support::Debugger;
use serde_json::{Value, json};

/// The loop runs with `&A` from 9 down to 1.
const COUNTDOWN: &str = "\
&A= 9
:top
&R= x
throttle 1
djnz top
&R= y
message end
";

fn countdown(breakpoints: Value) -> Debugger {
    Debugger::launch(&[("a.scr", COUNTDOWN)], json!({ "port": "loop://" }), breakpoints)
}

/// `variable` is the arguments of `dataBreakpointInfo`.
fn watch(it: &mut Debugger, variable: Value) {
    let id = it.ask("dataBreakpointInfo", variable)["dataId"].take();
    it.ask("setDataBreakpoints", json!({ "breakpoints": [{ "dataId": id }] }));
}

#[test]
fn a_condition_picks_the_turn_to_stop_in() {
    let mut it = countdown(json!([{ "line": 3, "condition": "&A = 7" }]));
    assert_eq!(it.stop(), "breakpoint a:3");
    assert_eq!(it.enter("&A"), "7");
}

#[test]
fn a_hit_count_picks_the_turn_to_stop_in() {
    let mut it = countdown(json!([{ "line": 4, "hitCondition": "5" }]));
    assert_eq!(it.stop(), "breakpoint a:4");
    assert_eq!(it.enter("&A"), "5");
}

#[test]
fn a_log_point_shows_values_and_does_not_stop() {
    let mut it = countdown(json!([{ "line": 6, "logMessage": "R is {&R}, { stays" }]));
    it.end();
    assert!(it.output("console").contains("R is x, { stays\n"));
    assert_eq!(it.events("stopped").count(), 0);
}

#[test]
fn a_function_breakpoint_takes_a_label_in_any_case() {
    let mut it = countdown(json!([{ "line": 1 }]));
    it.stop();
    let list = json!([{ "name": "TOP", "condition": "&A = 2" }]);
    it.ask("setFunctionBreakpoints", json!({ "breakpoints": list }));
    assert_eq!(it.go("continue"), "function breakpoint a:3");
    assert_eq!(it.enter("&A"), "2");
}

#[test]
fn a_data_breakpoint_stops_after_a_new_value() {
    let mut it = countdown(json!([{ "line": 4, "hitCondition": "1" }]));
    it.stop();
    let scope = it.ask("scopes", json!({}))["scopes"][0]["variablesReference"].take();
    watch(&mut it, json!({ "variablesReference": scope, "name": "&R" }));
    assert_eq!(it.go("continue"), "data breakpoint a:7");
}

#[test]
fn reverse_continue_stops_at_each_kind_of_breakpoint() {
    let mut it = countdown(json!([
        { "line": 3, "condition": "&A = 7" },
        { "line": 4, "hitCondition": "5" },
    ]));
    it.stop();
    it.go("continue");
    let list = json!([{ "name": "top", "condition": "&A = 2" }]);
    it.ask("setFunctionBreakpoints", json!({ "breakpoints": list }));
    it.go("continue");
    watch(&mut it, json!({ "name": "&R" }));
    it.go("continue");

    assert_eq!(it.go("reverseContinue"), "function breakpoint a:3");
    assert_eq!(it.go("reverseContinue"), "breakpoint a:4");
    assert_eq!(it.go("reverseContinue"), "breakpoint a:3");
}

#[test]
fn reverse_continue_stops_at_the_last_change_of_a_watched_variable() {
    let script = "\
a = 1
a = 2
b = 1
b = 2
say a
";
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), json!([{ "line": 5 }]));
    it.stop();
    watch(&mut it, json!({ "name": "a" }));
    assert_eq!(it.go("reverseContinue"), "data breakpoint a.gs:3");
}

#[test]
fn a_replay_counts_no_hit_again() {
    let mut it = countdown(json!([{ "line": 1 }, { "line": 4, "hitCondition": "5" }]));
    it.stop();
    it.go("continue");
    assert_eq!(it.go("reverseContinue"), "breakpoint a:1");
    assert_eq!(it.go("continue"), "breakpoint a:4");
    assert_eq!(it.enter("&A"), "5");
}

#[test]
fn a_restart_counts_hits_afresh() {
    let mut it = countdown(json!([{ "line": 4, "hitCondition": "5" }]));
    it.stop();
    assert_eq!(it.go("restart"), "breakpoint a:4");
    assert_eq!(it.enter("&A"), "5");
}

#[test]
fn a_breakpoint_keeps_its_count_when_another_is_added() {
    let fifth = json!({ "line": 4, "hitCondition": "5" });
    let mut it = countdown(json!([{ "line": 3, "condition": "&A = 7" }, fifth]));
    assert_eq!(it.stop(), "breakpoint a:3");
    it.set_breakpoints("a.scr", json!([{ "line": 1 }, fifth]));
    assert_eq!(it.go("continue"), "breakpoint a:4");
    assert_eq!(it.enter("&A"), "5");
}

#[test]
fn a_wrong_hit_count_is_refused() {
    let mut it = countdown(json!([{ "line": 1 }]));
    let set = it.set_breakpoints("a.scr", json!([{ "line": 3, "hitCondition": "often" }]));
    assert_eq!(set[0]["verified"], false);
    assert_eq!(set[0]["message"], "`often` is no hit count; write `3`, `>= 3` or `% 3`");
}

#[test]
fn an_emoji_takes_two_columns() {
    let files = [("a.gs", "say '😀😀😀'; i = 0; j = 0\n")];
    let mut it = Debugger::launch(&files, json!({ "stopOnEntry": true }), json!([]));
    let set = it.set_breakpoints("a.gs", json!([{ "line": 1, "column": 15 }]));
    assert_eq!(set[0]["column"], 15);
}

#[test]
fn a_name_is_verified_when_its_script_is_loaded() {
    let script = "\
rc = gsfallow('on')
say twice(2)
";
    let library = "\
function twice(n)
return n * 2
";
    let files = [("a.gs", script), ("twice.gsf", library)];
    let mut it = Debugger::launch(&files, json!({ "stopOnEntry": true }), json!([]));
    it.stop();
    let list = json!({ "breakpoints": [{ "name": "twice" }] });
    let set = it.ask("setFunctionBreakpoints", list)["breakpoints"][0].take();
    assert_eq!(set["verified"], false);

    assert_eq!(it.go("continue"), "function breakpoint twice:2 a.gs:2");
    let changed = &it.events("breakpoint").next().unwrap()["breakpoint"];
    assert_eq!(changed["id"], set["id"]);
    assert_eq!(changed["verified"], true);
    assert_eq!(changed["line"], 2);
}

#[test]
fn a_watched_local_is_not_taken_for_that_of_another_function() {
    let script = "\
x = f() + g() + f()
function f()
  n = 1
  return n
function g()
  n = 5
  n = 6
  return n
";
    let breakpoints = json!([{ "line": 4, "hitCondition": "1" }]);
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), breakpoints);
    assert_eq!(it.stop(), "breakpoint f:4 a.gs:1");
    watch(&mut it, json!({ "name": "n" }));
    assert_eq!(it.go("continue"), "data breakpoint f:4 a.gs:1");
    assert_eq!(it.finish().0, 0);
}

#[test]
fn a_global_is_watched_in_its_own_script_and_up_to_the_last_statement() {
    let caller = "\
_g = 1
'run b.gs'
_g = 2
";
    let callee = "\
_g = 5
_g = 6
x = 1
";
    let files = [("a.gs", caller), ("b.gs", callee)];
    let mut it = Debugger::launch(&files, json!({}), json!([{ "line": 2 }]));
    it.stop();
    assert_eq!(it.go("stepIn"), "step b.gs:1 a.gs:2");
    watch(&mut it, json!({ "name": "_g", "frameId": 2 }));
    assert_eq!(it.go("continue"), "data breakpoint a.gs:3");
    assert_eq!(it.enter("_g"), "2");
    assert_eq!(it.finish().0, 0);
}
