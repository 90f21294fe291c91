//! Reads a tree as GrADS reads the file, and notes where it would refuse or misread it.
//!
//! All of this was learnt by giving descriptors to GrADS 2.2.1.

mod axes;
mod ensemble;
mod entries;
mod layout;
#[cfg(test)]
mod tests;
mod variables;
mod whole;

use std::path::Path;

use super::ast::{self, Entry};
use super::numbers::real;
use super::{Descriptor, Fault, FaultKind, Outcome, Setting, Time};
use crate::tree::Token;
use crate::{Parse, TextRange, TextSize, did_you_mean, nearest};

struct Reader<'a> {
    text: &'a str,
    descriptor: Descriptor,
    /// The first time and the number of times of each member that has its own.
    member_times: Vec<Setting<(Time, usize)>>,
}

impl Descriptor {
    /// `parse` is the tree of `text`. The extension of `path` helps to tell the [`super::Opener`].
    pub fn read(parse: &Parse, text: &str, path: &Path) -> Self {
        let entries: Vec<_> = ast::entries(parse.root()).collect();
        let descriptor = Self { opener: whole::opener(&entries, path), ..Self::default() };
        let mut reader = Reader { text, descriptor, member_times: Vec::new() };
        for &entry in &entries {
            reader.entry(entry);
        }
        reader.check_whole(parse, &entries);
        reader.check_layout(parse);
        let mut descriptor = reader.descriptor;
        descriptor.is_complete = parse.errors().is_empty()
            && descriptor.faults.iter().all(|fault| fault.outcome != Outcome::Refused)
            && entries.iter().any(|entry| entry.name() == "vars");
        descriptor
    }
}

impl<'a> Reader<'a> {
    fn fault(
        &mut self,
        kind: FaultKind,
        outcome: Outcome,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Fault {
        let fault = Fault { kind, outcome, range, message: message.into(), correction: None };
        self.descriptor.faults.push_mut(fault)
    }

    /// Notes an operand that GrADS refuses.
    fn refuse(&mut self, range: TextRange, message: impl Into<String>) -> &mut Fault {
        self.fault(FaultKind::Operand, Outcome::Refused, range, message)
    }

    /// Notes an operand that GrADS misreads.
    fn misread(&mut self, range: TextRange, message: impl Into<String>) -> &mut Fault {
        self.fault(FaultKind::Operand, Outcome::Misread, range, message)
    }

    /// The word, which `entry` cannot do without.
    fn require(
        &mut self,
        entry: Entry<'a>,
        word: Option<Token<'a>>,
        what: &str,
    ) -> Option<Token<'a>> {
        if word.is_none() {
            self.refuse(entry.first_line(), format!("`{}` lacks {what}", entry.name()));
        }
        word
    }

    fn number(&mut self, entry: Entry<'a>, word: Option<Token<'a>>, what: &str) -> Option<f64> {
        let word = self.require(entry, word, what)?;
        let Some((value, rest)) = real(word.text()) else {
            self.refuse(
                word.range(),
                format!("expected a number for {what}, not `{}`", word.text()),
            );
            return None;
        };
        // A comma or a letter after the number loses nothing.
        if rest.contains(|it: char| it.is_ascii_digit()) {
            let read = &word.text()[..word.text().len() - rest.len()];
            self.misread(word.range(), format!("GrADS reads `{}` as {read}", word.text()));
        }
        Some(value)
    }

    /// The one of `choices` that `word` is, in any case.
    fn choice(
        &mut self,
        word: Token<'a>,
        choices: &[&'static str],
        noun: &str,
    ) -> Option<&'static str> {
        let written = word.text();
        let found = choices.iter().copied().find(|it| it.eq_ignore_ascii_case(written));
        if found.is_none() {
            let near = nearest(written, choices.iter().copied());
            let advice = match near {
                Some(_) => did_you_mean(near),
                None => format!("; GrADS takes `{}`", choices.join("`, `")),
            };
            self.refuse(word.range(), format!("`{written}` is no {noun}{advice}")).correction =
                near.map(str::to_owned);
        }
        found
    }

    /// Notes a tab right after `word`, where GrADS needs a space.
    fn check_space_after(&mut self, word: TextRange, outcome: Outcome) {
        if self.text[word.end().into()..].starts_with('\t') {
            let tab = TextRange::at(word.end(), TextSize::of('\t'));
            let message = format!("GrADS needs a space after `{}`, not a tab", &self.text[word]);
            self.fault(FaultKind::Layout, outcome, tab, message).correction = Some(" ".into());
        }
    }

    /// Notes a count that its list does not have.
    fn miscount(&mut self, count: Token<'a>, listed: usize, noun: &str, outcome: Outcome) {
        let has = match listed {
            1 => format!("1 {noun} is"),
            _ => format!("{listed} {noun}s are"),
        };
        let effect = if outcome == Outcome::Refused { "" } else { "; GrADS drops the rest" };
        let message = format!("the count is {}, but {has} listed{effect}", count.text());
        self.fault(FaultKind::Count, outcome, count.range(), message).correction =
            (listed > 0).then(|| listed.to_string());
    }
}
