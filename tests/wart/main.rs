//! WART programs, run by the real binary.

mod servers;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;

use kruffy_test_support::{Folder, root};

fn shown(program: &str) -> String {
    let output = Folder::with(&[("a.wart", program)])
        .kruffy_with_input(&["run", "a.wart", "--clock", "virtual"], "typed\n");
    assert_eq!(output.status, 0, "{output:?}");
    output.stdout.lines().collect::<Vec<_>>().join("|")
}

#[test]
fn strings_and_numbers() {
    assert_eq!(
        shown(
            "set n 0x7FFFFFFF add n 1 show n set k 7 eval \"-(k%4)*1,000\" format * \"ZZZZZ\" show *"
        ),
        "-2147483648|-03000"
    );
    assert_eq!(
        shown(
            "field \"a::b\" \":\" 3 show * substr \"abcd\" \"BABA.A\" x y set x x \"-\" y rep x \"-\" \"--\" show x"
        ),
        "b|bd--ac"
    );
    assert_eq!(
        shown("minmax m \"-3 9\" show m input show $KEYBOARD show $UTC"),
        "I=2 Min=-3 Sum=6 Ctr=3 Avg=3 Span=12 Max=9|typed|2000-01-01 12:00:00"
    );
    assert_eq!(shown("set p \"0 0; 9 0; 1 0\" [ maptour t p \"2 0\" show t ]"), "0 0; 1 0|9 0");
    assert_eq!(
        shown(
            "set x \"<a k='1'>no</a><ab/><a>yes</a>\" select \"a\" x \"y\" show * tags t \"<a><b/><a/></a>\" show t"
        ),
        "yes|a|b"
    );
}

#[test]
fn a_failure_in_a_function_fails_its_call_and_the_else_part_loops() {
    assert_eq!(
        shown("[ call f 5 show \"no\" | add n 1 show n range n 1 1 ] function f range * 1 2"),
        "1|2"
    );
}

#[test]
fn files_are_binary_safe_and_a_sandbox_reaches_nothing() {
    let folder = Folder::with(&[(
        "a.wart",
        "load x \"IN.BIN\" store \"out.bin\" x [ exec \"true\" exit | show $STATUS exit ]",
    )]);
    folder.write("in.bin", (0..=255).collect::<Vec<u8>>());
    assert!(
        folder.kruffy(&["run", "a.wart", "--sandbox"]).stdout.starts_with("the sandbox allows no")
    );
    assert_eq!(folder.read("out.bin"), folder.read("in.bin"));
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
    let output = kruffy_test_support::Output::from(
        Folder::with(&[("a.wart", &program)])
            .command(&["run", "a.wart"])
            .env_clear()
            .output()
            .unwrap(),
    );
    assert!(output.stdout == "----\n200\nping\n" && output.stderr.contains("404"), "{output:?}");
}

#[test]
fn the_example_draws_roads_and_not_rivers() {
    let record =
        |class: &str| format!("{:55}{class:135}-122820000+38400000-122830000+38410000\r\n", "1");
    let pictures = [
        record("A41"),
        record("A41") + &record("H11").replace("3841", "3839"),
        record("A41").replace("3841", "3839"),
    ]
    .map(|data| {
        let folder = Folder::with(&[("a.rt1", &data)]);
        assert_eq!(
            folder
                .kruffy(&[
                    "run",
                    root().join("examples/wart/roads.wart").to_str().unwrap(),
                    "draw",
                    "a.rt1"
                ])
                .status,
            0
        );
        folder.read("roads.png")
    });
    assert!(pictures[0] == pictures[1] && pictures[0] != pictures[2]);
}
