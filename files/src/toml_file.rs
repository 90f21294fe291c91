//! Reading a TOML file as people save it.

use std::path::Path;

use kruffy_syntax::{Charset, LineIndex, Source, TextSize, toml_advice};
use serde::de::DeserializeOwned;

/// Reads a file in any encoding and with any line ends. An error names its line.
pub fn read_toml<T: DeserializeOwned>(path: &Path) -> Result<T, String> {
    read_toml_with_lines(path).map(|(value, _)| value)
}

/// Like [`read_toml`], with the means to find the line of a `toml::Spanned` value.
pub fn read_toml_with_lines<T: DeserializeOwned>(
    path: &Path,
) -> Result<(T, impl Fn(usize) -> u32 + use<T>), String> {
    let name = path.display();
    let too_large = || std::io::Error::other("it is no ordinary file, or larger than 64 MiB");
    let bytes = path.metadata().and_then(|it| {
        if it.is_file() && it.len() <= 64 << 20 { std::fs::read(path) } else { Err(too_large()) }
    });
    let text =
        Source::decode(bytes.map_err(|error| format!("{name}: {error}"))?, Charset::WINDOWS_1252)
            .plain_lines();
    let parsed = toml::from_str::<T>(&text);
    let lines = LineIndex::new(&text);
    let position =
        move |offset| lines.position(&text, TextSize::new(text.floor_char_boundary(offset) as u32));
    let value = parsed.map_err(|error| {
        let position = position(error.span().unwrap_or_default().start);
        format!("{name}:{}:{}: {}", position.line, position.column, toml_advice(error.message()))
    })?;
    Ok((value, move |offset| position(offset).line))
}
