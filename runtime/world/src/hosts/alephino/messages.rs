//! The texts of a `message.xxx` file.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use kruffy_machine::{Answer, FileName, ScriptSearch};
use kruffy_syntax::Dialect;

use crate::files::Files;

#[derive(Default)]
pub(super) struct Texts(HashMap<String, String>);

impl Texts {
    /// Looks in `folder`, and then in the working folder. With no file there are no texts.
    pub(super) fn load(language: &str, folder: &Path, files: &Files) -> Self {
        let search = ScriptSearch {
            names: vec![FileName::Dos(format!("message.{language}"))],
            folders: vec![folder.to_owned(), PathBuf::new()],
            code_page: Dialect::Alephino.code_page(),
        };
        let Answer::Script(file) = files.load_script(&search) else { return Self::default() };
        let lines = file.source.plain_lines();
        let entries = lines.lines().filter_map(|line| line.trim().split_once([' ', '\t', '=']));
        Self(entries.map(|(number, text)| (number.into(), text.trim().into())).collect())
    }

    /// Each part takes the place of a `%s`, or else follows.
    pub(super) fn filled(&self, number: &str, parts: &[String]) -> Option<String> {
        let mut pieces = self.0.get(number)?.split("%s");
        let mut parts = parts.iter();
        let mut text = pieces.next()?.to_owned();
        for piece in pieces {
            text.extend([parts.next().map_or("", String::as_str), piece]);
        }
        text.extend(parts.flat_map(|part| [" ", part]));
        Some(text)
    }
}
