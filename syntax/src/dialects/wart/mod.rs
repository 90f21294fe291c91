//! WART programs.

pub mod ast;
mod grammar;
mod lexer;
mod table;
mod values;

pub use values::{COLOURS, DRAWING_MARKS, columns_of, number};

use crate::Charset;
use crate::dialect::Grammar;

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "wart",
    title: "WART",
    extensions: &["wart"],
    file_names: &["Wart.ini"],
    code_page: Charset::WINDOWS_1252,
    comment: ("!", ""),
    free_form: true,
    look_alike: |_, _| None,
    lex: lexer::script,
    parse: grammar::script,
    table: &table::TABLE,
};
