//! The built-in modem, as scripts, test cases and the real `chat` see it.

use kruffy_test_support::Folder;

use crate::run;

const DIAL: &str = r#"copy "AT+CMEE=2;+CGDCONT=1,\"IP\",\"web\"\r"
match "OK" 2
copy "ATD*99#\r"
match "CONNECT" 5
return &E
"#;

#[test]
fn each_family_of_commands_is_taken_without_a_note() {
    for command in [
        "AT+GMI;+GCAP;+IPR=9600;+IFC=2,2;+FCLASS=0",
        r"AT\&F\&A3%C0\\N3S95=47S42.1=1\&V",
        "AT+CPIN?;+CSQ;+CREG?;+COPS?",
    ] {
        let script = format!("output \"{command}\\r\"\nmatch OK 2\nreturn &E\n");
        let output = run(&[("a.scr", &script)], &["--quiet"], "");
        assert_eq!((output.status, output.stderr.as_str()), (0, ""), "{command}");
    }
}

#[test]
fn a_note_says_which_command_was_refused_and_why() {
    let output = run(&[("a.scr", "copy \"ATE1+CMEE=7\\r\"\nmatch ERROR 1\n")], &["--quiet"], "");
    assert_eq!(
        output.stderr,
        "note: the modem refused `+CMEE`: argument 1, mode, must be a number from 0 to 2\n"
    );
}

#[test]
fn a_test_case_sets_the_modem_up() {
    let cases = r#"script = "a.scr"

[[case]]
name = "all is well"

[[case]]
name = "the SIM is locked"
modem.sim = "locked"
stderr_has = "+CME ERROR: SIM PIN required"
exit = 1

[[case]]
name = "there is no network"
modem.network = "none"
stderr_has = "the modem refused `D`: there is no network"
exit = 1
"#;
    let output = Folder::with(&[("a.scr", DIAL), ("a.test.toml", cases)]).kruffy(&["test"]);
    assert!(output.status == 0 && output.stdout.contains("3 passed"), "{output:?}");
}

#[test]
fn a_fault_in_the_setup_is_named() {
    for (peer, complaint) in [
        ("[modem]\nsim = 'lockd'", "peer.toml:2:7: unknown value `lockd`; did you mean `locked`?"),
        ("[modem]\nsignal = 50", "peer.toml:2:10: expected a signal from 0 to 31"),
        ("far_end = []\nmodem.sim = 'absent'", "whose place `far_end` takes"),
    ] {
        let output = run(&[("a.scr", DIAL), ("peer.toml", peer)], &["--peer", "peer.toml"], "");
        assert!(output.status == 2 && output.stderr.contains(complaint), "{output:?}");
    }
}

#[cfg(unix)]
mod with_chat {
    use std::fs::File;
    use std::io::{BufRead, BufReader};
    use std::path::Path;
    use std::process::Command;

    use kruffy_test_support::{Folder, can_run, program};
    use rustix::fs::{Mode, OFlags};

    use crate::lines::{Helper, start};

    const GPRS: &str = "/etc/chatscripts/gprs";

    /// Runs Debian's script against `kruffy modem`, and gives chat's status and the modem.
    fn dial_gprs(peer: &str) -> Option<(Option<i32>, Helper)> {
        let chat =
            program("chat").filter(|_| can_run(GPRS, File::open(Path::new(GPRS)).is_ok()))?;
        let folder = Folder::with(&[("peer.toml", peer)]);
        let mut modem = Helper(start(&folder, &["modem", "--peer", "peer.toml"]));
        let path = BufReader::new(modem.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY;
        let port = File::from(rustix::fs::open(&path, flags, Mode::empty()).unwrap());
        let mut command = Command::new(chat);
        command.args(["-T", "web", "-f", GPRS]).stdin(port.try_clone().unwrap()).stdout(port);
        Some((command.status().unwrap().code(), modem))
    }

    #[test]
    fn debians_gprs_script_connects() {
        let Some((status, _modem)) = dial_gprs("modem.apn = 'web'") else { return };
        assert_eq!(status, Some(0));
    }

    #[test]
    fn the_modem_on_a_pty_says_why_it_refused() {
        let Some((status, mut modem)) = dial_gprs("modem.network = 'denied'") else { return };
        // `NO CARRIER` is the script's third ABORT string, and the first is status 4.
        assert_eq!(status, Some(6));
        let note = BufReader::new(modem.0.stderr.take().unwrap()).lines().next().unwrap().unwrap();
        assert_eq!(note, "note: the modem refused `D`: the network has denied its registration");
    }
}
