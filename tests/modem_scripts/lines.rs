//! Real ptys, real sockets, and programs that others wrote.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use kruffy_test_support::{Folder, Output, Pty, program};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};

/// Ends the child with the test.
pub(crate) struct Helper(pub(crate) Child);

impl Drop for Helper {
    fn drop(&mut self) {
        let _ = self.0.kill().and(self.0.wait());
    }
}

pub(crate) fn start(folder: &Folder, args: &[&str]) -> Child {
    folder.command(args).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub(crate) fn finish(child: Child) -> Output {
    child.wait_with_output().unwrap().into()
}

#[test]
fn an_absent_busy_or_vanishing_port_is_explained() {
    let mut pty = Pty::raw();
    let folder = Folder::with(&[("a.scr", "dtr\ndtr\ncopy hi\nmatch never\n")]);
    assert!(
        folder
            .kruffy(&["run", "a.scr", "--port", "./ttyGone"])
            .stderr
            .contains("./ttyGone: there is no such device; ")
    );
    let holder = start(&folder, &["run", "a.scr", "--port", &pty.port]);
    pty.expect("hi");
    let second = folder.kruffy(&["run", "a.scr", "--port", &pty.port]);
    assert!(second.status == 2 && second.stderr.contains("it is busy"), "{second:?}");
    drop(pty);
    let output = finish(holder);
    assert!(
        output.status == 1 && output.stderr.contains("a.scr:4:1: error: the line was lost"),
        "{output:?}"
    );
    assert_eq!(output.stderr.matches("cannot move DTR").count(), 1);
}

#[test]
fn keys_go_to_the_line_and_the_terminal_is_restored() {
    for is_interrupted in [false, true] {
        let mut line = Pty::raw();
        let mut terminal = Pty::cooked();
        let folder = Folder::with(&[("a.scr", "keybd\n")]);
        let mut command = folder.command(&["run", "a.scr", "--interact", "--port", &line.port]);
        let tty = || terminal.slave.try_clone().unwrap();
        let mut child = command.stdin(tty()).stdout(tty()).stderr(tty()).spawn().unwrap();
        terminal.send("pw");
        line.expect("pw");
        if is_interrupted {
            kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        } else {
            terminal.send("\r");
            terminal.expect("The line is yours");
            line.send("hello");
            terminal.expect("hello");
            terminal.send("x\x1d");
            line.expect("\rx");
        }
        assert_eq!(child.wait().unwrap().code(), Some(if is_interrupted { 130 } else { 0 }));
        assert!(
            tcgetattr(&terminal.slave)
                .unwrap()
                .local_modes
                .contains(LocalModes::ECHO | LocalModes::ICANON)
        );
    }
}

#[test]
fn ten_megabytes_in_random_pieces_lose_no_match() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let folder = Folder::with(&[(
        "a.scr",
        "&A= 10000\n:next\nmatch \"#abcdefghij#\"\njerror lost\ndjnz next\n:lost\nmessage &A\ncopy done\n",
    )]);
    let child = start(
        &folder,
        &[
            "run",
            "a.scr",
            "--quiet",
            "--port",
            &format!("socket://{}", listener.local_addr().unwrap()),
        ],
    );
    let mut stream = listener.accept().unwrap().0;
    let mut random = fastrand::Rng::with_seed(4);
    let data = format!("{}#abcdefghij#", ".".repeat(988)).repeat(10_000);
    let mut rest = data.as_bytes();
    while let Some(piece) =
        rest.split_off(..random.usize(1..3000).min(rest.len())).filter(|it| !it.is_empty())
    {
        stream.write_all(piece).unwrap();
    }
    std::io::copy(&mut stream, &mut std::io::sink()).unwrap();
    drop(stream);
    assert_eq!(finish(child).stdout, "0\n");
}

#[test]
fn chat_dials_the_modem_and_logs_in() {
    let Some(chat) = program("chat") else { return };
    let mut modem = Helper(start(&Folder::with(&[]), &["modem"]));
    let path = BufReader::new(modem.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let port = || {
        std::fs::File::from(
            rustix::fs::open(
                &path,
                rustix::fs::OFlags::RDWR | rustix::fs::OFlags::NOCTTY,
                rustix::fs::Mode::empty(),
            )
            .unwrap(),
        )
    };
    let dialogue = [
        "-t",
        "30",
        "",
        "ATZ",
        "OK",
        "ATDT5550100",
        "CONNECT",
        "\\c",
        "name:",
        "ann",
        "word:",
        "pw",
        "Welcome, ann",
    ];
    assert!(
        Command::new(chat).args(dialogue).stdin(port()).stdout(port()).status().unwrap().success()
    );
}

#[test]
fn the_modem_hangs_up_when_its_client_leaves() {
    let folder = Folder::with(&[("a.scr", "copy \"ATDT1\\r\"\nmatch name: 20\nreturn &E\n")]);
    let mut modem = Helper(start(&folder, &["modem"]));
    let path = BufReader::new(modem.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    for _call in 0..2 {
        let output = folder.kruffy(&["run", "a.scr", "--port", &path]);
        assert!(output.status == 0 && !output.stderr.contains("OK"), "{output:?}");
        // DTR has to stay low for a moment, as for any modem.
        std::thread::sleep(Duration::from_millis(200));
    }
}
