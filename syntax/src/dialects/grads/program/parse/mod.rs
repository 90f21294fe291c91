//! Parses the text of a command.
//!
//! A hole is taken to be anything but half a pair of brackets, so a fault is one whatever the holes
//! hold.

mod arguments;
mod calls;
mod export;
mod expression;
mod limits;
#[cfg(test)]
mod tests;
pub(super) mod values;

use super::template::{ANY, NUMBER, is_hole, shown};
use super::{
    Availability, CommandTree, Entries, Entry, Fault, FaultKind, Part, PartKind, Requirement,
    has_hole,
};
use crate::lexer::is_blank;
use crate::{TextRange, TextSize, nearest};

/// The most characters of a defined field's name.
const MAX_NAME_LENGTH: usize = 16;

impl CommandTree {
    /// Takes the command with this text in place of the one that it holds.
    pub fn read(&mut self, text: &str) {
        self.parts.clear();
        self.faults.clear();
        self.requirements.clear();
        Parser { text, at: 0, depth: 0, tree: self }.command();
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    /// How many brackets are open.
    depth: usize,
    tree: &'a mut CommandTree,
}

/// A fault has been recorded, or the rest cannot be judged.
struct Stop;

type Parsed = Result<(), Stop>;

impl<'a> Parser<'a> {
    fn command(&mut self) {
        self.skip_blanks();
        if matches!(self.peek(), None | Some(b'!')) {
            return;
        }
        let start = self.at;
        let name = self.take_while(|byte| !is_blank(byte) && byte != b'=');
        self.skip_blanks();
        if self.peek() == Some(b'=') {
            return self.definition(name);
        }
        self.at = start;
        let Some(word) = self.word() else { return };
        let Some(command) = super::command(self.slice(word)) else {
            let is_computed = has_hole(self.slice(word));
            return self.leaf(if is_computed { PartKind::Hole } else { PartKind::Script }, word);
        };
        self.leaf(PartKind::Command(command), word);
        self.require(word, command.availability);
        match (command.name, super::options(command)) {
            (_, Some(options)) => self.option(command, word, options),
            ("define", _) => self.define(word),
            ("printim" | "gxprint", _) => self.export(command, word),
            _ => self.arguments(command, word),
        }
    }

    // set gxout shaded
    // set gxuot shaded
    fn option(&mut self, command: &Entry, command_word: TextRange, options: &'static Entries) {
        let Some(word) = self.word() else {
            if command.forms[0].lacking(0).is_some() {
                let message = format!("`{}` lacks its option", command.name);
                self.fault(FaultKind::Option, command_word, message);
            }
            return;
        };
        let text = self.slice(word);
        if let Some(option) = options.find(text) {
            self.leaf(PartKind::Option(option), word);
            self.require(command_word.cover(word), option.availability);
            return self.arguments(option, word);
        }
        let is_possible = |it: &Entry| may_start(text, it.name);
        if has_hole(text) && (text.as_bytes().contains(&ANY) || options.iter().any(is_possible)) {
            return self.leaf(PartKind::Hole, word);
        }
        let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
        let joined = options.find(&text[..letters]).filter(|it| !it.parameters.is_empty());
        let mut message = format!("`{}` has no option `{}`", command.name, shown(text));
        let near = match joined {
            Some(option) => {
                message += &format!("; a blank is missing after `{}`", option.name);
                None
            }
            None => {
                // `clev` is short for `clevs`, though it is as near to `lev`.
                let names = || options.iter().map(|it| it.name);
                let start = text.to_ascii_lowercase();
                let longer: Vec<&str> = names().filter(|it| it.starts_with(&start)).collect();
                match longer[..] {
                    [one, other] => {
                        message += &format!("; did you mean `{one}` or `{other}`?");
                        None
                    }
                    [] => nearest(text, names()),
                    _ => nearest(text, longer),
                }
            }
        };
        self.fault(FaultKind::Option, word, message).suggestion = near.map(str::to_owned);
    }

    // define speed = mag(u,v)
    // define speed mag(u,v)
    fn define(&mut self, keyword: TextRange) {
        self.skip_blanks();
        let name = self.take_while(|byte| !is_blank(byte) && byte != b'=');
        self.skip_blanks();
        if self.peek() == Some(b'=') {
            return self.definition(name);
        }
        if name.is_empty() {
            self.fault(FaultKind::Expression, keyword, "`define` lacks its name".into());
            return;
        }
        self.leaf(PartKind::NewField, name);
        if self.peek() != Some(ANY) && !self.slice(name).as_bytes().contains(&ANY) {
            let message = format!("`=` is missing after `{}`", shown(self.slice(name)));
            self.fault(FaultKind::Expression, name, message);
        }
        self.loose_until(self.text.len(), PartKind::PossibleField);
    }

