//! What is typed at the debug console, and what it shows.

use kruffy_test_support::{Debugger, program};
use serde_json::{Value, json};

fn stopped_at_entry(name: &str, script: &str) -> Debugger {
    let settings = json!({ "port": "loop://", "stopOnEntry": true });
    let mut it = Debugger::launch(&[(name, script)], settings, json!([]));
    it.stop();
    it
}

/// What the script prints, once its question is answered.
fn answered(name: &str, script: &str, answer: &str) -> String {
    let mut it = Debugger::launch(&[(name, script)], json!({ "port": "loop://" }), json!([]));
    it.event("kruffy/prompt");
    it.enter(answer);
    let (status, printed) = it.end();
    assert_eq!(status, 0);
    printed
}

fn completions(it: &mut Debugger, text: &str) -> Value {
    it.ask("completions", json!({ "text": text, "column": text.len() + 1 }))["targets"].take()
}

#[test]
fn a_line_of_input_is_typed_at_the_console() {
    let script = "\
input Name?
message &1
";
    assert_eq!(answered("a.scr", script, "Ann"), "Ann\n");
}

#[test]
fn yes_or_no_is_typed_at_the_console() {
    let script = "\
ask Sure?
message &E
";
    assert_eq!(answered("a.scr", script, "y"), "1\n");
}

#[test]
fn keys_for_the_line_are_typed_at_the_console() {
    let script = "\
keybd
match Ann 9
message &E
";
    assert_eq!(answered("a.scr", script, "Ann"), "0\n");
}

#[test]
fn a_grads_pull_is_answered_at_the_console() {
    let script = "\
prompt 'Name? '
pull name
say name
";
    assert_eq!(answered("a.gs", script, "Ann"), "Name? Ann\n");
}

#[test]
fn wart_questions_are_answered_at_the_console() {
    assert_eq!(answered("a.wart", "input show $KEYBOARD", "Ann"), "Ann\n");
    assert_eq!(answered("a.wart", "open names show names", "a.txt"), "a.txt\n");
}

#[test]
fn a_password_is_shown_only_by_reveal() {
    let script = "\
QUERY n$, Password?
TYPE n$
PROMPT never
";
    let settings = json!({ "port": "loop://" });
    let mut it = Debugger::launch(&[("a.wais", script)], settings, json!([{ "line": 3 }]));
    assert_eq!(it.event("kruffy/prompt"), json!({ "prompt": "Password?", "secret": true }));
    it.ask("kruffy/answer", json!({ "text": "sesame" }));
    assert_eq!(it.stop(), "breakpoint script:3");
    assert_eq!(it.enter("n$"), "\"(hidden)\"");
    let revealed = it.ask("evaluate", json!({ "expression": ".reveal n$", "context": "repl" }));
    assert_eq!(revealed, json!({ "result": "\"sesame\"", "variablesReference": 0 }));
    assert_eq!(it.wire("sent"), "");
    assert!(!it.output("console").contains("sesame"));
}

#[test]
fn send_puts_bytes_on_the_line() {
    let mut it = stopped_at_entry("a.wais", "PROMPT never\n");
    it.enter(r".send \x21");
    assert_eq!(it.wire("sent"), "!");
}

#[test]
fn a_run_in_which_the_console_has_sent_makes_no_test() {
    let mut it = stopped_at_entry("a.wais", "PROMPT never\n");
    it.enter(".send x");
    let message = it.try_ask("kruffy/testCase", json!({})).unwrap_err();
    assert_eq!(message, "this run makes no test, as the console has sent on the line");
}

#[test]
fn grads_takes_a_command_in_quotes_or_after_its_name() {
    let Some(_) = program("grads") else { return };
    let mut it = stopped_at_entry("a.gs", "say 1\n");
    assert!(it.enter("'q gxinfo'").contains("Page Size = 11 by 8.5"));
    assert!(it.try_enter(".grads nonsense").unwrap_err().starts_with("rc 1"));
}

#[test]
fn the_command_of_another_dialect_is_refused() {
    let mut it = stopped_at_entry("a.scr", "dtr\n");
    assert_eq!(it.try_enter(".grads q dims"), Err("`.grads` is only for GrADS scripts".into()));
}

#[test]
fn help_lists_the_commands() {
    let help = stopped_at_entry("a.scr", "dtr\n").enter(".help");
    let names: Vec<_> = help.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(names, [".answer", ".far", ".grads", ".help", ".reveal", ".send"]);
}

#[test]
fn a_misspelt_command_gets_a_suggestion() {
    let message = stopped_at_entry("a.scr", "dtr\n").try_enter(".anser x").unwrap_err();
    assert_eq!(message, "unknown command `.anser`; did you mean `.answer`?");
}

#[test]
fn the_signs_of_all_dialects_trigger_completion() {
    let capabilities = stopped_at_entry("a.scr", "dtr\n").ask("initialize", json!({}));
    assert_eq!(capabilities["completionTriggerCharacters"], json!(["$", "&", ".", ":", "_"]));
}

#[test]
fn a_name_is_completed_with_its_sign() {
    let mut it = stopped_at_entry("a.scr", "dtr\n");
    let wanted = json!({ "label": "&A", "type": "variable", "detail": "", "length": 2 });
    assert_eq!(completions(&mut it, "1 &a"), json!([wanted]));
}

#[test]
fn an_error_in_the_console_has_its_place() {
    let callee = "\
add 1
  pop &A
";
    let files = [("a.scr", "call b\n"), ("b.scr", callee)];
    let mut it = Debugger::launch(&files, json!({ "noDebug": true }), json!([]));
    it.end();
    let error = it.events("output").find(|it| it["category"] == "stderr").unwrap();
    assert_eq!(error["source"]["name"], "b.scr");
    assert_eq!([&error["line"], &error["column"]], [2, 3]);
}
