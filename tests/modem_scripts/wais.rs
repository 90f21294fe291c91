use kruffy_test_support::{Folder, root};

use crate::{run, sent};

#[test]
fn the_example_logs_in_and_out() {
    let output = Folder::with(&[]).kruffy(&[
        "run",
        root().join("examples/wais/login.wais").to_str().unwrap(),
        "--clock",
        "virtual",
    ]);
    assert_eq!((output.status, sent(&output).as_str()), (0, "ATDT555-0100\\rguest\\rg\\r"));
}

#[test]
fn a_refused_switch_names_its_choices() {
    let output = run(&[("a.wais", "DEBUGGING ON\n")], &["--port", "loop://"], "");
    assert!(output.stderr.contains("write one of TRUE, FALSE, YES, NO"), "{output:?}");
}

/// What a script sends on a line that gives it all back.
fn typed(script: &str) -> String {
    let output = run(&[("a.wais", script)], &["--port", "loop://"], "Ann Lee\n");
    assert_eq!(output.status, 0, "{output:?}");
    sent(&output)
}

#[test]
fn numbers_wrap_at_32_bits_and_division_drops_the_fraction() {
    let script = "\
LET EQUAL a%, 2147483647
ADD a%, 2
DIVIDE a%, 1000
TYPE a%
";
    assert_eq!(typed(script), "-2147483");
}

#[test]
fn and_and_or_work_on_bits() {
    let script = "\
LET EQUAL b%, 43
MULTIPLY b%, 2
SUBTRACT b%, 2
AND b%, 15
OR b%, 1
TYPE b%
";
    assert_eq!(typed(script), "5");
}

#[test]
fn a_string_is_built_and_measured() {
    let script = "\
COPYINTO s$, at
BYTEADD 100, s$
CONCAT s$, t 9,1
CONVUP s$
LENGTH n%, s$
TYPE s$
TYPE n%
";
    assert_eq!(typed(script), "ATDT 9,18");
}

#[test]
fn strings_and_numbers_convert() {
    let script = "\
COPYINTO s$, 42
STRINGTONUM s$, n%
BYTEVAL s$, 1, c%
ADD n%, c%
NUMTOSTRING n%, t$
TYPE t$
";
    assert_eq!(typed(script), "94");
}

#[test]
fn tests_set_the_flag() {
    for (test, wanted) in [
        ("TEST n% < 4", "y"),
        ("TEST n%, >, 4", "n"),
        ("TEST n% & 4", "n"),
        ("CONTAINS s$, ode", "y"),
        ("CONTAINS s$, ODE", "n"),
        ("EMPTY s$", "n"),
        ("ERASE s$\nEMPTY s$", "y"),
    ] {
        let script =
            format!("LET EQUAL n%, 3\nCOPYINTO s$, modem\n{test}\nIF YES TYPE y\nIF NO TYPE n\n");
        assert_eq!(typed(&script), wanted, "{test}");
    }
}

#[test]
fn a_variable_with_no_value_types_its_name() {
    assert_eq!(typed("TYPE w$\n"), "w$");
}

#[test]
fn query_reads_a_whole_line() {
    assert_eq!(typed("QUERY w$, Your name?\nTYPE w$\n"), "Ann Lee");
}

#[test]
fn elapsed_counts_from_savetime() {
    let script = "\
PAUSE 9
SAVETIME
LONG BREAK
CRAWL on
CRAWL off
ELAPSED t%
TYPE t%
";
    // The break takes 4 seconds, and one command crawls for 2.
    assert_eq!(typed(script), "6");
}

#[test]
fn an_alert_jumps_and_a_panic_ends_a_long_wait() {
    for (reply, wanted) in [("ready", "hello"), ("full", "later"), ("READY", "bye")] {
        let script = format!(
            "\
TYPE {reply}
ALERT1 full/JUMPTO no room
PANICAFTER 30
ONPANIC JUMPTO no answer
PROMPT ready
TYPE hello
END
:no room
TYPE later
END
:no answer
TYPE bye
"
        );
        assert_eq!(typed(&script), format!("{reply}{wanted}"));
    }
}

#[test]
fn an_alert_ends_with_its_prompt() {
    let script = "\
TYPE one stop two
ALERT1 stop/TYPE !
PROMPT one
PROMPT two
";
    assert_eq!(typed(script), "one stop two");
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    assert_eq!(typed("TYPE a\rJUMPTO z\rTYPE b\r:z\rTYPE c\r"), "ac");
}

#[test]
fn errors_name_their_line() {
    for (script, place) in [
        (":down\nGOSUB down\n", "a.wais:2:1: error"),
        ("COPYINTO s$, ten\nSTRINGTONUM s$, n%\n", "a.wais:2:1: error"),
    ] {
        let output = run(&[("a.wais", script)], &[], "");
        assert!(output.status == 1 && output.stderr.contains(place), "{output:?}");
    }
}

#[test]
fn the_text_that_is_complete_first_wins_and_a_timeout_names_the_near_miss() {
    let script = "\
TYPE abc LOGIN:
ALERT2 b/GOSUB s
PROMPT c
SCRIPT_TIMEOUT 600
PROMPT login:
:s
TYPE !
RETURN
";
    let output = run(&[("a.wais", script)], &["--port", "loop://"], "");
    assert_eq!(sent(&output), "abc LOGIN:!");
    assert!(
        output.stderr.contains("a.wais:5:1") && output.stderr.contains("in another case"),
        "{output:?}"
    );
}

#[test]
fn a_source_file_keeps_its_positions_and_json_gives_the_settings() {
    let output = run(&[("a.src", "(:source\n :script \"TYPE \\\"a\\\"\nRETURN\")")], &[], "");
    assert!(sent(&output) == "\"a\"" && output.stderr.contains("a.src:3:1"), "{output:?}");
    let folder = Folder::with(&[(
        "a.wais",
        "HEXING ibm\nLOGFILE Disk:log\nDEBUGGING yes\nTYPE a\nPROMPT a\n",
    )]);
    let settings =
        "{\"settings\":{\"DEBUGGING\":\"YES\",\"HEXING\":\"IBM\",\"LOGFILE\":\"log\"}}\n";
    assert_eq!(folder.kruffy(&["run", "a.wais", "--format", "json"]).stdout, settings);
    assert_eq!(folder.read("log"), b"sent 1 bytes\nreceived a\n");
}

#[test]
fn a_21st_variable_is_an_error() {
    let script: String = ('a'..='u').map(|name| format!("LET EQUAL {name}%, 1\n")).collect();
    assert!(
        run(&[("a.wais", &script)], &[], "")
            .stderr
            .contains("a.wais:21:1: error: `u%` is one too many")
    );
}
