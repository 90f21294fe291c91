//! Finding scripts, and what may go wrong on the way.

use std::process::Stdio;

use kruffy_test_support::{Folder, Output};

use crate::LOST;

#[test]
fn a_walk_passes_over_what_is_ignored_excluded_or_foreign() {
    let files = [
        (".gitignore", "built/"),
        ("kruffy.toml", "exclude = ['old']"),
        ("built/a.scr", LOST),
        ("old/a.scr", LOST),
        ("._a.scr", LOST),
        ("saver.scr", "MZ\0x"),
        ("sub/B.SCR", LOST),
    ];
    assert_eq!(
        Folder::with(&files).kruffy(&["check", "--statistics"]).stdout,
        "     1  error    unknown-label\n"
    );
}

#[test]
fn names_may_have_capitals_spaces_and_accents() {
    let folder = Folder::with(&[("Été 1989/MY DIAL.SCR", LOST)]);
    let found = folder.kruffy(&["check", "--format", "concise"]).stdout;
    assert!(found.replace('\\', "/").starts_with("Été 1989/MY DIAL.SCR:2:4: error"), "{found}");
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_rest() {
    let folder = Folder::with(&[("b.scr", LOST)]);
    let huge = std::fs::File::create(folder.path().join("a.scr")).unwrap();
    huge.set_len(17 << 20).unwrap();
    for (command, done) in [("check", "Checked 1 file"), ("fmt", "1 file formatted")] {
        let Output { status, stderr, .. } = folder.kruffy(&[command]);
        let is_named = stderr.contains("a.scr: it is larger than the limit of 16 MiB");
        assert!(status == 2 && is_named && stderr.contains(done), "{stderr}");
    }
}

#[cfg(unix)]
#[test]
fn loops_of_links_and_pipes_are_passed_over() {
    use std::os::unix::fs::symlink;
    let folder = Folder::with(&[("sub/a.scr", "call pipe\n")]);
    let path = |name| folder.path().join(name);
    symlink("..", path("sub/up")).unwrap();
    symlink("self.scr", path("self.scr")).unwrap();
    symlink("gone", path("dangling.scr")).unwrap();
    assert!(
        std::process::Command::new("mkfifo").arg(path("sub/pipe.scr")).status().unwrap().success()
    );
    let output = folder.kruffy(&["check", "--statistics"]);
    assert_eq!((output.status, &*output.stdout), (1, "     1  warning  missing-script\n"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("a.gs", &"x=f()\n".repeat(5_000))]);
    for args in [&["check", "--format", "json"][..], &["fmt", "--diff"], &["parse", "a.gs"]] {
        let mut command = folder.command(args);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let Output { status, stderr, .. } = child.wait_with_output().unwrap().into();
        assert!(matches!(status, 0 | 1) && !stderr.contains("kruffy:"), "{args:?}: {stderr}");
    }
}
