//! Options that are given for the wrong dialect.

use kruffy_test_support::Folder;

#[test]
fn an_option_of_another_dialect_gets_a_note_and_the_run_goes_on() {
    let folder = Folder::with(&[("a.gs", "say 1\n")]);
    let output = folder.kruffy(&["run", "a.gs", "--records", "in", "--baud", "9600", "--strict"]);
    assert_eq!(output.status, 0);
    assert_eq!(output.stdout, "1\n");
    let notes: Vec<_> = output.stderr.lines().collect();
    assert_eq!(notes.len(), 2, "{notes:?}");
    assert_eq!(
        notes[0],
        "note: `--records` means nothing for a script in GrADS; it is for Alephino. \
         To pass it on to the script, put it after `--`"
    );
    assert!(notes[1].starts_with("note: `--baud` means nothing"));
}

#[test]
fn a_note_spells_the_option_as_the_user_does() {
    let folder = Folder::with(&[("a.wart", "show \"1\"\n"), ("a.wais", "END\n")]);
    let said = folder.kruffy(&["run", "a.wart", "--port", "loop://", "--fail-on-message"]).stderr;
    assert!(
        said.contains("`--port` means") && said.contains("`--fail-on-message` means"),
        "{said}"
    );
    let said = folder.kruffy(&["run", "a.wais", "extra"]).stderr;
    assert!(said.contains("an argument after the file means nothing"), "{said}");
}

#[test]
fn defaults_and_the_dialects_own_options_get_no_note() {
    let folder = Folder::with(&[("a.scr", "message \"1\"\n")]);
    let output =
        folder.kruffy(&["run", "a.scr", "x", "--baud", "300", "--unattended", "--sandbox"]);
    assert_eq!(output.stderr, "");
}
