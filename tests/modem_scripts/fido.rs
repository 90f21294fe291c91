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
fn the_accumulator_wraps_below_zero() {
    let script = "\
&A= 2
sub 5
message &A
";
    assert_eq!(printed(script, ""), "65533\n");
}

#[test]
fn text_counts_as_the_number_that_it_starts_with() {
    let script = r#"
&A= 1
add "12 lines"
add "none"
message &A
"#;
    assert_eq!(printed(script, ""), "13\n");
}

#[test]
fn a_register_holds_twenty_characters() {
    let script = r#"
&R= "abcdefghijklmnopqrstuvwxyz"
message &R
"#;
    assert_eq!(printed(script, ""), "abcdefghijklmnopqrst\n");
}

#[test]
fn a_register_is_expanded_once() {
    let script = r#"
&2= "owl"
&1= "\&2"
message "&1 &2"
"#;
    assert_eq!(printed(script, ""), "&2 owl\n");
}

#[test]
fn the_stack_gives_back_the_last_value_first() {
    let script = r#"
push "under"
push "over"
pop &1
pop &2
message "&1 &2"
"#;
    assert_eq!(printed(script, ""), "over under\n");
}

#[test]
fn jumps_test_the_accumulator() {
    let script = "\
&A= 0
jnz wrong
jz right
:wrong
return 1
:right
message zero
";
    assert_eq!(printed(script, ""), "zero\n");
}

#[test]
fn djnz_counts_down_to_zero() {
    let script = "\
&A= 2
:ring
message &A
djnz ring
message &A
";
    assert_eq!(printed(script, ""), "2\n1\n0\n");
}

#[test]
fn a_jump_may_take_its_label_from_a_register() {
    let script = r#"
&4= "NIGHT"
jmp "&4"
:day
message day
:night
message night
"#;
    assert_eq!(printed(script, ""), "night\n");
}

#[test]
fn a_console_command_sets_the_speed() {
    let script = r#"
$$ "b 300\r"
message &B
"#;
    assert_eq!(printed(script, ""), "300\n");
}

#[test]
fn a_speed_that_no_port_has_is_not_set() {
    let script = "\
&B= 1200
&B= 23
message &B
";
    assert_eq!(printed(script, ""), "1200\n");
}

#[test]
fn escapes_and_carets_send_control_characters() {
    let output = run(&[("a.scr", r#"copy "\e[\2^C\r""#)], &["--port", "loop://"], "");
    assert_eq!(sent(&output), r"\x1B[\x02\x03\r");
}

#[test]
fn throttle_spaces_out_what_output_queued() {
    // Six characters have five gaps, which make 2.5 seconds.
    let script = r#"
throttle 500
output "slowly"
match "slowly"
message &C
"#;
    assert_eq!(printed(script, ""), "2\n");
}

#[test]
fn match_stops_right_after_its_text() {
    let script = r#"
copy "first second"
match "first" 1
match "second" 1
message &E
match "first" 1
message &E
"#;
    assert_eq!(printed(script, ""), "0\n1\n");
}

#[test]
fn a_dial_script_tells_the_modems_answers_apart() {
    let script = r#"
&T= 30
trap nothing
copy "ATD7\r"
:wait
sample
if "busy" busy
if "CT ?600" fast
jmp wait
:busy
message busy
return 0
:fast
message fast
return 0
:nothing
message nothing
"#;
    for (reply, wanted) in [
        ("{ send = 'BUSY' }", "busy\n"),
        ("{ send = 'CONNE' }, { wait = 2 }, { send = 'CT 9600' }", "fast\n"),
        ("{ send = 'CONNECT 300' }", "nothing\n"),
    ] {
        let peer = format!("far_end = [{{ expect = 'ATD7' }}, {reply}]");
        let output = run(&[("a.scr", script), ("peer.toml", &peer)], &["--peer", "peer.toml"], "");
        assert_eq!(output.stdout, wanted, "{reply}");
    }
}

#[test]
fn if_reads_text_that_was_put_into_the_shift_register() {
    let script = r#"
&S= "node 104/36"
if "1?4/36" found
return 1
:found
message found
"#;
    assert_eq!(printed(script, ""), "found\n");
}

#[test]
fn a_called_script_changes_only_its_own_registers() {
    let caller = r#"
&1= "mine"
call greet "yours"
message "&1 &E"
"#;
    let called = r#"
message &1
&1= "changed"
return 1
"#;
    let output = run(&[("a.scr", caller), ("GREET.SCR", called)], &[], "");
    assert_eq!(output.stdout, "yours\nmine 1\n");
}

#[test]
fn the_trap_leaves_a_called_script() {
    let caller = "\
&T= 3
trap timed-out
call listen
return 1
:timed-out
message &C
";
    let output = run(&[("a.scr", caller), ("listen.scr", "match never 60\n")], &[], "");
    assert_eq!(output.stdout, "3\n");
}

#[test]
fn every_wait_moves_the_virtual_clock() {
    // The virtual day starts at noon.
    let script = r#"
time 12:10
message &C
delay 2000
quiet 3000
dtr
break
match x
message "&C &E"
"#;
    assert_eq!(printed(script, ""), "600\n666 1\n");
}

#[test]
fn a_loop_that_watches_the_time_moves_the_virtual_clock() {
    let script = "\
:spin
&A= &C
sub 700
jnz spin
message &C
";
    assert_eq!(printed(script, ""), "700\n");
}

#[test]
fn a_loop_that_only_samples_reaches_its_trap() {
    let script = "\
&T= 9000
trap late
:idle
sample
jmp idle
:late
message &C
";
    assert_eq!(printed(script, ""), "9000\n");
}

#[test]
fn input_fills_registers_and_ask_sets_the_error() {
    let script = r#"
input "Who?"
ask "Sure?"
message "&2 &E"
"#;
    assert_eq!(printed(script, "a \"b, c\"\ny\n"), "b, c 1\n");
}

#[test]
fn a_written_record_is_read_back_under_a_name_in_any_case() {
    let script = r#"
&2= "b, c"
fnew List.dat
fwrite
fclose
&2= x
fopen LIST.DAT
fread
files *.DAT
message "&2 &A"
"#;
    assert_eq!(printed(script, ""), "b, c 1\n");
}

#[test]
fn a_missing_file_sets_the_error() {
    assert_eq!(run(&[("a.scr", "fopen gone\nmessage &E\n")], &["--unattended"], "").stdout, "1\n");
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (script, wanted) in [
        (":a\npush 1\njmp a\n", "a.scr:2:1: error: the stack is full"),
        ("call a\n", "a.scr:1:1: error: calls are nested more than 10000 deep"),
        (":a\nsample\nif OK b\njmp a\n:b\n", "a.scr:2:1: error: stuck: it waits for \"OK\""),
        ("pop &1\n", "a.scr:1:1: error: `POP` finds the stack empty"),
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
