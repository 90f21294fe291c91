//! All that GrADS tells is told, at the line of the script.

use kruffy_test_support::Output;

use crate::{with_data, wrap_grads};

#[test]
fn errors_are_shown_whatever_their_rc_and_stop_a_strict_run() {
    for (command, words) in [
        ("printim out.png 640 480", "GXPRINT error: Invalid option"),
        ("gxprint nowhere/out.png", "Unable to write the image nowhere/out.png: No such file"),
        ("draw line 1", "DRAW error"),
        ("q nothing", "Invalid QUERY argument"),
        ("run lost.gs", "the command gave rc 1: Error opening script file: lost.gs"),
    ] {
        let Some(folder) = with_data(&format!("'c'\n'{command}'\nsay 'on'\n")) else { return };
        for (option, status, stdout) in [("--", 0, "on\n"), ("--strict", 1, "")] {
            let output = folder.kruffy(&["run", "a.gs", option]);
            assert_eq!((output.status, &*output.stdout), (status, stdout), "{command}");
            assert!(output.stderr.starts_with(&format!("a.gs:2:1: error: {words}")), "{output:?}");
        }
    }
}

#[test]
fn a_warning_comes_in_whole_lines_and_does_not_stop_a_strict_run() {
    let Some(folder) = with_data("'open warmth.ctl'\n'set t 9'\n'd heat'\n") else { return };
    let output = folder.kruffy(&["run", "a.gs", "--strict"]);
    assert_eq!(output.status, 0);
    assert!(output.stderr.starts_with("a.gs:3:1: warning: Data Request Warning"), "{output:?}");
    assert!(output.stderr.contains("\n  Cannot contour grid - all undefined values\n"));
    assert!(!output.stderr.contains("\\n"));
    assert_eq!(output.stderr, folder.kruffy(&["run", "a.gs"]).stderr);
}

#[test]
fn repeats_are_folded_and_counted() {
    let script = "\
'reinit'
i = 0
while (i < 3)
  'draw nothing'
  i = i + 1
endwhile
'open warmth.ctl'; 'undefine lost'
";
    let Some(folder) = with_data(script) else { return };
    let wanted = "\
a.gs:4:3: error: DRAW error:  Invalid operand
  the command was `draw nothing`
a.gs:7:20: warning: UNDEFINE Warning:  name not found
  the command was `undefine lost`
The run had 3 errors and 1 warning; 2 repeats folded.
";
    assert_eq!(folder.kruffy(&["run", "a.gs"]).stderr, wanted);
}

#[test]
fn grads_says_why_it_cannot_start() {
    let Some(folder) = with_data("'c'\nsay 'on'\n") else { return };
    folder.write("table", "gxprint Cairo ./lost.so\ngxdisplay gxdummy ./lost.so\n");
    let output = folder.command(&["run", "a.gs"]).env("GAUDPT", "table").output().unwrap();
    let output = Output::from(output);
    assert_eq!((output.status, &*output.stdout), (1, ""));
    assert!(output.stderr.starts_with("a.gs:1:1: error: "), "{output:?}");
    assert!(output.stderr.contains("GrADS said: ./lost.so"), "{output:?}");
}

#[test]
fn the_end_of_grads_is_put_at_its_command_although_the_script_had_gone_on() {
    let script = "'c'\nsay 'before'\n'gxprint big.svg'\nsay 'after'\n'c'\n";
    let Some(folder) = with_data(script) else { return };
    // The system ends a GrADS that writes past this limit.
    wrap_grads(&folder, "ulimit -c 0\nulimit -f 0");
    let output = folder.kruffy(&["run", "a.gs", "--grads", "./wrapped"]);
    assert_eq!((output.status, &*output.stdout), (1, "before\n"));
    assert!(output.stderr.starts_with("a.gs:3:1: error: GrADS ended during"), "{output:?}");
}

#[test]
fn an_image_that_is_cut_short_is_an_error() {
    for name in ["out.png", "out.pdf", "out.svg", "out.eps"] {
        let script = format!("'open warmth.ctl'\n'd heat'\n'gxprint {name}'\n");
        let Some(folder) = with_data(&script) else { return };
        assert_eq!(folder.kruffy(&["run", "a.gs", "--strict"]).stderr, "");
        // Writes then fail as on a full disk.
        wrap_grads(&folder, "trap '' XFSZ\nulimit -f 2");
        let output = folder.kruffy(&["run", "a.gs", "--strict", "--grads", "./wrapped"]);
        assert_eq!(output.status, 1, "{name}");
        assert!(output.stderr.starts_with("a.gs:3:1: error: "), "{output:?}");
    }
}

#[test]
fn an_image_may_be_written_again_at_once_and_over_a_background() {
    let script = "'gxprint a.png x99 y99'\n".repeat(20) + "'gxprint b.png x99 y99 -b a.png -t 0'\n";
    let Some(folder) = with_data(&script) else { return };
    assert_eq!(folder.kruffy(&["run", "a.gs"]).stderr, "");
}

#[test]
fn an_option_shows_all_output() {
    let Some(folder) = with_data("'set line 2'\n") else { return };
    let output = folder.kruffy(&["run", "a.gs", "--grads-output"]);
    assert_eq!(output.stdout, "");
    assert!(output.stderr.contains("Running in Batch mode\nga-> set line 2\nSET LINE values"));
    assert!(!output.stderr.contains("<IPC>"), "{output:?}");
}
