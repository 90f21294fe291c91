use kruffy_test_support::{Folder, root};

use crate::{run, sent};

fn printed(script: &str, input: &str) -> String {
    let output = run(&[("a.scr", script)], &["--port", "loop://"], input);
    assert_eq!(output.status, 0, "{output:?}");
    output.stdout
}

#[test]
fn the_example_logs_in_alike_under_both_clocks() {
    let script = root().join("examples/fido/dial.scr");
    for clock in ["real", "virtual"] {
        let output = Folder::with(&[]).kruffy(&["run", script.to_str().unwrap(), "--clock", clock]);
        assert_eq!(
            (output.stdout.as_str(), sent(&output).as_str()),
            ("Logged in.\n", "ATDT 555-0100\\rguest\\r")
        );
    }
}

#[test]
fn registers_and_jumps() {
    let script = "&A= 2\nsub 5\npush &A\n&R= \"abcdefghijklmnopqrstuvwxyz\"\npop &3\nmessage \"&3 &R\"\n&A= 0\njnz no\njz yes\n:no\nreturn 1\n:yes\n$$ \"b 300\\r\"\nmessage &B\n";
    assert_eq!(printed(script, ""), "65533 abcdefghijklmnopqrst\n300\n");
}

#[test]
fn every_wait_moves_the_virtual_clock() {
    // The virtual day starts at noon.
    let script = "time 12:10\nmessage &C\ndelay 2000\nquiet 3000\ndtr\nbreak\nmatch x\nmessage \"&C &E\"\n:spin\n&A= &C\nsub 700\njnz spin\nmessage &C\n\
                  &T= 9000\ntrap late\n:idle\nsample\njmp idle\n:late\nmessage &C\n";
    assert_eq!(printed(script, ""), "600\n666 1\n700\n9000\n");
}

#[test]
fn questions_and_files() {
    let script = "input \"Who?\"\nask \"Sure?\"\nmessage &E\nfnew List.dat\nfwrite\nfclose\n&2= x\nfopen LIST.DAT\nfread\nfiles *.DAT\nmessage \"&2 &A\"\n";
    assert_eq!(printed(script, "a \"b, c\"\ny\n"), "1\nb, c 1\n");
    assert_eq!(run(&[("a.scr", "fopen gone\nmessage &E\n")], &["--unattended"], "").stdout, "1\n");
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (script, wanted) in [
        (":a\npush 1\njmp a\n", "a.scr:2:1: error: the stack is full"),
        ("call a\n", "a.scr:1:1: error: calls are nested more than 10000 deep"),
        (":a\nsample\nif OK b\njmp a\n:b\n", "a.scr:2:1: error: stuck: it waits for \"OK\""),
        ("ioport 2\n", "there is no port 2"),
        ("fnew ../out\n", "the sandbox allows no write outside its folder"),
    ] {
        let output = run(&[("a.scr", script)], &["--sandbox"], "");
        assert!(output.status == 1 && output.stderr.contains(wanted), "{output:?}");
    }
}

#[test]
fn passwords_stay_out_of_the_log() {
    let script = "copy \"ATD1\\r\"\nmatch name:\ncopy \"ann\\r\"\nmatch word:\noutput \"hunter2\\r\"\nmatch menu>\n";
    assert_eq!(sent(&run(&[("a.scr", script)], &[], "")), "ATD1\\rann\\r(hidden)\\r");
    let echoed = run(
        &[("a.scr", "input Password?\ncopy \"pw &1\"\nmatch zz 1\n")],
        &["--port", "loop://"],
        "hunter2\n",
    );
    assert!(
        echoed.stderr.contains("pw (hidden)") && !echoed.stderr.contains("hunter2"),
        "{echoed:?}"
    );
}

#[test]
fn a_paced_line_takes_ten_bits_for_a_character() {
    let peer = format!("paced = true\nfar_end = [{{ send = '{}!' }}]", "x".repeat(91));
    assert_eq!(
        run(
            &[("a.scr", "match !\nmessage &C\n"), ("p.toml", &peer)],
            &["--peer", "p.toml", "--baud", "300"],
            ""
        )
        .stdout,
        "3\n"
    );
    assert!(
        run(&[("a.scr", ""), ("p.toml", "\nfar_end = [{ sned = '' }]")], &["--peer", "p.toml"], "")
            .stderr
            .contains("p.toml:2:")
    );
}
