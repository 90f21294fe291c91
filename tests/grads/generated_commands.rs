//! Generated commands must give the same `rc`, `result` and image in Kruffy and in GrADS.
//! `KRUFFY_COMMANDS` says how many to try.

use fastrand::Rng;

use crate::{in_grads, with_data};

/// `#` stands for a place on the page, and `$` for a small whole number.
const COMMANDS: &[&str] = &[
    "set line $ 1 $",
    "set string $ c",
    "set t $",
    "set ccolor $",
    "set ccolor red",
    "set gxout shaded",
    "set gxout contour",
    "draw line # # # #",
    "draw line #",
    "draw mark $ # # 0.2",
    "draw string # # a  ~b; $",
    "  DRAW rec 1 1 # #  ",
    "d heat * $",
    "d heat / 0",
    "d lost",
    "q dims",
    "q w2xy # #",
    "q string $ wide",
    "q nothing",
    "",
];
const ODD_COMMANDS: &[&str] = &["twice = heat * 2", "nothing $", "draw string # # \"a\"; b"];
/// GrADS would put the time of day on the page.
const NEW_PAGE: &str = "'c'\n'set grads off'\n'd heat'\n";
const PER_IMAGE: u64 = 100;

fn command(random: &mut Rng, is_mixed: bool) -> String {
    let pattern = match random.u32(..12) {
        // These lengths lie around one, two and three of GrADS's records.
        0 if is_mixed => format!("draw polyf{}", " # #".repeat(random.usize(280..1100))),
        1 if is_mixed => format!("q w2xy{}# #", " ".repeat(random.usize(2980..3620))),
        _ if is_mixed && random.u32(..8) == 0 => random.choice(ODD_COMMANDS).unwrap().to_string(),
        _ => random.choice(COMMANDS).unwrap().to_string(),
    };
    let fill = |sign| match sign {
        '#' => format!("{:.2}", 1.0 + 6.0 * random.f32()),
        '$' => random.u32(1..5).to_string(),
        _ => sign.to_string(),
    };
    pattern.chars().map(fill).collect()
}

/// Answers are written to a file, apart from what GrADS itself prints. For every other image half
/// of them are read, and for the rest the commands come in one row.
fn script(count: u64) -> String {
    let mut script = format!("function main(who)\n'open warmth.ctl'\n{NEW_PAGE}");
    for seed in 1..=count {
        let random = &mut Rng::with_seed(seed);
        let is_mixed = (seed / PER_IMAGE).is_multiple_of(2);
        script += &format!("'{}'\n", command(random, is_mixed));
        if is_mixed && random.bool() {
            script += &format!("code = write(who'.txt', '{seed}: 'rc' 'result)\n");
        }
        if seed % PER_IMAGE == 0 {
            script += &format!("'gxprint 'who'{seed}.png x300 y200'\n{NEW_PAGE}");
        }
    }
    script
}

#[test]
fn generated_commands_answer_and_draw_as_in_grads() {
    let count: u64 = std::env::var("KRUFFY_COMMANDS").map_or(600, |it| it.parse().unwrap());
    let Some(folder) = with_data(&script(count)) else { return };
    let deferring = folder.kruffy(&["run", "a.gs", "ours"]);
    let waiting = folder.kruffy(&["run", "a.gs", "recorded", "--record", "a.test.toml"]);
    assert_eq!(deferring.status, 0);
    assert!(deferring.stderr.contains("error: DRAW error"));
    assert!(waiting.stderr.starts_with(&deferring.stderr), "the reports differ");
    in_grads(&folder, "a.gs theirs");
    let [ours, theirs] =
        ["ours.txt", "theirs.txt"].map(|it| String::from_utf8_lossy(&folder.read(it)).into_owned());
    assert_eq!(ours.lines().zip(theirs.lines()).find(|(ours, theirs)| ours != theirs), None);
    assert_eq!(ours.len(), theirs.len());
    assert!(ours.contains(": 0 X = ") && ours.contains(": 1 "));
    for seed in (PER_IMAGE..=count).step_by(PER_IMAGE as usize) {
        let [ours, theirs] = ["ours", "theirs"].map(|who| folder.read(&format!("{who}{seed}.png")));
        assert!(ours == theirs && ours.len() > 1000, "the images differ after command {seed}");
    }
}
