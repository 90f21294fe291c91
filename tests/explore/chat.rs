//! chat scripts, whose findings the real chat confirms.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use kruffy_test_support::{Folder, program};

use crate::{found, reported};

/// Only its `ABORT` tells one result from another.
const BY_LINES: &str = r"TIMEOUT 5
GUARD
'' ATM0
'\n' \c
'\n' ATL0";

/// The status of the real chat, on a modem with the faults of a finding's test file.
fn status_of_real_chat(folder: &Folder, test: &str) -> Option<i32> {
    let chat = program("chat")?;
    folder.write("faults.toml", test.lines().find(|line| line.starts_with("faults")).unwrap());
    let mut modem = folder.command(&["modem", "--peer", "faults.toml"]);
    let mut modem = modem.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let path = BufReader::new(modem.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let pty = std::fs::File::options().read(true).write(true).open(path).unwrap();
    let mut chat = Command::new(chat);
    chat.args(["-S", "-f", "a.chat"]).current_dir(folder.path());
    let status = chat.stdin(pty.try_clone().unwrap()).stdout(pty).status().unwrap();
    modem.kill().unwrap();
    modem.wait().unwrap();
    status.code()
}

#[test]
fn a_timeout_and_an_abort_are_ways_of_giving_up() {
    assert_eq!(found("a.chat", "ABORT BUSY\n'' ATDT1\nCONNECT ''\n"), [""; 0]);
}

#[test]
fn the_real_chat_takes_an_error_for_a_reply_until_it_has_an_abort() {
    let folder = Folder::with(&[("a.chat", &BY_LINES.replace("GUARD", ""))]);
    let found = reported(&folder, &["a.chat"]);
    assert!(found[0]["message"].as_str().unwrap().contains("line 5 takes ERROR"), "{found:?}");
    let test = found[0]["test"].as_str().unwrap();
    let Some(status) = status_of_real_chat(&folder, test) else { return };
    assert_eq!(status, 0);
    folder.write("a.chat", BY_LINES.replace("GUARD", "ABORT ERROR"));
    assert_eq!(status_of_real_chat(&folder, test), Some(4));
}

#[test]
fn the_real_chat_takes_a_leftover_ok_until_it_waits_for_each() {
    let script = "ABORT ERROR\n'' AT+CPIN?\nREADY GUARD ATM0\nOK \\c\n";
    let folder = Folder::with(&[("a.chat", &script.replace("GUARD", ""))]);
    let found = reported(&folder, &["a.chat"]);
    assert_eq!(found[0]["line"], 4, "{found:?}");
    let test = found[0]["test"].as_str().unwrap();
    let Some(status) = status_of_real_chat(&folder, test) else { return };
    assert_eq!(status, 0);
    folder.write("a.chat", script.replace("GUARD", "\\c OK"));
    assert_eq!(status_of_real_chat(&folder, test), Some(4));
}

#[test]
fn a_file_that_the_real_chat_misreads_gets_a_note() {
    let folder = Folder::with(&[("a.chat", "TIMEOUT 5\r\n\r\n'' AT\r\nOK ATZ\r\n")]);
    let output = folder.kruffy(&["explore", "a.chat"]);
    assert!(
        output.stderr.starts_with("note: `kruffy check` finds 1 error in a.chat"),
        "{output:?}"
    );
}

#[test]
fn an_empty_last_alternative_misplaces_the_password() {
    let script = "'' ATDT1\nname: ann\nword:-\\c- \\qtulip77\n";
    assert_eq!(found("a.chat", script), ["misplaced-secret 3"]);
}
