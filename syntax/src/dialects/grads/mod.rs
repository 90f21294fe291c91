//! GrADS scripts.

pub mod ast;
mod grammar;
mod lexer;
mod look_alike;
pub mod program;
mod table;

pub use grammar::MAX_NAME_LENGTH;

use crate::dialect::{Grammar, Running};
use crate::{Charset, FileNames};

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "grads",
    title: "GrADS",
    file_noun: "a script in GrADS",
    file_names: FileNames { extensions: &["gs", "gsf"], ..FileNames::NONE },
    code_page: Charset::WINDOWS_1252,
    comment: ("*", ""),
    free_form: false,
    look_alike: look_alike::recognise,
    lex: lexer::script,
    parse: grammar::script,
    table: &table::TABLE,
    running: Some(Running { uses_line: false, prints_raw_bytes: true }),
};
