//! Sends a secret through random prompts, pacing, echo and failures, and looks for it everywhere.

use fastrand::Rng;
use kruffy_test_support::{Debugger, Folder};
use serde_json::{Value, json};

use crate::{read, run};

/// Each prompt with a text that a script may wait for.
const PROMPTS: [(&str, &str); 9] = [
    ("Password: ", "word:"),
    ("Password: ", "Password"),
    ("\x1B[1;33mPassword:\x1B[0m ", "word:"),
    ("Password: \x1B[0m", "Passw"),
    ("Enter password:\r\n", "word:"),
    ("Password for ann> ", "Password for"),
    ("Enter your PIN: ", "PIN"),
    ("Passphrase?\r\n\x1B[K", "phrase?"),
    ("Kennwort: ", "wort:"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    Question,
    Argument,
    Literal,
}

#[derive(Debug)]
struct Login {
    secret: String,
    file: &'static str,
    script: String,
    /// What the far end does, as the lines of a peer file or of a case.
    peer: String,
    args: Vec<String>,
    stdin: String,
}

impl Login {
    fn new(random: &mut Rng) -> Self {
        // No four of these in a row stand in any other text of the run.
        let alphabet: Vec<char> = "jkqvwxzJKQVXZ".chars().collect();
        let length = random.choice([6, 8, 13, 26]).unwrap();
        let secret: String = (0..length).map(|_| *random.choice(&alphabet).unwrap()).collect();
        let (prompt, awaited) = random.choice(PROMPTS).unwrap();
        let is_fido = random.bool();
        let sources = [Source::Question, Source::Literal, Source::Argument];
        let source = sources[random.usize(..if is_fido { 3 } else { 2 })];
        let (file, script, sent) = if is_fido {
            fido(random, source, &secret, awaited)
        } else {
            wais(random, source, &secret, awaited)
        };
        let given = |wanted: Source| (source == wanted).then(|| secret.clone());
        Self {
            peer: far_end(random, prompt, &sent),
            args: given(Source::Argument).into_iter().collect(),
            stdin: given(Source::Question).map_or(String::new(), |it| it + "\n"),
            secret,
            file,
            script,
        }
    }

    fn assert_absent(&self, place: &str, text: &str) {
        // Traffic comes in pieces, so what stands between the letters does not count.
        let text = text.replace(r"\x1B[1m", "").replace("\nreceived ", "").to_lowercase();
        let secret = self.secret.to_lowercase();
        for start in 0..=secret.len() - 4 {
            assert!(!text.contains(&secret[start..start + 4]), "{place} leaks:\n{text}\n{self:#?}");
        }
    }
}

/// The file's name, the script, and the secret as it is sent.
fn fido(
    random: &mut Rng,
    source: Source,
    secret: &str,
    awaited: &str,
) -> (&'static str, String, String) {
    let question = if source == Source::Question { "input \"Password?\"\n" } else { "" };
    let operand = if source == Source::Literal { secret } else { "&1" };
    let send = random.choice(["copy", "output", "throttle 400\noutput"]).unwrap();
    let ending = random.choice(["", "message \"&1 &S\"\n", "jmp &S\n"]).unwrap();
    let script = format!(
        "{question}match \"{awaited}\" 30\n{send} \"{operand}\\r\"\nmatch \"Welcome\" 30\n{ending}dtr\n"
    );
    let kept = if source == Source::Literal { secret.len() } else { secret.len().min(20) };
    ("a.scr", script, secret[..kept].to_owned())
}

fn wais(
    random: &mut Rng,
    source: Source,
    secret: &str,
    awaited: &str,
) -> (&'static str, String, String) {
    let loud = random.choice(["", "LOUD\n"]).unwrap();
    let converts = source == Source::Question && random.bool();
    let question = match source {
        Source::Question if converts => "QUERY p$, Password?\nCONVUP p$\n",
        Source::Question => "QUERY p$, Password?\n",
        _ => "",
    };
    let operand = if source == Source::Literal { secret } else { "p$" };
    let script = format!(
        "{loud}LOGFILE Disk:log\nDEBUGGING TRUE\nSCRIPT_TIMEOUT 30\n{question}PROMPT {awaited}\n\
         TYPE {operand}\nTYPE ^M\nPROMPT Welcome\nEND\n"
    );
    ("a.wais", script, if converts { secret.to_uppercase() } else { secret.to_owned() })
}

fn far_end(random: &mut Rng, prompt: &str, sent: &str) -> String {
    let send = |text: &str| format!("{{ send = {} }}", json!(text));
    let expect = |text: &str| format!("{{ expect = {} }}", json!(text));
    let mut steps = vec![send(&format!("A board\r\n{prompt}"))];
    // The whole secret is never awaited, as Kruffy would then know it from the start.
    match random.usize(..6) {
        0 => steps.push(expect("\r")),
        1 => steps.extend([expect("\r"), send(sent)]),
        2 => steps.extend([expect("\r"), send(&sent.to_uppercase())]),
        3 => steps.extend([expect("\r"), send(&format!("{}#{}", &sent[..2], &sent[3..]))]),
        echo => {
            let colour = if echo == 4 { "" } else { "\x1B[1m" };
            for letter in sent.chars() {
                steps.extend([expect(&letter.to_string()), send(&format!("{colour}{letter}"))]);
            }
            steps.push(expect("\r"));
        }
    }
    let endings =
        ["\r\nWelcome\r\n".into(), String::new(), format!("\r\n'{sent}' is not right\r\n")];
    steps.push(send(&random.choice(endings).unwrap()));
    format!("paced = {}\nfar_end = [{}]\n", random.bool(), steps.join(", "))
}

fn logins(seed: u64, count: usize) -> impl Iterator<Item = Login> {
    let mut random = Rng::with_seed(seed);
    (0..count).map(move |_| Login::new(&mut random))
}

#[test]
fn under_run_and_in_its_recording() {
    for login in logins(1, 120) {
        let folder =
            Folder::with(&[(login.file, &login.script), ("p.toml", &login.peer), ("log", "")]);
        let mut more = vec!["--peer", "p.toml", "--record", "a.test.toml"];
        more.extend(login.args.iter().map(String::as_str));
        let output = run(&folder, login.file, &more, &login.stdin);
        assert!(output.stderr.contains("> (hidden)"), "{output:?}\n{login:#?}");
        login.assert_absent("standard error", &output.stderr);
        login.assert_absent("standard output", &output.stdout);
        login.assert_absent("the log", &read(&folder, "log"));
        let recording = read(&folder, "a.test.toml");
        login.assert_absent("the recording", &recording);
        let replay = folder.kruffy(&["test"]);
        assert_eq!(replay.status, 0, "{}\n{recording}\n{login:#?}", replay.stdout);
    }
}

#[test]
fn in_the_report_of_a_failed_test() {
    for login in logins(2, 60) {
        let cases = format!(
            "script = '{}'\n[[case]]\nargs = {}\nstdin = {}\nwire = ''\nstdout = '?'\n{}",
            login.file,
            json!(login.args),
            json!(login.stdin),
            login.peer
        );
        let folder = Folder::with(&[(login.file, &login.script), ("a.test.toml", &cases)]);
        for format in ["text", "json", "junit"] {
            let output = folder.kruffy(&["test", "--format", format]);
            assert!(output.status == 1 && output.stdout.contains("(hidden)"), "{output:?}");
            login.assert_absent(format, &output.stdout);
        }
    }
}

#[test]
fn under_the_debugger() {
    for login in logins(3, 60) {
        let files = [(login.file, login.script.as_str()), ("p.toml", login.peer.as_str())];
        let settings = json!({ "peer": "p.toml", "clock": "virtual", "args": login.args });
        let last_line = json!([{ "line": login.script.lines().count() }]);
        let mut it = Debugger::launch(&files, settings, last_line);
        if !login.stdin.is_empty() {
            it.event("kruffy/prompt");
            it.ask("kruffy/answer", json!({ "text": login.secret }));
        }
        it.stop();
        login.assert_absent("the variables", &it.variables(|_| true));
        for expression in ["&1", "&S", "p$"] {
            let hover =
                it.try_ask("evaluate", json!({ "expression": expression, "context": "hover" }));
            login.assert_absent("a hover", &format!("{hover:?}"));
        }
        login.assert_absent(
            "the exception",
            &format!("{:?}", it.try_ask("exceptionInfo", Value::Null)),
        );
        it.finish();
        login.assert_absent("the events", &it.transcript());
        login.assert_absent("the wire", &(it.wire("sent") + &it.wire("received")));
    }
}
