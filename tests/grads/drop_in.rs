//! `kruffy grads`, and the options of a script under `kruffy run`.

use kruffy_test_support::Folder;

use crate::with_data;

const ECHO: &str = "function main(words)\nsay words\n";

#[test]
fn options_that_are_not_ours_go_to_the_script() {
    let folder = Folder::with(&[("a.gs", ECHO)]);
    let args = ["run", "a.gs", "-5", "-hatch", "--clock", "virtual", "--mode=x", "--", "--strict"];
    let output = folder.kruffy(&args);
    assert_eq!((&*output.stdout, &*output.stderr), ("-5 -hatch --mode=x --strict\n", ""));
}

#[test]
fn one_of_ours_with_no_effect_gets_a_note() {
    let output = Folder::with(&[("a.gs", ECHO)]).kruffy(&["run", "a.gs", "-q", "-kind", "red"]);
    assert_eq!(output.stdout, "-kind red\n");
    assert!(output.stderr.contains("put it after `--`"), "{output:?}");
}

#[test]
fn the_value_of_an_option_with_no_effect_is_not_judged() {
    let folder = Folder::with(&[("a.gs", ECHO)]);
    for options in [&["--out", "x.png"][..], &["--format", "png"], &["--baud=x"], &["--out"]] {
        let output = folder.kruffy(&[&["run", "a.gs", "1"], options].concat());
        assert_eq!((output.status, &*output.stdout), (0, "1\n"), "{output:?}");
        assert!(output.stderr.contains("put it after `--`"), "{output:?}");
    }
}

#[test]
fn another_dialect_still_refuses_an_unknown_option() {
    let folder = Folder::with(&[("a.wart", "show 1\n")]);
    assert_eq!(folder.kruffy(&["run", "a.wart", "-kind"]).status, 2);
}

#[test]
fn the_options_of_grads_may_be_spelt_in_its_ways() {
    let script = "function main(words)\n'q gxinfo'\nsay words' 'sublin(result, 2)\n";
    let Some(folder) = with_data(script) else { return };
    for (options, page) in [
        (&["-blc", "run a.gs -q"][..], "11 by 8.5"),
        (&["-cbp", "a -q"], "8.5 by 11"),
        (&["-b", "-c", "a.gs -q", "--strict", "-xCa", "2"], "11 by 5.5"),
    ] {
        let output = folder.kruffy(&[&["grads"], options].concat());
        assert_eq!(output.stdout, format!("-q Page Size = {page}\n"), "{output:?}");
    }
}

#[test]
fn the_status_is_true() {
    let Some(folder) = with_data("exit 3\n") else { return };
    folder.write("broken.gs", "say 'x' * 2\n");
    for (command, status) in
        [("run a.gs", 3), ("broken", 1), ("run lost.gs", 1), ("open lost", 1), ("q config", 0)]
    {
        assert_eq!(folder.kruffy(&["grads", "-blc", command]).status, status, "{command}");
    }
    assert_eq!(folder.kruffy(&["grads", "-blc"]).status, 2);
}

#[test]
fn commands_follow_on_standard_input_until_quit() {
    let Some(folder) = with_data("'open warmth.ctl'\n") else { return };
    folder.write("echo.gs", ECHO);
    let input = "set x 2\nd lost\necho hi\nquit\necho late\n";
    let output = folder.kruffy_with_input(&["grads", "-blc", "a.gs"], input);
    assert_eq!((output.status, &*output.stdout), (1, "LON set to 5 5 \nhi\n"));
    assert!(output.stderr.starts_with("<stdin>:2: error: "), "{output:?}");
    assert_eq!(folder.kruffy_with_input(&["grads", "-blxc", "a.gs"], input).stdout, "");
    assert_eq!(folder.kruffy_with_input(&["grads", "-blx"], input).stdout, "");
    folder.write("a.gs", "'quit'\n");
    assert_eq!(folder.kruffy_with_input(&["grads", "-blc", "a.gs"], input).stdout, "");
}
