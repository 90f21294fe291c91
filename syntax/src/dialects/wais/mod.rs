//! WAISStation modem scripts, alone or inside a `.src` file.

pub mod ast;
mod grammar;
mod lexer;
mod look_alike;
mod table;
mod values;

pub use values::{
    COMM_PARTS, Comm, MAX_LINE_LENGTH, MAX_NESTING, MAX_VARIABLES, TEST_OPERATORS, label_key,
    number,
};

use crate::dialect::{Grammar, Running};
use crate::{Charset, FileNames};

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "wais",
    title: "WAISStation",
    file_noun: "a script in WAISStation",
    file_names: FileNames {
        extensions: &["wais", "proc", "src"],
        mostly_foreign_extensions: &["src"],
        ..FileNames::NONE
    },
    code_page: Charset::MAC_ROMAN,
    comment: ("(", ")"),
    free_form: false,
    look_alike: look_alike::recognise,
    lex: lexer::script,
    parse: grammar::script,
    table: &table::TABLE,
    running: Some(Running { uses_line: true, prints_raw_bytes: false }),
};
