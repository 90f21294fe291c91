//! Options that are not ours: those of a GrADS script, and those of GrADS itself.

use std::ffi::OsString;
use std::path::Path;

use clap::{Args, Command};
use kruffy_syntax::Dialect;
use kruffy_world::Caller;

use super::{grads, run};

/// The command line, with foreign options moved behind `--` so that clap lets them through.
pub(super) fn set_apart(line: Vec<OsString>) -> Vec<OsString> {
    let rearranged = match &line[..] {
        [_, _, words @ ..] if !words.iter().any(is_option) => return line,
        [_, name, words @ ..] if name == "run" => of_script(words),
        [_, name, words @ ..] if name == "grads" => {
            Some(Words::split(grads::Args::augment_args(Command::new("grads")), words).joined())
        }
        _ => None,
    };
    rearranged.map_or_else(|| line.clone(), |words| [&line[..2], &words].concat())
}

/// `None` unless foreign options follow the name of a GrADS script.
fn of_script(words: &[OsString]) -> Option<Vec<OsString>> {
    let words = Words::split(run::Args::augment_args(Command::new("run")), words);
    let (file, arguments) = words.others.split_first()?;
    if is_option(file) || !arguments.iter().any(is_option) {
        return None;
    }
    let dialect = words.value_of("--dialect").and_then(|it| it.parse().ok());
    // A file that cannot be read is the error to report.
    let launch = crate::launch::load(Path::new(file), dialect, Caller::CommandLine);
    launch.map_or(true, |it| it.dialect == Dialect::Grads).then(|| words.joined())
}

fn is_option(word: &OsString) -> bool {
    word.len() > 1 && word.as_encoded_bytes().starts_with(b"-")
}

#[derive(Default)]
struct Words {
    /// The options of a command, with their values.
    ours: Vec<OsString>,
    others: Vec<OsString>,
}

impl Words {
    fn split(mut command: Command, words: &[OsString]) -> Self {
        command.build();
        let mut split = Self::default();
        let mut words = words.iter().cloned();
        while let Some(word) = words.next() {
            let text = word.to_string_lossy().into_owned();
            if text == "--" {
                break;
            }
            let name = text.split('=').next().unwrap_or_default();
            let option = command.get_arguments().find(|it| {
                it.get_long().is_some_and(|long| name.strip_prefix("--") == Some(long))
                    || it.get_short().is_some_and(|short| text == format!("-{short}"))
            });
            let Some(option) = option else {
                split.others.push(word);
                continue;
            };
            split.ours.push(word);
            if option.get_action().takes_values() && name == text {
                split.ours.extend(words.next());
            }
        }
        split.others.extend(words);
        split
    }

    fn value_of(&self, option: &str) -> Option<&str> {
        let mut words = self.ours.iter().filter_map(|word| word.to_str());
        let word = words.find(|word| word.split('=').next() == Some(option))?;
        word.split_once('=').map(|it| it.1).or_else(|| words.next())
    }

    fn joined(&self) -> Vec<OsString> {
        [&self.ours[..], &["--".into()], &self.others].concat()
    }
}
