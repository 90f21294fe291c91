//! `kruffy chat` as pppd uses it. Each call has `-S`, to keep out of the system's log.

use std::process::Child;

use kruffy_test_support::{Folder, Output, Pty, wait_for};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};

use crate::{start_on, unread};

fn start(folder: &Folder, pty: &Pty, args: &[&str]) -> Child {
    start_on(pty, folder.command(&["chat", "-S"]).args(args))
}

fn finish(child: Child) -> Output {
    child.wait_with_output().unwrap().into()
}

fn on_a_pipe(args: &[&str], far_end: &str) -> Output {
    Folder::with(&[]).kruffy_with_input(&[&["chat", "-S"], args].concat(), far_end)
}

#[test]
fn what_follows_the_last_match_is_left_for_pppd() {
    let folder = Folder::with(&[]);
    let mut pty = Pty::raw();
    let child = start(&folder, &pty, &["", "ATD*99#", "CONNECT", r"\d"]);
    pty.expect("ATD*99#\r");
    pty.send("\r\nCONNECT\r\n~frame~");
    assert_eq!(finish(child).status, 0);
    assert_eq!(unread(&pty), "\r\n~frame~".len() as u64);
}

#[test]
fn a_terminal_is_raw_during_the_call_and_restored_after_it() {
    let folder = Folder::with(&[]);
    let mut pty = Pty::cooked();
    let before = tcgetattr(&pty.slave).unwrap().local_modes;
    let child = start(&folder, &pty, &["", "AT", "OK"]);
    pty.expect("AT\r");
    assert_eq!(tcgetattr(&pty.slave).unwrap().local_modes, LocalModes::empty());
    pty.send("OK");
    assert_eq!(finish(child).status, 0);
    assert_eq!(tcgetattr(&pty.slave).unwrap().local_modes, before);
}

#[test]
fn an_abort_gives_its_status_and_is_explained() {
    let output =
        on_a_pipe(&["ABORT", "BUSY", "ABORT", "NO CARRIER", "", "ATD1", "CONNECT"], "NO CARRIER");
    assert_eq!((output.status, output.stdout.as_str()), (5, "ATD1\r"));
    let expected = "\
<arguments>:4:1: error: the `ABORT` text \"NO CARRIER\" came during the wait for \"CONNECT\"
  | CONNECT
  note: the last command was ATD1
  note: chat's exit status for this is 5
";
    assert_eq!(output.stderr, expected);
}

#[test]
fn a_timeout_is_status_3_and_names_the_near_miss() {
    let folder = Folder::with(&[]);
    let mut pty = Pty::raw();
    pty.send("Ok");
    let output = finish(start(&folder, &pty, &["-t1", "OK"]));
    assert_eq!(output.status, 3);
    assert!(output.stderr.contains("in another case"), "{output:?}");
}

#[test]
fn wrong_usage_is_status_1() {
    let usages: [&[&str]; 6] = [
        &["-x"],
        &["-t"],
        &["--nothing"],
        &["-f", "missing"],
        &["--record"],
        &["--record", "a", "OK"],
    ];
    for args in usages {
        let output = on_a_pipe(args, "");
        assert_eq!((output.status, output.stdout.as_str()), (1, ""), "{args:?}");
        assert!(output.stderr.starts_with("kruffy: "), "{output:?}");
    }
}

#[test]
fn a_line_that_closes_is_status_2() {
    assert_eq!(on_a_pipe(&["OK"], "O").status, 2);
}

#[test]
fn a_hang_up_ends_the_call_unless_it_is_switched_off() {
    for (switch, status) in [("ON", 2), ("OFF", 0)] {
        let folder = Folder::with(&[]);
        let mut pty = Pty::raw();
        let mut child = start(&folder, &pty, &["HANGUP", switch, "", "ATH", "RING", "ATA"]);
        pty.expect("ATH\r");
        kill_process(Pid::from_child(&child), Signal::HUP).unwrap();
        if switch == "OFF" {
            pty.send("RING");
        }
        let ended = wait_for("the call to end", || child.try_wait().unwrap());
        assert_eq!(ended.code(), Some(status));
    }
}

#[test]
fn say_and_echo_go_to_standard_error() {
    let output = on_a_pipe(&["SAY", r"Hello\n", "a", r"\c", "ECHO", "ON", "OK"], "-ab\r\n\x1BOK");
    assert_eq!(
        output,
        Output { status: 0, stdout: String::new(), stderr: "Hello\nb\n^[OK\n".into() }
    );
}

#[test]
fn the_log_and_the_echo_hide_secrets() {
    let script = ["-sve", "", "AT+CPIN=4711", "OK", r"\qtulip77", "done"];
    let output = on_a_pipe(&script, "AT+CPIN=4711\r\nOK tulip77 done");
    assert_eq!(output.stdout, "AT+CPIN=4711\rtulip77\r");
    assert!(output.stderr.contains("> AT+CPIN=(hidden)"), "{output:?}");
    assert!(!output.stderr.contains("4711") && !output.stderr.contains("tulip"), "{output:?}");
}

#[test]
fn a_failed_call_is_recorded_as_a_test_that_passes() {
    let script = "ABORT BUSY\n'' AT+X=$APN\nOK \\q\\U\nOK ATD\\T\nCONNECT ''\n";
    let folder = Folder::with(&[("dial", script)]);
    let mut pty = Pty::raw();
    let args =
        ["chat", "-SE", "-T", "555", "-Utulip77", "-f", "dial", "--record", "call.test.toml"];
    let child = start_on(&pty, folder.command(&args).env("APN", "web"));
    for (command, answer) in [("AT+X=web\r", "OK"), ("tulip77\r", "OK"), ("ATD555\r", "BUSY")] {
        pty.expect(command);
        pty.send(format!("\r\n{answer}\r\n"));
    }
    assert_eq!(finish(child).status, 4);
    let recording = String::from_utf8(folder.read("call.test.toml")).unwrap();
    assert!(recording.contains("APN=web") && !recording.contains("tulip"), "{recording}");
    assert_eq!(folder.kruffy(&["test"]).status, 0, "{recording}");
    folder.write("dial", script.replace("ATD", "ATDT"));
    assert_eq!(folder.kruffy(&["test"]).status, 1);
}
