//! The statements that work on variables. Each expected line is worked out from the statement's rule.

use kruffy_test_support::Folder;

/// Each program with the lines that it shows, joined by `|`.
fn check(cases: &[(&str, &str)]) {
    for (program, wanted) in cases {
        let folder = Folder::with(&[("a.wart", program), ("one", "1"), ("two", "2")]);
        let arguments = ["run", "a.wart", "--clock", "virtual"];
        let output = folder.kruffy_with_input(&arguments, "one; two\n");
        let shown = output.stdout.lines().collect::<Vec<_>>().join("|");
        assert_eq!((output.status, shown.as_str()), (0, *wanted), "{program}\n{}", output.stderr);
    }
}

#[test]
fn numbers() {
    check(&[
        ("set n 0x7FFFFFFF add n 1 show n", "-2147483648"),
        (r#"set k 7 eval "-(k%4)*1,000" format * "ZZZZZ" show *"#, "-03000"),
        (r#"set e "2+3*4-7/2" eval e show e"#, "11"),
        (r#"[ eval "1/0" show "no" exit | show "failed" exit ]"#, "failed"),
        (r#"minmax m "-3 9" show m"#, "I=2 Min=-3 Sum=6 Ctr=3 Avg=3 Span=12 Max=9"),
    ]);
}

#[test]
fn every_statement_drops_a_fraction() {
    check(&[
        (r#"set n "3.7" add n "-1.9" show n"#, "2"),
        (r#"set n "3.7" format n "ZZ" show n"#, "03"),
        (r#"set n "3.7" eval "n * 3.7 + .5" show *"#, "9"),
        (r#"set n "3.7" field "a b c d" " " n show *"#, "c"),
        (r#"minmax m "3.7" field m " " 2 show *"#, "Min=3"),
    ]);
}

#[test]
fn field_splits_lines_that_end_in_lf_alone() {
    check(&[(r#"set t "a\nb\lc" field t "\n" 1 show * field t "\n" 3 show *"#, "a|c")]);
}

#[test]
fn a_grep_for_cr_lf_says_once_that_the_text_has_lf_alone() {
    let run = |text: &str| {
        let program = r#"
load t "in"
[ grep t "" "\n" show * grep t "\n" "" ]
[ grep t "" "\n" exit ]
"#;
        Folder::with(&[("a.wart", program), ("in", text)]).kruffy(&["run", "a.wart"])
    };
    let note = "note: line 3: `GREP` finds nothing, since `\\n` means CR LF, \
                and this text has LF alone; write `\\l` for that\n";
    assert_eq!(run("a\nb\n").stderr, note);
    let output = run("a\r\nb\r\n");
    assert_eq!([output.stdout, output.stderr], ["a\nb\n", ""]);
}

#[test]
fn a_new_file_is_found_again_in_any_case() {
    check(&[(
        r#"store "New" "1" store "Other" "2" store "NEW" "3" load x "new" show x load x "New" show x"#,
        "3|3",
    )]);
}

#[test]
fn ranges() {
    check(&[
        (r#"range 10 9 11 show "as numbers""#, "as numbers"),
        (r#"range "b" "a" "c" show "as text""#, "as text"),
        (r#"range 9 9 1 [ range 5 9 1 exit | show "inside" exit ]"#, "inside"),
    ]);
}

#[test]
fn strings() {
    check(&[
        (r#"set x "a" set X x "b" x show x set x show x"#, "aba|"),
        (r#"set x "\Q\q\\\41\l." show x"#, "\"'\\A|."),
        (r#"set x "\n" rep x "\r" "r" rep x "\l" "l" show x"#, "rl"),
        (r#"set x "a-b" rep x "-" "--" show x"#, "a--b"),
        (
            r#"field "a::b" ":" 3 show * field "a:b" ":" 3 show * field "a:b" ":" 0 show *"#,
            "b||a:b",
        ),
        (r#"substr "abcdef" "BABA.A" x y show x show y"#, "bdf|ac"),
        (r#"set t "<1><>x" [ grep t "<" ">" show * ] show t"#, "1||>x"),
    ]);
}

#[test]
fn markup() {
    check(&[
        (r#"set x "<a k='1'>no</a><ab/><a>yes</a>!" select "a" x "y" show * show x"#, "yes|!"),
        (r#"tags t "<a><b/><a/></a>" show t"#, "a|b"),
        (r#"[ tags t "<a>" exit | show "malformed" exit ]"#, "malformed"),
    ]);
}

#[test]
fn loops_and_functions() {
    check(&[
        (r#"[ show 1 exit | show 2 ] show 3"#, "1|3"),
        (r#"[ call f 5 show "no" | add n 1 show n range n 1 1 ] function f range * 1 2"#, "1|2"),
        (r#"call twice 4 show * function twice add * * exit show "no""#, "8"),
    ]);
}

#[test]
fn questions() {
    check(&[
        ("input show $KEYBOARD", "one; two"),
        (r#"input [ input exit | show "ended" exit ]"#, "ended"),
        ("open names [ load text names show * show text ]", "one|1|two|2"),
    ]);
}

#[test]
fn predefined_variables() {
    let noon = "2000-01-01 12:00:00";
    check(&[
        ("show $UTC show $NOW show $TIMESTAMP", &[noon; 3].join("|")),
        ("show $VERSION", concat!("Kruffy ", env!("CARGO_PKG_VERSION"))),
        (r#"show "x" show $STATUS"#, "x|x"),
        ("show $red show $blue", "0x0000FF|0xFF0000"),
    ]);
}

#[test]
fn places() {
    check(&[
        // The equator on a zone's middle meridian is the origin of its grid.
        (r#"utm p "0 9" show p utm p p show p"#, "32 0 500000|0.000000 9.000000"),
        (r#"set p "0 0; 9 0; 1 0" [ maptour t p "2 0" show t ]"#, "0 0; 1 0|9 0"),
    ]);
}
