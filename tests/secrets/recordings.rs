//! `run --record`.

use kruffy_test_support::Folder;

use crate::{read, run};

const RECORD: [&str; 2] = ["--record", "a.test.toml"];

#[test]
fn a_call_reads_like_a_dialogue() {
    let script = r#"
output "ATDT1\r"
match "name:" 9
output "ann\r"
match "word:" 9
input "Password?"
output "&1\r"
match "menu>" 9
"#;
    let folder = Folder::with(&[("a.scr", script)]);
    run(&folder, "a.scr", &RECORD, "tulip77\n");
    let recording = read(&folder, "a.test.toml");
    let expects: Vec<&str> = recording.lines().filter(|it| it.contains("expect")).collect();
    let wanted = [
        r#"  { expect = "ATDT1\r" },"#,
        r#"  { expect = "ann\r" },"#,
        r#"  { expect = "secret\r" },"#,
    ];
    assert_eq!(expects, wanted, "{recording}");
    assert!(recording.matches("send = ").count() <= 4, "{recording}");
    assert_eq!(folder.kruffy(&["test"]).status, 0, "{recording}");
}

#[test]
fn it_fails_once_the_script_stops_sending_what_it_made_of_a_secret() {
    let script = "\
QUERY p$, Password?
CONVUP p$
TYPE p$
TYPE ^M
PROMPT ^M
";
    let folder = Folder::with(&[("a.wais", script)]);
    run(&folder, "a.wais", &[&RECORD[..], &["--port", "loop://"]].concat(), "tulip77\n");
    let recording = read(&folder, "a.test.toml");
    assert!(recording.contains(r#"wire = "SECRET\r""#), "{recording}");
    assert_eq!(folder.kruffy(&["test"]).status, 0, "{recording}");
    folder.write("a.wais", script.replace("CONVUP p$\n", ""));
    assert_eq!(folder.kruffy(&["test"]).status, 1);
}

#[test]
fn a_script_that_waits_for_each_echo_gets_a_step_for_each() {
    let script = "\
SCRIPT_TIMEOUT 5
TYPE a
PROMPT a
TYPE b
PROMPT b
";
    let folder = Folder::with(&[("a.wais", script)]);
    run(&folder, "a.wais", &[&RECORD[..], &["--port", "loop://"]].concat(), "");
    assert_eq!(read(&folder, "a.test.toml").matches("expect").count(), 2);
    assert_eq!(folder.kruffy(&["test"]).status, 0);
}

#[test]
fn a_password_that_is_a_common_word_does_not_break_the_replay() {
    let script = r#"
input "Password?"
copy "ATD1\r"
match "Your name:" 9
copy "ann\r"
match "Password:" 9
copy "&1\r"
match "menu>" 9
return &E
"#;
    for password in ["password", "secret", "Welcome1", "name", "menu", "1234"] {
        let folder = Folder::with(&[("a.scr", script)]);
        let output = run(&folder, "a.scr", &RECORD, &format!("{password}\n"));
        let recording = read(&folder, "a.test.toml");
        assert!(!recording.contains(&format!("{password}\\r")), "{recording}");
        assert_eq!(folder.kruffy(&["test"]).status, 0, "{output:?}\n{recording}");
    }
}

#[test]
fn it_fails_once_a_wait_that_had_succeeded_runs_out() {
    let script = "copy \"AT\\r\"\nmatch OK 5\n";
    let folder = Folder::with(&[("a.scr", script)]);
    run(&folder, "a.scr", &RECORD, "");
    folder.write("a.scr", script.replace("OK", "KO"));
    let report = folder.kruffy(&["test"]).stdout;
    assert!(report.contains(r#"the script waited in vain for "KO""#), "{report}");
}

#[test]
fn one_answer_may_hold_a_name_and_a_password() {
    let script = r#"
input "Name and password?"
output "ATD1\r"
match "name:" 9
output "&1\r"
match "word:" 9
output "&2\r"
match "menu>" 9
"#;
    let folder = Folder::with(&[("a.scr", script)]);
    run(&folder, "a.scr", &RECORD, "annabel tulip77\n");
    let recording = read(&folder, "a.test.toml");
    assert!(recording.contains(r#"wire = "ATD1\rsecret\rsecret2\r""#), "{recording}");
    assert_eq!(folder.kruffy(&["test"]).status, 0, "{recording}");
}

#[test]
fn unlocking_a_sim_keeps_the_command_and_replaces_the_pin() {
    let script = r#"
copy "AT+CPIN?\r"
match "SIM PIN" 5
copy "AT+CPIN=\"&1\"\r"
match "READY" 5
"#;
    let modem = r#"far_end = [
      { expect = "?\r" }, { send = "\r\n+CPIN: SIM PIN\r\n\r\nOK\r\n" },
      { expect = "\r" }, { send = "\r\n+CPIN: READY\r\n" },
    ]"#;
    let folder = Folder::with(&[("a.scr", script), ("p.toml", modem)]);
    run(&folder, "a.scr", &[&RECORD[..], &["8642", "--peer", "p.toml"]].concat(), "");
    let recording = read(&folder, "a.test.toml");
    assert!(recording.contains(r#"{ expect = "AT+CPIN=\"1234\"\r" }"#), "{recording}");
}

#[test]
fn what_wart_stores_as_its_password_is_not_recorded() {
    let folder = Folder::with(&[("a.wart", "FUNCTION f\nSET $FTPpass *\nSHOW $FTPpass\n")]);
    let output = run(&folder, "a.wart", &[&RECORD[..], &["f", "tulip77"]].concat(), "");
    assert_eq!(output.stdout, "(hidden)\n");
    assert!(!read(&folder, "a.test.toml").contains("tulip"));
}

#[test]
fn it_does_not_replace_a_written_test_of_another_script() {
    let test = "script = 'b.scr'\n[[case]]\nname = 'mine'\n";
    let folder = Folder::with(&[("a.scr", "dtr\n"), ("a.test.toml", test)]);
    assert_eq!(run(&folder, "a.scr", &RECORD, "").status, 2);
    assert_eq!(read(&folder, "a.test.toml"), test);
}

#[test]
fn a_recording_that_cannot_pass_says_so() {
    let folder = Folder::with(&[("a.scr", "ioport 2\ncopy hi\n")]);
    let ports = ["--port", "loop://", "--port", "loop://"];
    let output = run(&folder, "a.scr", &[&RECORD[..], &ports].concat(), "");
    assert!(output.stderr.contains("does not pass as a test"), "{output:?}");
}

#[test]
fn a_wait_for_the_echo_of_each_key_is_not_recorded_as_failed() {
    let script = r#"
copy "A"
match "A" 2
copy "T"
match "T" 2
copy "\r"
match "OK" 2
"#;
    let folder = Folder::with(&[("a.scr", script)]);
    run(&folder, "a.scr", &RECORD, "");
    let recording = read(&folder, "a.test.toml");
    assert!(recording.contains("failed_waits = 0"), "{recording}");
    assert_eq!(folder.kruffy(&["test"]).status, 0, "{recording}");
}
