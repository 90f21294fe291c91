//! Launch settings that cannot do what they ask for.

use serde_json::json;

use crate::client::Debugger;

#[test]
fn a_setting_of_another_dialect_gets_a_note_and_the_run_goes_on() {
    let settings = json!({ "dialect": "grads", "records": "in", "diff": false, "port": [] });
    let mut it = Debugger::launch(&[("a.gs", "say 1\n")], settings, json!([]));
    assert_eq!(it.end(), (0, "1\n".into()));
    let console = it.output("console");
    assert_eq!(console.matches("means nothing").count(), 1, "{console}");
    assert!(console.contains("note: the launch setting `records` means nothing"), "{console}");
}

#[test]
fn out_replaces_neither_the_script_nor_the_protocol() {
    let script = "PROC COMPL\n:500$a = \"x\"\nEND PROC\n";
    let files = [("a.alephino", script), ("in", "000000001 001   L a\n")];
    for out in ["a.alephino", "/dev/stdout"] {
        let settings = json!({ "records": "in", "out": out, "noDebug": true });
        let mut it = Debugger::launch(&files, settings, json!([]));
        assert_eq!(it.end().0, 1);
        assert!(it.output("stderr").contains("cannot write"), "{out}");
        assert_eq!(it.folder.read("a.alephino"), script.as_bytes());
    }
}
