//! Stepping back, and editing the past.

use std::time::Duration;

use kruffy_test_support::{Debugger, Pty, root};
use serde_json::json;

#[test]
fn a_long_stop_on_a_real_line_loses_nothing_and_nothing_is_sent_twice() {
    let mut pty = Pty::raw();
    let script = r#"&T= 1
trap late
output "ATZ\r"
match "OK" 1
message "error &E"
return 0
:late
return 1
"#;
    let mut it =
        Debugger::launch(&[("a.scr", script)], json!({ "port": pty.port }), json!([{ "line": 3 }]));
    assert_eq!(it.stop(), "breakpoint a:3");
    assert!(!pty.listen(Duration::from_millis(200)));
    assert_eq!(it.go("next"), "step a:4");
    pty.expect("ATZ\r");
    // More than the pty's own buffer holds.
    pty.send("-".repeat(100_000) + "OK\r\n");
    // Longer than the trap and the wait.
    std::thread::sleep(Duration::from_millis(1200));
    assert_eq!(it.go("stepBack"), "step a:3");
    assert!(it.try_enter("&A= 1").unwrap_err().contains("a real line has moved on"));
    assert!(it.try_enter(".send x").unwrap_err().contains("past"));
    assert_eq!(it.finish(), (0, "error 0\n".into()));
    assert_eq!(it.wire("received").len(), 100_004);
    assert!(!pty.listen(Duration::from_millis(100)), "something was sent twice");
}

#[test]
fn an_edit_in_the_past_winds_the_built_in_modem_back() {
    let script = r#"&R= 1
output "ATDT&R\r"
match CONNECT 30
message "error &E"
"#;
    let peer = "\
phone_book = [
  { number = '1', result = 'busy' },
  { number = '2', result = 'connect' },
]
";
    let settings = json!({ "peer": "peer.toml", "clock": "virtual" });
    let mut it = Debugger::launch(
        &[("a.scr", script), ("peer.toml", peer)],
        settings,
        json!([{ "line": 4 }]),
    );
    assert_eq!(it.stop(), "breakpoint a:4");
    assert_eq!(it.enter("&E"), "1");
    assert_eq!(it.enter("&C"), "30");
    assert_eq!(it.go("stepBack"), "step a:3");
    assert_eq!(it.go("stepBack"), "step a:2");
    it.enter("&R= 2");
    assert_eq!(it.event("kruffy/rewound"), json!({ "sent": 0, "received": 0 }));
    assert_eq!(it.go("continue"), "breakpoint a:4");
    assert_eq!(it.enter("&E"), "0");
    assert!(it.enter("&C").parse::<u32>().unwrap() < 30, "the clock went back too");
}

#[test]
fn a_write_is_neither_repeated_nor_undone() {
    let script = "\
x = write('log', 'once', append)
say 'done'
";
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), json!([{ "line": 2 }]));
    assert_eq!(it.stop(), "breakpoint a.gs:2");
    assert_eq!(it.go("stepBack"), "step a.gs:1");
    assert!(it.try_enter("x = 1").unwrap_err().contains("a file has been written"));
    assert_eq!(it.go("stepBack"), "step a.gs:1");
    assert!(it.output("console").contains("History ends here"));
    it.go("continue");
    assert_eq!(it.finish().1, "done\n");
    assert_eq!(it.folder.read("log"), b"once\n");
}

#[test]
fn history_reaches_the_start_of_a_long_run() {
    let script = "\
i = 0
while (i < 400000)
i = i + 1
endwhile
say i
";
    let mut it =
        Debugger::launch(&[("a.gs", script)], json!({}), json!([{ "line": 1 }, { "line": 5 }]));
    assert_eq!(it.stop(), "breakpoint a.gs:1");
    assert_eq!(it.go("continue"), "breakpoint a.gs:5");
    assert_eq!(it.go("stepBack"), "step a.gs:2");
    assert_eq!(it.go("stepBack"), "step a.gs:3");
    assert_eq!(it.enter("i"), "399999");
    assert_eq!(it.go("reverseContinue"), "breakpoint a.gs:1");
    assert_eq!(it.go("continue"), "breakpoint a.gs:5");
}

