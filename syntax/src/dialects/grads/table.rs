//! The statements and intrinsic functions of GrADS's script language.

use crate::commands::{Access, Command, Flow, Operand, OperandKind, Table, Term, ValueType};

const TEXT: Operand = Operand::new("text", OperandKind::Text);
const CONDITION: Operand = Operand::new("condition", OperandKind::Condition);
const FILE: Operand = Operand::new("file", OperandKind::Path);
const X: Operand = Operand::new("x", OperandKind::Real);
const QUOTIENT: &[Operand] = &[X, Operand::new("modulus", OperandKind::Real)];

const fn position(name: &'static str) -> Operand {
    Operand::number(name, 1, i32::MAX as i64)
}

pub(super) static TABLE: Table = Table {
    commands: COMMANDS,
    functions: FUNCTIONS,
    functions_match_case: true,
    keywords: &[],
    variables: &[
        Term::new("rc", "The return code of this function's latest command: 0 if it worked."),
        Term::new("result", "What this function's latest command printed."),
    ],
    escapes: &[],
};

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    Command::new("say", &[TEXT.optional()], "Prints a line.").also(&["print"]),
    Command::new("prompt", &[TEXT.optional()], "Prints text with no line end, as before a `pull`."),
    Command::new("pull", &[Operand::new("variable", OperandKind::Variable(ValueType::Any, Access::Write))], "Reads a line from the keyboard."),
    Command::new("if", &[CONDITION], "Runs the block unless the condition is exactly `0`. It must be a record of its own.").flow(Flow::Structure),
    Command::new("else", &[], "Starts the block for a condition that is `0`. There is no `else if`.").flow(Flow::Structure),
    Command::new("endif", &[], "Closes an `if`.").flow(Flow::Structure),
    Command::new("while", &[CONDITION], "Repeats the block until the condition is exactly `0`.").flow(Flow::Structure),
    Command::new("endwhile", &[], "Closes a `while`.").flow(Flow::Structure),
    Command::new("break", &[], "Leaves the loop.").flow(Flow::Jump),
    Command::new("continue", &[], "Goes back to the loop's condition.").flow(Flow::Jump),
    Command::new("function", &[Operand::new("name", OperandKind::Function)],
        "Starts a function, which runs to the next one. If the script opens with one, its first parameter gets the script's arguments.").flow(Flow::Structure),
    Command::new("return", &[Operand::new("value", OperandKind::Text).optional()], "Leaves the function or the script.").flow(Flow::Return),
    Command::new("exit", &[Operand::number("status", i32::MIN as i64, i32::MAX as i64).optional()], "Ends the script.").flow(Flow::End),
];

#[rustfmt::skip]
const FUNCTIONS: &[Command] = &[
    Command::new("subwrd", &[TEXT, position("word")], "Gives one word, counted from 1, or nothing."),
    Command::new("sublin", &[TEXT, position("line")], "Gives one line, counted from 1, or nothing."),
    Command::new("substr", &[TEXT, position("start"), position("length")], "Gives some bytes of a text, counted from 1."),
    Command::new("strlen", &[TEXT], "Gives the length in bytes.").also(&["math_strlen"]),
    Command::new("wrdpos", &[TEXT, position("word")], "Gives the column at which a word starts, or 0."),
    Command::new("valnum", &[TEXT], "Gives 1 for a whole number, 2 for any other number, and otherwise 0."),
    Command::new("read", &[FILE], "Gives a code and, as a second line, the file's next record.")
        .fails("The code is 1 if the file cannot be opened, 2 at its end, and 8 if it is open for writing."),
    Command::new("write", &[FILE, Operand::new("record", OperandKind::Text), Operand::new("append", OperandKind::Text).optional()],
        "Writes a line, and gives 0. The first write empties the file, unless it has a third argument.")
        .fails("It gives 1 if the file cannot be opened, and 8 if it is open for reading."),
    Command::new("close", &[FILE], "Closes a file, and gives 0.").fails("It gives 1 if the file is not open."),
    Command::new("sys", &[Operand::new("command", OperandKind::Text)], "Runs a shell command, and gives its output."),
    Command::new("gsfallow", &[Operand::new("switch", OperandKind::Text)], "With `'on'`, lets a function that the script lacks be loaded from `name.gsf`."),
    Command::new("gsfpath", &[Operand::new("folders", OperandKind::Text)], "Names more folders for `.gsf` files, relative to the script."),
    Command::new("math_format", &[Operand::new("format", OperandKind::Text), X], "Prints a number with a C format: `%f`, `%e` or `%g`."),
    Command::new("math_int", &[X], "Rounds down."),
    Command::new("math_nint", &[X], "Rounds to the nearest whole number, and halves upwards."),
    Command::new("math_abs", &[X], "Gives the absolute value."),
    Command::new("math_mod", QUOTIENT, "Gives the remainder, rounded down."),
    Command::new("math_fmod", QUOTIENT, "Gives the remainder, with the sign of `x`."),
    Command::new("math_pow", &[X, Operand::new("exponent", OperandKind::Real)], "Raises to a power."),
    Command::new("math_sqrt", &[X], "Gives the square root."),
    Command::new("math_exp", &[X], "Raises e to a power."),
    Command::new("math_log", &[X], "Gives the natural logarithm.").fails("A number that is not above 0 stops the script."),
    Command::new("math_log10", &[X], "Gives the logarithm to base 10.").fails("A number that is not above 0 stops the script."),
    Command::new("math_sin", &[X], "Gives the sine of an angle in radians."),
    Command::new("math_cos", &[X], "Gives the cosine of an angle in radians."),
    Command::new("math_tan", &[X], "Gives the tangent of an angle in radians."),
    Command::new("math_asin", &[X], "Gives the arc sine."),
    Command::new("math_acos", &[X], "Gives the arc cosine."),
    Command::new("math_atan", &[X], "Gives the arc tangent."),
    Command::new("math_atan2", &[Operand::new("y", OperandKind::Real), X], "Gives the angle of a point."),
    Command::new("math_sinh", &[X], "Gives the hyperbolic sine."),
    Command::new("math_cosh", &[X], "Gives the hyperbolic cosine."),
    Command::new("math_tanh", &[X], "Gives the hyperbolic tangent."),
    Command::new("math_asinh", &[X], "Gives the inverse hyperbolic sine."),
    Command::new("math_acosh", &[X], "Gives the absolute value, through a fault of GrADS 2.2.1."),
    Command::new("math_atanh", &[X], "Gives the inverse hyperbolic tangent."),
];
