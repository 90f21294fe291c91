//! The commands of the table.

use strum::EnumString;

#[derive(Clone, Copy, PartialEq, Eq, EnumString)]
#[strum(serialize_all = "UPPERCASE")]
pub(super) enum Operation {
    Type,
    Prompt,
    Query,
    #[strum(serialize = "ALERT1")]
    Alert,
    PanicAfter,
    OnPanic,
    #[strum(serialize = "SCRIPT_TIMEOUT")]
    ScriptTimeout,
    #[strum(serialize = "LONG BREAK")]
    LongBreak,
    #[strum(serialize = "SHORT BREAK")]
    ShortBreak,
    Pause,

    JumpTo,
    GoSub,
    Return,
    #[strum(serialize = "IF YES")]
    IfYes,
    #[strum(serialize = "IF NO")]
    IfNo,
    End,
    Comment,

    #[strum(serialize = "LET EQUAL")]
    Let,
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Or,
    ByteVal,
    ByteAdd,
    CopyInto,
    Concat,
    ConvUp,
    Length,
    NumToString,
    StringToNum,
    Erase,
    SaveTime,
    Elapsed,
    Test,
    Contains,
    Empty,

    Comm,
    LogFile,
    Quiet,
    /// A setting that takes no value.
    #[strum(serialize = "LOUD", serialize = "DOWQUEST")]
    SwitchOn,
    #[strum(serialize = "CRAWL", serialize = "DEBUGGING", serialize = "CHUNKING")]
    #[strum(serialize = "CHUNQUETTESIZE", serialize = "ECHOING", serialize = "HEXING")]
    Setting,
}

impl Operation {
    /// The flag that an `IF` asks for.
    pub(super) fn wanted_flag(self) -> Option<bool> {
        matches!(self, Self::IfYes | Self::IfNo).then_some(self == Self::IfYes)
    }
}

#[test]
fn each_entry_of_the_table_is_known() {
    crate::dialects::assert_all_known::<Operation>(kruffy_syntax::Dialect::Wais.table().commands);
}
