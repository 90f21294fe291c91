//! WAISStation's commands.

use super::values::TEST_OPERATORS;
use crate::commands::{Access, Command, Flow, Operand, OperandKind, Table, Term, ValueType};

const fn variable(name: &'static str, value_type: ValueType, access: Access) -> Operand {
    Operand::new(name, OperandKind::Variable(value_type, access))
}

const MOST: i64 = i32::MAX as i64;
const NUMBER: Operand = Operand::number("number", -MOST - 1, MOST);
const SECONDS: Operand = Operand::number("seconds", 0, MOST);
const TEXT: Operand = Operand::new("text", OperandKind::Text);
const PATTERN: Operand = Operand::new("text", OperandKind::Pattern);
const LABEL: Operand = Operand::new("label", OperandKind::Label);
const COMMAND: Operand = Operand::new("command", OperandKind::Command);
const BOOLEAN: Operand =
    Operand::new("switch", OperandKind::Choice(&["TRUE", "FALSE", "YES", "NO"]));
const READ_NUMBER: Operand = variable("n%", ValueType::Number, Access::Read);
const SET_NUMBER: Operand = variable("n%", ValueType::Number, Access::Write);
const CHANGE_NUMBER: Operand = variable("n%", ValueType::Number, Access::Update);
const READ_TEXT: Operand = variable("s$", ValueType::Text, Access::Read);
const SET_TEXT: Operand = variable("s$", ValueType::Text, Access::Write);
const CHANGE_TEXT: Operand = variable("s$", ValueType::Text, Access::Update);
const FLAG: &[&str] = &["flag"];

