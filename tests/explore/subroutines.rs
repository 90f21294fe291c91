//! Failures that a subroutine passes on to its caller.

use kruffy_test_support::Folder;

use crate::{found, found_in, reported};

const AWAIT: &str = r#"match "&1" 60
    jerror failed
    return 0
    :failed
    message "No &1"
    return 1"#;

fn found_with(caller: &str, subroutine: &str) -> Vec<String> {
    found_in(&Folder::with(&[("a.scr", caller), ("await.scr", subroutine)]), &["a.scr"])
}

#[test]
fn the_finding_is_at_the_call_that_lacks_a_jerror() {
    let script = r#"output "ATDT1\r"
        call await "name:"
        FIRST
        output "guest\r"
        call await "menu>"
        SECOND
        message "Logged in."
        :done"#;
    let with = |first, second| script.replace("FIRST", first).replace("SECOND", second);
    assert_eq!(found_with(&with("", "jerror done"), AWAIT), ["ignored-failure 2"]);
    assert_eq!(found_with(&with("jerror done", ""), AWAIT), ["ignored-failure 5"]);
    assert_eq!(found_with(&with("jerror done", "jerror done"), AWAIT), [""; 0]);
}

#[test]
fn a_misplaced_secret_stands_for_the_unchecked_call() {
    let script = r#"output "ATDT1\r"
        call await "name:"
        jerror done
        output "ann\r"
        call await "word:"
        output "tulip77\r"
        :done"#;
    assert_eq!(found_with(script, AWAIT), ["misplaced-secret 6"]);
}

#[test]
fn a_subroutine_may_do_without_its_reply() {
    let optional = r#"output "ATI\r"
        match "OK" 3
        jerror none
        message "The modem has a name."
        return 0
        :none
        return 0"#;
    assert_eq!(found_with("call await\nmessage \"Done.\"\n", optional), [""; 0]);
}

#[test]
fn a_wais_caller_has_to_test_what_the_subroutine_sets() {
    let script = "SCRIPT_TIMEOUT 60
        TYPE ATDT1^M
        PROMPT name:
        GOSUB enter
        GUARD
        TYPE b^M
        END
        :enter
        LET EQUAL k%, 0
        TYPE guest^M
        PANICAFTER 10
        ONPANIC JUMPTO failed
        PROMPT menu>
        LET EQUAL k%, 1
        :failed
        RETURN";
    assert_eq!(found("a.wais", &script.replace("GUARD", "")), ["ignored-failure 4"]);
    assert_eq!(found("a.wais", &script.replace("GUARD", "TEST k% = 1\nIF NO END")), [""; 0]);
}

#[test]
fn a_subroutine_that_sets_the_callers_counter_is_named() {
    let caller =
        "&A= 3\n:again\nSAVE\ncall reset\nRESTORE\njerror retry\nreturn 0\n:retry\ndjnz again\n";
    let reset = "output \"ATZ\\r\"\n&A= 2\nmatch \"OK\" 3\nreturn &E\n";
    let with = |save, restore| {
        let caller = caller.replace("SAVE", save).replace("RESTORE", restore);
        reported(&Folder::with(&[("a.scr", &caller), ("reset.scr", reset)]), &["a.scr"])
    };
    let found = with("", "");
    let story = found[0]["message"].as_str().unwrap();
    assert!(story.ends_with("as a subroutine sets `&A` at line 2 of reset.scr"), "{story}");
    assert_eq!(with("push &A", "pop &A").len(), 0);
}
