//! What a user can say about a run: on the command line, in a launch configuration or in a test.

mod table;
mod values;

use std::path::{Path, PathBuf};

use kruffy_syntax::Dialect;

use crate::options::{Caller, Launch, Options};
pub use table::SETTINGS;
pub use values::Value;

pub struct Setting {
    /// In lower case, with dashes. Each caller spells it in its own way.
    pub name: &'static str,
    /// The heading that it stands under in the help.
    pub group: &'static str,
    pub doc: &'static str,
    pub kind: Kind,
    pub is_for: fn(Dialect) -> bool,
    reach: Reach,
    /// The flag of a list, where that is not its name.
    own_flag: Option<&'static str>,
    /// Its value in a run, if a recording has to repeat it.
    read_back: Option<fn(&Options) -> Value>,
}

/// What a setting takes, and the function that applies it. A text is what the help calls its value.
pub enum Kind {
    Flag(fn(&mut Options)),
    /// From 1 up.
    Number(&'static str, fn(&mut Options, u32)),
    Text(&'static str, fn(&mut Options, &str) -> Result<(), String>),
    /// The first is the default.
    Choice(&'static [&'static str], fn(&mut Options, &str) -> Result<(), String>),
    /// A single text counts as a list of one.
    List(&'static str, fn(&mut Options, Vec<String>) -> Result<(), String>),
    File(fn(&mut Options, PathBuf) -> Result<(), String>),
    /// Unlike a file, it may be a name that is looked up on the PATH.
    Program(fn(&mut Options, PathBuf)),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Everywhere,
    /// A test has its own clock, sandbox, far end and GrADS.
    NotTests,
    /// `kruffy run` acts on it itself.
    CommandLine,
}

impl Setting {
    const PLAIN: Self = Self {
        name: "",
        group: "",
        doc: "",
        kind: Kind::Flag(|_| {}),
        is_for: |_| true,
        reach: Reach::Everywhere,
        own_flag: None,
        read_back: None,
    };

    pub fn offered_to(caller: Caller) -> impl Iterator<Item = &'static Self> {
        SETTINGS.iter().filter(move |setting| match caller {
            Caller::CommandLine => true,
            Caller::Editor => setting.reach != Reach::CommandLine,
            Caller::TestFile => setting.reach == Reach::Everywhere,
        })
    }

    /// The setting that a caller means by this key.
    pub fn find(caller: Caller, key: &str) -> Option<&'static Self> {
        Self::offered_to(caller).find(|setting| setting.key(caller) == key)
    }

    /// `fail-on-message` on the command line, `failOnMessage` in an editor and `fail_on_message`
    /// in a test.
    pub fn key(&self, caller: Caller) -> String {
        match caller {
            Caller::CommandLine => self.flag().to_owned(),
            Caller::Editor | Caller::TestFile => caller.spelling(self.name),
        }
    }

    /// Without its two dashes.
    pub fn flag(&self) -> &'static str {
        self.own_flag.unwrap_or(self.name)
    }

    fn apply(&self, options: &mut Options, value: Value, folder: &Path) -> Result<(), String> {
        match (&self.kind, value) {
            (Kind::Flag(apply), Value::Flag(true)) => apply(options),
            (Kind::Number(_, apply), Value::Number(number)) => apply(options, number),
            (Kind::Text(_, apply) | Kind::Choice(_, apply), Value::Text(text)) => {
                apply(options, &text)?
            }
            (Kind::List(_, apply), Value::List(list)) => apply(options, list)?,
            (Kind::File(apply), Value::Path(path)) => apply(options, folder.join(path))?,
            (Kind::Program(apply), Value::Path(program)) => apply(options, program),
            _ => {
                return Err(format!(
                    "{} has a value of the wrong kind",
                    options.caller.option(self.name)
                ));
            }
        }
        Ok(())
    }

    fn note_for(&self, dialect: Dialect, caller: Caller) -> String {
        let dialects = Dialect::ALL.into_iter().filter(|&it| it.runs() && (self.is_for)(it));
        let titles: Vec<&str> = dialects.map(Dialect::title).collect();
        let others = match &titles[..] {
            [firsts @ .., last] if !firsts.is_empty() => {
                format!("{} and {last}", firsts.join(", "))
            }
            _ => titles.concat(),
        };
        let option = caller.option(self.name);
        format!("{option} means nothing for a script in {}; it is for {others}", dialect.title())
    }
}

