//! A runaway script ends with a message that names its file and the limit.

use kruffy_test_support::Folder;

fn check(wanted: &str, scripts: &[(&str, &str)]) {
    for &(name, script) in scripts {
        let output = Folder::with(&[(name, script)]).kruffy(&["run", name, "--clock", "virtual"]);
        let first = output.stderr.lines().next().unwrap_or_default();
        assert!(output.status == 1 && first.starts_with(name) && first.contains(wanted), "{first}");
    }
}

#[test]
fn deep_nesting() {
    let deep = |start: &str, piece: &str| start.to_owned() + &piece.repeat(100_000) + "\n";
    check(
        "nested more than 500",
        &[
            ("a.gs", &deep("say ", "(")),
            ("a.gs", &deep("", "if (1)\n")),
            ("a.wais", &deep("", "IF YES ")),
            ("a.wart", &deep("", "[")),
            ("a.alephino", &deep("PROC a :100 = ", "UPPER(")),
        ],
    );
    check("nested too deeply", &[("a.wart", &deep("eval \"", "(").replace('\n', "\""))]);
}

#[test]
fn a_long_expression_is_worked_out() {
    let folder = Folder::with(&[("a.gs", &format!("say 0{}\n", "+1".repeat(100_000)))]);
    assert_eq!(folder.kruffy(&["run", "a.gs"]).stdout, "100000\n");
}

#[test]
fn endless_recursion() {
    check(
        "nested more than 10000",
        &[
            ("a.scr", "call a\n"),
            ("a.gs", "say f()\nfunction f()\nreturn f()\n"),
            ("a.gs", "'run a.gs'\n"),
            ("a.wart", "call f function f call f"),
            ("a.alephino", "PROC a DO (a) END PROC"),
        ],
    );
    check("nest only 20 deep", &[("a.wais", ":a\nGOSUB a\n")]);
}

#[test]
fn a_value_that_doubles_for_ever() {
    check(
        "limit of 256 MiB",
        &[("a.gs", "while (1)\ns = s % s\nendwhile\n"), ("a.wart", "set s 1 [ set s s s ]")],
    );
    check(
        "limit of 16 MiB",
        &[
            ("a.wais", "COPYINTO s$, x\n:a\nCONCAT s$, s$\nJUMPTO a\n"),
            ("a.alephino", "PROC a DO (a (CONCAT(CONCAT(&P1, 1), &P1))) END PROC"),
            ("a.alephino", "PROC a STRSET s = {\"x\"} WHILE 1 = 1 s = {s, s} END WHILE END PROC"),
        ],
    );
}

#[test]
fn an_array_that_grows_for_ever() {
    check(
        "limit of 5 million members",
        &[("a.gs", "i = 0\nwhile (1)\ni = i + 1\na.i = i\nendwhile\n")],
    );
}

#[test]
fn ever_more_values() {
    let script = "i = 0\nwhile (i < 25)\ns = s % s\ni = i + 1\nendwhile\nwhile (i < 90)\ni = i + 1\nall.i = s % i\nendwhile\n";
    check("limit of 1536 MiB of memory", &[("a.gs", script)]);
}

#[test]
fn a_data_file_that_is_too_large_is_not_taken_for_a_missing_one() {
    let folder = Folder::with(&[("a.gs", "say read('huge')\n")]);
    std::fs::File::create(folder.path().join("huge")).unwrap().set_len(257 << 20).unwrap();
    assert!(
        folder
            .kruffy(&["run", "a.gs"])
            .stderr
            .contains("cannot read `huge`: it is larger than the limit of 256 MiB")
    );
}
