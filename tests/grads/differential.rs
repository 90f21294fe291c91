//! Generated programs must print the same in Kruffy and in GrADS, and stop at the same place.
//! `KRUFFY_PROGRAMS` says how many to try.

use std::process::{Command, Stdio};

use fastrand::Rng;
use kruffy_test_support::{Folder, program};

const NUMBERS: &[&str] = &[
    "0",
    "1",
    "2",
    "3",
    "7",
    "10",
    "0.5",
    "2.50",
    "007",
    "0.0",
    "1e2",
    "1e15",
    "1e-5",
    "3.14159",
    "123456789",
    "1234567890",
    "99999999999",
    "0.1",
];
const TEXTS: &[&str] = &[
    "''",
    "'a'",
    "'0'",
    "' 1'",
    "'-3'",
    "'+.5'",
    "'-0'",
    "'ab cd  ef'",
    "\"it's\"",
    "'1e'",
    "'-12345678'",
    "'-123456789'",
];
const VARIABLES: &[&str] = &["a", "b", "n", "_g", "v.n", "v.1", "_w.n"];
const OPERATORS: &[&str] =
    &["+", "-", "*", "/", "+", "*", "%", " % ", "=", "!=", "<", "<=", ">", ">=", "&", "|"];
const FUNCTIONS: &[&str] = &[
    "strlen(@)",
    "valnum(@)",
    "subwrd(@,#)",
    "wrdpos(@,#)",
    "sublin(@,#)",
    "substr(@,#,#)",
    "f(@)",
    "f(@,@)",
    "math_int(@)",
    "math_nint(@)",
    "math_abs(@)",
    "math_mod(@,#)",
    "math_fmod(@,@)",
    "math_pow(@,#)",
    "math_sqrt(@)",
    "math_log(@)",
    "math_log10(@)",
    "math_exp(@)",
    "math_sin(@)",
    "math_cos(@)",
    "math_tan(@)",
    "math_atan(@)",
    "math_atan2(@,@)",
    "math_asin(@)",
    "math_acos(@)",
    "math_sinh(@)",
    "math_cosh(@)",
    "math_tanh(@)",
    "math_acosh(@)",
    "math_asinh(@)",
    "math_atanh(@)",
    "math_format('%9.3g',@)",
    "math_format('%+.2e',@)",
    "math_format('%07.2f',math_sin(@))",
];

fn expression(random: &mut Rng, depth: u32) -> String {
    let pick = |random: &mut Rng, list: &[&str]| list[random.usize(..list.len())].to_owned();
    match random.u32(if depth == 0 { 0..10 } else { 4..22 }) {
        0..6 => pick(random, NUMBERS),
        6 => pick(random, TEXTS),
        7..10 => pick(random, VARIABLES),
        10 => format!("{}({})", pick(random, &["-", "!"]), expression(random, depth - 1)),
        11 => format!("({}) {}", expression(random, depth - 1), pick(random, NUMBERS)),
        12..16 => {
            let pattern = pick(random, FUNCTIONS);
            let fill = |sign| match sign {
                '@' => expression(random, depth - 1),
                '#' => pick(random, &["1", "2", "3", "n"]),
                _ => sign.to_string(),
            };
            pattern.chars().map(fill).collect()
        }
        _ => format!(
            "{}{}{}",
            expression(random, depth - 1),
            pick(random, OPERATORS),
            expression(random, depth - 1)
        ),
    }
}

fn statement(random: &mut Rng, depth: u32) -> String {
    match random.u32(0..if depth == 0 { 5 } else { 7 }) {
        0..3 => format!("say {}\n", expression(random, 2)),
        3..5 => format!(
            "{} = {}\n",
            random.choice(["a", "b", "_g", "v.n", "_w.n"]).unwrap(),
            expression(random, 2)
        ),
        5 => format!(
            "if ({})\n{}else\n{}endif\n",
            expression(random, 1),
            statement(random, depth - 1),
            statement(random, depth - 1)
        ),
        _ => format!(
            "while (n < 3)\nn = n + 1\nif ({}); {}; endif\n{}endwhile\n",
            expression(random, 1),
            random.choice(["break", "continue"]).unwrap(),
            statement(random, depth - 1)
        ),
    }
}

#[test]
fn generated_programs_behave_as_in_grads() {
    let count: u64 = std::env::var("KRUFFY_PROGRAMS").map_or(1000, |it| it.parse().unwrap());
    compare(&Vec::from_iter((0..count).map(|seed| {
        let random = &mut Rng::with_seed(seed);
        let body: String = (0..4).map(|_| statement(random, 2)).collect();
        format!("a = 4; b = -1.5; n = 1; _g = 2; v.1 = 6; _w.1 = 9\n{body}say a b v.n _g\nfunction f(p, q)\n_g = p\nreturn p % q\n")
    })));
}

#[test]
fn a_compound_name_is_too_long_where_it_is_in_grads() {
    let names = ["height.i", "height.i.j"].into_iter();
    let programs = names.flat_map(|name| {
        (1..12).map(move |length| {
            format!("i = {}; j = 22\n{name} = 5\nsay {name}\n", "1".repeat(length))
        })
    });
    compare(&Vec::from_iter(programs));
}

/// Some of the programs must fail, and many must not.
fn compare(programs: &[String]) {
    let Some(grads) = program("grads") else { return };
    let folder = Folder::with(&[]);
    let mut driver = String::new();
    for (number, text) in programs.iter().enumerate() {
        folder.write(&format!("p{number}.gs"), text);
        driver += &format!("say '@@@'\n'run p{number}.gs'\nsay 'rc 'rc\n");
    }
    folder.write("driver.gs", driver + "say '@@@'\n'quit'\n");
    let theirs = Command::new(grads)
        .args(["-blc", "run driver.gs"])
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .output()
        .unwrap()
        .stdout;
    let theirs = String::from_utf8_lossy(&theirs);
    let ours = folder.kruffy(&["run", "driver.gs"]).stdout;
    let complaints = [
        "Error",
        "Non-numeric",
        "Divide",
        "Compound variable",
        "Syntax",
        "Unmatched",
        "  In file",
        "  Error",
        "Function not",
        "Invalid function",
    ];
    let said = |output: &str| {
        output
            .lines()
            .filter(|line| !complaints.iter().any(|it| line.starts_with(it)))
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let outputs: Vec<_> =
        theirs.split("@@@\n").zip(ours.split("@@@\n")).skip(1).zip(programs).collect();
    let different: Vec<_> =
        outputs.iter().filter(|((theirs, ours), _)| said(theirs) != said(ours)).collect();
    assert_eq!(outputs.len(), programs.len());
    assert!(
        different.is_empty(),
        "{} differ, such as {:?}",
        different.len(),
        &different[..different.len().min(4)]
    );
    let finished = ours.matches("rc 0\n").count();
    assert!(
        finished > programs.len() / 4 && finished < programs.len(),
        "{finished} ran to their end"
    );
}
