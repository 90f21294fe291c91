//! Alephino scripts, which check and complete library records.

pub mod ast;
mod grammar;
mod lexer;
mod table;

pub use table::{CHECKS, DATE_FORMATS, TIME_FORMATS};

use crate::Charset;
use crate::dialect::Grammar;

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "alephino",
    title: "Alephino",
    extensions: &["alephino"],
    file_names: &["mabscript.txt", "marcscript.txt", "mabfield.txt", "marcfield.txt"],
    code_page: Charset::WINDOWS_1252,
    comment: ("//", ""),
    free_form: true,
    look_alike: |_, _| None,
    lex: lexer::script,
    parse: grammar::script,
    table: &table::TABLE,
};
