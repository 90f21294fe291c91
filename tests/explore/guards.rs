//! Sound scripts of a seeded shape lose one guard at a time. Each loss that matters must be found
//! where it matters, and no other loss may give a finding.

use fastrand::Rng;

use crate::found;

const SEEDS: u64 = 3;
const COMMANDS: [&str; 6] = ["ATZ", "ATM0", "ATS7=50", "AT&C1", "AT+CSQ", "AT+CGATT=1"];

struct Line {
    text: String,
    loss: Option<Loss>,
}

enum Loss {
    /// Another guard takes over.
    Harmless,
    /// The kind of finding, and how many lines below the guard it is.
    Found(&'static str, isize),
}

#[derive(Default)]
struct Script(Vec<Line>);

impl Script {
    fn add(&mut self, lines: &str) {
        self.0.extend(lines.lines().map(|text| Line { text: text.into(), loss: None }));
    }

    fn guard(&mut self, text: &str, loss: Loss) {
        self.0.push(Line { text: text.into(), loss: Some(loss) });
    }

    /// A blank line stays in the place of the guard.
    fn without(&self, guard: Option<usize>) -> String {
        let lines = self.0.iter().enumerate();
        lines
            .map(|(index, it)| if Some(index) == guard { "" } else { &it.text }.to_owned() + "\n")
            .collect()
    }
}

fn check(name: &str, make: fn(&mut Rng) -> Script) {
    for seed in 0..SEEDS {
        let script = make(&mut Rng::with_seed(seed));
        let sound = script.without(None);
        assert_eq!(found(name, &sound), [""; 0], "{sound}");
        for (index, line) in script.0.iter().enumerate() {
            let wanted = match line.loss {
                None => continue,
                Some(Loss::Harmless) => None,
                Some(Loss::Found(kind, below)) => {
                    Some(format!("{kind} {}", index as isize + 1 + below))
                }
            };
            let text = script.without(Some(index));
            assert_eq!(
                found(name, &text),
                Vec::from_iter(wanted),
                "without `{}`:\n{text}",
                line.text
            );
        }
    }
}

fn some_commands(random: &mut Rng) -> Vec<&'static str> {
    let count = random.usize(1..=3);
    random.choose_multiple(COMMANDS, count)
}

#[test]
fn fido_loses_a_jerror_a_trap_or_an_if() {
    check("a.scr", |random| {
        let mut script = Script::default();
        for command in some_commands(random) {
            script.add(&format!("output \"{command}\\r\"\nmatch \"OK\" {}", random.u8(2..9)));
            script.guard("jerror bad", Loss::Found("ignored-failure", -1));
        }
        script.add(&format!("output \"ATDT{}\\r\"\n&C= 0", random.u32(1000..)));
        script.guard(&format!("&T= {}", random.u8(30..90)), Loss::Found("hang", 3));
        script.guard("trap bad", Loss::Found("hang", 2));
        script.add(":listen\nsample\nif \"CONNECT\" online");
        script.guard("if \"BUSY\" bad", Loss::Harmless);
        script.add("jmp listen\n:online\n&T= 0\nmatch \"name:\" 20");
        script.guard("jerror bad", Loss::Found("ignored-failure", -1));
        script.add("output \"ann\\r\"\nmatch \"word:\" 20");
        script.guard("jerror bad", Loss::Found("misplaced-secret", 1));
        script.add("output \"tulip77\\r\"\nmatch \"menu>\" 20");
        script.guard("jerror bad", Loss::Found("ignored-failure", -1));
        script.add("return 0\n:bad\ndtr\nreturn 1");
        script
    });
}

#[test]
fn wais_loses_a_panic_or_an_alert() {
    check("a.wais", |random| {
        let mut script = Script::default();
        let mut prompt = |script: &mut Script, text: &str| {
            script.guard(&format!("PANICAFTER {}", random.u8(5..60)), Loss::Found("hang", 2));
            script.guard("ONPANIC JUMPTO bad", Loss::Found("hang", 1));
            script.add(&format!("PROMPT {text}"));
        };
        // The alert is all that tells one result from another when a script reads whole lines.
        script.add("TYPE ATM0^M");
        prompt(&mut script, "^J");
        script.guard("ALERT1 ERROR/JUMPTO bad", Loss::Found("ignored-failure", 3));
        prompt(&mut script, "^J");
        script.add("TYPE ATDT1^M");
        script.guard("ALERT1 BUSY/JUMPTO bad", Loss::Harmless);
        prompt(&mut script, "name:");
        script.add("TYPE ann^M");
        prompt(&mut script, "word:");
        script.add("TYPE tulip77^M\nEND\n:bad\nLONG BREAK");
        script
    });
}

#[test]
fn chat_loses_a_timeout_or_an_abort() {
    check("a.chat", |random| {
        let mut script = Script::default();
        script.guard("ABORT BUSY", Loss::Harmless);
        script.guard(&format!("TIMEOUT {}", random.u8(2..9)), Loss::Harmless);
        script.add("'' AT\nOK ATM0\nTIMEOUT 9");
        // A script that reads whole lines needs its `ABORT`.
        script.guard("ABORT ERROR", Loss::Found("ignored-failure", 3));
        script.add("'\\n' \\c\n'\\n' \\c\n'\\n' ATZ");
        for command in some_commands(random) {
            script.add(&format!("OK {command}"));
        }
        script.add("OK ATDT1\nname: ann\nword: \\qtulip77");
        script
    });
}
