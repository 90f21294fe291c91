//! What is found, and what is not.

use kruffy_test_support::{Folder, root};

use crate::{UNGUARDED, found, found_in, story};

const NOTHING: [&str; 0] = [];

#[test]
fn a_wait_with_no_limit_hangs() {
    let wanted = "the modem answers `ATD` with BUSY; line 2 waits for ever for \"CONNECT\"";
    assert_eq!(story("a.wais", UNGUARDED), wanted);
}

#[test]
fn the_story_names_a_failure_that_the_script_has_not_thought_of() {
    let script = r#"output "ATDT1\r"
        :listen
        sample
        if "CONNECT" done
        if "BUSY" done-badly
        jmp listen
        :done-badly
        return 1
        :done"#;
    assert!(story("a.scr", script).starts_with("the modem answers `ATD` with NO DIALTONE; line 3"));
}

#[test]
fn two_jumps_into_one_endless_retry_are_one_finding() {
    let script = r#":again
        copy "ATZ\r"
        match "OK" 5
        jerror again
        copy "ATDT1\r"
        match "CONNECT" 60
        jerror again"#;
    assert!(story("a.scr", script).ends_with("line 4 goes back to line 2 for ever"));
}

#[test]
fn many_counted_retries_are_no_hang() {
    let script = r#"&A= 300
        :again
        copy "ATZ\r"
        match "OK" 5
        jerror retry
        return 0
        :retry
        djnz again
        return 1"#;
    assert_eq!(found("a.scr", script), NOTHING);
}

#[test]
fn a_retry_that_the_user_asks_for_is_no_hang() {
    let script = r#":again
        pause "Press a key to dial."
        copy "ATDT1\r"
        match "CONNECT" 60
        jerror again"#;
    assert_eq!(found("a.scr", script), NOTHING);
}

#[test]
fn a_hang_in_a_retry_needs_a_second_fault() {
    // The alert clears the panic, which is not set again.
    let script = "PANICAFTER 30
        ONPANIC END
        ALERT1 BUSY/JUMPTO again
        :again
        TYPE ATDT1^M
        PROMPT CONNECT";
    let folder = Folder::with(&[("a.wais", script)]);
    assert_eq!(found_in(&folder, &["a.wais"]), ["hang 6"]);
}

#[test]
fn the_depth_limits_how_far_a_failure_is_followed() {
    let script = "PANICAFTER 30
        ONPANIC END
        TYPE ATDT1^M
        ALERT1 BUSY/JUMPTO reset
        PROMPT CONNECT
        END
        :reset
        TYPE ATZ^M
        PROMPT OK";
    let folder = Folder::with(&[("a.wais", script)]);
    assert_eq!(found_in(&folder, &["a.wais", "--depth", "1"]), NOTHING);
    assert_eq!(found_in(&folder, &["a.wais"]), ["hang 9"]);
}

#[test]
fn a_failed_wait_that_changes_nothing_is_ignored() {
    let script = r#"output "ATDT1\r"
        match "name:" 30
        output "guest\r""#;
    assert_eq!(found("a.scr", script), ["ignored-failure 2"]);
}

#[test]
fn a_later_wait_may_vouch_for_an_earlier_one() {
    let script = r#"output "ATDT1\r"
        match "CONNECT" 60
        match "name:" 30
        jerror done
        output "guest\r"
        :done"#;
    assert_eq!(found("a.scr", script), NOTHING);
}

#[test]
fn a_failure_code_may_pass_for_the_reply() {
    let script = "SCRIPT_TIMEOUT 60\nTYPE ATDT1^M\nPROMPT C\nTYPE x^M\n";
    assert!(story("a.wais", script).contains("line 3 takes NO CARRIER for a good reply"));
}

#[test]
fn a_counter_that_is_set_inside_its_loop_is_named() {
    let fido = r#":again
        copy "ATZ\r"
        &A= 3
        match "OK" 5
        jerror retry
        return 0
        :retry
        djnz again"#;
    let wais = ":again
        TYPE ATZ^M
        LET EQUAL t%, 3
        PANICAFTER 5
        ONPANIC JUMPTO retry
        PROMPT OK
        END
        :retry
        SUBTRACT t%, 1
        TEST t% > 0
        IF YES JUMPTO again";
    for (name, script) in [("a.scr", fido), ("a.wais", wais)] {
        assert!(story(name, script).ends_with("as line 3 sets the counter anew each time"));
    }
}

#[test]
fn the_counter_of_an_inner_loop_is_not_blamed() {
    let script = r#":start
        &A= 3
        :again
        copy "ATZ\r"
        match "OK" 5
        jerror retry
        return 0
        :retry
        djnz again
        jmp start"#;
    assert!(story("a.scr", script).ends_with("line 10 goes back to line 2 for ever"));
}

#[test]
fn a_panic_that_is_still_set_is_named() {
    let script = "PANICAFTER 30
        ONPANIC JUMPTO reset
        TYPE ATDT1^M
        PROMPT CONNECT
        END
        :reset
        TYPE ATZ^M
        PROMPT OK";
    let wanted = "line 8 goes back to line 7 for ever, as an earlier `ONPANIC` is still set";
    assert!(story("a.wais", script).ends_with(wanted));
}

