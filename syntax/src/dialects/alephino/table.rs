//! Alephino's statements and functions.

use crate::commands::{Access, Command, Flow, Operand, OperandKind, Table, Term, ValueType};

pub const CHECKS: &[&str] = &["ISBN", "ISMN", "ISSN", "DATE"];
pub const DATE_FORMATS: &[&str] =
    &["DD.MM.YYYY", "DD.MM.YY", "MM/DD/YYYY", "MM/DD/YY", "YYMMDD", "YYYYMMDD", "YYDDD", "YYYYDDD"];
pub const TIME_FORMATS: &[&str] = &["HH.MM.SS", "HH.MM", "HH:MM:SS"];

pub(super) static TABLE: Table = Table {
    commands: COMMANDS,
    functions: FUNCTIONS,
    functions_match_case: false,
    keywords: &[
        Term::new("THEN", "Ends the condition of an `IF`."),
        Term::new("AND", "Holds if both sides do. It binds tighter than `OR`."),
        Term::new("OR", "Holds if either side does."),
    ],
    variables: &[
        Term::new(
            "&P1",
            "The first parameter. In the starting procedure: the name of the library file.",
        ),
        Term::new("&P2", "The second parameter. In the starting procedure: the user's name."),
        Term::new("&P3", "The third parameter. In the starting procedure: the record's number."),
        Term::new("&P4", "The fourth parameter. In `CHECKxxx`: the content of the field."),
    ],
    escapes: &[],
};

pub(super) fn is_reserved(word: &str) -> bool {
    TABLE.command(word).is_some()
        || TABLE.keywords.iter().any(|it| it.name.eq_ignore_ascii_case(word))
}

const fn any(name: &'static str) -> Operand {
    Operand::new(name, OperandKind::TextOrSet)
}

const fn integer(name: &'static str) -> Operand {
    Operand::number(name, i64::MIN, i64::MAX)
}

const TEXT: Operand = Operand::new("text", OperandKind::Text);
const CONDITION: Operand = Operand::new("condition", OperandKind::Condition);
const DECLARED: &[Operand] =
    &[Operand::new("name", OperandKind::Variable(ValueType::Any, Access::Write))];
const PROCEDURE: Operand = Operand::new("procedure", OperandKind::Function);
const LENGTH: Operand = Operand::number("length", 0, i64::MAX);
const PADDED: &[Operand] = &[TEXT, LENGTH, Operand::new("filler", OperandKind::Text)];
const PAIR: &[Operand] = &[integer("left"), integer("right")];

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    Command::new("PROC", &[PROCEDURE], "Starts a procedure, which runs to `END PROC`.").flow(Flow::Structure),
    Command::new("STRING", DECLARED, "Declares a variable for text. `= value` may follow."),
    Command::new("STRSET", DECLARED, "Declares a variable for a set of texts. `= value` may follow."),
    Command::new("INT", DECLARED, "Declares a variable for a whole number. `= value` may follow."),
    Command::new("MESSAGE", &[Operand::new("number", OperandKind::Text), Operand::new("part", OperandKind::Text).repeated()],
        "Reports a numbered message, with each part joined on by `+`. A field address before the number ties it to that field."),
    Command::new("DO", &[PROCEDURE, any("parameter").repeated()], "Runs a procedure, as `DO (name)` or `DO (name (a, b))`.").flow(Flow::Call),
    Command::new("IF", &[CONDITION], "Runs what follows `THEN` if the condition holds, up to `ELSE` or `END IF`.").flow(Flow::Structure),
    Command::new("ELSE", &[], "Starts the part that runs if the `IF`'s condition does not hold.").flow(Flow::Structure),
    Command::new("WHILE", &[CONDITION], "Repeats up to `END WHILE` for as long as the condition holds.").flow(Flow::Structure),
    Command::new("LOOP", &[], "Repeats up to `UNTIL`, at least once.").flow(Flow::Structure),
    Command::new("UNTIL", &[CONDITION], "Ends the `LOOP` if the condition holds.").flow(Flow::Structure),
    Command::new("CHOOSE", &[TEXT], "Runs the first `CASE` that holds for this value, up to `END CHOOSE`.").flow(Flow::Structure),
    Command::new("CASE", &[CONDITION], "Compares the chosen value, as in `CASE = \"a\"`.").flow(Flow::Structure),
    Command::new("END", &[Operand::new("block", OperandKind::Choice(&["PROC", "IF", "WHILE", "CHOOSE"]))], "Closes a block.").flow(Flow::Structure),
];

#[rustfmt::skip]
const FUNCTIONS: &[Command] = &[
    Command::new("BEGSTR", &[TEXT, any("start")], "Gives the candidate that the text starts with, or nothing."),
    Command::new("ENDSTR", &[TEXT, any("end")], "Gives the candidate that the text ends with, or nothing."),
    Command::new("INSTR", &[TEXT, any("wanted"), any("closing").optional()],
        "Gives the candidate that occurs in the text. With a closing text, it gives what stands between the two."),
    Command::new("LEFT", &[TEXT, any("separator")], "Gives what stands before the first separator, or nothing."),
    Command::new("RIGHT", &[TEXT, any("separator")], "Gives what stands after the first separator, or nothing."),
    Command::new("SUBSTR", &[TEXT, Operand::number("column", 1, i64::MAX), LENGTH.optional()], "Gives the characters from a column on, counted from 1."),
    Command::new("CONCAT", &[TEXT, Operand::new("more", OperandKind::Text)], "Joins two texts."),
    Command::new("DELSTR", &[TEXT, any("unwanted"), any("closing").optional()],
        "Removes every occurrence. With a closing text, it removes each stretch from the one to the other."),
    Command::new("REPLACE", &[TEXT, any("old"), any("new")], "Replaces every occurrence. Two sets are matched by position."),
    Command::new("UPPER", &[TEXT], "Turns a to z into capitals."),
    Command::new("LOWER", &[TEXT], "Turns A to Z into small letters."),
    Command::new("INITCAP", &[TEXT], "Makes the first letter a capital and the others small."),
    Command::new("LPAD", PADDED, "Fills a text up to a length from the left."),
    Command::new("RPAD", PADDED, "Fills a text up to a length on the right."),
    Command::new("LTRIM", &[TEXT, any("unwanted").optional()], "Removes spaces, or the given texts, from the start."),
    Command::new("RTRIM", &[TEXT, any("unwanted").optional()], "Removes spaces, or the given texts, from the end."),
    Command::new("NL", &[], "Gives a line feed. It needs no brackets."),
    Command::new("CHKFLD", &[TEXT, Operand::new("check", OperandKind::Choice(CHECKS))],
        "Checks a standard number or a `YYYYMMDD` date. It gives nothing if all is well, and otherwise an error code."),
    Command::new("DATE", &[Operand::new("format", OperandKind::Choice(DATE_FORMATS))], "Gives today's date."),
    Command::new("TIME", &[Operand::new("format", OperandKind::Choice(TIME_FORMATS))], "Gives the time of day."),
    Command::new("ADD", PAIR, "Gives the sum."),
    Command::new("SUB", PAIR, "Gives the difference."),
    Command::new("MUL", PAIR, "Gives the product.").also(&["MULT"]),
    Command::new("DIV", &[integer("dividend"), integer("divisor")], "Divides, and drops the fraction.")
        .fails("Division by zero stops the script."),
];
