//! Commands reach GrADS whole and in order, and their answers are their own.

use std::os::unix::ffi::OsStrExt;
use std::process::Stdio;

use kruffy_test_support::{Output, wait_for};

use crate::{in_grads, with_data};

#[test]
fn a_long_command_keeps_the_answers_in_step() {
    let script = "\
c = 'draw polyf'
i = 0
while (i < 900)
  c = c' '%(3 + math_cos(i))%' '%(3 + math_sin(i))
  i = i + 1
endwhile
c
say rc' 'strlen(result)
'q string x'
say subwrd(result, 2)
";
    let Some(folder) = with_data(script) else { return };
    let output = folder.kruffy(&["run", "a.gs"]);
    assert_eq!((&*output.stdout, &*output.stderr), ("0 0\nWidth\n", ""));
}

#[test]
fn line_ends_and_odd_first_bytes_reach_grads_as_they_are() {
    let script = "\
feed = substr(read('a.gs'), 2, 1)
'q string ab'feed'cdef'
say result
'q string ab'sys('printf \"\\r\"')'cdef'
say result
'~x'
say result
'0'
say result
";
    let Some(folder) = with_data(script) else { return };
    let ours = folder.kruffy(&["run", "a.gs"]).stdout;
    let theirs = in_grads(&folder, "a.gs");
    let answers = |text: &str| {
        let mut lines = Vec::from_iter(text.lines().filter(|it| !it.is_empty()).map(String::from));
        // GrADS also prints a complaint itself.
        lines.dedup_by(|one, other| one == other && one.starts_with("Unknown"));
        lines
    };
    assert_eq!(answers(&ours).len(), 4, "{ours}");
    assert_eq!(answers(&ours), answers(&theirs));
}

#[test]
fn an_answer_is_there_wherever_the_script_reads_it() {
    let script = "\
'q string i'
x = quiet()
say subwrd(result, 1)
i = 0
while (i < 2)
  if (i = 1); say rc; endif
  'set gxout none'
  i = i + 1
endwhile
'q string i'
member.0 = 'by name'
say member.rc
'q string i'
rc = 5
say subwrd(result, 2)
say last()
function quiet()
'set gxout none'
return ''
function last()
'set gxout none'
return rc
";
    let Some(folder) = with_data(script) else { return };
    assert_eq!(folder.kruffy(&["run", "a.gs"]).stdout, "String\n1\nby name\nWidth\n1\n");
}

#[test]
fn commands_are_complete_before_a_file_the_shell_and_the_end() {
    let script = "\
'gxprint one.svg'
say sublin(read('one.svg'), 1)
'gxprint two.svg'
'!ls two.svg'
'open warmth.ctl'
'set gxout fwrite'
'set fwrite copy.bin'
'd heat'
";
    let Some(folder) = with_data(script) else { return };
    assert_eq!(folder.kruffy(&["run", "a.gs"]).stdout, "0\ntwo.svg\n");
    assert_eq!(folder.read("copy.bin"), folder.read("warmth.bin")[..24]);
}

#[test]
fn a_script_far_ahead_of_grads_keeps_its_order() {
    let script = "\
i = 0
while (i < 20000)
  'set line 'math_mod(i, 15)
  if (i = 15000); 'set line x'; endif
  say i
  i = i + 1
endwhile
";
    let Some(folder) = with_data(script) else { return };
    let log = std::fs::File::create(folder.path().join("log")).unwrap();
    folder.command(&["run", "a.gs"]).stdout(log.try_clone().unwrap()).stderr(log).status().unwrap();
    let log = String::from_utf8(folder.read("log")).unwrap();
    assert!(log.contains("\n14999\na.gs:4:19: error: "), "{}", &log[log.len() - 200..]);
    assert!(log.ends_with("\n19999\nThe run had 1 error and 0 warnings.\n"));
}

#[test]
fn a_blank_in_the_temporary_folder_does_no_harm() {
    let Some(folder) = with_data("'open warmth.ctl'\nsay rc\n") else { return };
    folder.write("a b/keep", "");
    let mut command = folder.command(&["run", "a.gs"]);
    let output = command.env("TMPDIR", folder.path().join("a b")).output().unwrap();
    assert_eq!(Output::from(output).stdout, "0\n");
}

#[test]
fn a_pull_below_exec_takes_its_own_line() {
    let Some(folder) = with_data("pull a\n'exec lines'\npull c\nsay a c\n") else { return };
    folder.write("lines", "run inner.gs\n");
    folder.write("inner.gs", "pull b\nb = write('got', b)\n");
    assert_eq!(folder.kruffy_with_input(&["run", "a.gs"], "1\n2\n3\n").stdout, "13\n");
    assert_eq!(folder.read("got"), b"2\n");
}

#[test]
fn a_slow_exec_leaves_the_input_to_the_script() {
    let Some(folder) = with_data("'exec lines'\npull a\npull b\nsay a b\n") else { return };
    folder.write("lines", "!sleep 0.3\n");
    assert_eq!(folder.kruffy_with_input(&["run", "a.gs"], "1\n2\n").stdout, "12\n");
}

