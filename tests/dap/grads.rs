//! GrADS's answers under the debugger.

use kruffy_test_support::{Debugger, Folder, program};
use serde_json::json;

#[test]
fn answers_are_the_same_as_in_a_plain_run_also_after_stepping_back() {
    let Some(_) = program("grads") else { return };
    let script = "\
'set line 3'
'draw line 1'
'q string wide'
say rc' 'result
'set gxout none'
say rc' 'result
";
    let files = [("a.gs", script)];
    let plain = Folder::with(&files).kruffy(&["run", "a.gs"]);
    let mut it = Debugger::launch(&files, json!({}), json!([{ "line": 4 }]));
    assert_eq!(it.stop(), "breakpoint a.gs:4");
    assert_eq!(it.go("stepBack"), "step a.gs:3");
    // The plain run never waits for this one.
    assert!(it.enter("result").contains("DRAW error"));
    assert_eq!(it.go("continue"), "breakpoint a.gs:4");
    assert_eq!(it.finish(), (0, plain.stdout));
    let console = it.output("console");
    assert_eq!(console.matches("a.gs:2:1: error: DRAW error").count(), 1, "{console}");
    assert!(console.contains(plain.stderr.lines().last().unwrap()), "{console}");
}

#[test]
fn the_failure_filter_stops_at_an_error_with_rc_0() {
    let Some(_) = program("grads") else { return };
    let files = [("a.gs", "'help'\n'draw line 1'\n'c'\n")];
    let filters = json!({ "filters": ["failure"] });
    let mut it = Debugger::launch_with(&files, json!({}), json!([]), filters);
    assert_eq!([it.stop(), it.enter("rc")], ["exception a.gs:2", "0"]);
}
