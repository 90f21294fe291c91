//! The statements of the table.

use strum::EnumString;

#[derive(Clone, Copy, PartialEq, Eq, EnumString)]
#[strum(serialize_all = "UPPERCASE")]
pub(super) enum Operation {
    /// The head of a loop or function, which does nothing.
    #[strum(serialize = "FUNCTION")]
    Head,
    Exit,
    Call,

    Set,
    Add,
    Eval,
    Format,
    Field,
    Grep,
    Rep,
    SubStr,
    Range,
    MinMax,
    Tags,
    Select,
    Utm,

    Load,
    Store,
    Post,
    Show,
    Input,
    Open,
    Exec,
    Print,

    MapInit,
    MapLine,
    MapMark,
    MapTour,
    MapSave,
}

#[test]
fn each_entry_of_the_table_is_known() {
    crate::dialects::assert_all_known::<Operation>(kruffy_syntax::Dialect::Wart.table().commands);
}
