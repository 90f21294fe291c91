//! `kruffy test` and `run --record`.

use kruffy_test_support::{Folder, root};
use serde_json::{Value, json};

const SCRIPT: &str =
    "copy \"hi\\r\"\nmatch ready 600\njerror late\nreturn 0\n:late\nmessage late\nreturn 1\n";

#[test]
fn the_examples_cases_pass() {
    let output = Folder::with(&[]).kruffy(&["test", root().join("examples").to_str().unwrap()]);
    assert!(output.status == 0 && output.stdout.ends_with("12 passed, 0 failed\n"), "{output:?}");
}

#[test]
fn a_failure_shows_a_diff_and_the_dialogue_and_coverage_counts_branches() {
    let cases = "script = 'a.scr'\n[[case]]\nname = 'slow <1>'\nfar_end = [{ wait = 601 }, { expect = 'bye' }]\nstdout = \"soon\\n\"\nexit = 1\n";
    let folder = Folder::with(&[("a.scr", SCRIPT), ("a.test.toml", cases)]);
    let output = folder.kruffy(&["test", "--coverage", "--lcov", "lcov.info"]);
    for wanted in [
        "never sent \"bye\"",
        "-soon\\n\n     +late\\n",
        "> hi\\r",
        "a.scr: 5 of 6 lines, 1 of 2 branches",
    ] {
        assert!(output.status == 1 && output.stdout.contains(wanted), "{output:?}");
    }
    assert!(
        String::from_utf8(folder.read("lcov.info"))
            .unwrap()
            .contains("DA:4,0\nDA:6,1\nDA:7,1\nBRDA:3,1,0,1\nBRDA:3,1,1,0\n")
    );
    assert!(
        folder
            .kruffy(&["test", "--format", "junit"])
            .stdout
            .contains("name=\"slow &lt;1&gt;\" classname=\"a.test.toml\">\n            <failure")
    );
}

#[test]
fn cases_are_fenced_in_and_a_bad_file_names_its_line() {
    let cases = "script = 'a.scr'\ncase = [{ args = ['out'], writes = { out = '' }, budget = 50, exit = 1, stderr_has = 'still running' },\n\
                 { args = ['../out'], exit = 1, stderr_has = 'no write outside' }]";
    let folder = Folder::with(&[
        ("in/a.scr", "fnew &1\n:a\njmp a\n"),
        ("in/a.test.toml", cases),
        ("b.test.toml", "script = 'a'\n[[case]]\nstdot = ''"),
    ]);
    let output = folder.kruffy(&["test"]);
    assert!(
        output.stdout.ends_with("2 passed, 0 failed\n")
            && output
                .stderr
                .contains("b.test.toml:3:1: unknown key `stdot`; did you mean `stdout`?"),
        "{output:?}"
    );
    assert!(!folder.path().join("in/out").exists() && !folder.path().join("out").exists());
}

#[test]
fn a_recording_passes_and_holds_no_password() {
    let script = "TYPE ATD1^M\nPROMPT name:\nTYPE ann^M\nPROMPT word:\nQUERY p$, Password?\nTYPE p$\nTYPE ^M\nPROMPT menu>\n";
    let folder = Folder::with(&[("a.wais", script), ("t/.keep", "")]);
    assert_eq!(
        folder
            .kruffy_with_input(&["run", "a.wais", "--record", "t/a.test.toml"], "hunter2\n")
            .status,
        0
    );
    let recording = String::from_utf8(folder.read("t/a.test.toml")).unwrap();
    assert!(recording.contains("wait = 0.") && !recording.contains("hunter2"), "{recording}");
    assert_eq!(folder.kruffy(&["test"]).status, 0, "{recording}");
}

#[test]
fn cases_are_listed_chosen_by_their_exact_name_and_reported_as_json() {
    let cases = "script = 'a.scr'\n\n[[case]]\nname = 'a::b'\nfar_end = []\nstdout = \"soon\\n\"\nexit = 1\n\n\
                 [[case]]\nname = 'a::b too'\n";
    let folder = Folder::with(&[("a.scr", SCRIPT), ("a.test.toml", cases)]);
    let listed = folder.kruffy(&["test", "--list"]).stdout;
    assert_eq!(listed, "a.test.toml::a::b\na.test.toml::a::b too\n");

    let output = folder.kruffy(&["test", "a.test.toml::a::b", "--format", "json", "--coverage"]);
    let report: Value = serde_json::from_str(&output.stdout).unwrap();
    let [case] = &report["files"][0]["cases"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!((output.status, &case["line"]), (1, &json!(3)));
    let difference = json!({ "what": "stdout", "expected": "soon\\n\n", "actual": "late\\n\n" });
    assert_eq!(case["outcome"]["differences"], json!([difference]));
    let jerror = json!({ "line": 3, "column": 1, "runs": 1, "branches": [1, 0] });
    assert_eq!(report["coverage"][0]["statements"][2], jerror);

    let misspelt = folder.kruffy(&["test", "a.test.toml::a::b to"]);
    assert!(misspelt.status == 2 && misspelt.stderr.contains("mean `a::b too`?"), "{misspelt:?}");
}

#[test]
fn a_failure_gives_its_cause_first_and_the_exit_status_last() {
    let cases = r#"
script = "a.scr"

[[case]]
name = "login"
far_end = [{ expect = "alice\r" }, { send = "ready" }]
"#;
    let first_lines = |script: &str| {
        let output = Folder::with(&[("a.scr", script), ("a.test.toml", cases)]).kruffy(&["test"]);
        output.stdout.lines().skip(1).map(|line| line.trim().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(
        first_lines(SCRIPT)[..2],
        [r#"the script never sent "alice\r""#, "the exit status is 1, not 0"]
    );
    assert!(first_lines("mesage hi\n")[0].contains("error: unknown command `mesage`"));
}
