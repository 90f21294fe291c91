//! Exception filters.

use kruffy_test_support::{Debugger, program};
use serde_json::json;

const RECORDS: &str = "\
000000001 001   L a
000000002 001   L b
";

/// Runs to the first stop. Gives it, and the exception's description.
fn first_stop(name: &str, script: &str, filter: &str, condition: &str) -> (String, String) {
    let settings = json!({ "port": "loop://", "clock": "virtual", "records": "in" });
    let filters = json!({ "filterOptions": [{ "filterId": filter, "condition": condition }] });
    let files = [(name, script), ("in", RECORDS)];
    let mut it = Debugger::launch_with(&files, settings, json!([]), filters);
    let stop = it.stop();
    let exception = it.ask("exceptionInfo", json!({}));
    assert_eq!(exception["exceptionId"], filter);
    (stop, exception["description"].as_str().unwrap().into())
}

#[test]
fn the_filters_of_all_dialects_are_offered() {
    let mut it = Debugger::launch(&[("a.gs", "")], json!({}), json!([]));
    let offered = it.ask("initialize", json!({}))["exceptionBreakpointFilters"].take();
    let lines = offered.as_array().unwrap().iter().map(|it| {
        format!("{}: {}\n", it["filter"].as_str().unwrap(), it["label"].as_str().unwrap())
    });
    let wanted = "\
error: Run-time errors
timeout: Waits that time out
failure: Failed WART statements and GrADS commands
message: Alephino messages
record: Alephino record
received: Text received
sent: Text sent
";
    assert_eq!(lines.collect::<String>(), wanted);
}

#[test]
fn an_unknown_filter_is_refused_and_the_others_are_set() {
    let mut it = Debugger::launch(&[("a.gs", "")], json!({}), json!([]));
    let set = it.ask("setExceptionBreakpoints", json!({ "filters": ["eror", "error"] }));
    let refused = json!({ "verified": false, "message": "there is no filter \"eror\"" });
    assert_eq!(set["breakpoints"], json!([refused, { "verified": true }]));
}

#[test]
fn error_stops_at_a_run_time_error() {
    let script = "\
x = 1
say x / 0
";
    let (stop, description) = first_stop("a.gs", script, "error", "");
    assert_eq!(stop, "exception a.gs:2");
    assert_eq!(description, "division by zero");
}

#[test]
fn error_stops_at_the_fault_of_a_script_that_cannot_start() {
    let script = "\
x = 1
endif
";
    let (stop, description) = first_stop("a.gs", script, "error", "");
    assert_eq!(stop, "exception script:2");
    assert!(description.contains("endif"), "{description}");
}

#[test]
fn error_stops_at_a_statement_that_lacks_its_operand() {
    let script = "\
dtr
match
";
    let (stop, description) = first_stop("a.scr", script, "error", "");
    assert_eq!(stop, "exception a:2");
    assert!(description.contains("MATCH"), "{description}");
}

#[test]
fn timeout_stops_at_a_failed_wait_with_its_near_miss() {
    let script = r#"copy Ok
match "o k" 1
"#;
    let (stop, description) = first_stop("a.scr", script, "timeout", "");
    assert_eq!(stop, "exception a:2");
    assert!(description.contains("its spaces or its CR and LF"), "{description}");
}

#[test]
fn failure_stops_at_a_failed_wart_statement() {
    let script = "\
set x 1
[ range x 2 3 ]
";
    let (stop, description) = first_stop("a.wart", script, "failure", "");
    assert_eq!(stop, "exception main:2");
    assert!(description.contains("`RANGE` failed"), "{description}");
}

#[test]
fn failure_stops_at_a_failed_grads_command() {
    let Some(_) = program("grads") else { return };
    let filters = json!({ "filters": ["failure"] });
    let mut it = Debugger::launch_with(&[("a.gs", "'nonsense'\n")], json!({}), json!([]), filters);
    assert_eq!(it.stop(), "exception a.gs:1");
    assert_eq!(it.enter("rc"), "1");
}

#[test]
fn message_stops_at_an_alephino_message() {
    let script = r#"PROC p
MESSAGE "7"
END PROC
"#;
    let (stop, description) = first_stop("a.alephino", script, "message", "");
    assert_eq!(stop, "exception p:2");
    assert!(description.contains("MESSAGE 7"), "{description}");
}

#[test]
fn record_stops_at_the_first_statement_for_that_record() {
    let script = "\
PROC p
:002 = :001
END PROC
";
    let (stop, description) = first_stop("a.alephino", script, "record", "2");
    assert_eq!(stop, "exception p:2");
    assert_eq!(description, "record 2");
}

#[test]
fn received_stops_when_its_text_has_come() {
    let script = "\
TYPE hi^M
PROMPT never
";
    let (stop, description) = first_stop("a.wais", script, "received", r"i\r");
    assert_eq!(stop, "exception script:2");
    assert_eq!(description, r#"received "i\r""#);
}

#[test]
fn filters_that_are_set_at_a_stop_hold_from_there() {
    let script = "\
&R= y
copy go
match z 0
pop &A
";
    let settings = json!({ "port": "loop://", "stopOnEntry": true });
    let mut it = Debugger::launch(&[("a.scr", script)], settings, json!([]));
    it.stop();
    let sent = json!({ "filterId": "sent", "condition": "go" });
    let filters = json!({ "filters": ["error", "timeout"], "filterOptions": [sent] });
    it.ask("setExceptionBreakpoints", filters);
    assert_eq!(it.go("continue"), "exception a:2");
    assert_eq!(it.go("continue"), "exception a:3");
    assert_eq!(it.go("continue"), "exception a:4");
}