/// The settings that a user has given, in their order.
#[derive(Clone, Default)]
pub struct RunSettings(Vec<(&'static Setting, Value)>);

impl RunSettings {
    /// `false`, an empty text and an empty list ask for nothing.
    pub fn add(&mut self, setting: &'static Setting, value: Value) {
        if !value.is_blank() {
            self.0.push((setting, value));
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(setting, _)| setting.name == name)
    }

    pub fn iter(&self) -> impl Iterator<Item = &(&'static Setting, Value)> {
        self.0.iter()
    }

    /// What a test case needs in order to run as these options do.
    pub fn to_repeat(options: &Options) -> Self {
        let defaults = Options::default();
        let mut settings = Self::default();
        for setting in SETTINGS {
            if let Some(read_back) = setting.read_back
                && read_back(options) != read_back(&defaults)
            {
                settings.add(setting, read_back(options));
            }
        }
        settings
    }

    /// Relative files are taken to be in `folder`. Gives a note for each setting that is left out
    /// because it means nothing for the script's dialect.
    pub fn apply(&self, launch: &mut Launch, folder: &Path) -> Result<Vec<String>, String> {
        let dialect = launch.dialect;
        tracing::debug!(settings = ?self.0.iter().map(|it| it.0.name).collect::<Vec<_>>(), "given");
        for wanted in SETTINGS.iter().filter(|setting| (setting.is_for)(dialect)) {
            for (setting, value) in self.0.iter().filter(|it| it.0.name == wanted.name) {
                setting.apply(&mut launch.options, value.clone(), folder)?;
            }
        }
        let unused = self.0.iter().filter(|(setting, _)| !(setting.is_for)(dialect));
        let caller = launch.options.caller;
        let mut notes: Vec<String> = unused.map(|(it, _)| it.note_for(dialect, caller)).collect();
        let records = &launch.options.alephino;
        if records.diff && records.out.is_some() {
            let [diff, out] = ["diff", "out"].map(|name| caller.option(name));
            notes.push(format!("with {diff}, nothing is written to {out}"));
        }
        Ok(notes)
    }
}

#[cfg(test)]
mod tests {
    use kruffy_machine::ScriptFile;
    use kruffy_syntax::Source;

    use super::*;

    fn launch(dialect: Dialect) -> Launch {
        let script = ScriptFile { path: "a".into(), source: Source::utf8("") };
        Launch { script, dialect, options: Options::default() }
    }

    fn given(pairs: &[(&str, Value)]) -> RunSettings {
        let mut settings = RunSettings::default();
        for (key, value) in pairs {
            settings.add(Setting::find(Caller::CommandLine, key).unwrap(), value.clone());
        }
        settings
    }

    #[test]
    fn each_caller_has_its_own_spelling() {
        let setting = Setting::find(Caller::CommandLine, "secret-prompt").unwrap();
        assert_eq!(setting.key(Caller::Editor), "secretPrompts");
        assert_eq!(setting.key(Caller::TestFile), "secret_prompts");
    }

    #[test]
    fn a_test_cannot_leave_its_sandbox_or_clock() {
        for key in ["sandbox", "clock", "peer", "grads", "secret_env"] {
            assert!(Setting::find(Caller::TestFile, key).is_none(), "{key}");
        }
    }

    #[test]
    fn a_setting_of_another_dialect_is_noted_and_left_out() {
        let mut launch = launch(Dialect::Wart);
        let settings = given(&[("peer", Value::Path("missing.toml".into()))]);
        let notes = settings.apply(&mut launch, Path::new("")).unwrap();
        assert!(matches!(&notes[..], [note] if note.starts_with("`--peer` means nothing")));
    }

    #[test]
    fn a_recording_repeats_what_differs_from_the_defaults() {
        let mut launch = launch(Dialect::Fido);
        let settings = given(&[
            ("baud", Value::Number(9600)),
            ("framing", Value::Text("7e1".into())),
            ("sandbox", Value::Flag(true)),
        ]);
        settings.apply(&mut launch, Path::new("")).unwrap();
        let repeated = RunSettings::to_repeat(&launch.options);
        let repeated: Vec<_> = repeated.iter().map(|(it, value)| (it.name, value)).collect();
        assert_eq!(repeated, [("framing", &Value::Text("7E1".into()))]);
    }
}
