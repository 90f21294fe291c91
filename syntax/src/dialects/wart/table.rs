//! WART's statements.

use crate::commands::{Access, Command, Flow, Operand, OperandKind, Table, Term, ValueType};

const fn text(name: &'static str) -> Operand {
    Operand::new(name, OperandKind::Text)
}

const fn in_place(name: &'static str) -> Operand {
    Operand::new(name, OperandKind::TextInPlace)
}

const RESULT: Operand =
    Operand::new("result", OperandKind::Variable(ValueType::Any, Access::Write));
const VARIABLE: Operand =
    Operand::new("variable", OperandKind::Variable(ValueType::Any, Access::Update));
const PATH: Operand = Operand::new("file", OperandKind::Path);
const FUNCTION: Operand = Operand::new("function", OperandKind::Function);
const STAR: &[&str] = &["*"];
const WEB: &[&str] = &["*", "$HEADER", "$BODY"];

pub(super) static TABLE: Table = Table {
    commands: COMMANDS,
    functions: &[],
    functions_match_case: false,
    keywords: &[],
    variables: VARIABLES,
    escapes: &[
        Term::new("\\n", "CR and LF."),
        Term::new("\\r", "CR."),
        Term::new("\\l", "LF."),
        Term::new("\\\\", "A backslash."),
        Term::new("\\Q", "A double quote."),
        Term::new("\\q", "A single quote."),
        Term::new("\\09", "The byte with this hexadecimal code."),
    ],
};

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    Command::new("SET", &[RESULT, text("part").repeated()], "Joins the parts and stores them. With none it empties the variable."),
    Command::new("ADD", &[VARIABLE, Operand::number("amount", i32::MIN as i64, u32::MAX as i64)], "Adds to a variable. An empty one counts as 0, and numbers wrap at 32 bits."),
    Command::new("EVAL", &[in_place("expression")], "Works out `+ - * / %` and brackets over whole numbers and variables. The answer replaces a variable, or goes to `*` for a literal.")
        .fails("The expression is malformed or divides by zero.").sets(STAR),
    Command::new("FORMAT", &[VARIABLE, text("codes")], "Pads a number with zeros to as many digits as the codes have `Z`s."),
    Command::new("FIELD", &[text("list"), text("delimiter"), Operand::number("index", 0, i32::MAX as i64)],
        "Puts one field of a list into `*`, counted from 1. Index 0 gives the whole list, and one past the end gives nothing.").sets(STAR),
    Command::new("GREP", &[in_place("text"), text("left"), text("right")],
        "Puts the first text between two delimiters into `*`, and drops all before the right delimiter from the variable.")
        .fails("A delimiter is not found.").sets(STAR),
    Command::new("REP", &[VARIABLE, text("old"), text("new")], "Replaces every occurrence of a text."),
    Command::new("SUBSTR", &[text("text"), text("pattern"), RESULT, RESULT.repeated()],
        "Cuts columns out of a text. Those under an `A` of the pattern go to the first result, those under a `B` to the second, up to `Z`."),
    Command::new("RANGE", &[text("value"), text("low"), text("high")],
        "Tests that a value lies between two limits, as numbers if all three are numbers. Reversed limits select the outside.")
        .fails("The value is out of range.").flow(Flow::Branch),
    Command::new("MINMAX", &[RESULT, text("numbers")], "Sums up a list of numbers as `I=… Min=… Sum=… Ctr=… Avg=… Span=… Max=…`."),
    Command::new("TAGS", &[RESULT, text("xml")], "Lists the distinct element names of a document, one a line.")
        .fails("The document is not well formed."),
    Command::new("SELECT", &[text("tags"), in_place("xml"), text("pattern")],
        "Finds the tags in turn, and puts the content of the last into `*` if it holds the pattern. The variable loses all up to there.")
        .fails("No such element is left.").sets(STAR),
    Command::new("UTM", &[RESULT, text("position")], "Converts `lat lon` to `zone northing easting` or back, on WGS84.")
        .fails("The position is malformed or off the grid."),

    Command::new("EXIT", &[], "Leaves the loop and skips its else part. Outside a loop it leaves the function or the program.").flow(Flow::Jump),
    Command::new("FUNCTION", &[FUNCTION], "Starts a function, which runs to the next `FUNCTION`.").flow(Flow::Structure),
    Command::new("CALL", &[FUNCTION, text("parameter").optional()], "Runs a function, which finds the parameter in `*` and leaves its answer there.")
        .fails("A statement outside the function's loops fails.").flow(Flow::Call).sets(STAR),

    Command::new("LOAD", &[RESULT, PATH], "Reads a file or an HTTP, HTTPS or FTP address. A variable may list several, one a line, and loses the first.")
        .fails("The list is empty, or the file cannot be read.").sets(WEB),
    Command::new("STORE", &[PATH, text("content")], "Writes a file, or uploads to an HTTP, HTTPS or FTP address.")
        .fails("The file cannot be written.").sets(STAR),
    Command::new("POST", &[Operand::new("url", OperandKind::Path), text("content")], "Posts to an address, and puts the reply into `*`.")
        .fails("There is no reply, or it is an error.").sets(WEB),
    Command::new("SHOW", &[text("text")], "Prints a line.").sets(&["$STATUS"]),
    Command::new("INPUT", &[], "Asks for a line.").fails("The user cancels, or input has ended.").sets(&["$KEYBOARD"]),
    Command::new("OPEN", &[RESULT], "Asks for the names of files, and stores them one a line.").fails("The user names none."),
    Command::new("EXEC", &[text("command")], "Starts a program, and does not wait for it.").fails("The program cannot be started."),
    Command::new("PRINT", &[text("text")], "Hands text to the system's print command.").fails("There is no print command."),

    Command::new("MAPINIT", &[text("parameters")],
        "Starts a map from `height width northSpan eastSpan northing easting`, and perhaps the name of a background image.")
        .fails("The parameters are malformed, or the image cannot be read."),
    Command::new("MAPLINE", &[text("points"), text("pen").optional(), text("colour").optional()],
        "Draws a line through `northing easting` pairs. The pen is `width style`, where styles 1 to 4 dash a line of width 1.")
        .fails("There is no map."),
    Command::new("MAPMARK", &[text("points"), text("mark"), text("colour").optional()], "Draws a mark at each `northing easting` pair.")
        .fails("There is no map, or no such mark."),
    Command::new("MAPTOUR", &[RESULT, in_place("points"), text("limits")],
        "Moves points into the result in the order of a short route, within the limits `maxPoints maxDistance`.")
        .fails("No point is left."),
    Command::new("MAPSAVE", &[PATH], "Writes the map as JPEG for `.jpg`, as PNG for `.png`, and otherwise as BMP.")
        .fails("There is no map, or the file cannot be written.").sets(STAR),
];

