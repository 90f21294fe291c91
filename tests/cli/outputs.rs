//! What `check`, `fmt` and `man` write, and what they refuse to replace.

use kruffy_test_support::Folder;

const LOST: &str = "jmp gone\n";

#[test]
fn a_baseline_replaces_no_file_of_another_kind_and_no_input() {
    let files = [
        ("a.scr", LOST),
        ("empty.scr", ""),
        ("b.scr", LOST),
        ("kruffy.toml", ""),
        ("package.json", "{\"version\": 1}"),
    ];
    let folder = Folder::with(&files);
    for (name, content) in files {
        let output = folder.kruffy(&["check", "--write-baseline", name, "b.scr"]);
        assert_eq!(output.status, 2, "{name}");
        assert!(output.stderr.contains(&format!("cannot write {name}: ")), "{output:?}");
        assert_eq!(folder.read(name), content.as_bytes());
    }
}

#[test]
fn a_baseline_replaces_an_empty_file_and_an_old_or_damaged_baseline() {
    let damaged = "{\n  \"version\": 1,\n  \"findings\": [\n<<<<<<< HEAD\n";
    for old in ["", "{\"findings\": [], \"version\": 1}", damaged] {
        let folder = Folder::with(&[("a.scr", LOST), ("known", old)]);
        assert_eq!(folder.kruffy(&["check", "--write-baseline", "known"]).status, 0, "{old}");
        assert_eq!(folder.kruffy(&["check", "--baseline", "known"]).status, 0);
    }
}

#[test]
fn a_baseline_is_kept_when_a_script_cannot_be_read() {
    let folder = Folder::with(&[("a.scr", LOST)]);
    folder.kruffy(&["check", "--write-baseline", "known"]);
    let whole = folder.read("known");
    let output = folder.kruffy(&["check", "--write-baseline", "known", "typo.scr"]);
    assert!(output.status == 2 && output.stderr.contains("known is not written"), "{output:?}");
    assert_eq!(folder.read("known"), whole);
}

#[test]
fn a_baseline_holds_more_findings_than_are_shown() {
    let folder = Folder::with(&[("a.scr", &LOST.repeat(5003))]);
    let output = folder.kruffy(&["check", "--write-baseline", "known"]);
    assert_eq!(output.stderr, "The baseline holds 5003 findings.\n");
    assert_eq!(folder.kruffy(&["check", "--baseline", "known"]).status, 0);
}

#[test]
fn man_pages_replace_only_man_pages() {
    let folder = Folder::with(&[("notes/kruffy-run.1", "mine")]);
    for _ in 0..2 {
        assert_eq!(folder.kruffy(&["man", "pages"]).status, 0);
    }
    assert!(folder.path().join("pages/kruffy-check.1").is_file());
    assert_eq!(folder.kruffy(&["man", "notes"]).status, 2);
    assert_eq!(folder.path().join("notes").read_dir().unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn standard_output_is_added_to_and_not_replaced() {
    let folder = Folder::with(&[("a.scr", LOST), ("log", "earlier\n")]);
    let log = std::fs::File::options().append(true).open(folder.path().join("log")).unwrap();
    let mut command = folder.command(&["check", "--write-baseline", "/dev/stdout"]);
    assert!(command.stdout(log).output().unwrap().status.success());
    let log = String::from_utf8(folder.read("log")).unwrap();
    assert!(log.starts_with("earlier\n{") && log.contains("\"file\": \"a.scr\""), "{log}");
}