/// A seeded walk to and fro through each example. The Line scope is the world's, which stays put.
#[test]
fn every_step_back_gives_the_earlier_state_and_the_run_ends_as_a_plain_one() {
    let example = |name: &str| std::fs::read_to_string(root().join("examples").join(name)).unwrap();
    let records = "\
000000001 020   L $$a1
000000001 24510 L $$aA /
000000002 020   L $$a2
";
    let login = example("fido/login.scr");
    let mut random = fastrand::Rng::with_seed(8);
    let examples = [
        ("fido/dial.scr", 40),
        ("wais/login.wais", 12),
        ("grads/levels.gs", 40),
        ("wart/links.wart", 15),
        ("alephino/tidy.alephino", 15),
    ];
    for (path, steps) in examples {
        let (_, name) = path.split_once('/').unwrap();
        let script = example(path);
        let args: &[&str] = if name == "levels.gs" { &["0", "47"] } else { &[] };
        let settings =
            json!({ "stopOnEntry": true, "clock": "virtual", "records": "in", "args": args });
        let files = [(name, &*script), ("login.scr", &login), ("in", records)];
        let mut it = Debugger::launch(&files, settings, json!([]));
        let state = |it: &mut Debugger, stop: String| {
            let frames: Vec<String> = stop.split(' ').skip(1).map(Into::into).collect();
            (frames, it.variables(|scope| scope != "Line"))
        };
        let entry = it.stop();
        let mut seen = vec![state(&mut it, entry)];
        let mut at = 0;
        for _ in 0..300 {
            // A step back goes over calls.
            let earlier = seen[..at].iter().rposition(|it| it.0.len() <= seen[at].0.len());
            let stop = match earlier.filter(|_| random.u8(..3) == 0 || at + 1 == steps) {
                Some(earlier) => {
                    at = earlier;
                    it.go("stepBack")
                }
                None => {
                    at += 1;
                    it.go("stepIn")
                }
            };
            let now = state(&mut it, stop);
            if at == seen.len() {
                seen.push(now.clone());
            }
            assert_eq!(now, seen[at], "{name}, statement {at}");
        }
        assert_eq!(seen.len(), steps, "{name}");

        let (status, stdout) = it.finish();
        let case =
            json!({ "exit": status, "stdout": stdout, "wire": it.wire("sent"), "args": args });
        let lines: String =
            case.as_object().unwrap().iter().map(|(key, it)| format!("{key} = {it}\n")).collect();
        it.folder
            .write("a.test.toml", format!("script = '{name}'\n[[case]]\nrecords = 'in'\n{lines}"));
        let plain = it.folder.kruffy(&["test"]);
        assert_eq!(plain.status, 0, "{plain:?}");
    }
}

#[test]
fn a_request_that_was_broken_into_is_neither_made_twice_nor_lost() {
    let script = "\
a = 1
'!echo x >> log; while [ ! -e go ]; do sleep 0.05; done'
pull b
say b
";
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), json!([]));
    kruffy_test_support::wait_for("the shell", || {
        it.folder.path().join("log").exists().then_some(())
    });
    assert_eq!(it.go("pause"), "pause a.gs:2");
    assert_eq!(it.go("stepBack"), "step a.gs:2");
    assert_eq!(it.go("stepBack"), "step a.gs:1");
    assert!(it.try_enter("a = 2").unwrap_err().contains("a shell has run a command"));
    it.folder.write("go", "");
    it.ask("continue", json!({}));
    it.event("kruffy/prompt");
    assert_eq!(it.go("pause"), "pause a.gs:3");
    assert_eq!(it.go("stepBack"), "step a.gs:3");
    it.ask("continue", json!({}));
    it.event("kruffy/prompt");
    it.enter("typed");
    assert_eq!(it.end().1, "typed\n");
    assert_eq!(it.folder.read("log"), b"x\n");
}

#[test]
fn a_long_search_of_the_past_can_be_paused() {
    let script = "\
i = 0
while (i < 500000)
i = i + 1
endwhile
say i
";
    let mut it = Debugger::launch(&[("a.gs", script)], json!({}), json!([{ "line": 5 }]));
    it.stop();
    it.set_breakpoints("a.gs", json!([{ "line": 3, "condition": "i = 5" }]));
    it.ask("reverseContinue", json!({}));
    assert_eq!(it.go("pause").split(' ').next(), Some("pause"));
    it.set_breakpoints("a.gs", json!([]));
    assert_eq!(it.finish(), (0, "500000\n".into()));
}
