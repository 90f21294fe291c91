//! What `run` and `test` write, and what they refuse to replace.

use std::process::Stdio;

use kruffy_test_support::{Folder, Output};

const RECORDS: &str = "000000001 24500 L $$aSalt marshes\n";
const EDIT: &str = "PROC COMPL\n:500$a = \"seen\"\nMESSAGE \"1\" + :245$a\nEND PROC\n";
const ONE_CASE: &str = "script = 'a.scr'\n[[case]]\nname = 'one'\n";
const TWO_CASES: &str = "script = 'a.scr'\n[[case]]\nname = 'one'\n[[case]]\nname = 'two'\n";

fn project() -> Folder {
    Folder::with(&[
        ("a.scr", "message \"ran\"\n"),
        ("edit.alephino", EDIT),
        ("in", RECORDS),
        ("one.test.toml", ONE_CASE),
        ("two.test.toml", TWO_CASES),
        ("sub/called.scr", ""),
        ("peer.toml", ""),
        ("kruffy.toml", ""),
    ])
}

fn kruffy(folder: &Folder, command: &str) -> Output {
    folder.kruffy(&command.split(' ').collect::<Vec<_>>())
}

/// `command` ends with the option that names the output.
#[track_caller]
fn assert_refused(folder: &Folder, command: &str, name: &str) {
    let before = folder.read(name);
    let output = kruffy(folder, &format!("{command} {name}"));
    assert!(output.status != 0 && output.stderr.contains("cannot write"), "{name}: {output:?}");
    assert_eq!(output.stdout, "", "the work was started");
    assert_eq!(folder.read(name), before);
}

#[test]
fn a_recording_replaces_no_input_and_no_other_kind_of_file() {
    let folder = project();
    for name in
        ["a.scr", "in", "two.test.toml", "sub/called.scr", "sub/../peer.toml", "./kruffy.toml"]
    {
        assert_refused(&folder, "run a.scr --peer peer.toml --record", name);
    }
}

#[test]
fn coverage_replaces_no_input_and_no_other_kind_of_file() {
    let folder = project();
    for name in ["a.scr", "one.test.toml", "two.test.toml", "kruffy.toml"] {
        assert_refused(&folder, "test one.test.toml --lcov", name);
    }
}

#[test]
fn records_replace_no_input_and_nothing_that_only_starts_like_records() {
    let folder = project();
    folder.write("pom.xml", "<project><name>x</name></project>\n");
    folder.write("notes.md", "### Notes\nOn the catalogue\n");
    folder.write("message.eng", "00001 The title is missing\n");
    for name in ["edit.alephino", "kruffy.toml", "pom.xml", "notes.md", "message.eng"] {
        assert_refused(&folder, "run edit.alephino --records in --out", name);
    }
}

#[test]
fn each_output_replaces_an_empty_file_and_then_its_own() {
    let folder = project();
    for (command, part) in [
        ("run a.scr --record new", "[[case]]"),
        ("test one.test.toml --lcov new", "SF:"),
        ("run edit.alephino --records in --out new", "$$aseen"),
    ] {
        folder.write("new", "");
        for _ in 0..2 {
            assert_eq!(kruffy(&folder, command).status, 0, "{command}");
            assert!(String::from_utf8(folder.read("new")).unwrap().contains(part));
        }
    }
}

#[test]
fn a_place_that_cannot_be_written_is_refused_before_the_run() {
    let folder = project();
    for command in [
        "run a.scr --record gone/a.test.toml",
        "run a.scr --record sub",
        "run a.scr --record new/",
        "test one.test.toml --lcov gone/lcov.info",
        "run edit.alephino --records in --out new --record ./new",
    ] {
        let output = kruffy(&folder, command);
        assert!(output.status == 2 && output.stdout.is_empty(), "{command}: {output:?}");
    }
}

#[test]
fn a_script_that_never_starts_records_nothing_and_one_that_fails_does() {
    let folder = project();
    folder.write("a.scr", "mesage x\n");
    let output = kruffy(&folder, "run a.scr --record one.test.toml");
    assert!(output.status == 1 && output.stderr.contains("never started"), "{output:?}");
    assert_eq!(folder.read("one.test.toml"), ONE_CASE.as_bytes());

    folder.write("a.scr", "call gone\n");
    assert_eq!(kruffy(&folder, "run a.scr --record one.test.toml").status, 1);
    assert!(String::from_utf8(folder.read("one.test.toml")).unwrap().contains("exit = 1"));
}

fn with_closed_pipe(folder: &Folder, command: &str) -> Output {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = folder.command(&command.split(' ').collect::<Vec<_>>());
    command.stdin(Stdio::null()).stdout(writer).output().unwrap().into()
}

#[test]
fn a_closed_pipe_is_a_failure_only_where_more_than_printing_is_lost() {
    let folder = project();
    // Its messages fill any buffer.
    folder.write("in", (1..9000).map(|n| format!("{n:09} 24500 L $$aDunes\n")).collect::<String>());
    let run = "run edit.alephino --records in";
    assert_eq!(with_closed_pipe(&folder, run).status, 0);
    for option in ["--out new", "--record new", "--fail-on-message"] {
        let output = with_closed_pipe(&folder, &format!("{run} {option}"));
        assert!(output.status != 0 && output.stderr.contains("was closed"), "{output:?}");
        assert!(!folder.path().join("new").exists());
    }
}

#[test]
fn a_closed_pipe_does_not_hide_the_scripts_status() {
    let folder = Folder::with(&[("a.gs", "say 1\nexit 3\n")]);
    assert_eq!(with_closed_pipe(&folder, "run a.gs").status, 3);
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

    use super::*;

    #[test]
    fn an_input_is_known_through_links() {
        let folder = project();
        symlink("peer.toml", folder.path().join("soft")).unwrap();
        fs::hard_link(folder.path().join("peer.toml"), folder.path().join("hard")).unwrap();
        symlink(".", folder.path().join("here")).unwrap();
        for name in ["soft", "hard", "here/peer.toml"] {
            assert_refused(&folder, "run a.scr --peer peer.toml --record", name);
        }
    }

    #[test]
    fn a_link_stays_and_its_file_keeps_mode_and_owner() {
        for command in [
            "run a.scr --record link",
            "test one.test.toml --lcov link",
            "run edit.alephino --records in --out link",
            "check a.scr --write-baseline link",
        ] {
            let folder = project();
            let real = folder.path().join("real");
            symlink("real", folder.path().join("link")).unwrap();
            assert_eq!(kruffy(&folder, command).status, 0, "{command}");
            fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
            // Only root can, and for others the owner to keep is they themselves.
            let _ = chown(&real, Some(1234), Some(5678));
            let before = real.metadata().unwrap();

            assert_eq!(kruffy(&folder, command).status, 0, "{command}");
            let after = real.metadata().unwrap();
            assert!(folder.path().join("link").is_symlink());
            assert_ne!(after.ino(), before.ino(), "it was not replaced in one step");
            assert_eq!(after.mode() & 0o777, 0o640);
            assert_eq!([after.uid(), after.gid()], [before.uid(), before.gid()]);
        }
    }

    #[test]
    fn a_device_is_written_to() {
        let folder = project();
        let output = kruffy(&folder, "run edit.alephino --records in --out /dev/stdout");
        assert!(output.status == 0 && output.stdout.contains("$$aseen"), "{output:?}");
        assert_eq!(kruffy(&folder, "run a.scr --record /dev/null").status, 0);
    }
}
