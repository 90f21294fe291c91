//! Real ptys, real sockets, and programs that others wrote.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use kruffy_test_support::{Folder, Output, PATIENCE, Pty, program};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};

/// Ends the child with the test.
struct Helper(Child);

impl Drop for Helper {
    fn drop(&mut self) {
        let _ = self.0.kill().and(self.0.wait());
    }
}

fn start(folder: &Folder, args: &[&str]) -> Child {
    folder.command(args).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn an_absent_busy_or_vanishing_port_is_explained() {
    let (mut pty, folder) =
        (Pty::raw(), Folder::with(&[("a.scr", "dtr\ndtr\ncopy hi\nmatch never\n")]));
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
    let output = Output::from(holder.wait_with_output().unwrap());
    assert!(
        output.status == 1 && output.stderr.contains("a.scr:4:1: error: the line was lost"),
        "{output:?}"
    );
    assert_eq!(output.stderr.matches("cannot move DTR").count(), 1);
}

#[test]
fn keys_go_to_the_line_and_the_terminal_is_restored() {
    for is_interrupted in [false, true] {
        let (mut line, mut terminal, folder) =
            (Pty::raw(), Pty::cooked(), Folder::with(&[("a.scr", "keybd\n")]));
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
    let (mut stream, mut random) = (listener.accept().unwrap().0, fastrand::Rng::with_seed(4));
    let data = format!("{}#abcdefghij#", ".".repeat(988)).repeat(10_000);
    let mut rest = data.as_bytes();
    while let Some(piece) =
        rest.split_off(..random.usize(1..3000).min(rest.len())).filter(|it| !it.is_empty())
    {
        stream.write_all(piece).unwrap();
    }
    assert_eq!(Output::from(child.wait_with_output().unwrap()).stdout, "0\n");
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
fn a_script_talks_through_ser2net() {
    let Some(ser2net) = program("ser2net") else { return };
    let (mut pty, port) =
        (Pty::raw(), TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port());
    let probe = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let configuration = format!(
        "connection: &a\n  accepter: telnet(rfc2217),tcp,127.0.0.1,{port}\n  connector: serialdev,{},9600n81,local\n\
         admin:\n  accepter: tcp,127.0.0.1,{probe}\n",
        pty.port
    );
    let folder = Folder::with(&[
        ("s.yaml", &configuration),
        ("a.scr", "&B= 2400\ncopy \"a\\255b\\r\"\nmatch \"c\\255d\"\nmessage &E\n"),
    ]);
    let _server = Helper(
        Command::new(ser2net)
            .args(["-n", "-u", "-c"])
            .arg(folder.path().join("s.yaml"))
            .spawn()
            .unwrap(),
    );
    let deadline = Instant::now() + PATIENCE;
    while TcpStream::connect(("127.0.0.1", probe)).is_err() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(20));
    }
    let child = start(&folder, &["run", "a.scr", "--port", &format!("rfc2217://127.0.0.1:{port}")]);
    pty.expect(b"a\xffb\r");
    assert_eq!(tcgetattr(&pty.slave).unwrap().output_speed(), 2400);
    pty.send(b"c\xffd");
    assert_eq!(Output::from(child.wait_with_output().unwrap()).stdout, "0\n");
}
