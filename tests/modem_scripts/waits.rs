//! Why a wait failed, or passed wrongly.

use kruffy_test_support::Folder;

use crate::run;

/// The notes of a run against the built-in modem, or what `peer` describes.
fn notes(name: &str, script: &str, peer: &str) -> String {
    run(&[(name, script), ("peer.toml", peer)], &["--quiet", "--peer", "peer.toml"], "").stderr
}

#[test]
fn each_reason_for_a_failed_wait_is_named() {
    for (answer, reason) in [
        (r#""O\u001B[0mK""#, "would match without the ANSI codes"),
        (r#""O\r\nRING\r\nK\r\n""#, "another line cut into it"),
        (r#""AT+CRG?\r\r\nERROR\r\n""#, "the echo lacks 1 of the characters"),
        ("[0, 0, 0]", "only NULs came"),
        (r#""0\r""#, "result codes are numeric"),
    ] {
        let peer = format!(r#"far_end = [{{ expect = "\r" }}, {{ send = {answer} }}]"#);
        let fido = notes("a.scr", "copy \"AT+CREG?\\r\"\nmatch OK 1\n", &peer);
        assert!(fido.contains(reason), "{fido}");
        let wais = notes("a.wais", "SCRIPT_TIMEOUT 1\nTYPE AT+CREG?^M\nPROMPT OK\n", &peer);
        assert!(wais.contains(reason), "{wais}");
    }
}

/// The modem can answer only after the CR, which leaves three pauses after the first byte.
const TIMED: &str = "\
SAVETIME
TYPE ATZ^M
PROMPT OK
ELAPSED t%
NUMTOSTRING t%,t$
TYPE t$
";

#[test]
fn pace_puts_a_pause_between_the_bytes_that_are_sent() {
    let sent = |more: &[&str]| crate::sent(&run(&[("a.wais", TIMED)], more, ""));
    assert_eq!(sent(&[]), r"ATZ\r0");
    assert_eq!(sent(&["--pace", "2000"]), r"ATZ\r6");
}

#[test]
fn a_test_case_can_set_the_pace() {
    let case = "script = 'a.wais'\n[[case]]\npace = 1000\nwire = \"ATZ\\r3\"\n";
    let output = Folder::with(&[("a.wais", TIMED), ("a.test.toml", case)]).kruffy(&["test"]);
    assert_eq!(output.status, 0, "{output:?}");
}

#[test]
fn a_wait_that_matched_its_echo_is_noted() {
    let note = "note: the wait for \"CSQ\" matched the echo of `AT+CSQ`, and not an answer to it\n";
    for peer in ["", "paced = true"] {
        assert_eq!(notes("a.scr", "output \"AT+CSQ\\r\"\nmatch CSQ 1\n", peer), note);
        assert_eq!(notes("a.wais", "TYPE AT+CSQ^M\nPROMPT CSQ\n", peer), note);
    }
}

#[test]
fn a_wait_that_matched_an_old_reply_is_noted() {
    let note =
        "note: the wait for \"OK\" matched a reply that was left over from before `ATM` was sent\n";
    assert_eq!(
        notes("a.scr", "copy \"ATE0\\r\"\ndelay 500\ncopy \"ATM0\\r\"\nmatch OK\n", ""),
        note
    );
    assert_eq!(notes("a.wais", "TYPE ATZ^M\nTYPE ATM0^M\nPROMPT OK\n", ""), note);
}

#[test]
fn a_script_that_reads_every_reply_earns_no_note() {
    let script = "\
TYPE ATZ^M
TYPE ATM0^M
PROMPT OK
PROMPT OK
TYPE AT+CSQ^M
PROMPT +CSQ:
PROMPT OK
TYPE ATDT1^M
PROMPT CONNECT
TYPE ^M
PROMPT name:
";
    assert_eq!(notes("a.wais", script, ""), "");
    assert_eq!(notes("a.wais", script, "paced = true"), "");
}