pub(super) static TABLE: Table = Table {
    commands: COMMANDS,
    functions: &[],
    functions_match_case: false,
    keywords: &[],
    variables: &[Term::new(
        "flag",
        "The yes/no flag, which `IF YES` and `IF NO` read. It starts as neither.",
    )],
    escapes: &[
        Term::new("^M", "Carriage return. `TYPE` adds none by itself."),
        Term::new("^J", "Line feed."),
        Term::new("^C", "Ctrl-C. Any other letter gives its control character too."),
        Term::new("^[", "Escape."),
    ],
};

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    Command::new("TYPE", &[TEXT], "Sends text, with no CR added. A variable that is empty sends its own name."),
    Command::new("PROMPT", &[PATTERN], "Reads from the line until the text has arrived, in exactly this case. Alerts and the panic apply meanwhile.")
        .fails("`SCRIPT_TIMEOUT` stops the script."),
    Command::new("QUERY", &[SET_TEXT, Operand::new("question", OperandKind::Text)], "Asks the user for a line of text."),
    Command::new("ALERT1", &[PATTERN, COMMAND],
        "Makes the next `PROMPT` also wait for this text, and run the command after the `/` if it comes first. Any match clears all three alerts.")
        .also(&["ALERT2", "ALERT3"]),
    Command::new("PANICAFTER", &[SECONDS], "Sets how long the next `PROMPT` may wait before `ONPANIC` runs."),
    Command::new("ONPANIC", &[COMMAND], "Names the command to run when the time of `PANICAFTER` is up. Any match clears it."),

    Command::new("JUMPTO", &[LABEL], "Goes to a label.").flow(Flow::Jump),
    Command::new("GOSUB", &[LABEL], "Goes to a label, and comes back at `RETURN`.").flow(Flow::Call)
        .fails("A 21st nested call stops the script."),
    Command::new("RETURN", &[], "Goes back to the line after the latest `GOSUB`.").flow(Flow::Return)
        .fails("With no `GOSUB` under way it stops the script."),
    Command::new("IF YES", &[COMMAND], "Runs the command if the flag is YES.").flow(Flow::Branch),
    Command::new("IF NO", &[COMMAND], "Runs the command if the flag is NO.").flow(Flow::Branch),
    Command::new("END", &[], "Ends the script.").flow(Flow::End),

    Command::new("LET EQUAL", &[SET_NUMBER, NUMBER], "Stores a number."),
    Command::new("ADD", &[CHANGE_NUMBER, NUMBER], "Adds to a variable. Numbers wrap at 32 bits."),
    Command::new("SUBTRACT", &[CHANGE_NUMBER, NUMBER], "Subtracts from a variable."),
    Command::new("MULTIPLY", &[CHANGE_NUMBER, NUMBER], "Multiplies a variable."),
    Command::new("DIVIDE", &[CHANGE_NUMBER, Operand::number("divisor", -MOST - 1, MOST)], "Divides a variable, and drops the fraction.")
        .fails("Division by zero stops the script."),
    Command::new("AND", &[CHANGE_NUMBER, NUMBER], "Keeps the bits of a variable that the number has too."),
    Command::new("OR", &[CHANGE_NUMBER, NUMBER], "Sets the number's bits in a variable."),
    Command::new("TEST", &[READ_NUMBER, Operand::new("operator", OperandKind::Choice(TEST_OPERATORS)), NUMBER],
        "Compares two numbers and sets the flag. `&` and `|` give YES if any bit of the result is set. Spaces may stand for the commas.")
        .sets(FLAG),
    Command::new("BYTEVAL", &[READ_TEXT, Operand::number("position", 1, MOST), SET_NUMBER],
        "Stores the code of one byte of a string, counted from 1. Past the end it is 0."),
    Command::new("BYTEADD", &[Operand::number("code", 0, 255), CHANGE_TEXT], "Appends the byte with this code to a string."),

    Command::new("COPYINTO", &[SET_TEXT, TEXT], "Stores text."),
    Command::new("CONCAT", &[CHANGE_TEXT, TEXT], "Appends text to a variable."),
    Command::new("CONTAINS", &[READ_TEXT, TEXT], "Sets the flag to whether the text occurs in the variable, in exactly this case.").sets(FLAG),
    Command::new("CONVUP", &[CHANGE_TEXT], "Turns a variable's letters into capitals."),
    Command::new("EMPTY", &[READ_TEXT], "Sets the flag to whether the variable is empty.").sets(FLAG),
    Command::new("LENGTH", &[SET_NUMBER, TEXT], "Stores the length of a text."),
    Command::new("NUMTOSTRING", &[READ_NUMBER, SET_TEXT], "Stores a number as its digits."),
    Command::new("STRINGTONUM", &[READ_TEXT, SET_NUMBER], "Stores the number that a string spells.")
        .fails("Anything but a whole number stops the script."),
    Command::new("ERASE", &[SET_TEXT], "Empties a string variable. `ERASE all` empties them all."),

    Command::new("SAVETIME", &[], "Starts the stopwatch that `ELAPSED` reads."),
    Command::new("ELAPSED", &[SET_NUMBER], "Stores the whole seconds since `SAVETIME`."),
    Command::new("COMM", &[Operand::new("setting", OperandKind::Text)], "Sets speed, parity, data bits, stop bits and duplex, as in `2400-E-7-1-FULL`.")
        .fails("A setting of another form stops the script."),
    Command::new("LONG BREAK", &[], "Holds the line in the break state for 4 seconds.").also(&["LONG_BREAK"]),
    Command::new("SHORT BREAK", &[], "Holds the line in the break state for 233 milliseconds.").also(&["SHORT_BREAK"]),
    Command::new("PAUSE", &[SECONDS], "Waits, and leaves what arrives unread."),
    Command::new("CRAWL", &[Operand::new("switch", OperandKind::Choice(&["ON", "OFF"]))], "While on, waits 2 seconds before each command."),
    Command::new("LOUD", &[], "Shows each command as it runs."),
    Command::new("QUIET", &[], "Stops showing commands."),
    Command::new("COMMENT", &[], "Makes the rest of the line a comment, as brackets around a whole line do."),

    Command::new("SCRIPT_TIMEOUT", &[SECONDS], "Sets how long any `PROMPT` may wait before the script is stopped. With 0 there is no limit."),
    Command::new("DEBUGGING", &[BOOLEAN], "While on, writes the traffic to the file that `LOGFILE` names."),
    Command::new("LOGFILE", &[Operand::new("path", OperandKind::Path)], "Creates or empties the log. In `volume:folder:file` the volume stands for the working folder.")
        .fails("A folder that does not exist stops the script."),
    Command::new("CHUNKING", &[BOOLEAN], "Tells the search client to send its data in pieces."),
    Command::new("CHUNQUETTESIZE", &[Operand::number("bytes", 1, MOST)], "Sets the size of the pieces for `CHUNKING`."),
    Command::new("ECHOING", &[BOOLEAN], "Tells the search client that the server sends its packets back."),
    Command::new("HEXING", &[Operand::new("encoding", OperandKind::Choice(&["IBM", "OLD", "NEW"]))], "Proposes the search client's transport encoding."),
    Command::new("DOWQUEST", &[], "Tells the search client that the server is DowQuest."),
];
