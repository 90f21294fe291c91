//! Status 0 means that all was done.

use kruffy_test_support::{Folder, Output};

use crate::{with_data, wrap_grads};

const RUN: &[&str] = &["run", "a.gs"];
const DROP_IN: &[&str] = &["grads", "-blxc", "a.gs"];
const MUCH_OUTPUT: &str = "\
i = 0
while (i < 20000)
  say 'line 'i
  i = i + 1
endwhile
";

fn with_closed_output(folder: &Folder, args: &[&str]) -> Output {
    let (_, writer) = std::io::pipe().unwrap();
    folder.command(args).stdout(writer).output().unwrap().into()
}

#[test]
fn the_death_of_grads_after_the_last_command_is_a_failure() {
    for last in ["'quit'", "say 'end'"] {
        let script = format!("'c'\n'!kill -9 $(cat pid)'\n{last}\n");
        let Some(folder) = with_data(&script) else { return };
        wrap_grads(&folder, "echo $$ > pid");
        for args in [RUN, DROP_IN] {
            let output = folder.kruffy(&[args, &["--grads", "./wrapped"]].concat());
            assert_eq!(output.status, 1, "{output:?}");
            assert!(output.stderr.contains("GrADS ended after the last command"), "{output:?}");
        }
    }
}

#[test]
fn a_job_that_a_closed_pipe_stops_has_failed() {
    let script = format!("{MUCH_OUTPUT}if (i > 0); 'printim a.png'; endif\n");
    let folder = Folder::with(&[("a.gs", &script)]);
    let output = with_closed_output(&folder, DROP_IN);
    assert_eq!((output.status, &*output.stderr), (141, ""));
    let output = with_closed_output(&folder, RUN);
    assert_eq!(output.status, 1);
    assert!(output.stderr.contains("standard output was closed before the end"), "{output:?}");
}

#[test]
fn a_script_that_only_prints_stops_quietly_at_a_closed_pipe() {
    let output = with_closed_output(&Folder::with(&[("a.gs", MUCH_OUTPUT)]), RUN);
    assert_eq!((output.status, &*output.stderr), (0, ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_output_is_told_once() {
    for script in ["'c'\nsay 1\n'c'\n", MUCH_OUTPUT] {
        let Some(folder) = with_data(script) else { return };
        for args in [RUN, DROP_IN] {
            let full = std::fs::File::create("/dev/full").unwrap();
            let output = Output::from(folder.command(args).stdout(full).output().unwrap());
            assert_eq!(output.status, 1);
            assert_eq!(output.stderr.matches("cannot write the output").count(), 1, "{output:?}");
        }
    }
}

#[test]
fn no_exit_value_turns_into_success() {
    for (value, status) in [("256", 1), ("-512", 1), ("259", 3), ("0", 0)] {
        let folder = Folder::with(&[("a.gs", &format!("exit {value}\n"))]);
        for args in [RUN, DROP_IN] {
            assert_eq!(folder.kruffy(args).status, status, "{value}");
        }
    }
}
