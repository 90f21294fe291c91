//! Redirects, error pages and proxies, with a server that notes each request.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::mpsc::{self, Receiver};

use kruffy_test_support::{Folder, Output};

struct Server {
    address: String,
    /// Each as its method, its target, any login and its body.
    requests: Receiver<String>,
}

impl Server {
    /// `/307/rest` is redirected to `/rest` with that status, and `/404` gets an error page.
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = listener.local_addr().unwrap().to_string();
        let (sender, requests) = mpsc::channel();
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                let mut stream = BufReader::new(stream.unwrap());
                let lines = stream.by_ref().lines().map(Result::unwrap);
                let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
                let header = |name: &str| head.iter().find_map(|line| line.strip_prefix(name));
                let mut body =
                    vec![0; header("content-length: ").map_or(0, |it| it.parse().unwrap())];
                stream.read_exact(&mut body).unwrap();
                let request = head[0].trim_end_matches(" HTTP/1.1");
                let login = header("authorization:").unwrap_or_default();
                let _ = sender.send(format!("{request}{login} {}", body.escape_ascii()));

                let target = request.split_once(' ').unwrap().1;
                let status = match target[1..].split_once('/') {
                    Some((status, rest)) if status.starts_with('3') => {
                        let slash = if rest.starts_with("http") { "" } else { "/" };
                        format!("{status} Moved\r\nLocation: {slash}{rest}")
                    }
                    _ if target == "/404" => "404 Not Found".into(),
                    _ if target == "/loop" => "307 Moved\r\nLocation: /loop".into(),
                    _ => "200 OK".into(),
                };
                let response = format!("HTTP/1.1 {status}\r\nContent-Length: 4\r\n\r\npage");
                stream.get_mut().write_all(response.as_bytes()).unwrap();
            }
        });
        Self { address, requests }
    }

    fn requests(&self) -> Vec<String> {
        self.requests.try_iter().map(|it| it.trim_end().to_owned()).collect()
    }

    /// `SERVER` in the program stands for this server.
    fn run(&self, program: &str, environment: &[(&str, &str)]) -> Output {
        let folder = Folder::with(&[("a.wart", &program.replace("SERVER", &self.address))]);
        let mut command = folder.command(&["run", "a.wart"]);
        command.env_clear().envs(environment.iter().copied()).output().unwrap().into()
    }
}

#[test]
fn a_redirect_keeps_the_method_and_the_body() {
    let server = Server::start();
    for (statement, method) in [("store", "PUT"), ("post", "POST")] {
        for status in [301, 302, 307, 308] {
            let output =
                server.run(&format!(r#"{statement} "http://SERVER/{status}/new" "text""#), &[]);
            assert_eq!(output.status, 0, "{output:?}");
            let wanted = [format!("{method} /{status}/new text"), format!("{method} /new text")];
            assert_eq!(server.requests(), wanted);
        }
    }
}

#[test]
fn see_other_is_the_result_of_a_post_and_no_proof_of_a_store() {
    let server = Server::start();
    assert_eq!(server.run(r#"post "http://SERVER/303/done" "text""#, &[]).status, 0);
    assert_eq!(server.requests(), ["POST /303/done text", "GET /done"]);
    let output = server.run(r#"store "http://SERVER/303/done" "text""#, &[]);
    assert!(output.status == 1 && output.stderr.contains("confirms no storing"), "{output:?}");
}

#[test]
fn a_circle_of_redirects_fails() {
    let output = Server::start().run(r#"load x "http://SERVER/loop""#, &[]);
    assert!(output.stderr.contains("redirected more than 10 times"), "{output:?}");
}

#[test]
fn a_login_does_not_follow_a_redirect_to_another_server() {
    let server = Server::start();
    let other = Server::start();
    server.run(&format!(r#"load x "http://a:b@SERVER/302/302/http://{}/end""#, other.address), &[]);
    assert!(server.requests().iter().map(|it| it.ends_with(" Basic YTpi")).eq([true, true]));
    assert_eq!(other.requests(), ["GET /end"]);
}

#[test]
fn what_people_type_is_encoded_once() {
    let server = Server::start();
    server.run(r#"load x "http://SERVER/old maps/Köln%201%?q=a b|c#top""#, &[]);
    assert_eq!(server.requests(), ["GET /old%20maps/K%C3%B6ln%201%25?q=a%20b|c"]);
}

#[test]
fn an_error_page_is_kept_until_the_next_transfer() {
    let program = r#"
[ load x "http://SERVER/404" exit | show $BODY field $HEADER " " 2 show * exit ]
[ load x "gopher://SERVER/" exit | show $BODY exit ]
"#;
    assert_eq!(Server::start().run(program, &[]).stdout, "page\n404\n\n");
}

#[test]
fn plain_http_goes_through_its_own_proxy_alone() {
    let server = Server::start();
    let proxy = Server::start();
    let program = r#"store "http://SERVER/a" "text""#;
    server.run(program, &[("https_proxy", &proxy.address)]);
    server.run(program, &[("http_proxy", &proxy.address), ("no_proxy", "127.0.0.0/8")]);
    assert_eq!((server.requests().len(), proxy.requests().len()), (2, 0));
    assert_eq!(server.run(program, &[("http_proxy", &proxy.address)]).status, 0);
    assert_eq!(proxy.requests(), [format!("PUT http://{}/a text", server.address)]);
    assert!(server.requests().is_empty());
}

#[test]
fn https_asks_its_proxy_for_a_tunnel() {
    let server = Server::start();
    let proxy = Server::start();
    server.run(r#"load x "https://SERVER/""#, &[("https_proxy", &proxy.address)]);
    assert_eq!(proxy.requests(), [format!("CONNECT {}", server.address)]);
}
