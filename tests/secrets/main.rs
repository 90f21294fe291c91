//! A secret reaches the far end, and no person or file.

mod random_logins;
mod recordings;

use kruffy_test_support::{Debugger, Folder, Output};
use serde_json::json;

const LOGIN: &str = r#"
match "name:"
output "&1\r"
match "code:"
output "&2\r"
match "Welcome" 5
"#;

const BOARD: &str = r#"far_end = [
  { send = "Your name: " },
  { expect = "\r" },
  { send = "\r\nAccess code: " },
  { expect = "tulip77\r" },
  { send = "tulip77\r\nWelcome\r\n" },
]"#;

fn run(folder: &Folder, script: &str, more: &[&str], stdin: &str) -> Output {
    let args = [&["run", script, "--clock", "virtual"], more].concat();
    folder.kruffy_with_input(&args, stdin)
}

fn run_with_variable(folder: &Folder, args: &[&str]) -> Output {
    folder.command(args).env("CODE", "tulip77").output().unwrap().into()
}

fn read(folder: &Folder, name: &str) -> String {
    String::from_utf8_lossy(&folder.read(name)).into_owned()
}

#[test]
fn a_variable_of_the_environment_can_be_an_argument() {
    let folder = Folder::with(&[("a.scr", LOGIN), ("p.toml", BOARD)]);
    let args = ["run", "a.scr", "ann", "@CODE", "--secret-env", "CODE", "--peer", "p.toml"];
    let output = run_with_variable(&folder, &args);
    assert!(output.stderr.contains("< Welcome"), "{output:?}");
    assert!(output.stderr.contains(r"> (hidden)\r") && !output.stderr.contains("tulip"));
}

#[test]
fn a_variable_of_the_environment_answers_a_question_for_a_password() {
    let script = "QUERY p$, Password?\nLENGTH n%, p$\nTYPE n%\n";
    let folder = Folder::with(&[("a.wais", script)]);
    let output = run_with_variable(&folder, &["run", "a.wais", "--secret-env", "CODE"]);
    assert!(output.status == 0 && output.stderr.contains("> 7"), "{output:?}");
}

#[test]
fn a_variable_that_is_not_set_is_wrong_usage_and_is_not_repeated() {
    let output =
        run(&Folder::with(&[("a.scr", "dtr\n")]), "a.scr", &["--secret-env", "tulip77"], "");
    assert!(output.status == 2 && output.stderr.contains("`--secret-env`"), "{output:?}");
    assert!(!output.stderr.contains("tulip"));
}

#[test]
fn more_prompts_can_be_named_by_a_flag_or_in_the_configuration() {
    let folder = Folder::with(&[("a.scr", LOGIN), ("p.toml", BOARD)]);
    let leaks = |more: &[&str]| {
        let more = [&["ann", "tulip77", "--peer", "p.toml"], more].concat();
        run(&folder, "a.scr", &more, "").stderr.contains("tulip")
    };
    assert!(leaks(&[]));
    assert!(!leaks(&["--secret-prompt", "access code"]));
    folder.write("kruffy.toml", "[run]\nsecret-prompts = ['Access code']\n");
    assert!(!leaks(&[]));
}

#[test]
fn a_revealed_secret_is_on_the_screen_and_in_no_file() {
    let script = "\
LOGFILE Disk:log
DEBUGGING TRUE
QUERY p$, Password?
TYPE p$
TYPE !
PROMPT !
";
    let folder = Folder::with(&[("a.wais", script)]);
    let more = ["--port", "loop://", "--reveal-secrets", "--record", "a.test.toml"];
    assert!(run(&folder, "a.wais", &more, "tulip77\n").stderr.contains("> tulip77!"));
    assert_eq!(
        read(&folder, "log"),
        "sent (hidden)\nsent 1 bytes\nreceived (hidden)\nreceived !\n"
    );
    assert!(!read(&folder, "a.test.toml").contains("tulip"));
}

#[test]
fn a_secret_that_is_worked_on_byte_by_byte_stays_hidden() {
    let script = "\
QUERY p$, Password?
BYTEVAL p$, 1, b%
ADD b%, 1
BYTEADD b%, s$
TYPE s$
TYPE -plain
END
";
    let files = [("a.wais", script)];
    let output = run(&Folder::with(&files), "a.wais", &[], "tulip77\n");
    assert!(output.stderr.contains("> (hidden)-plain"), "{output:?}");

    let mut it = Debugger::launch(&files, json!({}), json!([{ "line": 7 }]));
    it.event("kruffy/prompt");
    it.enter("tulip77");
    it.stop();
    let wanted = "b% = (hidden)\np$ = \"(hidden)\"\ns$ = (hidden)\nflag = unset\n";
    assert_eq!(it.variables(|scope| scope == "Variables"), wanted);
    assert_eq!(it.enter(".reveal s$"), "\"u\"");
    let edit = json!({ "expression": "p$", "value": "\"(hidden)8\"" });
    assert!(it.try_ask("setExpression", edit).unwrap_err().contains("hidden"));
}

