//! The keywords and escapes of chat.

use crate::commands::{Command, Operand, OperandKind, Table, Term};

/// A word that is obeyed where another would be awaited. It must be in capitals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Abort,
    ClearAbort,
    Report,
    ClearReport,
    Timeout,
    Say,
    Echo,
    Hangup,
}

impl Keyword {
    /// In the order of the table.
    pub const ALL: [Self; 8] = [
        Self::Abort,
        Self::ClearAbort,
        Self::Report,
        Self::ClearReport,
        Self::Timeout,
        Self::Say,
        Self::Echo,
        Self::Hangup,
    ];

    pub fn from_name(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|keyword| keyword.name() == word)
    }

    pub fn name(self) -> &'static str {
        self.command().name
    }

    pub fn command(self) -> &'static Command {
        &TABLE.commands[self as usize]
    }
}

pub(super) static TABLE: Table = Table {
    commands: COMMANDS,
    functions: &[],
    functions_match_case: false,
    keywords: SPECIAL_REPLIES,
    variables: &[],
    escapes: ESCAPES,
};

const TEXT: Operand = Operand::new("text", OperandKind::Pattern);
const SWITCH: Operand = Operand::new("switch", OperandKind::Choice(&["ON", "OFF"]));

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    Command::new("ABORT", &[TEXT],
        "Ends the script if this text comes during a later wait. The first such text gives status 4, the second 5, and so on.")
        .fails("A 51st stops the script."),
    Command::new("CLR_ABORT", &[TEXT], "Takes back an `ABORT`. The statuses of the later ones move down."),
    Command::new("REPORT", &[TEXT],
        "The first time that this text comes, writes it and the rest of its line to standard error, or to the file of `-r`.")
        .fails("A 51st stops the script."),
    Command::new("CLR_REPORT", &[TEXT], "Takes back a `REPORT`."),
    Command::new("TIMEOUT", &[Operand::number("seconds", 0, i32::MAX as i64)],
        "Limits each later wait, and each later reply with its delays. It starts at 45, or at what `-t` gives. 0 sets it to 45, and only `-t 0` lifts the limit."),
    Command::new("SAY", &[Operand::new("text", OperandKind::Text)], "Shows a text to the user. End it with `\\n` to end the line."),
    Command::new("ECHO", &[SWITCH], "Says whether `kruffy chat` copies what it reads to standard error."),
    Command::new("HANGUP", &[SWITCH], "With `OFF`, `kruffy chat` goes on when the line hangs up, as a call back needs."),
];

const SPECIAL_REPLIES: &[Term] = &[
    Term::new("BREAK", "As a whole reply, sends a break and no carriage return."),
    Term::new("EOT", "As a whole reply, sends Ctrl-D and no carriage return."),
];

const ESCAPES: &[Term] = &[
    Term::new("\\r", "A carriage return."),
    Term::new("\\n", "A line feed."),
    Term::new("\\s", "A space."),
    Term::new("\\t", "A tab."),
    Term::new("\\b", "A backspace."),
    Term::new("\\\\", "A backslash."),
    Term::new("\\^", "A caret. A bare one makes a control character, as in `^C`."),
    Term::new("\\-", "A dash. In an awaited word, a bare one starts what is sent after a timeout."),
    Term::new("\\033", "The byte with this octal code, of one to three digits."),
    Term::new("\\c", "At the end of a reply, leaves out the carriage return."),
    Term::new("\\d", "In a reply, waits for a second."),
    Term::new("\\p", "In a reply, waits for a hundredth of a second."),
    Term::new("\\K", "In a reply, sends a break."),
    Term::new("\\N", "In a reply, sends a NUL."),
    Term::new("\\q", "Makes the whole reply a secret."),
    Term::new("\\T", "In a reply, the text of the option `-T`."),
    Term::new("\\U", "In a reply, the text of the option `-U`."),
];

#[test]
fn each_keyword_has_its_own_entry() {
    let names = Keyword::ALL.map(Keyword::name).join(" ");
    assert_eq!(names, "ABORT CLR_ABORT REPORT CLR_REPORT TIMEOUT SAY ECHO HANGUP");
}
