//! What happens below `exec`, where GrADS itself reads the lines, is told and counted.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

use crate::{in_grads, with_data};

const STRICT_RUNS: [&[&str]; 2] =
    [&["run", "a.gs", "--strict"], &["grads", "--strict", "-blc", "exec lines"]];

#[test]
fn quit_keeps_the_output_and_the_errors_before_it() {
    for lines in ["q dimz\nquit\n", "run inner.gs\n"] {
        let Some(folder) = with_data("'exec lines'\nsay 'late'\n") else { return };
        folder.write("lines", lines);
        folder.write("inner.gs", "'q dimz'\n'd lost'\nsay 'mean'\n'quit'\n");
        for args in STRICT_RUNS {
            let output = folder.kruffy(args);
            assert_eq!(output.status, 1, "{output:?}");
            assert!(output.stderr.contains(": error: "), "{output:?}");
            assert!(!output.stderr.contains("EXEC error"), "{output:?}");
        }
        let output = folder.kruffy(&["run", "a.gs"]);
        assert_eq!((output.status, &*output.stdout), (0, ""));
        assert!(output.stderr.ends_with("The run had 1 error and 0 warnings.\n"), "{output:?}");
    }
}

#[test]
fn the_error_of_a_script_counts_although_its_caller_quits() {
    let Some(folder) = with_data("'exec lines'\n") else { return };
    folder.write("lines", "run outer.gs\n");
    folder.write("outer.gs", "'run inner.gs'\n'quit'\n");
    folder.write("inner.gs", "x = 1 + 'a'\n");
    for args in STRICT_RUNS {
        let output = folder.kruffy(args);
        assert_eq!(output.status, 1, "{output:?}");
        assert!(output.stderr.contains("error: Non-numeric args"), "{output:?}");
    }
}

#[test]
fn quit_is_no_error_at_any_depth() {
    let Some(folder) = with_data("'exec lines'\n") else { return };
    folder.write("lines", "exec more\n");
    folder.write("more", "set line 2\nquit\n");
    for args in STRICT_RUNS {
        let output = folder.kruffy(args);
        assert_eq!(output.status, 0, "{output:?}");
        assert!((output.stdout + &output.stderr).contains("SET LINE values"));
    }
}

#[test]
fn the_results_go_to_standard_output_as_in_grads() {
    let Some(folder) = with_data("") else { return };
    folder.write("lines", "open warmth.ctl\nq file\n");
    let output = folder.kruffy(&["grads", "-blxc", "exec lines"]);
    assert_eq!((output.stdout, &*output.stderr), (in_grads(&folder, "exec lines"), ""));
}

#[test]
fn an_error_counts_although_it_was_shown_before_a_pull() {
    let Some(folder) = with_data("'exec lines'\n") else { return };
    folder.write("lines", "run inner.gs\n");
    folder.write("inner.gs", "'d lost'\nsay 'Which?'\npull x\n");
    let mut command = folder.command(&["run", "a.gs", "--strict"]);
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stderr = BufReader::new(child.stderr.take().unwrap());
    assert!(stderr.by_ref().lines().any(|line| line.unwrap() == "Which?"));
    child.stdin.take().unwrap().write_all(b"this\n").unwrap();
    let mut rest = String::new();
    stderr.read_to_string(&mut rest).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert!(rest.contains("a.gs:1:1: error: DISPLAY error"), "{rest}");
}

#[test]
fn images_are_checked_unless_they_may_have_been_moved() {
    for (lines, status) in [
        ("printim nowhere/a.png\nprintim b.png\n", 1),
        ("printim nowhere/a.png\nquit\n", 1),
        ("printim a.png\n!mv a.png b.png\n", 0),
    ] {
        let Some(folder) = with_data("'exec lines'\n") else { return };
        folder.write("lines", lines);
        for args in STRICT_RUNS {
            let output = folder.kruffy(args);
            assert_eq!(output.status, status, "{output:?}");
            assert_eq!(output.stderr.contains("Unable to write the image"), status == 1);
        }
    }
}
