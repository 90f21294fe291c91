//! Fido and FidoTerm modem scripts.

pub mod ast;
mod grammar;
mod lexer;
mod look_alike;
mod table;
mod values;

pub use table::BAUD_RATES;
pub use values::{
    REGISTER_SIZE, Register, STACK_SIZE, matches_end, number, script_file_name, time_of_day,
};

use crate::dialect::{Grammar, Running};
use crate::{Charset, FileNames};

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "fido",
    title: "Fido",
    file_noun: "a script in Fido",
    file_names: FileNames { extensions: &["scr"], ..FileNames::NONE },
    code_page: Charset::Cp437,
    comment: (";", ""),
    free_form: false,
    look_alike: look_alike::recognise,
    lex: lexer::script,
    parse: grammar::script,
    table: &table::TABLE,
    running: Some(Running { uses_line: true, prints_raw_bytes: false }),
};
