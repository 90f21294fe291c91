//! Waits that are over before the modem has answered.

use crate::{found, story};

const OUT_OF_STEP: &str = "SCRIPT_TIMEOUT 9
    TYPE AT+CPIN?^M
    PROMPT READY
    GUARD
    TYPE ATM0^M
    PROMPT OK
    TYPE ATL0^M
    PROMPT OK";

#[test]
fn one_unread_ok_is_one_finding_that_names_its_command() {
    let wanted = "the modem answers `ATM0` with ERROR; line 6 mistakes an earlier OK for the answer, \
                  and the script goes on (no wait has read the result of `AT+CPIN?`)";
    assert_eq!(story("a.wais", &OUT_OF_STEP.replace("GUARD", "")), wanted);
}

#[test]
fn a_wait_for_that_ok_mends_it() {
    assert_eq!(found("a.wais", &OUT_OF_STEP.replace("GUARD", "PROMPT OK")), [""; 0]);
}

#[test]
fn a_queued_command_has_not_even_left_when_the_wait_ends() {
    let script = r#"output "ATZ\r"
        delay 1000
        output "ATM0\r"
        match "OK" 3
        jerror bad
        return 0
        :bad
        return 1"#;
    assert_eq!(found("a.scr", script), ["ignored-failure 4"]);
}

#[test]
fn an_error_that_a_later_wait_aborts_on_is_noticed() {
    let script = "GUARD\n'' AT+CPIN?\nREADY ATM0\nOK \\dATD1\nCONNECT\n";
    assert_eq!(found("a.chat", &script.replace("GUARD", "")), ["ignored-failure 4"]);
    assert_eq!(found("a.chat", &script.replace("GUARD", "ABORT ERROR")), [""; 0]);
}

#[test]
fn a_line_end_comes_before_busy() {
    let script = "SCRIPT_TIMEOUT 60\nTYPE ATDT1^M\nPROMPT ^J\nPAUSE 5\nTYPE guest^M\n";
    assert!(story("a.wais", script).contains("with BUSY; line 3 mistakes a line end"));
}

#[test]
fn a_script_may_end_before_its_call_is_answered() {
    let script = "ABORT 'NO CARRIER'\n'' ATZ\nOK ATD*99#\n\\n \\c\n";
    assert_eq!(found("a.chat", script), ["ignored-failure 4"]);
}

#[test]
fn a_script_that_types_into_its_own_dialling_needs_no_fault() {
    let script = "'' ATZ\nOK ATD*99#\n\\n ''\n";
    assert!(story("a.chat", script).starts_with("nothing goes wrong on the line; line 3 mistakes"));
}

#[test]
fn a_part_of_the_echo_is_no_answer() {
    let script = "SCRIPT_TIMEOUT 9\nTYPE AT+CSQ^M\nPROMPT +CSQ\n";
    assert!(story("a.wais", script).contains("line 3 mistakes the echo"));
}

#[test]
fn a_wait_for_the_whole_echo_or_for_a_part_of_the_answer_is_meant() {
    for text in ["AT+CSQ", "+CSQ:"] {
        let script = format!("SCRIPT_TIMEOUT 9\nTYPE AT+CSQ^M\nPROMPT {text}\n");
        assert_eq!(found("a.wais", &script), [""; 0], "{text}");
    }
}
