//! Alephino scripts.

use crate::Charset;
use crate::commands::Table;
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
