//! The wording of what the reader has to say about a file of records.

use kruffy_records::Note;

use crate::options::Caller;

/// `number` is that of the first record that the note is true of.
pub(super) fn text(note: &Note, number: u64, caller: Caller) -> String {
    let advice = format!("name the encoding with {}", caller.option("encoding"));
    match note {
        Note::Guessed { charset, declared: Some(declared) } => format!(
            "record {number} and others like it declare {declared}, but look like {charset} and \
             are taken as that; if this guess is wrong, {advice}"
        ),
        Note::Guessed { charset, declared: None } => format!(
            "the records declare no encoding and are taken as {charset}; if this guess is wrong, \
             {advice}"
        ),
        Note::KeptBytes { tag } => format!(
            "record {number}, field {}, has bytes that are not UTF-8, and such bytes are kept as \
             they are; to read them, {advice}",
            tag.escape_debug()
        ),
        Note::Vanished => format!("record {number} has no field left, so it is not written"),
        Note::WrongLength => format!(
            "the leader of record {number} gives a wrong length; such records are read all the \
             same, and get right lengths if they change"
        ),
    }
}