#[test]
fn a_pin_is_hidden_in_its_command_its_echo_and_a_failed_wait() {
    let script = r#"
output "AT+CPIN=\"4711\"\r"
match "READY" 1
"#;
    let output = run(&Folder::with(&[("a.scr", script)]), "a.scr", &[], "");
    assert!(output.stderr.contains(r#"> AT+CPIN="(hidden)"\r"#), "{output:?}");
    assert!(output.stderr.contains("waited in vain") && !output.stderr.contains("4711"));
}

#[test]
fn the_login_of_a_url_is_in_no_error_status_or_variable() {
    // Port 1 is closed, so both transfers fail.
    let script = r#"SET $pass "tulip77"
SET url "ftp://ann:tulip77@127.0.0.1:1/a"
[ STORE url "a" | SHOW $STATUS; EXIT ]
STORE "ftp://ann:tulip77@127.0.0.1:1/a" "a"
"#;
    let files = [("a.wart", script)];
    let output = run(&Folder::with(&files), "a.wart", &[], "");
    assert!(output.stdout.starts_with("ftp://(hidden)@127.0.0.1:1/a"), "{output:?}");
    assert!(output.status == 1 && !output.stderr.contains("tulip"), "{output:?}");

    let mut it = Debugger::launch(&files, json!({}), json!([{ "line": 3 }]));
    it.stop();
    let variables = it.variables(|_| true);
    assert!(variables.contains("$pass = (hidden)") && !variables.contains("tulip"), "{variables}");
}

#[test]
fn a_grads_script_that_asks_for_a_password_does_not_record_it() {
    let script = "prompt 'Password: '\npull word\nsay 'got 'word\n";
    let folder = Folder::with(&[("a.gs", script)]);
    let output = run(&folder, "a.gs", &["--record", "a.test.toml"], "tulip77\n");
    assert_eq!(output.stdout, "Password: got (hidden)\n");
    assert!(!read(&folder, "a.test.toml").contains("tulip"));
    assert_eq!(folder.kruffy(&["test"]).status, 0);
}

#[test]
fn a_password_that_fido_cuts_short_gets_a_note() {
    let folder = Folder::with(&[("a.scr", "input Password?\n")]);
    let output = run(&folder, "a.scr", &[], "tulip77-garden-gnome-1234\n");
    assert!(output.stderr.contains("`&1` holds 20 characters"), "{output:?}");
}

#[test]
fn the_password_that_a_case_expects_is_hidden_when_another_is_sent() {
    let cases = r#"
script = "a.scr"

[[case]]
far_end = [{ send = "Password: " }]
wire = "tulip77\r"
"#;
    let script = "match word:\noutput \"daisy99\\r\"\n";
    let report =
        Folder::with(&[("a.scr", script), ("a.test.toml", cases)]).kruffy(&["test"]).stdout;
    assert!(report.contains("wire differs in a secret") && !report.contains("tulip"), "{report}");
}

#[test]
fn a_test_compares_the_real_secret_and_reports_it_only_on_request() {
    let cases = r#"
script = "a.scr"

[[case]]
name = "right"
stdin = "tulip77\n"
stdout = "tulip77\n"

[[case]]
name = "wrong"
stdin = "tulip77\n"
stdout = "Tulip77\n"
"#;
    let folder =
        Folder::with(&[("a.scr", "input Password?\nmessage &1\n"), ("a.test.toml", cases)]);
    let report = folder.kruffy(&["test"]).stdout;
    assert!(
        report.contains("stdout differs in a secret") && report.ends_with("1 passed, 1 failed\n")
    );
    assert!(!report.contains("ulip"), "{report}");
    assert!(folder.kruffy(&["test", "--reveal-secrets"]).stdout.contains("+tulip77"));
}

#[test]
fn a_password_is_hidden_if_its_prompt_comes_while_it_is_queued() {
    let script = r#"
output "ATDT1\r"
match "name:" 9
output "ann\rtulip77\rb\r"
match "menu>" 9
"#;
    let folder = Folder::with(&[("a.scr", script)]);
    let output = folder.kruffy(&["run", "a.scr", "--clock", "virtual"]);
    let shown = output.stdout + &output.stderr;
    assert!(shown.contains(r"> ann\r") && shown.contains(r"> b\r"), "{shown}");
    assert!(shown.contains(r"> (hidden)\r") && !shown.contains("tulip"), "{shown}");
}
