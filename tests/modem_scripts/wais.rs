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

#[test]
fn numbers_strings_and_time() {
    let script = "LET EQUAL a%, 2147483647\nADD a%, 2\nDIVIDE a%, 1000\nTYPE a%\nCOPYINTO s$, 4\nBYTEADD 50, s$\nSTRINGTONUM s$, b%\nMULTIPLY b%, 2\nAND b%, 15\nOR b%, 1\nTYPE b%\n\
                  PAUSE 9\nSAVETIME\nLONG BREAK\nCRAWL on\nCRAWL off\nELAPSED t%\nTYPE t%\nTEST t% | 0\nIF YES TYPE !\n";
    assert_eq!(sent(&run(&[("a.wais", script)], &["--port", "loop://"], "")), "-214748356!");
}

#[test]
fn the_text_that_is_complete_first_wins_and_a_timeout_names_the_near_miss() {
    let script = "TYPE abc LOGIN:\nALERT2 b/GOSUB s\nPROMPT c\nSCRIPT_TIMEOUT 600\nPROMPT login:\n:s\nTYPE !\nRETURN\n";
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
