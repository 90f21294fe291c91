//! WAISStation scripts.

use crate::Charset;
use crate::commands::Table;
use crate::dialect::Grammar;

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "wais",
    title: "WAISStation",
    extensions: &["wais", "proc", "src"],
    file_names: &[],
    code_page: Charset::MAC_ROMAN,
    comment: ("(", ")"),
    free_form: false,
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
