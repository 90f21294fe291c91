//! Lines over TCP, against servers of our own and against ser2net.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command};
use std::time::Duration;

use kruffy_test_support::{Folder, Output, PATIENCE, Pty, program, wait_for};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::tcgetattr;

use crate::lines::{Helper, finish, start};

const DO_COM_PORT: &[u8] = b"\xff\xfd\x2c";
/// WILL COM-PORT-OPTION, WILL BINARY and DO BINARY.
const OFFERS: &[u8] = b"\xff\xfb\x2c\xff\xfb\x00\xff\xfd\x00";

/// A run, seen from the server that it has connected to.
struct Server {
    stream: TcpStream,
    child: Child,
    _folder: Folder,
}

impl Server {
    fn of(scheme: &str, script: &str, more: &[&str]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = format!("{scheme}://{}", listener.local_addr().unwrap());
        let folder = Folder::with(&[("a.scr", script)]);
        let child = start(&folder, &[&["run", "a.scr", "-q", "--port", &port], more].concat());
        let stream = listener.accept().unwrap().0;
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Self { stream, child, _folder: folder }
    }

    fn send(&mut self, bytes: &[u8]) {
        self.stream.write_all(bytes).unwrap();
    }

    /// Returns all up to and including `end`.
    fn read_until(&mut self, end: &[u8]) -> Vec<u8> {
        let mut heard = Vec::new();
        while !heard.ends_with(end) {
            let mut byte = [0];
            self.stream.read_exact(&mut byte).unwrap();
            heard.push(byte[0]);
        }
        heard
    }

    fn read_to_end(mut self) -> (Vec<u8>, Output) {
        let mut heard = Vec::new();
        self.stream.read_to_end(&mut heard).unwrap();
        drop(self.stream);
        (heard, finish(self.child))
    }

    /// Consents to RFC 2217, and answers the settings as a port that has only 9600 8N1 would.
    fn be_a_fixed_port(&mut self) -> Vec<u8> {
        assert_eq!(self.read_until(OFFERS), OFFERS);
        self.send(&[DO_COM_PORT, b"\xff\xfd\x00\xff\xfb\x00"].concat());
        let heard = self.read_until(&port_command(&[5, 1]));
        for answer in [&[101, 0, 0, 0x25, 0x80][..], &[102, 8], &[103, 1], &[104, 1], &[105, 1]] {
            self.send(&port_command(answer));
        }
        heard
    }
}

fn port_command(body: &[u8]) -> Vec<u8> {
    [b"\xff\xfa\x2c", body, b"\xff\xf0"].concat()
}

/// A script that only sends, and what it sends.
fn long_script(lines: usize) -> (String, Vec<u8>) {
    let script = format!("&A= {lines}\n:l\ncopy \"set the register &A to its value\\r\"\ndjnz l\n");
    let sent = (1..=lines).rev().map(|line| format!("set the register {line} to its value\r"));
    (script, sent.collect::<String>().into_bytes())
}

