//! Scripts that notice a failed call, and what they do next.

use kruffy_test_support::Folder;

use crate::{found, story};

#[test]
fn a_message_does_not_make_a_connection() {
    let script = r#"output "ATDT1\r"
        match "name:" 60
        jerror failed
        jmp login
        :failed
        message "No answer."
        GUARD
        :login
        output "guest\r""#;
    assert_eq!(found("a.scr", &script.replace("GUARD", "")), ["ignored-failure 2"]);
    assert_eq!(found("a.scr", &script.replace("GUARD", "return 1")), [""; 0]);
}

#[test]
fn a_second_dialling_needs_a_wait_of_its_own() {
    let script = "SCRIPT_TIMEOUT 90
        TYPE ATDT1^M
        ALERT1 BUSY/TYPE ATDT2^M
        PROMPT name:
        TYPE guest^M";
    let wanted = "the modem answers `ATD` with BUSY; \
                  line 4 gets BUSY, and the script then goes on as if it had connected";
    assert_eq!(story("a.wais", script), wanted);
}

#[test]
fn the_last_try_may_fall_into_the_lines_for_success() {
    let script = r#"&A= 3
        :again
        output "ATDT1\r"
        match "CONNECT" 60
        jerror retry
        jmp online
        :retry
        djnz again
        :online
        message "Connected.""#;
    assert_eq!(found("a.scr", script), ["ignored-failure 4"]);
}

#[test]
fn a_failure_may_share_the_hanging_up_with_the_good_run() {
    let script = r#"output "ATDT1\r"
        match "CONNECT" 60
        jerror failed
        jmp leave
        :failed
        message "No answer."
        :leave
        output "+++"
        delay 2000
        output "ATH\r"
        message "Done.""#;
    assert_eq!(found("a.scr", script), [""; 0]);
}

#[test]
fn a_failure_during_a_call_may_share_the_logout_with_the_good_run() {
    let script = r#"output "ATDT1\r"
        match "name:" 60
        jerror done
        output "guest\r"
        match "menu>" 10
        jerror failed
        jmp leave
        :failed
        message "No menu."
        :leave
        output "g\r"
        :done"#;
    assert_eq!(found("a.scr", script), [""; 0]);
}

#[test]
fn a_panic_may_lead_straight_to_the_logout_but_not_to_more_work() {
    let script = "SCRIPT_TIMEOUT 60
        TYPE ATDT1^M
        PROMPT name:
        TYPE guest^M
        PANICAFTER 20
        ONPANIC JUMPTO next
        PROMPT menu>
        :next
        WORK
        TYPE g^M";
    assert_eq!(found("a.wais", &script.replace("WORK", "")), [""; 0]);
    assert_eq!(found("a.wais", &script.replace("WORK", "TYPE b^M")), ["ignored-failure 7"]);
}

#[test]
fn hanging_up_needs_no_guard_unless_a_call_follows() {
    let hang_up = r#"delay 1200
        copy "+++"
        match "OK" 3
        output "ATH\r"
        match "OK" 3
        dtr
        "#;
    let call = "output \"ATDT1\\r\"\nmatch \"name:\" 45\njerror done\n";
    assert_eq!(found("a.scr", &format!("{call}{hang_up}:done")), [""; 0]);
    let twice = found("a.scr", &format!("{call}{hang_up}{call}:done"));
    assert_eq!(twice, ["ignored-failure 6", "ignored-failure 8"]);
}

#[test]
fn the_answer_to_the_escape_code_is_not_that_to_the_dialling() {
    let script =
        "PANICAFTER 60\nONPANIC END\nTYPE ATDT1^M\nPROMPT name:\nPAUSE 2\nTYPE +++\nPROMPT OK\n";
    assert!(story("a.wais", script).starts_with("the modem says NO CARRIER in place of \"OK\";"));
}

#[test]
fn nothing_after_the_logout_needs_a_guard() {
    let script = r#"output "ATDT1\r"
        match "name:" 45
        jerror done
        output "guest\r"
        match "menu>" 10
        jerror done
        output "g\r"
        match "again soon" 10
        dtr
        output "ATZ\r"
        match "OK" 3
        :done"#;
    assert_eq!(found("a.scr", script), [""; 0]);
}

const SECOND_NUMBER: &str = r#"output "ATDT1\r"
    match "CONNECT" 45
    jerror second
    return 0
    :second
    dtr
    quiet 1000
    output "ATDT2\r"
    match "name:" 45
    NAME
    output "bob\r"
    match "word:" 10
    PASSWORD
    output "rose9meadow\r"
    :done"#;

#[test]
fn the_login_at_a_second_number_is_judged_too() {
    let with = |name, password| SECOND_NUMBER.replace("NAME", name).replace("PASSWORD", password);
    assert_eq!(found("a.scr", &with("jerror done", "jerror done")), [""; 0]);
    assert_eq!(found("a.scr", &with("", "jerror done")), ["ignored-failure 9"]);
    assert_eq!(found("a.scr", &with("jerror done", "")), ["misplaced-secret 14"]);
}

#[test]
fn no_report_shows_the_password_of_a_second_number() {
    let script = SECOND_NUMBER.replace("NAME", "jerror done").replace("PASSWORD", "");
    let output = Folder::with(&[("a.scr", &script)]).kruffy(&["explore", "a.scr"]).stdout;
    assert!(output.contains("output \"***") && !output.contains("meadow"), "{output}");
}

#[test]
fn a_retry_has_to_hang_up_a_call_that_has_connected_late() {
    let script = r#"&A= 3
        :again
        output "ATDT1\r"
        match "CONNECT" 45
        jerror retry
        match "name:" 9
        jerror done
        output "ann\r"
        match "word:" 9
        jerror done
        output "tulip77\r"
        return 0
        :retry
        delay 5000
        GUARD
        djnz again
        :done"#;
    let story = story("a.scr", &script.replace("GUARD", ""));
    assert!(story.contains("46 s late; line 3 dials while the call is up"), "{story}");
    assert_eq!(found("a.scr", &script.replace("GUARD", "dtr\nquiet 1000")), [""; 0]);
}

#[test]
fn the_clean_up_needs_no_guard_when_there_was_no_call() {
    let script = r#"output "ATM0\r"
        match "OK" 3
        jerror clean
        output "ATDT1\r"
        match "CONNECT" 45
        jerror clean
        message "Connected."
        :clean
        dtr
        quiet 500
        output "ATZ\r"
        match "OK" 3
        return 0"#;
    assert_eq!(found("a.scr", script), [""; 0]);
}

#[test]
fn hanging_up_at_half_a_prompt_sends_no_secret() {
    let script = "SCRIPT_TIMEOUT 60
        LET EQUAL t%, 3
        :again
        TYPE ATDT1^M
        PROMPT name:
        TYPE ann^M
        PANICAFTER 10
        ONPANIC JUMPTO retry
        PROMPT word:
        TYPE tulip77^M
        END
        :retry
        PAUSE 2
        TYPE +++
        PAUSE 2
        TYPE ATH^M
        ONPANIC END
        PROMPT OK
        SUBTRACT t%, 1
        TEST t% > 0
        IF YES JUMPTO again";
    assert_eq!(found("a.wais", script), [""; 0]);
}
