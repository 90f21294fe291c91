//! WART programs.

pub mod ast;
mod grammar;
mod lexer;
mod table;
mod values;

pub use values::{COLOURS, DRAWING_MARKS, columns_of, number};

use crate::dialect::{Grammar, Running};
use crate::{Charset, FileNames};

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "wart",
    title: "WART",
    file_noun: "a script in WART",
    file_names: FileNames { extensions: &["wart"], whole_names: &["Wart.ini"], ..FileNames::NONE },
    code_page: Charset::WINDOWS_1252,
    comment: ("!", ""),
    free_form: true,
    look_alike: |_, _| None,
    lex: lexer::script,
    parse: grammar::script,
    table: &table::TABLE,
    running: Some(Running { uses_line: false, prints_raw_bytes: false }),
};
