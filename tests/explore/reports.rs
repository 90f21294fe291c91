//! Formats, suppression, the summary and the budget.

use kruffy_test_support::Folder;

use crate::{UNGUARDED, found, found_in};

#[test]
fn each_format_has_the_story_and_the_advice() {
    let folder = Folder::with(&[("a.wais", UNGUARDED)]);
    for format in ["text", "concise", "json", "sarif", "github", "junit"] {
        let output = folder.kruffy(&["explore", "a.wais", "--format", format]);
        assert_eq!(output.status, 1);
        let is_whole =
            output.stdout.contains("waits for ever") && output.stdout.contains("ONPANIC");
        assert!(is_whole, "{format}: {}", output.stdout);
    }
}

#[test]
fn a_comment_silences_a_finding_and_check_accepts_it() {
    let script = UNGUARDED.replace("PROMPT", "(kruffy: ignore hang)\nPROMPT");
    assert_eq!(found("a.wais", &script), [""; 0]);
    assert_eq!(Folder::with(&[("a.wais", &script)]).kruffy(&["check"]).status, 0);
}

#[test]
fn the_summary_counts_what_is_suppressed() {
    let script = UNGUARDED.replace("PROMPT", "(kruffy: ignore hang)\nPROMPT");
    let summary = Folder::with(&[("a.wais", &script)]).kruffy(&["explore", "a.wais"]).stderr;
    assert!(summary.contains("0 findings, and 1 suppressed."), "{summary}");
}

#[test]
fn a_note_names_the_variables_that_have_no_value() {
    let folder = Folder::with(&[("a.chat", "'' ATD$NUMBER\nCONNECT\n")]);
    let unset = folder.kruffy(&["explore", "a.chat", "--", "-E"]).stderr;
    assert!(unset.contains("no value for $NUMBER"), "{unset}");
    let given = folder.kruffy(&["explore", "a.chat", "--", "-E", "NUMBER=1"]).stderr;
    assert!(given.starts_with("Tried"), "{given}");
}

#[test]
fn the_number_of_cores_changes_nothing() {
    let folder = Folder::with(&[]);
    let example = kruffy_test_support::root().join("examples/wais/login.wais");
    let [one, many] = ["1", "8"].map(|cores| {
        let mut command = folder.command(&["explore", example.to_str().unwrap()]);
        command.env("RAYON_NUM_THREADS", cores).output().unwrap()
    });
    assert!(one.status.success());
    assert_eq!(one, many);
}

#[test]
fn the_configuration_switches_a_kind_off() {
    let folder = Folder::with(&[("a.wais", UNGUARDED), ("kruffy.toml", "[rules]\nhang = 'off'")]);
    assert_eq!(found_in(&folder, &["a.wais"]), [""; 0]);
}

#[test]
fn the_summary_has_the_longest_time_and_the_lines_never_reached() {
    let script = r#"copy "ATZ\r"
        match "OK" 5
        jerror done
        copy "ATDT1\r"
        match "CONNECT" 60
        jerror done
        return 0
        message "never"
        message "again"
        :done"#;
    let summary = Folder::with(&[("a.scr", script)]).kruffy(&["explore", "a.scr"]).stderr;
    assert!(summary.contains("can take up to 1 min 5 s."), "{summary}");
    assert!(summary.contains("No call reached lines 8-9 of a.scr."), "{summary}");
}

#[test]
fn a_budget_that_runs_out_is_no_success() {
    let folder = Folder::with(&[("a.wais", &format!("SCRIPT_TIMEOUT 9\n{UNGUARDED}"))]);
    let output = folder.kruffy(&["explore", "a.wais", "--budget", "3"]);
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("the budget of 3 calls ran out"), "{output:?}");
}

#[test]
fn two_runs_report_the_same() {
    let folder = Folder::with(&[("a.wais", UNGUARDED)]);
    assert_eq!(folder.kruffy(&["explore", "a.wais"]), folder.kruffy(&["explore", "a.wais"]));
}
