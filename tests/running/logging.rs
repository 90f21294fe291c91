//! `KRUFFY_LOG` under `run` and `test`.

use kruffy_test_support::{Folder, Output};

fn log_of(folder: &Folder, args: &[&str]) -> String {
    let mut command = folder.command(args);
    command.env("KRUFFY_LOG", "trace").env("CODE", "tulip77");
    Output::from(command.output().unwrap()).stderr
}

#[test]
fn a_run_logs_its_script_port_and_files_and_no_secret() {
    let script = r#"
&B= 2400
copy "&1\r"
fopen book.dat
"#;
    let folder = Folder::with(&[("a.scr", script), ("book.dat", "")]);
    let args = ["run", "a.scr", "@CODE", "--secret-env", "CODE", "--reveal-secrets", "--quiet"];
    let log = log_of(&folder, &args);
    for wanted in ["a.scr", "modem://", "baud: 2400", "book.dat", "the script has ended"] {
        assert!(log.contains(wanted), "{wanted} is not in\n{log}");
    }
    assert!(!log.contains("tulip"), "{log}");
}

#[test]
fn a_test_logs_each_case_and_its_grads_commands() {
    let cases = r#"
script = "a.gs"

[[case]]
commands = [{ expect = "sdfopen http://ann:tulip77@host/air" }]
"#;
    let script = "'sdfopen http://ann:tulip77@host/air'\n";
    let log = log_of(&Folder::with(&[("a.gs", script), ("a.test.toml", cases)]), &["test"]);
    assert!(
        log.contains("a.test.toml") && log.contains("sdfopen http://(hidden)@host/air"),
        "{log}"
    );
    assert!(!log.contains("tulip"), "{log}");
}