    /// From the `=` on.
    fn definition(&mut self, name: TextRange) {
        let equals = self.take(1);
        let text = self.slice(name);
        let is_valid = text.bytes().filter(|&byte| !is_hole(byte)).count() <= MAX_NAME_LENGTH
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || is_hole(byte))
            && text.bytes().next().is_some_and(|first| !first.is_ascii_digit());
        if name.is_empty() {
            self.fault(FaultKind::Name, equals, "a name is missing before `=`".into());
        } else if !is_valid && !text.starts_with(char::from(ANY)) {
            let message = format!(
                "`{}` is not a letter followed by at most 15 letters and digits",
                shown(text)
            );
            self.fault(FaultKind::Name, name, message);
        }
        self.leaf(PartKind::NewField, name);
        self.leaf(PartKind::Operator, equals);
        self.expressions(false);
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn slice(&self, span: TextRange) -> &'a str {
        &self.text[span]
    }

    fn take(&mut self, length: usize) -> TextRange {
        self.at += length;
        span(self.at - length, self.at)
    }

    /// `fits` must give one answer for all bytes that are not ASCII.
    fn take_while(&mut self, fits: impl Fn(u8) -> bool) -> TextRange {
        let rest = &self.text.as_bytes()[self.at..];
        self.take(rest.iter().position(|&byte| !fits(byte)).unwrap_or(rest.len()))
    }

    fn take_character(&mut self) -> TextRange {
        self.take(self.rest().chars().next().map_or(0, char::len_utf8))
    }

    fn skip_blanks(&mut self) {
        self.take_while(is_blank);
    }

    fn word(&mut self) -> Option<TextRange> {
        self.skip_blanks();
        Some(self.take_while(|byte| !is_blank(byte))).filter(|word| !word.is_empty())
    }

    fn leaf(&mut self, kind: PartKind, span: TextRange) {
        self.tree.parts.push(Part { kind, span, descendants: 0 });
    }

    /// Puts the parts that `inside` reads into one that starts at `start`, also if it stops.
    fn node(
        &mut self,
        kind: PartKind,
        start: TextSize,
        inside: impl FnOnce(&mut Self) -> Parsed,
    ) -> Parsed {
        let index = self.tree.parts.len();
        self.leaf(kind, TextRange::empty(start));
        let parsed = inside(self);
        let descendants = self.tree.parts.len() - index - 1;
        self.tree.parts[index] = Part { kind, span: span(start.into(), self.at), descendants };
        parsed
    }

    fn here(&self) -> TextSize {
        TextSize::new(self.at as u32)
    }

    #[cold]
    fn fault(&mut self, kind: FaultKind, span: TextRange, message: String) -> &mut Fault {
        self.tree.faults.push_mut(Fault { kind, span, message, suggestion: None })
    }

    /// A fault in an expression, past which it cannot be read.
    fn stop(&mut self, span: TextRange, message: String) -> Parsed {
        self.fault(FaultKind::Expression, span, message);
        Err(Stop)
    }

    fn require(&mut self, span: TextRange, availability: Availability) {
        if !matches!(availability, Availability::Always) {
            self.tree.requirements.push(Requirement { span, subject: None, availability });
        }
    }

    fn require_for(&mut self, subject: &'static str, span: TextRange, availability: Availability) {
        self.tree.requirements.push(Requirement { span, subject: Some(subject), availability });
    }

    /// Reports what follows the first `length` bytes of a word, if it looks like more of a value.
    fn ignored_text(&mut self, word: TextRange, length: usize) {
        let (read, dropped) = self.slice(word).split_at(length);
        if let [b',' | b'+' | b'-' | b'*' | b'/' | b'.', b'0'..=b'9' | NUMBER, ..] =
            dropped.as_bytes()
            && !(read.ends_with(char::from(NUMBER)) && dropped.starts_with('.'))
        {
            let message =
                format!("GrADS reads only `{}` here, and drops `{}`", shown(read), shown(dropped));
            self.fault(FaultKind::IgnoredText, word, message);
        }
    }
}

fn span(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

/// Whether `name` can be the first word of what a word with holes becomes.
fn may_start(word: &str, name: &str) -> bool {
    let known = word.bytes().take_while(|&byte| !is_hole(byte)).count();
    let Some((start, rest)) = name.split_at_checked(known) else { return false };
    let needs_digit = word.as_bytes().get(known) == Some(&NUMBER);
    start.eq_ignore_ascii_case(&word[..known])
        && (!needs_digit || rest.starts_with(|it: char| it.is_ascii_digit()))
}
