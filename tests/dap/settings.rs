//! Launch settings that cannot do what they ask for.

use kruffy_test_support::Debugger;
use serde_json::json;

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
    let script = r#"PROC COMPL
:500$a = "x"
END PROC
"#;
    let files = [("a.alephino", script), ("in", "000000001 001   L a\n")];
    for out in ["a.alephino", "/dev/stdout"] {
        let settings = json!({ "records": "in", "out": out, "noDebug": true });
        let mut it = Debugger::launch(&files, settings, json!([]));
        assert_eq!(it.end().0, 1);
        assert!(it.output("stderr").contains("cannot write"), "{out}");
        assert_eq!(it.folder.read("a.alephino"), script.as_bytes());
    }
}

#[test]
fn an_unknown_setting_gets_a_warning_with_a_suggestion() {
    let settings = json!({ "stopOnEntry": true, "sandbx": true, "type": "kruffy" });
    let mut it = Debugger::launch(&[("a.scr", "dtr\n")], settings, json!([]));
    it.stop();
    assert_eq!(
        it.output("important"),
        "launch settings: unknown key `sandbx`; did you mean `sandbox`?\n"
    );
}

#[test]
fn a_wrong_value_fails_the_launch() {
    let mut it = Debugger::launch(&[("a.scr", "dtr\n")], json!({}), json!([{ "line": 1 }]));
    let cases = [
        (json!({ "program": "a.scr", "baud": "fast" }), "`baud`"),
        (
            json!({ "program": "a.scr", "clock": "slow" }),
            "`clock`: unknown value `slow`; the known ones are real, virtual",
        ),
        (json!(7), "`program` must name"),
    ];
    for (settings, wanted) in cases {
        let message = it.try_ask("launch", settings).unwrap_err();
        assert!(message.contains(wanted), "{message}");
    }
}

#[test]
fn a_misspelt_case_gets_a_suggestion() {
    let tests = "\
script = 'a.scr'

[[case]]
name = 'recorded run'
";
    let files = [("a.scr", "dtr\n"), ("a.test.toml", tests)];
    let mut it = Debugger::launch(&files, json!({}), json!([{ "line": 1 }]));
    let settings = json!({ "test": "a.test.toml", "case": "recordd run" });
    let message = it.try_ask("launch", settings).unwrap_err();
    assert!(message.ends_with("did you mean `recorded run`?"), "{message}");
}

#[test]
fn the_encoding_of_records_can_be_named_and_damage_can_fail_the_run() {
    let script = "PROC CHECK\nMESSAGE \"1\" + :001\nEND PROC\n";
    let files =
        [("a.alephino", script), ("in", "000000001 001   L é\n000000002 001   L b\nstray\n")];
    let settings = json!({ "records": "in", "encoding": "windows-1252", "failOnDamaged": true });
    let mut it = Debugger::launch(&files, settings, json!([]));
    assert_eq!(it.end(), (1, "record 1: 1 Ã©\n".into()));
}
