//! The scripts of chat(8), which dials for pppd.

pub mod ast;
mod grammar;
mod lexer;
mod look_alike;
mod table;
mod values;
mod words;

pub use grammar::MISPLACED_COMMENT;
pub use table::Keyword;
pub use values::{
    BYTE_TIME, DEFAULT_TIMEOUT, NoSubstitutions, Reply, Step, Substitutions, awaited, file_named,
    seconds, variables,
};
pub use words::{attempts, script_of_words};

use crate::dialect::{Grammar, Running};
use crate::{Charset, FileNames};

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "chat",
    title: "chat",
    file_noun: "a chat script",
    file_names: FileNames {
        extensions: &["chat"],
        folders: &["chatscripts"],
        name_parts: &["chat"],
        ..FileNames::NONE
    },
    code_page: Charset::WINDOWS_1252,
    comment: ("#", ""),
    free_form: true,
    look_alike: look_alike::recognise,
    lex: lexer::script,
    parse: grammar::script,
    table: &table::TABLE,
    running: Some(Running { uses_line: true, prints_raw_bytes: false }),
};
