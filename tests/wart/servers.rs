//! Transfers with servers on loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::{Child, Command, Stdio};

use kruffy_test_support::{Folder, Output, program, python_with, root};

struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start(protocol: &str, module: &str, folder: &Folder) -> Option<Self> {
        let mut process = python_with(module)?
            .arg(root().join("tests/wart/servers.py"))
            .arg(protocol)
            .current_dir(folder.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut port = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut port).unwrap();
        Some(Self { process, address: format!("127.0.0.1:{}", port.trim()) })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // Waiting closes its input.
        let _ = self.process.wait();
    }
}

#[test]
fn ftp_carries_every_byte_both_ways_and_says_why_it_fails() {
    let folder = Folder::with(&[]);
    let bytes = Vec::from_iter(0..=255);
    folder.write("a.bin", &bytes);
    let Some(server) = Server::start("ftp", "pyftpdlib", &folder) else { return };
    let host = &server.address;
    let script = format!(
        "load x \"ftp://clerk:sesame@{host}/a.bin\"
         set $FTPuser \"clerk\" set $FTPpass \"sesame\"
         store \"ftp://{host}/b.bin\" x
         load x \"ftp://{host}/none\""
    );
    folder.write("a.wart", script);
    let output = folder.kruffy(&["run", "a.wart"]);
    assert!(output.stderr.contains("a.wart:4") && output.stderr.contains("550"), "{output:?}");
    assert_eq!(folder.read("b.bin"), bytes);
}

#[test]
fn ftp_decodes_names_and_logins_and_lists_a_folder() {
    let folder = Folder::with(&[("old maps/Köln 1.txt", "found"), ("old maps/50%", "half")]);
    let Some(server) = Server::start("ftp", "pyftpdlib", &folder) else { return };
    let site = format!("ftp://a%40b:p%2Fw%3A1@{}", server.address);
    let script = format!(
        r#"
load x "{site}/old maps/Köln 1.txt" show x
load x "{site}/%2Fold%20maps/50%25;type=a" show x
store "{site}/old maps/é #2" "new"
load x "{site}/old maps/" show x
load y "{site}/old maps" range y x x
load x "{site}/a%0D%0ADELE a.wart"
"#
    );
    folder.write("a.wart", script);
    let output = folder.kruffy(&["run", "a.wart"]);
    let mut lines: Vec<&str> = output.stdout.trim_end().lines().collect();
    lines[2..].sort();
    assert_eq!(lines, ["found", "half", "50%", "Köln 1.txt", "é #2"], "{output:?}");
    assert!(
        output.stderr.starts_with("a.wart:7:") && output.stderr.contains("a line end in a name")
    );
}

#[test]
fn https_loads_only_from_a_server_that_is_trusted() {
    let Some(openssl) = program("openssl") else { return };
    let folder = Folder::with(&[("page.txt", "hello")]);
    let request = "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=test \
        -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
    let made = Command::new(openssl).args(request.split(' ')).current_dir(folder.path()).output();
    assert!(made.unwrap().status.success());
    let Some(server) = Server::start("https", "ssl", &folder) else { return };
    folder.write("a.wart", format!("load x \"https://{}/page.txt\" show x", server.address));
    let mut command = folder.command(&["run", "a.wart"]);

    let refused = Output::from(command.env_clear().output().unwrap());
    assert!(refused.status == 1 && refused.stderr.contains("certificate"), "{refused:?}");
    let trusted = Output::from(command.env("SSL_CERT_FILE", "cert.pem").output().unwrap());
    assert_eq!(trusted.stdout, "hello\n", "{trusted:?}");
}

#[test]
fn http_follows_a_redirect_posts_and_says_why_it_failed() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for stream in listener.incoming().take(4) {
            let mut stream = BufReader::new(stream.unwrap());
            let head: Vec<_> = stream
                .by_ref()
                .lines()
                .map(Result::unwrap)
                .take_while(|line| !line.is_empty())
                .collect();
            let mut body = vec![b'-'; 4];
            let status = match head[0].split(" HTTP").next().unwrap() {
                "GET /old" => "302 Found\r\nLocation: /new",
                "GET /new" => "200 OK",
                "POST /" => stream.read_exact(&mut body).map(|()| "200 OK").unwrap(),
                _ => "404 Not Found",
            };
            write!(
                stream.get_mut(),
                "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: 4\r\n\r\n{}",
                body.escape_ascii()
            )
            .unwrap();
        }
    });
    let program = format!(
        "load x \"{url}/old\" show x field $HEADER \" \" 2 show * post \"{url}/\" \"ping\" show * load x \"{url}/gone\""
    );
    let output = Output::from(
        Folder::with(&[("a.wart", &program)])
            .command(&["run", "a.wart"])
            .env_clear()
            .env("SSL_CERT_FILE", "missing.pem")
            .output()
            .unwrap(),
    );
    assert!(output.stdout == "----\n200\nping\n" && output.stderr.contains("404"), "{output:?}");
}

#[test]
fn a_refused_connection_is_a_failure_with_its_reason() {
    // While the connection lasts its own port is taken, and nothing listens there.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let connection = std::net::TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let closed = connection.local_addr().unwrap();
    let program = format!("[ load x \"http://{closed}/\" exit | show $STATUS exit ]");
    let folder = Folder::with(&[("a.wart", &program)]);
    let output = Output::from(folder.command(&["run", "a.wart"]).env_clear().output().unwrap());
    assert!(output.status == 0 && output.stdout.contains("refused"), "{output:?}");
}