#[rustfmt::skip]
const VARIABLES: &[Term] = &[
    Term::new("*", "The answer of the latest statement that gives one, and a function's parameter."),
    Term::new("$BODY", "The body of the latest web reply."),
    Term::new("$HEADER", "The status line and headers of the latest web reply."),
    Term::new("$FTPuser", "The user name for FTP."),
    Term::new("$FTPpass", "The password for FTP."),
    Term::new("$user", "The user name for FTP, where `$FTPuser` is empty."),
    Term::new("$pass", "The password for FTP, where `$FTPpass` is empty."),
    Term::new("$KEYBOARD", "The line that `INPUT` read."),
    Term::new("$STATUS", "What `SHOW` last printed, or why a file or the network last failed."),
    Term::new("$NOW", "The local date and time."),
    Term::new("$UTC", "The date and time in UTC."),
    Term::new("$TIMESTAMP", "The local date and time at which the program started."),
    Term::new("$VERSION", "The interpreter's name and version."),
    Term::new("$black", "A colour."), Term::new("$white", "A colour."),
    Term::new("$red", "A colour."), Term::new("$green", "A colour."), Term::new("$blue", "A colour."),
    Term::new("$magenta", "A colour."), Term::new("$cyan", "A colour."), Term::new("$yellow", "A colour."),
    Term::new("$Square16", "A mark: a filled square."),
    Term::new("$Box16", "A mark: the outline of a square."),
    Term::new("$Diamond16", "A mark: a filled diamond."),
    Term::new("$Circle16", "A mark: the outline of a circle."),
    Term::new("$Dot16", "A mark: a small disc."),
];
