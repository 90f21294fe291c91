//! Options that are not ours: those of a GrADS script, and those of GrADS and chat themselves.

use std::ffi::OsString;
use std::path::Path;

use clap::{Args, Command};
use kruffy_syntax::Dialect;
use kruffy_world::settings::{RunSettings, Setting, Value};
use kruffy_world::{Caller, Launch};

use super::{chat, grads, run};

/// The command line, with foreign options moved behind `--` so that clap lets them through.
pub(super) fn set_apart(line: Vec<OsString>) -> Vec<OsString> {
    let rearranged = match &line[..] {
        [_, _, words @ ..] if !words.iter().any(is_option) => return line,
        [_, name, words @ ..] if name == "run" => of_script(words),
        [_, name, words @ ..] if name == "grads" => {
            Some(Words::split(grads::Args::augment_args(Command::new("grads")), words).joined())
        }
        [_, name, words @ ..] if name == "chat" => Some(of_chat(words)),
        _ => None,
    };
    rearranged.map_or_else(|| line.clone(), |words| [&line[..2], &words].concat())
}

/// A `--` means something to chat too, so it is kept.
fn of_chat(words: &[OsString]) -> Vec<OsString> {
    let (before, rest) = words.split_at(words.iter().take_while(|&word| word != "--").count());
    let split = Words::split(chat::Args::augment_args(Command::new("chat")), before);
    [&split.joined(), rest].concat()
}

/// `None` unless a GrADS script has foreign options, or some of ours that mean nothing for it.
fn of_script(words: &[OsString]) -> Option<Vec<OsString>> {
    let mut words = Words::split(run::Args::augment_args(Command::new("run")), words);
    let (file, arguments) = words.others.split_first()?;
    let has_foreign = arguments.iter().any(is_option);
    let has_idle = words.ours.iter().any(|it| it.idle_setting().is_some());
    let dialect = words.value_of("--dialect").and_then(|it| it.parse().ok());
    let may_be_grads = dialect.is_none_or(|it| it == Dialect::Grads);
    if is_option(file) || !may_be_grads || !(has_foreign || has_idle) {
        return None;
    }
    // A pipe can be read only once, and a file that cannot be read is the error to report.
    let path = Path::new(file);
    let launch = path.is_file().then(|| crate::launch::load(path, dialect, Caller::CommandLine));
    let Some(Ok(mut launch)) = launch else { return has_foreign.then(|| words.joined()) };
    if launch.dialect != Dialect::Grads {
        return None;
    }
    words.drop_idle(&mut launch);
    Some(words.joined())
}

fn is_option(word: &OsString) -> bool {
    word.len() > 1 && word.as_encoded_bytes().starts_with(b"-")
}

/// An option of a command.
struct Given {
    id: String,
    /// The option itself, and its value.
    words: Vec<OsString>,
}

impl Given {
    /// Its setting, if that means nothing for a GrADS script.
    fn idle_setting(&self) -> Option<&'static Setting> {
        Setting::offered_to(Caller::CommandLine)
            .find(|it| it.name == self.id && !(it.is_for)(Dialect::Grads))
    }
}

#[derive(Default)]
struct Words {
    ours: Vec<Given>,
    others: Vec<OsString>,
}

impl Words {
    fn split(mut command: Command, words: &[OsString]) -> Self {
        command.build();
        let mut split = Self::default();
        let mut words = words.iter().cloned().peekable();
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
            let mut given = Given { id: option.get_id().to_string(), words: vec![word] };
            if option.get_action().takes_values() && name == text {
                given.words.extend(words.next_if(|it| !it.as_encoded_bytes().starts_with(b"--")));
            }
            split.ours.push(given);
        }
        split.others.extend(words);
        split
    }

    /// Leaves out the options with no effect, each with a note, before clap can refuse their values.
    fn drop_idle(&mut self, launch: &mut Launch) {
        let mut idle = RunSettings::default();
        for setting in self.ours.iter().filter_map(Given::idle_setting) {
            idle.add(setting, Value::Flag(true));
        }
        for note in idle.apply(launch, Path::new("")).unwrap_or_default() {
            crate::remark(&format!("note: {note}. To pass it on to the script, put it after `--`"));
        }
        self.ours.retain(|it| it.idle_setting().is_none());
    }

    fn our_words(&self) -> impl Iterator<Item = &OsString> {
        self.ours.iter().flat_map(|it| &it.words)
    }

    fn value_of(&self, option: &str) -> Option<&str> {
        let mut words = self.our_words().filter_map(|word| word.to_str());
        let word = words.find(|word| word.split('=').next() == Some(option))?;
        word.split_once('=').map(|it| it.1).or_else(|| words.next())
    }

    fn joined(&self) -> Vec<OsString> {
        self.our_words().chain([&"--".into()]).chain(&self.others).cloned().collect()
    }
}
