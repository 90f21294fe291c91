//! `gxprint` and `printim`, whose options come in any order.

use super::Parser;
use super::values::integer_length;
use crate::grads::program::template::{ANY, shown};
use crate::grads::program::versions::{OLD_IMAGES, SINCE_2_1};
use crate::grads::program::{Availability, Entry, FaultKind, PartKind, has_hole};
use crate::{TextRange, TextSize, nearest};

const FORMATS: [(&str, Availability); 7] = [
    ("png", Availability::Always),
    ("eps", SINCE_2_1),
    ("ps", SINCE_2_1),
    ("pdf", SINCE_2_1),
    ("svg", SINCE_2_1),
    ("gif", OLD_IMAGES),
    ("jpg", OLD_IMAGES),
];
const BACKGROUNDS: [&str; 2] = ["white", "black"];
const FLAGS_WITH_VALUE: [&str; 4] = ["-b", "-f", "-t", "-e"];

impl Parser<'_> {
    // printim out.png x800 y600 white
    // printim out.png 800 600
    pub(super) fn export(&mut self, command: &Entry, name: TextRange) {
        let Some(file) = self.word() else {
            self.fault(FaultKind::Argument, name, format!("`{}` lacks its `file`", command.name));
            return;
        };
        self.leaf(PartKind::Word, file);
        let mut format = None;
        let mut previous = self.slice(file);
        let mut has_size = false;
        while let Some(word) = self.word() {
            let text = self.slice(word);
            // A hole may end in a flag, but not one that a file's extension follows.
            let may_be_value = is_one_of(previous, &FLAGS_WITH_VALUE)
                || (previous.ends_with(char::from(ANY)) && previous != self.slice(file));
            previous = text;
            let is_size = text.starts_with(['x', 'y', 'X', 'Y']) && integer_length(&text[1..]) > 0;
            if format_named(text).is_some() {
                format = Some(word);
            } else if may_be_value || text.as_bytes().contains(&ANY) {
                continue;
            } else if !is_size
                && !is_one_of(text, &BACKGROUNDS)
                && !is_one_of(text, &FLAGS_WITH_VALUE)
            {
                self.export_option(command, word, if has_size { 'y' } else { 'x' });
                has_size = true;
                continue;
            }
            has_size |= is_size;
            self.leaf(if is_size { PartKind::Number } else { PartKind::Keyword }, word);
        }
        self.export_format(command, file, format);
    }

    /// `axis` is the one that a bare number is likely for.
    fn export_option(&mut self, command: &Entry, word: TextRange, axis: char) {
        let text = self.slice(word);
        let mut message = format!("`{}` ignores `{}`", command.name, shown(text));
        let suggestion = if integer_length(text) == text.len() {
            message += ", since a size is written as in `x800 y600`";
            (!has_hole(text)).then(|| format!("{axis}{text}"))
        } else {
            message += ", which is none of its options";
            nearest(text, BACKGROUNDS.into_iter().chain(FORMATS.map(|it| it.0))).map(Into::into)
        };
        self.fault(FaultKind::StrayWord, word, message).suggestion = suggestion;
    }

    /// An option names the format, or else the file's extension does.
    fn export_format(&mut self, command: &Entry, file: TextRange, option: Option<TextRange>) {
        let extension = self.slice(file).rsplit_once('.').map_or("", |it| it.1);
        let format = match option {
            Some(word) => word,
            None if has_hole(extension)
                || self.text[file.end().into()..].contains(char::from(ANY)) =>
            {
                return;
            }
            None => TextRange::new(file.end() - TextSize::of(extension), file.end()),
        };
        match format_named(self.slice(format)) {
            // `gxprint` has a requirement of its own.
            Some(SINCE_2_1) if command.name == "gxprint" => {}
            Some(availability) => self.require(format, availability),
            None if has_hole(self.slice(file)) && extension.is_empty() => {}
            None => {
                let message =
                    "neither the file's extension nor an option names a format, such as `png`";
                self.fault(FaultKind::Argument, file, message.into());
            }
        }
    }
}

fn format_named(word: &str) -> Option<Availability> {
    FORMATS.iter().find(|it| it.0.eq_ignore_ascii_case(word)).map(|it| it.1)
}

fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|it| it.eq_ignore_ascii_case(word))
}
