//! One folder for each dialect: its part of the model, its rules, its layout and its editor help.

mod alephino;
mod fido;
mod grads;
mod wais;
mod wart;

use kruffy_syntax::Dialect;
use kruffy_syntax::tree::Node;

use crate::model::Builder;
use crate::needs::Startup;
use crate::rules::Rule;
use crate::{editor, format};

/// All that this crate knows of one dialect.
pub(crate) struct Language {
    pub(crate) build: for<'a> fn(Node<'a>, &mut Builder<'a>),
    pub(crate) names_match_case: bool,
    /// What the manual calls a function.
    pub(crate) function_noun: &'static str,
    /// What a variable that is not set gives, to follow "so". `{name}` stands for its name.
    pub(crate) unset_value: &'static str,
    pub(crate) startup: Startup,
    pub(crate) rules: &'static [&'static Rule],
    pub(crate) layout: &'static format::Layout,
    pub(crate) editor: &'static editor::Support,
}

pub(crate) fn language(dialect: Dialect) -> &'static Language {
    match dialect {
        Dialect::Fido => &fido::LANGUAGE,
        Dialect::Wais => &wais::LANGUAGE,
        Dialect::Grads => &grads::LANGUAGE,
        Dialect::Wart => &wart::LANGUAGE,
        Dialect::Alephino => &alephino::LANGUAGE,
    }
}
