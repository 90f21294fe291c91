//! The options of chat's command line.

use std::fmt;
use std::time::Duration;

use kruffy_syntax::chat::{DEFAULT_TIMEOUT, seconds};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// `-t`, as it was written.
    timeout: Option<String>,
    /// `-T` and `-U`.
    pub(super) texts: [Option<String>; 2],
    /// `-r`
    pub(super) report_file: Option<String>,
    /// `-E`
    pub(super) uses_environment: bool,
    /// `-f`
    pub script_file: Option<String>,
    /// `-e`
    pub echoes: bool,
    /// `-v`
    pub logs_dialogue: bool,
    /// `-V`
    pub shows_replies: bool,
    /// `-s`
    pub logs_to_stderr: bool,
    /// `-S`
    pub avoids_syslog: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UsageError {
    Unknown(char),
    NoValue(char),
}

impl fmt::Display for UsageError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown('-') => write!(f, "chat has no options with two dashes"),
            Self::Unknown(letter) => write!(f, "chat has no option `-{letter}`"),
            Self::NoValue(letter) => write!(f, "chat's option `-{letter}` needs a value"),
        }
    }
}

impl Options {
    /// Reads up to `--` or to the first word that is no option, and gives the words that are left.
    pub fn read(mut words: &[String]) -> Result<(Self, &[String]), UsageError> {
        let mut options = Self::default();
        while let [word, rest @ ..] = words
            && let Some(letters) = word.strip_prefix('-').filter(|it| !it.is_empty())
        {
            words = rest;
            if letters == "-" {
                break;
            }
            for (at, letter) in letters.char_indices() {
                if let Some(flag) = options.flag(letter) {
                    *flag = true;
                    continue;
                }
                let slot = options.slot(letter).ok_or(UsageError::Unknown(letter))?;
                *slot = Some(match &letters[at + 1..] {
                    "" => words.split_off_first().ok_or(UsageError::NoValue(letter))?.clone(),
                    joined => joined.to_owned(),
                });
                break;
            }
        }
        Ok((options, words))
    }

    /// The options that decide what a script does, as arguments of a run.
    pub fn for_script(&self) -> Vec<String> {
        let [first, second] = &self.texts;
        let values =
            [("-t", &self.timeout), ("-T", first), ("-U", second), ("-r", &self.report_file)];
        let given =
            values.into_iter().filter_map(|(flag, value)| Some([flag.into(), value.clone()?]));
        given.flatten().chain(self.uses_environment.then(|| "-E".into())).collect()
    }

    pub(super) fn timeout(&self) -> Option<Duration> {
        self.timeout.as_ref().map_or(Some(DEFAULT_TIMEOUT), |text| seconds(text.as_bytes()))
    }

    fn flag(&mut self, letter: char) -> Option<&mut bool> {
        Some(match letter {
            'e' => &mut self.echoes,
            'E' => &mut self.uses_environment,
            'v' => &mut self.logs_dialogue,
            'V' => &mut self.shows_replies,
            's' => &mut self.logs_to_stderr,
            'S' => &mut self.avoids_syslog,
            _ => return None,
        })
    }

    fn slot(&mut self, letter: char) -> Option<&mut Option<String>> {
        Some(match letter {
            'f' => &mut self.script_file,
            't' => &mut self.timeout,
            'r' => &mut self.report_file,
            'T' => &mut self.texts[0],
            'U' => &mut self.texts[1],
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(line: &str) -> Result<(String, String), UsageError> {
        let words: Vec<String> = line.split(' ').map(Into::into).collect();
        Options::read(&words)
            .map(|(options, rest)| (options.for_script().join(" "), rest.join(" ")))
    }

    #[test]
    fn letters_and_values_may_be_joined() {
        assert_eq!(read("-vET555 -t 3").unwrap().0, "-t 3 -T 555 -E");
    }

    #[test]
    fn the_first_word_of_a_script_ends_the_options() {
        assert_eq!(read("-E OK -v").unwrap().1, "OK -v");
        assert_eq!(read("-- -v").unwrap().1, "-v");
        assert_eq!(read("- a").unwrap().1, "- a");
    }

    #[test]
    fn wrong_usage_names_the_letter() {
        assert_eq!(read("-vé"), Err(UsageError::Unknown('é')));
        assert_eq!(read("-T"), Err(UsageError::NoValue('T')));
    }
}
