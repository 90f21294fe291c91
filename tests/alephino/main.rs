//! Alephino scripts, run by the real binary.

mod charsets;
mod errors;
mod language;
mod pymarc;
mod records;
mod structure;
mod xml;
mod xml_damage;
mod xml_inline;

use kruffy_test_support::{Folder, Output};

/// Runs the statements on each record. It gives what was printed, and what was written if any.
fn edit_with(statements: &str, input: impl AsRef<[u8]>, options: &[&str]) -> (Output, Vec<u8>) {
    let folder = Folder::with(&[("a.alephino", &format!("PROC COMPL\n{statements}\nEND PROC\n"))]);
    folder.write("in", input);
    let arguments = [&["run", "a.alephino", "--records", "in", "--out", "out"], options].concat();
    (folder.kruffy(&arguments), std::fs::read(folder.path().join("out")).unwrap_or_default())
}

fn edit(statements: &str, input: impl AsRef<[u8]>) -> (Output, Vec<u8>) {
    edit_with(statements, input, &[])
}

#[track_caller]
fn assert_edit(statements: &str, input: impl AsRef<[u8]>, expected: impl AsRef<[u8]>) -> Output {
    let (output, written) = edit(statements, input);
    let shown = |bytes: &[u8]| bytes.escape_ascii().to_string();
    assert_eq!(shown(&written), shown(expected.as_ref()), "{output:?}");
    assert_eq!(output.status, 0);
    output
}

/// A record in ISO 2709. Each field starts with its tag, and `scheme` is leader/09.
fn iso(scheme: char, fields: &[&[u8]]) -> Vec<u8> {
    let mut directory = Vec::new();
    let mut data = Vec::new();
    for field in fields {
        let (tag, content) = field.split_at(3);
        directory.extend(tag);
        directory.extend(format!("{:04}{:05}", content.len() + 1, data.len()).bytes());
        data.extend([content, b"\x1E"].concat());
    }
    let base = 24 + directory.len() + 1;
    let leader = format!("{:05}nam {scheme}22{base:05}   4500", base + data.len() + 1);
    [leader.as_bytes(), &directory, b"\x1E", &data, b"\x1D"].concat()
}
