//! Findings as test cases.

use kruffy_test_support::Folder;

use crate::UNGUARDED;

const SAVE: [&str; 4] = ["explore", "a.wais", "--save", "a.test.toml"];

/// Each `GUARD` is a blank line in the faulty script.
fn check_mending(
    name: &str,
    script: &str,
    guard: &str,
    more: &[(&str, &str)],
    args: &[&str],
) -> Folder {
    let folder = Folder::with(more);
    folder.write(name, script.replace("GUARD", ""));
    let explored = folder.kruffy(&[&["explore", name, "--save", "a.test.toml"], args].concat());
    assert!(explored.stderr.ends_with("Added 1 case to a.test.toml.\n"), "{explored:?}");
    assert_eq!(folder.kruffy(&["test"]).status, 1);
    folder.write(name, script.replace("GUARD", guard));
    let mended = folder.kruffy(&["test"]);
    assert_eq!(mended.status, 0, "{mended:?}");
    folder
}

#[test]
fn a_hang_passes_once_the_script_gives_up_with_any_status() {
    for guard in ["SCRIPT_TIMEOUT 30", "PANICAFTER 30\nONPANIC END"] {
        check_mending("a.wais", &format!("GUARD\n{UNGUARDED}"), guard, &[], &[]);
    }
}

#[test]
fn an_ignored_failure_passes_once_it_is_noticed() {
    let script = "output \"ATDT1\\r\"\nmatch \"name:\" 30\nGUARD\noutput \"guest\\r\"\n:done\n";
    check_mending("a.scr", script, "jerror done", &[], &[]);
}

#[test]
fn an_error_passes_once_it_is_gone() {
    let script = "output \"ATZ\\r\"\nmatch \"OK\" 3\njerror bad\nreturn 0\n:bad\nGUARD\npop &1\n";
    check_mending("a.scr", script, "return 1", &[], &[]);
}

#[test]
fn a_misplaced_secret_is_saved_without_the_secret() {
    let script = r#"output "ATDT1\r"
        match "word:" 30
        GUARD
        output "&1\r"
        :done"#;
    let host = r#"modem = { signal = 9 }
        phone_book = [{ far_end = [{ send = "Password:" }, { expect = "tulip77" }] }]"#;
    let args = ["--peer", "host.toml", "tulip77"];
    let folder = check_mending("a.scr", script, "jerror done", &[("host.toml", host)], &args);
    let saved = String::from_utf8(folder.read("a.test.toml")).unwrap();
    assert!(saved.contains("misplaced-secret") && saved.contains("signal = 9"), "{saved}");
    assert!(!saved.contains("tulip77"), "{saved}");
}

#[test]
fn no_report_shows_a_password_that_is_written_in_the_script() {
    let script =
        "SCRIPT_TIMEOUT 9\nTYPE ATD1^M\nPROMPT name:\nTYPE ann^M\nPAUSE 1\nTYPE tulip77^M\n";
    let folder = Folder::with(&[("a.wais", script)]);
    for format in ["text", "json"] {
        let output = folder.kruffy(&["explore", "a.wais", "--format", format]).stdout;
        assert!(output.contains("misplaced-secret") && !output.contains("tulip77"), "{output}");
    }
    folder.kruffy(&SAVE);
    let failure = folder.kruffy(&["test"]).stdout;
    assert!(failure.contains("sends a secret") && !failure.contains("tulip77"), "{failure}");
}

#[test]
fn cases_are_added_once_and_the_old_ones_stay() {
    let old = "script = 'a.wais'\n# mine\n[[case]]\nname = 'it dials'";
    let folder = Folder::with(&[("a.wais", UNGUARDED), ("a.test.toml", old)]);
    folder.kruffy(&SAVE);
    folder.kruffy(&SAVE);
    assert!(folder.read("a.test.toml").starts_with(old.as_bytes()));
    assert!(folder.kruffy(&["test"]).stdout.ends_with("1 passed, 1 failed\n"));
}

#[test]
fn another_file_is_not_replaced() {
    for other in ["notes", "script = 'b.wais'\n[[case]]\n", "script = 'a.wais'\ncase = [{}]\n"] {
        let folder = Folder::with(&[("a.wais", UNGUARDED), ("a.test.toml", other)]);
        assert_eq!(folder.kruffy(&SAVE).status, 2, "{other}");
        assert_eq!(folder.read("a.test.toml"), other.as_bytes());
    }
}

#[test]
fn a_case_whose_fault_never_happens_fails() {
    let folder = Folder::with(&[("a.wais", UNGUARDED)]);
    folder.kruffy(&SAVE);
    folder.write("a.wais", "END\n");
    assert!(folder.kruffy(&["test"]).stdout.contains("the first fault is for never comes"));
}