#[test]
fn giving_up_is_right_with_any_status() {
    for guard in ["SCRIPT_TIMEOUT 30\n", "PANICAFTER 30\nONPANIC END\n"] {
        let script = format!("{guard}TYPE ATDT1^M\nPROMPT CONNECT\n");
        assert_eq!(found("a.wais", &script), NOTHING, "{guard}");
    }
}

#[test]
fn a_misplaced_secret_stands_for_the_wait_that_was_ignored() {
    let script = r#"output "ATDT1\r"
        match "name:" 30
        jerror done
        output "ann\r"
        match "word:" 10
        output "tulip77\r"
        :done"#;
    assert_eq!(found("a.scr", script), ["misplaced-secret 6"]);
}

#[test]
fn a_secret_that_is_sent_after_a_pause_is_misplaced() {
    let script = "SCRIPT_TIMEOUT 60
        QUERY p$, Password?
        TYPE ATDT1^M
        PROMPT name:
        TYPE ann^M
        PAUSE 2
        TYPE p$
        TYPE ^M";
    assert_eq!(found("a.wais", script), ["misplaced-secret 7"]);
}

#[test]
fn a_password_that_is_typed_ahead_is_misplaced() {
    let fido = r#"output "ATDT1\r"
        match "name:" 60
        jerror done
        output "ann\r"
        output "tulip77\r"
        :done"#;
    assert_eq!(found("a.scr", fido), ["misplaced-secret 5"]);
    let wais = "SCRIPT_TIMEOUT 60\nTYPE ATDT1^M\nPROMPT name:\nTYPE ann^M\nTYPE tulip77^M\n";
    assert_eq!(found("a.wais", wais), ["misplaced-secret 5"]);
}

#[test]
fn a_secret_that_nothing_asks_for_needs_a_wait_before_it() {
    let script = "SCRIPT_TIMEOUT 60\nQUERY p$, Password?\nTYPE ATDT1^M\nWAIT\nTYPE p$\nTYPE ^M\n";
    let host = "phone_book = [{ far_end = [{ wait = 60 }] }]";
    for (wait, wanted) in [("PAUSE 20", vec!["misplaced-secret 5"]), ("PROMPT CONNECT", vec![])] {
        let folder =
            Folder::with(&[("a.wais", &script.replace("WAIT", wait)), ("host.toml", host)]);
        assert_eq!(found_in(&folder, &["a.wais", "--peer", "host.toml"]), wanted);
    }
}

#[test]
fn a_pin_that_is_sent_in_pieces_needs_no_prompt() {
    let script = "QUERY p$, PIN?\nTYPE AT+CPIN=\nTYPE p$\nTYPE ^M\n";
    assert_eq!(found("a.wais", script), NOTHING);
}

#[test]
fn an_error_may_need_the_same_failure_many_times() {
    let script = r#":again
        push "tried"
        copy "ATDT1\r"
        match "CONNECT" 60
        jerror again"#;
    assert_eq!(found("a.scr", script), ["error 2"]);
}

#[test]
fn numeric_result_codes_fail_as_numbers() {
    let script = "TYPE ATE0V0^M\nPAUSE 1\nTYPE ATDT1^M\nALERT1 7^M/END\nPROMPT 12^M\n";
    assert!(story("a.wais", script).contains("line 5 waits for ever"));
}

#[test]
fn a_finding_in_a_called_script_names_that() {
    let caller = "output \"ATDT1\\r\"\ncall enter\n";
    let called = "match \"name:\" 30\noutput \"guest\\r\"\n";
    let folder = Folder::with(&[("a.scr", caller), ("enter.scr", called)]);
    let output = folder.kruffy(&["explore", "a.scr", "--format", "concise"]);
    assert!(output.stdout.starts_with("enter.scr:1:1: warning[ignored-failure]"), "{output:?}");
}

#[test]
fn our_examples_are_clean() {
    let mut count = 0;
    for dialect in kruffy_syntax::Dialect::ALL.into_iter().filter(|it| it.uses_line()) {
        for entry in std::fs::read_dir(root().join("examples").join(dialect.id())).unwrap() {
            let path = entry.unwrap().path();
            assert_eq!(
                found_in(&Folder::with(&[]), &[path.to_str().unwrap()]),
                NOTHING,
                "{path:?}"
            );
            count += 1;
        }
    }
    assert!(count >= 6);
}

#[test]
fn the_examples_of_each_kind_are_true() {
    for rule in kruffy_analysis::rules::EXPLORED {
        for block in rule.doc().split("```").skip(1).step_by(2) {
            let (fence, script) = block.split_once('\n').unwrap();
            let (dialect, verdict) = fence.split_once(' ').unwrap();
            let found = found_in(&Folder::with(&[("a", script)]), &["a", "--dialect", dialect]);
            let kinds: Vec<_> = found.iter().map(|it| it.split(' ').next().unwrap()).collect();
            assert_eq!(kinds, Vec::from_iter((verdict == "bad").then_some(rule.name)), "{script}");
        }
    }
}
