//! Where the good run comes from, and what it may reach.

use kruffy_test_support::Folder;

use crate::{UNGUARDED, found_in};

const LOGIN: &str = r#"output "ATDT1\r"
    match "login:" 30
    jerror done
    output "ann\r"
    match "$ " 5
    output "ls\r"
    :done"#;
const HOST: &str = r#"[[phone_book]]
    far_end = [{ send = "login: " }, { expect = "ann" }, { wait = 1 }, { send = "\r\n$ " }]"#;

#[test]
fn with_no_good_run_nothing_is_proved() {
    let output = Folder::with(&[("a.scr", LOGIN)]).kruffy(&["explore", "a.scr"]);
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("no good run to start from, as line 2 waits in vain"));
    assert!(!output.stderr.contains("0 findings"), "{output:?}");
}

#[test]
fn a_wait_that_fails_in_the_good_run_gets_a_note() {
    let script = "output \"AT\\r\"\nmatch \"READY\" 1\noutput \"ATH\\r\"\nmatch \"OK\" 1\n";
    let output = Folder::with(&[("a.scr", script)]).kruffy(&["explore", "a.scr"]);
    assert!(output.stderr.contains("even with no fault, line 2 waits in vain"), "{output:?}");
}

#[test]
fn a_peer_file_gives_the_far_end() {
    let folder = Folder::with(&[("a.scr", LOGIN), ("host.toml", HOST)]);
    assert_eq!(found_in(&folder, &["a.scr", "--peer", "host.toml"]), ["ignored-failure 5"]);
}

#[test]
fn a_recording_is_used_when_named_and_when_it_is_beside_the_script() {
    let folder = Folder::with(&[("a.scr", LOGIN), ("host.toml", HOST)]);
    let run =
        ["run", "a.scr", "--peer", "host.toml", "--clock", "virtual", "--record", "a.test.toml"];
    assert_eq!(folder.kruffy(&run).status, 0);
    assert_eq!(found_in(&folder, &["a.test.toml"]), ["ignored-failure 5"]);
    assert_eq!(found_in(&folder, &["a.scr"]), ["ignored-failure 5"]);
}

#[test]
fn no_real_port_is_opened() {
    let test = "script = 'a.wais'\n[[case]]\nname = 'real'\nport = 'no-such-device'\n";
    let folder = Folder::with(&[("a.wais", UNGUARDED), ("a.test.toml", test)]);
    let output = folder.kruffy(&["explore", "a.test.toml"]);
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("the sandbox allows no real port"), "{output:?}");
}

#[test]
fn what_a_script_writes_is_thrown_away() {
    let folder = Folder::with(&[("a.wais", &format!("LOGFILE log\n{UNGUARDED}"))]);
    assert_eq!(found_in(&folder, &["a.wais"]), ["hang 3"]);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_script_with_no_line_is_refused() {
    let output = Folder::with(&[("a.gs", "say 1\n")]).kruffy(&["explore", "a.gs"]);
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("talks to no modem"));
}

#[test]
fn a_script_that_cannot_start_is_no_success() {
    let output = Folder::with(&[("a.wais", "PROMT x\n")]).kruffy(&["explore", "a.wais"]);
    assert_eq!(output.status, 2);
    assert!(output.stderr.contains("line 1 of a.wais stops with an error"), "{output:?}");
}
