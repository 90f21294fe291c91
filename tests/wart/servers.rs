//! Transfers with FTP and HTTPS servers that we did not write.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use kruffy_test_support::{Folder, Output, can_run, program, root};

struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start(protocol: &str, module: &str, folder: &Folder) -> Option<Self> {
        // Debian's modules belong to its own Python, which need not be the first on PATH.
        let python = ["python3", "/usr/bin/python3"].into_iter().find(|python| {
            let probe = Command::new(python).args(["-c", &format!("import {module}")]).output();
            probe.is_ok_and(|it| it.status.success())
        });
        can_run(&format!("Python with `{module}`"), python.is_some());
        let mut process = Command::new(python?)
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
    let (folder, bytes) = (Folder::with(&[]), Vec::from_iter(0..=255));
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
