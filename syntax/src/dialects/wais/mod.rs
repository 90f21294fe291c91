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

use crate::Charset;
use crate::dialect::Grammar;

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "wais",
    title: "WAISStation",
    extensions: &["wais", "proc", "src"],
    file_names: &[],
    code_page: Charset::MAC_ROMAN,
    comment: ("(", ")"),
    free_form: false,
    look_alike: look_alike::recognise,
    lex: lexer::script,
    parse: grammar::script,
    table: &table::TABLE,
};