#[test]
fn quit_below_exec_ends_the_run_well() {
    let Some(folder) = with_data("say 1\n'exec lines'\nsay 2\n") else { return };
    folder.write("lines", "quit\n");
    let output = folder.kruffy(&["run", "a.gs"]);
    assert_eq!((output.status, &*output.stdout), (0, "1\n"));
}

#[test]
fn a_job_in_the_background_is_not_waited_for() {
    // The job can only end once the script has gone on.
    let script = "\
'!(for i in $(seq 200); do [ -e go ] && { echo; touch done; break; }; sleep 0.05; done) &'
code = write('go', '')
";
    for options in [&[][..], &["--record", "a.test.toml"]] {
        let Some(folder) = with_data(script) else { return };
        let mut command = folder.command(&["run", "a.gs"]);
        assert!(command.args(options).stdout(Stdio::null()).status().unwrap().success());
        wait_for("the job", || folder.path().join("done").exists().then_some(()));
    }
}

#[test]
fn a_shell_command_gets_the_input() {
    let Some(folder) = with_data("'!cat > got'\n") else { return };
    folder.kruffy_with_input(&["run", "a.gs"], "one\ntwo\n");
    assert_eq!(folder.read("got"), b"one\ntwo\n");
}

#[test]
fn read_follows_a_file_that_changes_as_grads_does() {
    for change in [
        "'!echo b >> f'",
        "x = next(); '!echo b >> f'",
        "'!echo longer > f'",
        "'!echo longer > g; mv g f'",
        "'!rm f'",
    ] {
        // At the end of a file, GrADS gives garbage after the code.
        let script = format!(
            "\
'!echo a > f'
x = next()
{change}
x = next()
x = next()
function next()
r = read('f')
if (sublin(r, 1) = 0); say r; else; say sublin(r, 1); endif
return ''
"
        );
        let Some(folder) = with_data(&script) else { return };
        let ours = folder.kruffy(&["run", "a.gs"]).stdout;
        assert!(ours.starts_with("0\na\n") && ours.ends_with("2\n"), "{ours}");
        assert_eq!(ours, in_grads(&folder, "a.gs"), "{change}");
    }
}

#[test]
fn a_shell_command_keeps_its_bytes() {
    let Some(folder) = with_data("") else { return };
    folder.write("a.gs", b"'!touch \xFCber'\n");
    folder.kruffy(&["run", "a.gs"]);
    assert!(folder.path().join(std::ffi::OsStr::from_bytes(b"\xFCber")).exists());
}

#[test]
fn grids_that_go_to_standard_output_arrive_there() {
    for (target, opening) in [("-", "\n<FWRITE>\n"), ("/dev/stdout", "")] {
        let script = format!(
            "'open warmth.ctl'\n'set gxout fwrite'\n'set fwrite {target}'\n'd heat'\n'reinit'\nsay rc\n"
        );
        let Some(folder) = with_data(&script) else { return };
        let stdout = folder.command(&["run", "a.gs"]).output().unwrap().stdout;
        assert_eq!(stdout, [opening.as_bytes(), &folder.read("warmth.bin")[..24], b"0\n"].concat());
    }
}

#[test]
fn a_recording_has_the_answers_that_the_script_does_not_read() {
    let Some(folder) = with_data("'open warmth.ctl'\n'draw line 1'\n'c'\n") else { return };
    for (options, status) in [(&[][..], 0), (&["--strict"], 1)] {
        let args = [&["run", "a.gs", "--record", "a.test.toml"], options].concat();
        assert_eq!(folder.kruffy(&args).status, status);
        assert!(String::from_utf8(folder.read("a.test.toml")).unwrap().contains("DRAW error"));
        assert_eq!(folder.kruffy(&["test"]).status, 0);
    }
}

#[test]
fn a_loop_of_queries_gets_its_own_answers_even_where_they_steer_it() {
    // The first loop can be foreseen. In the others, answers choose the query and change the state.
    let script = "\
'open warmth.ctl'
'define copy = heat'
'd heat'
i = 0
while (i < 300)
  'q defval copy '%(math_mod(i, 3) + 1)%' '%(math_mod(i, 2) + 1)
  say rc' 'result
  i = i + 1
endwhile
x = 1
while (i < 600)
  'q w2xy 'x' 2'
  x = subwrd(result, 3)
  x = math_fmod(x * 7, 10)
  say x
  i = i + 1
endwhile
while (i < 1500)
  'q gr2xy '%(math_mod(i, 200) / 100)%' 1'
  say result
  if (subwrd(result, 3) > 3 & math_mod(i, 200) > 190)
    'set parea 1 '%(math_mod(i, 5) + 6)%' 1 7'
    'd heat'
  endif
  i = i + 1
endwhile
";
    let Some(folder) = with_data(script) else { return };
    let ours = folder.kruffy(&["run", "a.gs", "--strict"]);
    assert_eq!((ours.status, &*ours.stderr), (0, ""));
    assert!(ours.stdout == in_grads(&folder, "a.gs"));
}
