//! Fido's instructions.

use crate::commands::{Access, Command, Flow, Operand, OperandKind, Table, Term, ValueType};

pub const BAUD_RATES: &[&str] = &[
    "110", "300", "600", "1200", "2400", "4800", "9600", "14400", "19200", "28800", "38400",
    "57600", "115200",
];

const LABEL: Operand = Operand::new("label", OperandKind::Label);
const TEXT: Operand = Operand::new("text", OperandKind::Text);
const PATTERN: Operand = Operand::new("pattern", OperandKind::Pattern);
const FILE: Operand = Operand::new("file", OperandKind::Path);
const VALUE: Operand = Operand::number("value", 0, 65535);
const SECONDS: Operand = Operand::number("seconds", 0, 65535);
const MILLISECONDS: Operand = Operand::number("milliseconds", 1, 65000);
const PROMPT: Operand = Operand::new("prompt", OperandKind::Text);
const LOCALS: &[&str] = &["&1", "&2", "&3", "&4", "&5", "&6", "&7", "&8"];

pub(super) static TABLE: Table = Table {
    commands: COMMANDS,
    functions: &[],
    functions_match_case: false,
    keywords: &[],
    variables: REGISTERS,
    escapes: ESCAPES,
};

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    Command::new("&A=", &[VALUE], "Sets the accumulator. Text that is no number counts as 0."),
    Command::new("&B=", &[Operand::new("baud", OperandKind::Choice(BAUD_RATES))],
        "Sets the speed of the line. A value that is no baud rate changes nothing."),
    Command::new("&C=", &[SECONDS], "Sets the clock, which counts on from there."),
    Command::new("&E=", &[Operand::number("value", 0, 1)], "Sets or clears the error register."),
    Command::new("&R=", &[TEXT], "Stores up to 20 characters in the recognizer."),
    Command::new("&S=", &[TEXT], "Fills the shift register, so that `IF` can test any text."),
    Command::new("&T=", &[SECONDS], "Sets the reading of `&C` at which the trap fires. With 0 it never does."),
    Command::new("&1=", &[TEXT], "Stores up to 20 characters in one of this script's own registers, `&1` to `&8`.")
        .also(&["&2=", "&3=", "&4=", "&5=", "&6=", "&7=", "&8="]),
    Command::new("ADD", &[VALUE], "Adds to the accumulator, which wraps after 65535.").sets(&["&A"]),
    Command::new("SUB", &[VALUE], "Subtracts from the accumulator, which wraps below 0.").sets(&["&A"]),
    Command::new("PUSH", &[TEXT], "Puts a value on the stack.")
        .fails("An eleventh item stops the script."),
    Command::new("POP", &[Operand::new("register", OperandKind::Variable(ValueType::Any, Access::Write))],
        "Moves the newest item of the stack into a register.")
        .fails("An empty stack stops the script."),

    Command::new("TRAP", &[LABEL],
        "Names the label to go to once `&C` reaches `&T`. The trap fires once, breaks into any wait and abandons called scripts."),
    Command::new("JMP", &[LABEL], "Goes to a label. A register in the operand makes it a computed jump.")
        .also(&["GOTO"]).flow(Flow::Jump),
    Command::new("JZ", &[LABEL], "Goes to a label if the accumulator is 0.").flow(Flow::Branch),
    Command::new("JNZ", &[LABEL], "Goes to a label unless the accumulator is 0.").flow(Flow::Branch),
    Command::new("DJNZ", &[LABEL], "Counts the accumulator down by one, and goes to a label unless that leaves 0.")
        .flow(Flow::Branch).sets(&["&A"]),
    Command::new("JERROR", &[LABEL], "Goes to a label if the error register is set.").flow(Flow::Branch),
    Command::new("CALL", &[Operand::new("script", OperandKind::Script), Operand::new("parameter", OperandKind::Text).repeated()],
        "Runs `script.scr` and comes back. It gets a copy of `&1` to `&8`, with the parameters in the first places.")
        .flow(Flow::Call).fails("A script that cannot be found stops the run.").sets(&["&E"]),
    Command::new("RETURN", &[Operand::number("error", 0, 65535).optional()],
        "Leaves this script. A value sets `&E`, and in the outermost script any value but 0 is exit status 1.")
        .flow(Flow::Return).sets(&["&E"]),

    Command::new("MATCH", &[PATTERN, SECONDS.optional()],
        "Reads from the line until the pattern has arrived. Case is ignored and `?` stands for any character.")
        .fails("After 60 seconds, or the time given, it sets `&E` and goes on.").sets(&["&E", "&S"]),
    Command::new("SAMPLE", &[], "Moves one character from the line into the shift register, if one has arrived.")
        .sets(&["&S"]),
    Command::new("IF", &[PATTERN, LABEL],
        "Goes to a label if the shift register ends in the pattern. It reads nothing: put one `SAMPLE` before a run of `IF`s.")
        .flow(Flow::Branch),

    Command::new("OUTPUT", &[TEXT], "Queues text for the line and goes on. It leaves at the pace that `THROTTLE` sets."),
    Command::new("COPY", &[TEXT], "Sends text at full speed, after whatever `OUTPUT` has queued."),
    Command::new("THROTTLE", &[Operand::number("milliseconds", 0, 500)],
        "Sets the gap between the characters of `OUTPUT`. It starts at 20."),

    Command::new("FOPEN", &[FILE], "Opens a file of records, to read from its start or add to its end.")
        .fails("A missing file stops the script, or sets `&E` in an unattended run.").sets(&["&E"]),
    Command::new("FNEW", &[FILE], "Creates or empties a file of records, and opens it.")
        .fails("A file that cannot be made stops the script."),
    Command::new("FREAD", &[], "Reads the next record into `&1` to `&8`.")
        .fails("Past the last record it empties them and sets `&E`.")
        .sets(&["&E", "&1", "&2", "&3", "&4", "&5", "&6", "&7", "&8"]),
    Command::new("FWRITE", &[], "Adds `&1` to `&8` to the open file as one record of quoted fields.")
        .fails("A write error stops the script, or sets `&E` in an unattended run.").sets(&["&E"]),
    Command::new("FCLOSE", &[], "Closes the open file, so that another can be opened."),

    Command::new("KEYBD", &[Operand::new("key", OperandKind::Text).optional()],
        "Passes what the user types to the line, up to and including the key, which is CR if left out."),
    Command::new("INPUT", &[PROMPT], "Asks for a line and puts its words into `&1` to `&8`.").sets(LOCALS),
    Command::new("ASK", &[Operand::new("question", OperandKind::Text)], "Asks yes or no, and sets `&E` for yes.")
        .sets(&["&E"]),
    Command::new("PAUSE", &[PROMPT.optional()], "Shows a prompt and waits for any key."),
    Command::new("MESSAGE", &[TEXT], "Prints a line for the user."),

    Command::new("IOPORT", &[Operand::number("port", 1, 2)], "Switches to the first or second port of the run.")
        .fails("A port that was not given stops the script."),
    Command::new("CD-BIT", &[Operand::new("mask", OperandKind::Choice(&["1", "2", "4", "8", "16", "32", "64", "128"]))],
        "Names the status bit that carries carrier detect. It is kept and shown, since today's drivers find the bit themselves."),
    Command::new("TIME", &[Operand::new("hh:mm", OperandKind::Text)], "Waits for a time of day, from 00:00 to 23:59."),
    Command::new("FILES", &[Operand::new("filespec", OperandKind::Path)],
        "Counts the files that match a name with `*` and `?`.").sets(&["&A"]),
    Command::new("DELAY", &[MILLISECONDS], "Waits, and leaves what arrives unread."),
    Command::new("QUIET", &[MILLISECONDS], "Reads from the line until it has been silent for this long.").sets(&["&S"]),
    Command::new("DTR", &[], "Drops DTR for half a second, which makes most modems hang up."),
    Command::new("BREAK", &[], "Holds the line in the break state for half a second."),
    Command::new("$$", &[Operand::new("keys", OperandKind::Text)],
        "Gives keys to FidoTerm itself. Only `\"b N\\r\"`, which sets the baud rate, has an effect here."),
];