/// Reads slowly, echoes, and returns what it has read.
fn echo(mut stream: TcpStream) -> Vec<u8> {
    let mut heard = Vec::new();
    let mut piece = [0; 64];
    while let Ok(count @ 1..) = stream.read(&mut piece) {
        heard.extend_from_slice(&piece[..count]);
        if stream.write_all(&piece[..count]).is_err() {
            break;
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    heard
}

#[test]
fn the_last_bytes_reach_a_slow_far_end_that_echoes_even_after_an_error() {
    for (ending, status) in [("", 0), ("pop &1\n", 1), ("ioport 2\n", 1)] {
        let (script, sent) = long_script(300);
        let server = Server::of("socket", &(script + ending), &[]);
        assert!(echo(server.stream) == sent, "{ending}");
        let output = finish(server.child);
        assert!(output.status == status && !output.stderr.contains("arrived"), "{output:?}");
    }
}

#[test]
fn the_last_bytes_of_a_call_reach_its_tcp_address() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let peer = format!("phone_book = [{{ tcp = '{}' }}]", listener.local_addr().unwrap());
    let (script, sent) = long_script(300);
    let script = format!("copy \"ATD1\\r\"\nmatch CONNECT\n{script}dtr\n");
    let folder = Folder::with(&[("a.scr", &script), ("p.toml", &peer)]);
    let child = start(&folder, &["run", "a.scr", "-q", "--peer", "p.toml"]);
    assert!(echo(listener.accept().unwrap().0) == sent);
    assert_eq!(finish(child).status, 0);
}

#[test]
fn bytes_that_the_far_end_never_read_fail_the_run() {
    let server = Server::of("socket", &long_script(100).0, &[]);
    server.stream.peek(&mut [0]).unwrap();
    drop(server.stream);
    let output = finish(server.child);
    assert!(output.status == 1 && output.stderr.contains("were lost"), "{output:?}");
}

#[test]
fn a_far_end_that_gives_no_sign_is_reported() {
    let server = Server::of("socket", "copy \"save\\r\"\n", &[]);
    let output = finish(server.child);
    assert!(
        output.status == 0 && output.stderr.contains("not known to have arrived"),
        "{output:?}"
    );
}

#[test]
fn a_far_end_may_hang_up_on_the_last_byte() {
    let mut server = Server::of("socket", "copy \"quit\\r\"\n", &[]);
    server.read_until(b"quit\r");
    drop(server.stream);
    let output = finish(server.child);
    assert_eq!((output.status, output.stderr.as_str()), (0, ""));
}

#[test]
fn an_interrupt_ends_the_wait_for_the_last_bytes_and_says_so() {
    let (script, sent) = long_script(600);
    let mut server = Server::of("socket", &script, &[]);
    server.read_until(&sent);
    kill_process(Pid::from_child(&server.child), Signal::INT).unwrap();
    let output = finish(server.child);
    assert!(output.status == 130 && output.stderr.contains("not known to have"), "{output:?}");
}

#[test]
fn telnet_adds_nul_only_to_a_return_that_no_line_feed_follows() {
    let script = "output \"a\\r\\nb\\rc\\r\"\nmatch more\ncopy \"d\\r\"\ncopy \"\\ne\\r\"\n";
    let mut server = Server::of("telnet", script, &[]);
    server.send(b"\xff\xfb\x01");
    assert_eq!(server.read_until(b"c\r\0"), b"\xff\xfd\x01a\r\nb\r\0c\r\0");
    server.send(b"more");
    assert_eq!(server.read_to_end().0, b"d\r\ne\r\0");
}

#[test]
fn telnet_options_are_settled_before_the_first_byte() {
    let mut server = Server::of("telnet", "copy \"a\\r\"\nmatch hello\nmessage &E\n", &[]);
    server.send(b"hello\xff\xfd\x00");
    let (heard, output) = server.read_to_end();
    assert_eq!(heard, b"\xff\xfb\x00a\r");
    assert_eq!((output.stdout.as_str(), output.stderr.as_str()), ("0\n", ""));
}

#[test]
fn what_a_port_server_refuses_is_reported() {
    let mut server = Server::of("rfc2217", "dtr\n", &["--baud", "300", "--framing", "8E1"]);
    server.be_a_fixed_port();
    let stderr = server.read_to_end().1.stderr;
    for wanted in [
        "refused speed 300 and keeps 9600",
        "refused parity even and keeps none",
        "did not confirm the change of DTR",
    ] {
        assert_eq!(stderr.matches(wanted).count(), 1, "{stderr}");
    }
}

#[test]
fn dtr_and_rts_are_raised_unless_that_is_forbidden() {
    for (flags, values) in [(&[][..], [8, 11]), (&["--no-dtr-rts"], [12, 9])] {
        let mut server = Server::of("rfc2217", "", flags);
        let wanted = values.map(|value| port_command(&[5, value])).concat();
        assert!(server.be_a_fixed_port().starts_with(&wanted));
        assert_eq!(server.read_to_end().1.stderr, "");
    }
}

#[test]
fn a_change_of_speed_waits_for_the_bytes_before_it_at_the_speed_that_the_port_has() {
    let script = format!("&A= 24\n:l\ncopy {}\ndjnz l\n&B= 300\n", "x".repeat(20));
    let mut server = Server::of("rfc2217", &script, &["--baud", "115200"]);
    let started = std::time::Instant::now();
    server.be_a_fixed_port();
    server.read_until(&port_command(&[1, 0, 0, 1, 44]));
    // 480 characters of ten bits, at 9600 baud.
    assert!(started.elapsed() >= Duration::from_millis(500));
    drop(server.stream);
    finish(server.child);
}

#[test]
fn a_server_that_never_consents_is_sent_no_setting_and_no_data() {
    let (heard, output) = Server::of("rfc2217", "copy hello\n", &[]).read_to_end();
    assert_eq!(heard, OFFERS);
    assert!(output.status == 2 && output.stderr.contains("use socket://127."), "{output:?}");
}

#[test]
fn a_url_of_the_wrong_kind_is_named() {
    for (scheme, greeting, advice) in [
        ("socket", &b"\xff\xfb\x01"[..], "use telnet:// or rfc2217://"),
        ("telnet", b"login:", "use socket://127."),
        ("rfc2217", b"\xff\xfe\x2c", "use telnet://127."),
        ("rfc2217", &[OFFERS, b"\xff\xfe\x2c"].concat(), "use socket://127."),
    ] {
        let mut server = Server::of(scheme, "copy hello\n", &[]);
        server.send(greeting);
        let output = server.read_to_end().1;
        assert!(output.stderr.contains(advice), "{scheme}: {output:?}");
    }
}

/// ser2net in front of a pty.
struct Ser2net {
    _server: Helper,
    pty: Pty,
    url: String,
}

impl Ser2net {
    fn start(folder: &Folder, scheme: &str, baud: u32) -> Option<Self> {
        let ser2net = program("ser2net")?;
        let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [port, probe] = listeners.map(|it| it.local_addr().unwrap().port());
        let layer = match scheme {
            "telnet" => "telnet,",
            "rfc2217" => "telnet(rfc2217),",
            _ => "",
        };
        let pty = Pty::raw();
        let configuration = [
            "connection: &a".to_owned(),
            format!("  accepter: {layer}tcp,127.0.0.1,{port}"),
            format!("  connector: serialdev,{},{baud}n81,local", pty.port),
            format!("admin:\n  accepter: tcp,127.0.0.1,{probe}\n"),
        ];
        folder.write("s.yaml", configuration.join("\n"));
        let mut command = Command::new(ser2net);
        command.args(["-n", "-u", "-c"]).arg(folder.path().join("s.yaml"));
        let server = Helper(command.spawn().unwrap());
        wait_for("ser2net", || TcpStream::connect(("127.0.0.1", probe)).ok());
        Some(Self { _server: server, pty, url: format!("{scheme}://127.0.0.1:{port}") })
    }
}

#[test]
fn a_script_talks_through_ser2net() {
    let script = "&B= 2400\ncopy \"a\\255b\\r\"\nmatch \"c\\255d\"\nmessage &E\n";
    let folder = Folder::with(&[("a.scr", script)]);
    let Some(mut server) = Ser2net::start(&folder, "rfc2217", 9600) else { return };
    let child = start(&folder, &["run", "a.scr", "-q", "--port", &server.url]);
    server.pty.expect(b"a\xffb\r");
    assert_eq!(tcgetattr(&server.pty.slave).unwrap().output_speed(), 2400);
    server.pty.send(b"c\xffd");
    let output = finish(child);
    assert_eq!((output.stdout.as_str(), output.stderr.as_str()), ("0\n", ""));
}

/// When its client closes, ser2net discards all but the 4 kB that the pty has passed on.
#[test]
fn fifteen_kilobytes_arrive_whole_through_ser2net() {
    let (script, sent) = long_script(450);
    for scheme in ["socket", "telnet", "rfc2217"] {
        let folder = Folder::with(&[("a.scr", &script)]);
        let Some(mut server) = Ser2net::start(&folder, scheme, 115_200) else { return };
        let args = ["run", "a.scr", "-q", "--baud", "115200", "--port", &server.url];
        let child = start(&folder, &args);
        // The far end reads nothing at first, as a port at this speed would still be sending.
        server.pty.expect("set");
        std::thread::sleep(Duration::from_millis(300));
        server.pty.expect("register 1 to its value\r");
        assert!(server.pty.heard == sent, "{scheme}");
        let output = finish(child);
        assert!(output.status == 0 && !output.stderr.contains("arrived"), "{output:?}");
    }
}
