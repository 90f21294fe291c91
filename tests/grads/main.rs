//! GrADS scripts, run by the real binary beside the real GrADS.

#![cfg(unix)]

mod bridge;
mod differential;
mod drop_in;
mod endings;
mod exec;
mod forms;
mod generated_commands;
mod language;
mod reports;

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};

use kruffy_syntax::grads::program::SETTINGS;
use kruffy_test_support::{Folder, program, root};

/// A folder with this script as `a.gs` and a data set of two times, or `None` without GrADS.
fn with_data(script: &str) -> Option<Folder> {
    program("grads")?;
    let descriptor = "\
dset ^warmth.bin
undef -1
xdef 3 linear 0 5
ydef 2 linear 0 5
zdef 1 linear 1 1
tdef 2 linear 1jan2000 1dy
vars 1
heat 0 99 warmth
endvars
";
    let folder = Folder::with(&[("a.gs", script), ("warmth.ctl", descriptor)]);
    let values = (0..12_u8).flat_map(|at| f32::from(at * at).to_ne_bytes());
    folder.write("warmth.bin", Vec::from_iter(values));
    Some(folder)
}

/// Writes the program `./wrapped`, which runs these shell commands and then becomes GrADS.
fn wrap_grads(folder: &Folder, commands: &str) {
    folder.write("wrapped", format!("#!/bin/sh\n{commands}\nexec grads \"$@\"\n"));
    let executable = PermissionsExt::from_mode(0o755);
    std::fs::set_permissions(folder.path().join("wrapped"), executable).unwrap();
}

/// What GrADS itself prints for a command, after its banner.
fn in_grads(folder: &Folder, command: &str) -> String {
    let mut grads = Command::new("grads");
    grads.args(["-blxc", command]).current_dir(folder.path()).stdin(Stdio::null());
    let stdout = String::from_utf8_lossy(&grads.output().unwrap().stdout).into_owned();
    stdout.split_once("Running in Batch mode\n").unwrap().1.to_owned()
}

#[test]
fn the_example_draws_the_same_picture_as_grads_does() {
    let Some(grads) = program("grads") else { return };
    let (folder, script) =
        (Folder::with(&[]), root().join("examples/grads/map.gs").display().to_string());
    folder.write("grid.ctl", "dset ^grid.dat\nundef -999\nxdef 36 linear 0 10\nydef 18 linear -85 10\nzdef 1 linear 1 1\ntdef 1 linear 1jan2000 1dy\nvars 1\nv 0 99 wave\nendvars\n");
    folder.write(
        "grid.dat",
        (0..648)
            .flat_map(|at| {
                ((at % 36) as f32 / 3.0).sin().mul_add(5.0, (at / 36) as f32).to_ne_bytes()
            })
            .collect::<Vec<_>>(),
    );
    assert_eq!(folder.kruffy(&["run", "--strict", &script, "grid.ctl", "v", "ours.png"]).status, 0);
    Command::new(grads)
        .args(["-blc", &format!("run {script} grid.ctl v theirs.png")])
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .output()
        .unwrap();
    assert!(
        folder.read("ours.png").len() > 10_000
            && folder.read("ours.png") == folder.read("theirs.png")
    );
}

#[test]
fn a_recorded_run_passes_as_a_test_and_strict_stops_at_a_failed_command() {
    if program("grads").is_none() {
        return;
    }
    let folder = Folder::with(&[(
        "a.gs",
        "'reinit'\n'q gxinfo'\nsay sublin(result, 2)\n'set gxout none'\nsay rc sys('echo !')\n",
    )]);
    assert_eq!(
        folder.kruffy(&["run", "a.gs", "--record", "a.test.toml"]).stdout,
        "Page Size = 11 by 8.5\n1!\n\n"
    );
    assert_eq!(folder.kruffy(&["test"]).status, 0);
    let strict = folder.kruffy(&["run", "a.gs", "--strict", "--portrait"]);
    assert!(
        strict.stdout.contains("8.5 by 11")
            && strict.stderr.contains("a.gs:4:1: error: the command gave rc 1: SET error"),
        "{strict:?}"
    );
}

#[test]
fn errors_teach() {
    for (script, option, wanted) in [
        (
            "say f()\nfunction f()\n  return total + 1\n",
            "--quiet",
            "a.gs:3:3: error: expected a number, but found 'total'\n  | return total + 1\n  note: `total` was never set, so it is the text 'total'\n  called from a.gs at a.gs:1:1",
        ),
        ("function f()\nreturn f()\n", "--quiet", "nested more than 10000 deep"),
        ("'run a.gs'\n", "--quiet", "nested more than 10000 deep"),
        ("'clear'\n", "--grads=./none", "install GrADS"),
        ("'clear'\n", "--grads=true", "GrADS ended during this command"),
        ("'!echo'\n", "--sandbox", "neither GrADS nor a shell"),
    ] {
        let output = Folder::with(&[("a.gs", script)]).kruffy(&["run", "a.gs", option]);
        assert!(output.status == 1 && output.stderr.contains(wanted), "{output:?}");
    }
}

#[test]
fn grads_knows_every_option_of_the_table() {
    if program("grads").is_none() {
        return;
    }
    let known = SETTINGS.iter().filter(|it| it.name != "lats").map(|it| it.name);
    let script: String =
        known.chain(["nosuch"]).map(|name| format!("'set {name}'\nsay result\n")).collect();
    let output = Folder::with(&[("a.gs", &script)]).kruffy(&["run", "a.gs"]);
    let refused: Vec<_> =
        output.stdout.lines().filter_map(|line| line.trim().strip_prefix("Operand = ")).collect();
    assert_eq!(refused, ["nosuch"], "{}", output.stderr);
}