#[rustfmt::skip]
const REGISTERS: &[Term] = &[
    Term::new("&A", "The accumulator: a number from 0 to 65535."),
    Term::new("&B", "The baud rate of the line."),
    Term::new("&C", "The clock, in seconds."),
    Term::new("&E", "The error register: 1 after something failed, otherwise 0."),
    Term::new("&R", "The recognizer: any text, shared by all scripts of a run."),
    Term::new("&S", "The shift register: the last 20 characters read from the line."),
    Term::new("&T", "The reading of `&C` at which the trap fires, or 0 for never."),
    Term::new("&1", "This script's first register, and its first parameter."),
    Term::new("&2", "This script's second register, and its second parameter."),
    Term::new("&3", "This script's third register, and its third parameter."),
    Term::new("&4", "This script's fourth register, and its fourth parameter."),
    Term::new("&5", "This script's fifth register, and its fifth parameter."),
    Term::new("&6", "This script's sixth register, and its sixth parameter."),
    Term::new("&7", "This script's seventh register, and its seventh parameter."),
    Term::new("&8", "This script's eighth register, and its eighth parameter."),
];

const ESCAPES: &[Term] = &[
    Term::new("\\r", "Carriage return (13)."),
    Term::new("\\n", "Line feed (10)."),
    Term::new("\\e", "Escape (27)."),
    Term::new("\\b", "Backspace (8)."),
    Term::new("\\c", "Ctrl-C (3)."),
    Term::new("\\\"", "A quote."),
    Term::new("\\\\", "A backslash."),
    Term::new("\\&", "An ampersand that starts no register."),
    Term::new("\\127", "The character with this decimal code."),
    Term::new("^M", "The control character for this letter."),
];
