//! WART scripts.

use crate::Charset;
use crate::commands::Table;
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
    lex: |_| {},
    parse: |_| {},
    table: &Table {
        commands: &[],
        functions: &[],
        functions_match_case: false,
        keywords: &[],
        variables: &[],
        escapes: &[],
    },
};
