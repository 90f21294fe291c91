//! `check`, `fmt`, `parse` and `explain` as a user runs them.

mod fixes;
mod limits;
mod outputs;
mod saved_files;
mod walks;

use kruffy_test_support::{Folder, root};
use serde_json::{Value, json};

const LOST: &str = ":retry\njz retyr\n";

fn json_of(folder: &Folder, args: &[&str]) -> Value {
    serde_json::from_str(&folder.kruffy(args).stdout).unwrap()
}

#[test]
fn the_examples_are_clean_and_formatted() {
    let folder = Folder::with(&[]);
    let examples = root().join("examples");
    for command in [&["check"][..], &["fmt", "--check"]] {
        let output = folder.kruffy(&[command, &[examples.to_str().unwrap()]].concat());
        assert_eq!((output.status, output.stdout.as_str()), (0, ""));
    }
}

#[test]
fn each_format_tells_the_same_finding() {
    let folder = Folder::with(&[("a,b.scr", LOST)]);
    let message = "unknown label `retyr`; did you mean `retry`?";
    let row = json!({ "file": "a,b.scr", "line": 2, "column": 4, "end_line": 2, "end_column": 9, "severity": "error", "rule": "unknown-label", "message": message, "dialect": "fido" });
    assert_eq!(json_of(&folder, &["check", "--format", "json"]), json!([row]));
    assert_eq!(
        json_of(&folder, &["check", "--format", "sarif"])["runs"][0]["results"][0]["locations"][0]
            ["physicalLocation"]["artifactLocation"]["uri"],
        "a%2Cb.scr"
    );
    for (format, wanted) in [
        ("text", "2 | jz retyr\n  |    ^^^^^\n"),
        ("concise", "a,b.scr:2:4: error[unknown-label] unknown"),
        (
            "github",
            "::error file=a%2Cb.scr,line=2,col=4,endLine=2,endColumn=9,title=unknown-label::unknown",
        ),
        (
            "junit",
            "<testsuite name=\"a,b.scr\" tests=\"1\" skipped=\"0\" errors=\"0\" failures=\"1\">",
        ),
    ] {
        let output = folder.kruffy(&["check", "--format", format]);
        assert!(output.status == 1 && output.stdout.contains(wanted), "{output:?}");
    }
}

#[test]
fn sarif_doubles_braces_and_describes_each_rule_in_full() {
    let folder = Folder::with(&[("a.scr", "jz \"{0}\"\nmessage \"open\n")]);
    let run = &json_of(&folder, &["check", "--format", "sarif"])["runs"][0];
    assert_eq!(run["results"][0]["message"]["text"], "unknown label `{{0}}`");
    assert_eq!(
        run["tool"]["driver"]["rules"][0]["fullDescription"]["text"],
        "Finds text that breaks the dialect's grammar.\n\n\
         The statement is passed over, and the rest of the file is still checked.\n\n\
         Fix: Some errors have one. It is safe where only one thing can be meant, as for `==` in \
         place of `=`, and otherwise unsafe."
    );
}

#[test]
fn a_script_cannot_drive_the_terminal_through_a_finding() {
    let folder = Folder::with(&[("a.scr", "jz \"\x1b[2J\u{9b}<\"\n")]);
    for format in ["text", "concise", "json", "sarif", "github", "junit"] {
        let output = folder.kruffy(&["check", "--format", format]);
        assert!(
            output.stdout.contains("[2J") && !output.stdout.contains(['\x1b', '\u{9b}']),
            "{format}"
        );
    }
}

#[test]
fn trouble_gets_one_message_that_says_what_to_do() {
    let folder = Folder::with(&[
        ("notes.txt", "x"),
        ("mail.gs", "function send() {\n}\n"),
        ("bad/kruffy.toml", "exlude = []"),
        ("bad/a.scr", ""),
    ]);
    for (file, advice) in [
        ("gone.scr", "no such file"),
        ("notes.txt", "give `--dialect`"),
        ("mail.gs", "Google Apps Script"),
        ("bad", "1:1: unknown key `exlude`"),
    ] {
        let output = folder.kruffy(&["check", file]);
        assert!(
            output.status == 2
                && output.stderr.lines().count() == 1
                && output.stderr.contains(advice),
            "{output:?}"
        );
    }
    assert!(
        folder
            .kruffy(&["explain", "unknown-lable"])
            .stderr
            .contains("did you mean `unknown-label`")
    );
}

#[test]
fn a_baseline_survives_moved_lines_and_lets_no_new_finding_through() {
    let folder = Folder::with(&[("src/a.scr", LOST), ("kruffy.toml", "baseline = 'known.json'")]);
    assert_eq!(folder.kruffy(&["check", "--write-baseline", "known.json"]).status, 0);
    folder.write("src/a.scr", "dtr\n:retry\n  jz  retyr\n");
    assert_eq!(folder.kruffy(&["check"]).status, 0);
    folder.write("src/a.scr", format!("{LOST}jz retyr\n"));
    assert_eq!(json_of(&folder, &["check", "--format", "json"]).as_array().unwrap().len(), 1);
}

#[test]
fn identify_tells_the_dialect_and_code_page_or_what_else_the_file_is() {
    let folder = Folder::with(&[("mail.gs", "function send() {\n}\n"), ("notes.txt", "")]);
    folder.write("old.scr", b"message \"caf\x82\"\r\n");
    let identify = |name| {
        let output = folder.kruffy(&["identify", name]);
        format!("{} {}", output.status, output.stdout)
    };
    assert_eq!(identify("old.scr"), "0 fido CP437\n");
    assert_eq!(identify("mail.gs"), "1 a Google Apps Script\n");
    assert_eq!(identify("notes.txt"), "1 not named like a script\n");
    assert_eq!(identify("gone.scr"), "2 ");
}
