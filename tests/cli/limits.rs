//! Past a limit the answer is a message that names the file, and never a crash.

use kruffy_test_support::{Folder, Output};

/// What `check` says, once `fmt` and `parse` have come through the script too.
fn checked(name: &str, script: &str) -> Output {
    let folder = Folder::with(&[(name, script)]);
    assert!(folder.kruffy(&["parse", "--text", name]).stdout == script, "{name}");
    assert!(matches!(folder.kruffy(&["fmt", "--check"]).status, 0 | 1), "{name}");
    folder.kruffy(&["check", "--format", "concise"])
}

#[test]
fn endless_nesting_is_an_error() {
    for (name, start, opening) in [
        ("brackets.gs", "x = ", "("),
        ("blocks.gs", "", "while (1)\n"),
        ("commands.wais", "", "IF YES "),
        ("loops.wart", "", "["),
        ("brackets.alephino", "PROC p IF ", "("),
        ("blocks.alephino", "PROC p ", "LOOP "),
    ] {
        let Output { status, stdout, .. } =
            checked(name, &(start.to_owned() + &opening.repeat(200_000)));
        let is_told = |line: &str| line.starts_with(name) && line.contains("500 levels deep");
        assert!(status == 1 && stdout.lines().any(is_told), "{name}");
    }
}

#[test]
fn a_long_expression_is_no_nesting() {
    assert_eq!(checked("a.gs", &format!("say 1{}\n", "+1".repeat(500_000))).status, 0);
}

#[test]
fn findings_past_the_limit_are_counted() {
    let stdout = checked("a.gs", &"?\n".repeat(200_000)).stdout;
    assert_eq!(stdout.lines().count(), 5_000);
    // The parser has stopped at 100,000 errors, and said so in one more.
    assert!(stdout.ends_with("(and 95001 more findings, past the limit of 5000 for one file)\n"));
}

#[test]
fn indentation_stops_at_its_limit() {
    let folder = Folder::with(&[("a.gs", &("if (1)\n".repeat(100) + &"endif\n".repeat(100)))]);
    assert_eq!(folder.kruffy(&["fmt"]).status, 0);
    let formatted = String::from_utf8(folder.read("a.gs")).unwrap();
    assert_eq!(formatted.lines().map(|line| line.len() - line.trim_start().len()).max(), Some(120));
}

#[test]
fn a_script_is_not_rewritten_into_one_that_is_too_large() {
    let script = format!("a=1\n*{}\n", "-".repeat((16 << 20) - 6));
    let folder = Folder::with(&[("a.gs", &script)]);
    let Output { status, stderr, .. } = folder.kruffy(&["fmt"]);
    assert!(status == 2 && stderr.contains("a.gs: it is left as it was"), "{stderr}");
    assert!(folder.read("a.gs") == script.as_bytes());
}
