//! `kruffy chat` beside Debian's chat, on generated scripts.
//!
//! All that the far end says is in the pty before either starts, so nothing depends on timing.
//! `KRUFFY_CHAT_SCRIPTS` asks for more scripts.

use std::process::Command;
use std::time::Duration;

use fastrand::Rng;
use kruffy_test_support::{Folder, Pty, program, wait_for};

use crate::{start_on, unread};

/// Each takes a second or two, nearly all of it asleep.
const AT_ONCE: u64 = 24;

/// What is written to await a text, and that text.
const AWAITED: &[(&str, &[u8])] = &[
    ("OK", b"OK"),
    ("OK", b"\xCF\xCB"),
    ("K", b"K"),
    ("BUSY", b"BUSY"),
    (r"NO\sC", b"NO C"),
    (r"a\-b", b"a-b"),
    (r"x\r\n", b"x\r\n"),
    ("^Ay", b"\x01y"),
    (r"\101\0\d", b"Ad"),
    (r"\T\\", br"\T\"),
    ("$WORD", b"w"),
    ("$WORD", b"$WORD"),
    ("abort", b"abort"),
    ("", b""),
];
const SENT: &[&str] = &[
    "AT", "z", "9", "#", "-", "\"", "'", "@", "é", "^", "^M", "^@", "^?", "$", "$WORD", "$NONE",
    "$ODD", r"\", r"\\", r"\c", r"\r", r"\s", r"\b", r"\N", r"\0", r"\18", r"\400", r"\p", r"\q",
    r"\K", r"\T", r"\U", r"\^", r"\$", r"\x", r"\'",
];
const WHOLE_REPLIES: &[&str] = &["EOT", "BREAK", "@reply", "@missing", "ABORT", r"a\d", r"a\d\c"];

struct Case {
    options: Vec<&'static str>,
    words: Vec<String>,
    /// `None` if the words go on the command line.
    script: Option<String>,
    far_end: Vec<u8>,
}

#[derive(Debug, PartialEq, Eq)]
struct Conversation {
    status: Option<i32>,
    sent: String,
    unread: u64,
    /// Without their times.
    reports: Vec<String>,
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn reply(random: &mut Rng) -> String {
    match random.u8(..8) {
        0 => pick(random, WHOLE_REPLIES).into(),
        _ => (0..random.u8(..5)).map(|_| pick(random, SENT)).collect(),
    }
}

impl Case {
    fn new(seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed);
        let options =
            ["-E", r"-T5\r^M\p$WORD", "-U6"].into_iter().filter(|_| random.bool()).collect();
        let mut case = Self { options, words: Vec::new(), script: None, far_end: Vec::new() };
        for _ in 0..random.u8(1..8) {
            case.add_statement(random);
        }
        case.words.truncate(case.words.len() - usize::from(random.u8(..6) == 0));
        case.far_end.extend(b" 9600\r\n~rest");
        case.script = (random.u8(..4) > 0).then(|| case.write_out(random));
        case
    }

    fn add_statement(&mut self, random: &mut Rng) {
        let (written, text) = pick(random, AWAITED);
        let pair: [String; 2] = match random.u8(..12) {
            0..=2 => {
                let keywords =
                    ["ABORT", "ABORT", "ABORT", "CLR_ABORT", "REPORT", "REPORT", "CLR_REPORT"];
                [pick(random, &keywords).into(), written.into()]
            }
            3 => {
                let statements =
                    [["TIMEOUT", "1x"], ["TIMEOUT", r"\61"], ["SAY", "a"], ["HANGUP", "OFF"]];
                pick(random, &statements).map(Into::into)
            }
            4 => {
                [format!("never-{}-{}", reply(random), pick(random, &["", written])), reply(random)]
            }
            kind => {
                self.far_end.extend(
                    pick(random, &["", "\r\n", "\0", "?"]).bytes().chain(text.iter().copied()),
                );
                let retry = if kind == 5 { "-AT-OK" } else { "" };
                [format!("{written}{retry}"), reply(random)]
            }
        };
        self.words.extend(pair);
    }

    /// The quotes are put on blindly, so some end early and some never do.
    fn write_out(&self, random: &mut Rng) -> String {
        let mut script = String::new();
        for word in &self.words {
            let quote = pick(random, &[if word.is_empty() { "'" } else { "" }, "'", "\""]);
            let quote = if word.contains(quote) && random.u8(..4) > 0 && !word.is_empty() {
                ""
            } else {
                quote
            };
            let gap = pick(random, &[" ", " ", "\t", "\n", "\n", "\n# it's a comment\n", "\n\n  "]);
            script += &format!("{quote}{word}{quote}{gap}");
        }
        script
    }

    fn converse(&self, mut command: Command) -> Conversation {
        let folder = Folder::with(&[("reply", "f\\s$WORD\n")]);
        command.args(["-S", "-t", "1", "-r", "report"]).args(&self.options);
        match &self.script {
            Some(script) => {
                folder.write("script", script);
                command.args(["-f", "script"])
            }
            None => command.arg("--").args(&self.words),
        };
        command
            .current_dir(folder.path())
            .env("WORD", "w")
            .env("ODD", r"\n^M\K-")
            .env_remove("NONE");
        let mut pty = Pty::raw();
        pty.send(&self.far_end);
        wait_for("the pty to fill", || (unread(&pty) == self.far_end.len() as u64).then_some(()));
        let status = start_on(&pty, &mut command).wait_with_output().unwrap().status.code();
        while pty.listen(Duration::from_millis(20)) {}
        let reports = std::fs::read(folder.path().join("report")).unwrap_or_default();
        // A reported text may hold a line end.
        let without_time = |line: &str| match line.strip_prefix("chat:  ") {
            Some(dated) => dated["Jan 01 12:00:00".len()..].to_owned(),
            None => line.to_owned(),
        };
        Conversation {
            status,
            sent: pty.heard.escape_ascii().to_string(),
            unread: unread(&pty),
            reports: String::from_utf8_lossy(&reports).lines().map(without_time).collect(),
        }
    }
}

#[test]
fn generated_scripts_send_read_report_and_end_as_in_chat() {
    let Some(chat) = program("chat") else { return };
    let count = std::env::var("KRUFFY_CHAT_SCRIPTS").map_or(72, |it| it.parse().unwrap());
    let compare = |seed: u64| {
        let case = Case::new(seed);
        let real = case.converse(Command::new(&chat));
        let ours = case.converse(Folder::with(&[]).command(&["chat"]));
        let Case { options, words, script, far_end } = case;
        let far_end = far_end.escape_ascii();
        assert_eq!(ours, real, "seed {seed}: {options:?} {words:?} {script:?} \"{far_end}\"");
        real.status.unwrap()
    };
    let statuses: Vec<i32> = std::thread::scope(|scope| {
        let share =
            |first: u64| (first..count).step_by(AT_ONCE as usize).map(compare).collect::<Vec<_>>();
        let threads: Vec<_> = (0..AT_ONCE).map(|first| scope.spawn(move || share(first))).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    for status in [0, 1, 3, 4] {
        assert!(statuses.contains(&status), "no script ends with {status}");
    }
}
