//! Descriptors, checked by the real binary and opened by the real GrADS.

#![cfg(unix)]

use std::process::{Command, Stdio};

use kruffy_test_support::{Folder, program};
use serde_json::Value;

const SOUND: &str = "\
dset ^rain.dat
title Rain
options little_endian
undef -9.99e8
xdef 2 linear 0 10
ydef 2 levels -5 5
zdef 3 levels 1000
850 500
tdef 2 linear 06:30z5feb1987 1530mn
edef 1
only 2 06:30z5feb1987
endedef
vars 2
PR=>rain 0 t,y,x Rainfall
wind 3,100 0,2,2 Wind
@ wind String units m/s
endvars
";

/// The lines that start with `@` of what GrADS prints for a script.
fn in_grads(folder: &Folder, script: &str) -> Vec<String> {
    folder.write("judge.gs", script);
    let mut grads = Command::new("grads");
    grads.args(["-blxc", "run judge.gs"]).current_dir(folder.path()).stdin(Stdio::null());
    let stdout = String::from_utf8_lossy(&grads.output().unwrap().stdout).into_owned();
    stdout.lines().filter_map(|line| line.strip_prefix('@')).map(str::to_owned).collect()
}

fn findings(folder: &Folder) -> Vec<Value> {
    serde_json::from_str(&folder.kruffy(&["check", "--hints", "--format", "json"]).stdout).unwrap()
}

/// The sound descriptor without one of its lines, words or first letters of a word, in every way.
fn slips() -> Vec<String> {
    let without =
        |start: usize, length: usize| format!("{}{}", &SOUND[..start], &SOUND[start + length..]);
    let mut slips = Vec::new();
    let mut start = 0;
    for line in SOUND.split_inclusive('\n') {
        slips.push(without(start, line.len()));
        for word in line.split_inclusive([' ', '\n']) {
            // With another name, GrADS would refuse the descriptor for want of the file.
            if !word.starts_with('^') {
                slips.extend([without(start, word.trim_end().len()), without(start, 1)]);
            }
            start += word.len();
        }
    }
    slips
}

#[test]
fn a_slip_is_an_error_just_where_grads_refuses_it() {
    let Some(_) = program("grads") else { return };
    let folder = Folder::with(&[("rain.dat", "")]);
    let slips = slips();
    let mut script = String::new();
    for (number, slip) in slips.iter().enumerate() {
        folder.write(&format!("{number}.ctl"), slip);
        script += &format!("'open {number}.ctl'\nsay '@'rc\n'reinit'\n");
    }
    let findings = findings(&folder);
    let statuses = in_grads(&folder, &script);
    assert_eq!(statuses.len(), slips.len());
    for (number, status) in statuses.iter().enumerate() {
        let name = format!("{number}.ctl");
        let is_error =
            findings.iter().any(|it| it["file"] == name.as_str() && it["severity"] == "error");
        assert_eq!(is_error, status != "0", "{}", slips[number]);
    }
}

/// A descriptor of two times of two by two points, with `entries` for its data.
fn small(entries: &str) -> String {
    format!(
        "{entries}
undef -999
xdef 2 linear 0 10
ydef 2 linear 0 10
zdef 1 levels 1000
tdef 2 linear 06:30z5feb1987 1530mn
vars 1
rain 0 99 Rainfall
endvars
"
    )
}

const LAST_VALUE: &str =
    "'open a.ctl'\n'set t 2'\n'set x 2'\n'set y 2'\n'd rain'\nsay '@'subwrd(result, 4)\n";

#[test]
fn a_template_names_the_file_that_grads_reads() {
    let Some(_) = program("grads") else { return };
    // The second time is 08:00 on 6 February 1987, which is 25 and a half hours after the first.
    let cases = [
        ("%y4_%y2_%x1_%x3_%m1_%m2_%mc_%d1_%d2_%j3", "1987_87_198_198_2_02_feb_6_06_037"),
        ("%h1_%h2_%h3_%n2_%t1_%t3_%tm1_%tm6", "8_08_008_00_2_002_1_000001"),
        ("%f2_%f3_%fn2_%fhn_%fdhn", "25_025_1530_2530_010130"),
        ("%iy4_%imc_%id2_%ih2_%in2_%d1", "1987_feb_05_06_30_6"),
        ("%ch\nchsub 1 1 early\nchsub 2 2 late%d2", "late06"),
    ];
    for (pattern, name) in cases {
        let folder =
            Folder::with(&[("a.ctl", &small(&format!("dset ^{pattern}\noptions template")))]);
        folder.write(name, [1f32, 2., 3., 4.].map(f32::to_ne_bytes).concat());
        assert_eq!(in_grads(&folder, LAST_VALUE), ["4"], "{pattern}");
        assert_eq!(findings(&folder), [] as [Value; 0], "{pattern}");
    }
}

#[test]
fn a_file_is_long_enough_just_where_grads_reads_its_last_value() {
    let Some(_) = program("grads") else { return };
    // Each with the number of four-byte words up to the last value.
    let cases = [
        ("", 8),
        ("options sequential", 11),
        ("fileheader 8\nxyheader 4\nxytrailer 4", 13),
        ("options sequential\ntheader 8\ntrailerbytes 8", 21),
    ];
    for (entries, words) in cases {
        let folder = Folder::with(&[("a.ctl", &small(&format!("dset ^a.dat\n{entries}")))]);
        let values: Vec<_> = (1..=words).flat_map(|it: u8| f32::from(it).to_ne_bytes()).collect();
        folder.write("a.dat", &values);
        assert_eq!(in_grads(&folder, LAST_VALUE), [words.to_string()], "{entries}");
        assert_eq!(findings(&folder), [] as [Value; 0], "{entries}");
        folder.write("a.dat", &values[4..]);
        assert_eq!(findings(&folder)[0]["rule"], "data-size", "{entries}");
    }
}

#[test]
fn a_huge_file_is_only_sampled() {
    let folder = Folder::with(&[("a.ctl", &small("dset ^a.dat"))]);
    // It is one hole, and takes no room.
    std::fs::File::create(folder.path().join("a.dat")).unwrap().set_len(1 << 36).unwrap();
    assert!(findings(&folder)[0]["message"].as_str().unwrap().contains("68719476736 bytes"));
}

#[test]
fn a_pipe_is_not_read() {
    let folder = Folder::with(&[("a.ctl", &small("dset ^a.dat"))]);
    assert!(Command::new("mkfifo").arg(folder.path().join("a.dat")).status().unwrap().success());
    assert_eq!(findings(&folder), [] as [Value; 0]);
}
