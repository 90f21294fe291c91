//! Alephino scripts, which check and complete library records.

pub mod ast;
mod grammar;
mod lexer;
mod table;

pub use table::{CHECKS, DATE_FORMATS, TIME_FORMATS};

use crate::dialect::{Grammar, Running};
use crate::{Charset, FileNames};

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "alephino",
    title: "Alephino",
    file_noun: "a script in Alephino",
    file_names: FileNames {
        extensions: &["alephino"],
        whole_names: &["mabscript.txt", "marcscript.txt", "mabfield.txt", "marcfield.txt"],
        ..FileNames::NONE
    },
    code_page: Charset::WINDOWS_1252,
    comment: ("//", ""),
    free_form: true,
    look_alike: |_, _| None,
    lex: lexer::script,
    parse: grammar::script,
    table: &table::TABLE,
    running: Some(Running { uses_line: false, prints_raw_bytes: false }),
};
