//! `--sandbox` and `test` let nothing out of their folder.

#![cfg(unix)]

use std::net::TcpListener;
use std::os::unix::fs::symlink;

use kruffy_test_support::{Folder, Output, Pty};

/// Runs a script of `in/` in the sandbox and as a case, and gives both outputs.
fn fenced(folder: &Folder, name: &str, script: &str, settings: &[(&str, &str)]) -> [Output; 2] {
    folder.write(&format!("in/{name}"), script);
    let keys: String = settings.iter().map(|(key, value)| format!("{key} = '{value}'\n")).collect();
    folder.write("in/a.test.toml", format!("script = '{name}'\n[[case]]\n{keys}"));
    let mut run = folder.command(&["run", name, "--sandbox"]);
    run.args(settings.iter().map(|(key, value)| format!("--{key}={value}")));
    [run.current_dir(folder.path().join("in")).output().unwrap().into(), folder.kruffy(&["test"])]
}

#[test]
fn no_write_gets_out() {
    let folder = Folder::with(&[("kept", "old"), ("in/records", "000000001 001   L a\n")]);
    let inside = |name: &str| folder.path().join("in").join(name);
    symlink("../kept", inside("soft")).unwrap();
    symlink("../new", inside("dangling")).unwrap();
    symlink("..", inside("up")).unwrap();
    std::fs::hard_link(folder.path().join("kept"), inside("hard")).unwrap();
    let absolute = folder.path().join("new");
    for target in
        ["../new", "../kept", "soft", "dangling", "up/new", "hard", absolute.to_str().unwrap()]
    {
        let [run, _] = fenced(&folder, "a.scr", &format!("fnew \"{target}\"\n"), &[]);
        assert!(run.stderr.contains("no write outside"), "{target}: {run:?}");
        fenced(&folder, "a.gs", &format!("x = write('{target}', 'new', append)\n"), &[]);
        fenced(&folder, "a.wart", &format!("store \"{target}\" \"new\""), &[]);
        fenced(
            &folder,
            "a.alephino",
            "PROC a END PROC",
            &[("records", "records"), ("out", target)],
        );
        assert_eq!(folder.read("kept"), b"old", "{target}");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2, "{target}");
    }
}

#[test]
fn no_program_is_started() {
    let folder = Folder::with(&[]);
    let scripts = [
        ("a.gs", "'!touch made'\n"),
        ("a.gs", "x = sys('touch made')\n"),
        ("a.gs", "'gxprint made png'\n"),
        ("a.wart", "exec \"touch made\""),
    ];
    for (name, script) in scripts {
        let outputs = fenced(&folder, name, script, &[]);
        assert!(
            outputs.iter().all(|it| it.status == 1) && !folder.path().join("in/made").exists(),
            "{outputs:?}"
        );
    }
}

#[test]
fn no_port_or_server_is_reached() {
    let folder = Folder::with(&[]);
    let mut pty = Pty::raw();
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = server.local_addr().unwrap();
    let mut outputs =
        Vec::from(fenced(&folder, "a.wart", &format!("load x \"http://{address}/\""), &[]));
    for port in [pty.port.clone(), format!("socket://{address}"), format!("telnet://{address}")] {
        outputs.extend(fenced(&folder, "a.scr", "copy hello\n", &[("port", &port)]));
    }
    let phone_book = format!("phone_book = [{{ tcp = '{address}' }}]");
    folder.write("in/a.test.toml", format!("script = 'a.scr'\n[[case]]\n{phone_book}"));
    outputs.push(folder.kruffy(&["test"]));
    for output in outputs {
        assert!((output.stdout + &output.stderr).contains("the sandbox allows no"));
    }
    server.set_nonblocking(true).unwrap();
    assert!(server.accept().is_err() && !pty.listen(Default::default()));
}

#[test]
fn a_case_appends_to_its_own_copy_of_a_file() {
    let script = "x = write('log', 'b', append)\nx = close('log')\nx = write('log', 'c', append)\n";
    let case = "script = 'a.gs'\n[[case]]\nwrites.log = \"a\\nb\\nc\\n\"";
    let folder = Folder::with(&[("a.gs", script), ("log", "a\n"), ("a.test.toml", case)]);
    assert_eq!((folder.kruffy(&["test"]).status, folder.read("log")), (0, b"a\n".into()));
}

#[test]
fn the_line_cannot_drive_the_terminal_through_the_log_or_an_error() {
    let peer = "far_end = [{ send = \"\\u001b[2J\\u009b\" }]";
    let folder =
        Folder::with(&[("a.wais", "SCRIPT_TIMEOUT 1\nPROMPT never\n"), ("peer.toml", peer)]);
    let said =
        folder.kruffy(&["run", "a.wais", "--peer", "peer.toml", "--clock", "virtual"]).stderr;
    assert!(said.matches("[2J").count() == 2 && !said.contains(['\x1b', '\u{9b}']), "{said}");
}

/// The shell's limit on the size of a file stands in for a full disk, and its signal for a kill.
#[test]
fn a_rewrite_that_cannot_finish_leaves_the_original() {
    let script = "if (1)\nsay 1\nendif\n".repeat(500) + "say 2";
    let records = "000000001 001   L a\n".repeat(500);
    let files = [("a.gs", &*script), ("in", &records), ("a.alephino", "PROC a :002 = 1 END PROC")];
    for command in ["fmt a.gs", "check --fix a.gs", "run a.alephino --records in --out in"] {
        for signal in ["trap '' XFSZ;", ""] {
            let folder = Folder::with(&files);
            let mut shell = std::process::Command::new("sh");
            shell.args(["-c", &format!("{signal} ulimit -c 0; ulimit -f 1; kruffy {command}")]);
            shell.env("PATH", kruffy_test_support::path_with_binary()).current_dir(folder.path());
            let output = Output::from(shell.output().unwrap());
            assert!(
                output.stderr.contains("too large") || (signal.is_empty() && output.status != 0),
                "{output:?}"
            );
            assert_eq!(
                [folder.read("a.gs"), folder.read("in")],
                [script.as_bytes(), records.as_bytes()]
            );
        }
    }
}
