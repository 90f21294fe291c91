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

/// Any value, on one line.
pub(crate) fn inline(value: &toml::Value) -> String {
    match value {
        toml::Value::String(text) => quoted(text),
        toml::Value::Array(items) => {
            format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", "))
        }
        toml::Value::Table(table) => {
            let pairs =
                table.iter().map(|(name, value)| format!("{} = {}", key(name), inline(value)));
            format!("{{ {} }}", pairs.collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    }
}

fn key(name: &str) -> String {
    let is_bare =
        !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    if is_bare { name.to_owned() } else { quoted(name) }
}

fn on_one_line(bytes: &Bytes) -> String {
    match bytes {
        Bytes::Text(text) => quoted(text),
        Bytes::Raw(bytes) => format!("{bytes:?}"),
    }
}

fn quoted(text: &str) -> String {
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
