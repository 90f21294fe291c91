//! GrADS scripts.

pub mod ast;
mod grammar;
mod lexer;
mod look_alike;
pub mod program;
mod table;

pub use grammar::MAX_NAME_LENGTH;

use crate::Charset;
use crate::dialect::Grammar;

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "grads",
    title: "GrADS",
    extensions: &["gs", "gsf"],
    file_names: &[],
    code_page: Charset::WINDOWS_1252,
    comment: ("*", ""),
    free_form: false,
    look_alike: look_alike::recognise,
    lex: lexer::script,
    parse: grammar::script,
    table: &table::TABLE,
};
