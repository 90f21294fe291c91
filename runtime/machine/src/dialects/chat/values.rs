//! What a run puts into the words of its script.

use std::collections::BTreeMap;

use kruffy_syntax::chat::Substitutions;

use super::Options;

#[derive(Clone, Default)]
pub(super) struct Values {
    /// For `\T` and `\U`.
    pub(super) texts: [Option<Vec<u8>>; 2],
    /// The variables that are known so far. `None` without `-E`.
    pub(super) variables: Option<BTreeMap<String, Vec<u8>>>,
}

impl Values {
    /// The arguments of a run are chat's options, and then variables as `NAME=VALUE`.
    pub(super) fn of_arguments(arguments: &[String]) -> Result<(Options, Self), String> {
        let (options, rest) = Options::read(arguments).map_err(|error| error.to_string())?;
        if options.script_file.is_some() {
            return Err("the script is named already, so leave out `-f`".into());
        }
        let mut variables = BTreeMap::new();
        for argument in rest {
            // The argument is not repeated, as it may be a secret.
            let (name, value) = argument.split_once('=').ok_or(
                "the arguments of a chat script are chat's options, such as `-T TEXT`, and then \
                 variables as NAME=VALUE",
            )?;
            variables.insert(name.to_owned(), value.into());
        }
        if !options.uses_environment && !variables.is_empty() {
            return Err("chat reads variables only with `-E`, so give that first".into());
        }
        let values = Self {
            texts: options.texts.clone().map(|text| text.map(String::into_bytes)),
            variables: options.uses_environment.then_some(variables),
        };
        Ok((options, values))
    }
}

impl Substitutions for Values {
    fn option(&self, letter: u8) -> Option<&[u8]> {
        self.texts[usize::from(letter == b'U')].as_deref()
    }

    fn variable(&self, name: &[u8]) -> Option<&[u8]> {
        let value = self.variables.as_ref()?.get(str::from_utf8(name).ok()?);
        Some(value.map_or(&[], Vec::as_slice))
    }
}
