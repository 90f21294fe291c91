//! A recording as TOML, with each step of the far end on a line of its own.

use std::fmt::Write;

use kruffy_line::{Bytes, Step};

use crate::TestFile;

/// The file must have one case. The TOML library would spread each step over three lines or more.
pub(super) fn to_toml(mut file: TestFile) -> Result<String, toml::ser::Error> {
    let mut ending = String::new();
    if let Some(case) = file.cases.last_mut() {
        if let Some(wire) = case.wire.take() {
            let _ = writeln!(ending, "wire = {}", on_one_line(&wire));
        }
        if let Some(steps) = case.far_end.take() {
            let lines: String = steps.iter().map(|step| format!("  {},\n", table(step))).collect();
            let _ = writeln!(ending, "far_end = [\n{lines}]");
        }
    }
    Ok(toml::to_string(&file)? + &ending)
}

fn table(step: &Step) -> String {
    match step {
        Step::Expect(bytes) => format!("{{ expect = {} }}", on_one_line(bytes)),
        Step::Send(bytes) => format!("{{ send = {} }}", on_one_line(bytes)),
        Step::Wait(seconds) => format!("{{ wait = {} }}", seconds.0),
        Step::HangUp(does) => format!("{{ hang_up = {does} }}"),
    }
}

fn on_one_line(bytes: &Bytes) -> String {
    let Bytes::Text(text) = bytes else { return format!("{:?}", bytes.as_slice()) };
    let mut quoted = String::from('"');
    for character in text.chars() {
        let _ = match character {
            '\r' => quoted.write_str("\\r"),
            '\n' => quoted.write_str("\\n"),
            '"' | '\\' => write!(quoted, "\\{character}"),
            _ if kruffy_syntax::visible::is_unsafe(character) => {
                write!(quoted, "\\u{:04X}", u32::from(character))
            }
            _ => quoted.write_char(character),
        };
    }
    quoted + "\""
}
