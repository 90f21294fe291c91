//! chat scripts under `kruffy run` and `kruffy test`, and which files are taken for one.

use kruffy_test_support::{Folder, Output};

fn run(script: &str, args: &[&str]) -> Output {
    let folder = Folder::with(&[("a.chat", script)]);
    folder.kruffy(&[&["run", "a.chat", "--clock", "virtual"], args].concat())
}

#[test]
fn a_walk_takes_the_scripts_and_leaves_their_neighbours() {
    let folder = Folder::with(&[
        ("lte-chat", "ABORT NO CARRIER\n'' AT\n"),
        ("chatscripts/gprs", "abort BUSY\n'' AT\n"),
        ("chatscripts/options", "/dev/ttyUSB0\nnoauth\nconnect 'chat -f gprs\n"),
        ("start-chat", "#!/bin/sh\nchat -f 'gprs\n"),
    ]);
    let output = folder.kruffy(&["check", "--format", "concise"]);
    let printed = output.stdout + &output.stderr;
    assert!(printed.contains("Checked 2 files: 2 errors"), "{printed}");
}

#[test]
fn a_script_with_cr_lf_runs_as_it_was_meant() {
    let output = run("'' AT\r\n\r\nOK 'ATD*99#'\r\nCONNECT ''\r\nSAY up\r\n", &["--quiet"]);
    assert_eq!(output, Output { status: 0, stdout: "up".into(), stderr: String::new() });
}

#[test]
fn options_and_variables_follow_two_dashes() {
    let output = run("SAY \\T-\\U-$A\n", &["--", "-E", "-T1", "-U", "2", "A=3"]);
    assert_eq!(output.stdout, "1-2-3");
}

#[test]
fn an_argument_that_is_no_option_is_refused_and_not_repeated() {
    let output = run("'' AT\n", &["tulip77"]);
    assert_eq!(output.status, 1);
    assert!(output.stderr.contains("`-T TEXT`") && !output.stderr.contains("tulip"), "{output:?}");
}

#[test]
fn a_missing_option_or_variable_is_noted() {
    assert!(run("'' ATD\\T\n", &[]).stderr.contains("`\\T` is sent as the letter T"));
    assert!(run("TIMEOUT $T\n", &[]).stderr.contains("a variable needs `-E`"));
    assert!(run("'' $KRUFFY_UNSET\n", &["--", "-E"]).stderr.contains("is not set"));
}

#[test]
fn a_test_sees_no_environment() {
    let test = "script = 'a.chat'\n[[case]]\nname = 'a'\nargs = ['-E']\nstdout = '<>'\n";
    let folder = Folder::with(&[("a.chat", "SAY <$PATH>\n"), ("a.test.toml", test)]);
    assert_eq!(folder.kruffy(&["test"]).status, 0);
}

#[test]
fn an_error_does_not_quote_a_secret_that_was_yet_to_be_sent() {
    for script in [
        "code: \\qtulip77\n",
        "code: \\qtu\\154ip77\n",
        "ssword: tulip77\n",
        "OK AT+CPIN=tulip77\n",
    ] {
        let output = run(script, &[]);
        assert_eq!(output.status, 1);
        assert!(
            output.stderr.contains("(hidden)") && !output.stderr.contains("ip77"),
            "{output:?}"
        );
    }
}

#[test]
fn a_report_has_the_rest_of_its_line() {
    let output = run("REPORT CONNECT\n'' ATD1\nCONNECT\n", &["--quiet"]);
    assert!(output.stderr.starts_with("chat:  Jan 01 12:00:"), "{output:?}");
    assert!(output.stderr.ends_with(" CONNECT 9600\n"), "{output:?}");
}

#[test]
fn a_51st_abort_stops_the_script() {
    assert_eq!(run(&"ABORT x\n".repeat(50), &[]).status, 0);
    assert!(run(&"ABORT x\n".repeat(51), &[]).stderr.contains("at most 50 `ABORT` texts"));
}

#[test]
fn keywords_keep_their_capitals_whatever_the_formatter_is_told() {
    let config = "[format]\nkeyword-case = 'lower'\n";
    let folder = Folder::with(&[("a.chat", " ABORT x\n'' BREAK\n"), ("kruffy.toml", config)]);
    assert_eq!(folder.kruffy(&["fmt"]).status, 0);
    assert_eq!(folder.read("a.chat"), b"ABORT x\n'' BREAK\n");
}

#[test]
fn a_timeout_of_0_brings_back_the_45_seconds() {
    let output = run("TIMEOUT 5\nTIMEOUT 0\nnever\n", &[]);
    assert!(output.stderr.contains("exit status for this is 3"), "{output:?}");
}
