//! The words after a command or an option, matched against its forms.

use super::values::{integer_length, leading_date, number, real_length};
use super::{Parser, may_start};
use crate::grads::program::forms::Bound;
use crate::grads::program::template::{ANY, shown};
use crate::grads::program::{
    Availability, Entry, FaultKind, Form, Parameter, ParameterKind, PartKind, has_hole,
};
use crate::{TextRange, nearest};

/// The shorter side of the page, in inches. Either side may be the longer one.
const SHORT_SIDE: f64 = 8.5;

/// Why a form does not fit.
#[derive(Clone, Copy)]
struct Mismatch {
    index: usize,
    parameter: &'static Parameter,
    cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    Missing,
    WrongKind,
    OutOfBounds,
    NotAbove(&'static str),
}

impl Parser<'_> {
    /// GrADS passes over any words beyond those of the form.
    // set parea 1 10 1 7
    // set parea 1 10 1
    pub(super) fn arguments(&mut self, entry: &'static Entry, name: TextRange) {
        if entry.parameters.first().is_some_and(|it| it.kind == ParameterKind::Grid) {
            return self.expressions(true);
        }
        let mut words = std::mem::take(&mut self.tree.words);
        words.clear();
        words.extend(std::iter::from_fn(|| self.word()));
        if entry.parameters.first().is_some_and(|it| it.kind == ParameterKind::FlaggedFile) {
            words.retain(|&word| !self.slice(word).starts_with('-') || has_hole(self.slice(word)));
        }
        match self.form_of(entry, &words) {
            Ok(form) => {
                self.add_arguments(form, name, &words);
                self.check_page(entry, &words);
                self.check_levels(entry, &words);
            }
            Err(mismatch) => self.report(entry, name, &words, mismatch),
        }
        self.tree.words = words;
    }

    /// The first form that fits, or else the mismatch that comes latest.
    fn form_of(
        &self,
        entry: &'static Entry,
        words: &[TextRange],
    ) -> Result<&'static Form, Mismatch> {
        let Err(mut latest) = self.fit(&entry.forms[0], words) else { return Ok(&entry.forms[0]) };
        for form in &entry.forms[1..] {
            let Err(mismatch) = self.fit(form, words) else { return Ok(form) };
            if (mismatch.index, mismatch.cause) > (latest.index, latest.cause) {
                latest = mismatch;
            }
        }
        Err(latest)
    }

    fn fit(&self, form: &'static Form, words: &[TextRange]) -> Result<(), Mismatch> {
        for (index, &word) in words.iter().enumerate() {
            let Some(parameter) = form.parameter(index) else { return Ok(()) };
            let text = self.slice(word);
            let mismatch = |cause| Err(Mismatch { index, parameter, cause });
            if !is_of_kind(parameter, text) {
                return mismatch(Cause::WrongKind);
            }
            // It is not known which words come after such a hole.
            if text.as_bytes().contains(&ANY) {
                return Ok(());
            }
            let has_limits = parameter.bound != Bound::None || parameter.exceeds.is_some();
            let Some(value) = has_limits.then(|| value_of(parameter, text)).flatten() else {
                continue;
            };
            if !parameter.bound.allows(value) {
                return mismatch(Cause::OutOfBounds);
            }
            if let Some(lesser) = parameter.exceeds
                && value_of(parameter, self.slice(words[lesser])).is_some_and(|it| it >= value)
            {
                return mismatch(Cause::NotAbove(form.parameters[lesser].name));
            }
        }
        let index = words.len();
        let missing = |parameter| Err(Mismatch { index, parameter, cause: Cause::Missing });
        form.lacking(index).map_or(Ok(()), missing)
    }

    fn add_arguments(&mut self, form: &'static Form, name: TextRange, words: &[TextRange]) {
        let mut is_placed = true;
        for (index, &word) in words.iter().enumerate() {
            let text = self.slice(word);
            let Some(parameter) = form.parameter(index) else { return };
            if is_placed && parameter.kind == ParameterKind::Grid {
                self.at = word.start().into();
                return self.expressions(false);
            }
            let is_computed = has_hole(text);
            is_placed &= !(is_computed && text.as_bytes().contains(&ANY));
            let kind = match parameter.kind {
                _ if is_computed => PartKind::Hole,
                ParameterKind::Word | ParameterKind::FlaggedFile => PartKind::Word,
                _ if !is_placed && !is_of_kind(parameter, text) => PartKind::Word,
                ParameterKind::Choice => PartKind::Keyword,
                ParameterKind::Field => PartKind::PossibleField,
                ParameterKind::Date => PartKind::Date,
                _ => PartKind::Number,
            };
            self.leaf(kind, word);
            if is_placed && parameter.takes_number() {
                self.ignored_text(word, real_length(text));
            }
            match parameter.availability {
                Availability::Always => {}
                _ if !is_placed => {}
                only if parameter.kind == ParameterKind::Choice => {
                    self.require(name.cover(word), only)
                }
                only => self.require_for(parameter.name, word, only),
            }
        }
    }

    /// An area that fits neither a landscape page nor a portrait one.
    fn check_page(&mut self, entry: &Entry, words: &[TextRange]) {
        let ("parea" | "vpage" | "clip", &[left, right, bottom, top]) = (entry.name, words) else {
            return;
        };
        let is_long = |word| self.slice(word).parse().is_ok_and(|inches: f64| inches > SHORT_SIDE);
        if is_long(right) && is_long(top) && !has_hole(self.slice(left.cover(bottom))) {
            let message = "this area fits neither a page of 11 by 8.5 inches nor one of 8.5 by 11";
            self.fault(FaultKind::Argument, left.cover(top), message.into());
        }
    }

    fn check_levels(&mut self, entry: &Entry, words: &[TextRange]) {
        let falls = |pair: &&[TextRange]| {
            let [earlier, later] = [0, 1].map(|index| number(self.slice(pair[index])));
            earlier.zip(later).is_some_and(|(earlier, later)| later <= earlier)
        };
        if entry.name == "clevs"
            && let Some(pair) = words.windows(2).find(falls)
        {
            let message = "contour levels must rise, or the plot may be wrong".into();
            self.fault(FaultKind::Argument, pair[0].cover(pair[1]), message);
        }
    }

    #[cold]
    fn report(&mut self, entry: &Entry, name: TextRange, words: &[TextRange], mismatch: Mismatch) {
        let Mismatch { index, parameter, cause } = mismatch;
        let Some(&word) = words.get(index) else {
            let message = match parameter.kind {
                ParameterKind::Choice => format!("`{}` needs {}", entry.name, wanted(entry, index)),
                _ => format!("`{}` lacks its `{}`", entry.name, parameter.name),
            };
            self.fault(FaultKind::Argument, name, message);
            return;
        };
        let text = self.slice(word);
        let subject = format!("`{}` of `{}`", parameter.name, entry.name);
        let written = shown(text);
        let message = match cause {
            Cause::OutOfBounds => format!("{subject} must be {}, not {written}", parameter.bound),
            Cause::NotAbove(lesser) => format!("{subject} must be above its `{lesser}`"),
            Cause::WrongKind | Cause::Missing => {
                let wanted = wanted(entry, index);
                let message = format!("`{}` needs {wanted} here, not `{written}`", entry.name);
                let near = nearest(text, entry.choices_at(index));
                self.fault(FaultKind::StrayWord, word, message).suggestion = near.map(Into::into);
                return;
            }
        };
        self.fault(FaultKind::Argument, word, message);
    }
}

/// A word with holes is of a kind if its start allows that.
fn is_of_kind(parameter: &Parameter, text: &str) -> bool {
    let may_be_number = || text.trim_start_matches(['+', '-', '.']).starts_with(char::from(ANY));
    let may_be_date = || has_hole(text) || leading_date(text).is_some();
    match parameter.kind {
        ParameterKind::Real => real_length(text) > 0 || may_be_number(),
        ParameterKind::Integer => integer_length(text) > 0 || may_be_number(),
        ParameterKind::Date => may_be_date(),
        ParameterKind::Coordinate => real_length(text) > 0 || may_be_date(),
        ParameterKind::Choice if has_hole(text) => {
            parameter.choices.iter().any(|choice| may_start(text, choice))
        }
        ParameterKind::Choice => parameter.choices.iter().any(|it| it.eq_ignore_ascii_case(text)),
        _ => true,
    }
}

fn value_of(parameter: &Parameter, text: &str) -> Option<f64> {
    match parameter.kind {
        ParameterKind::Integer => {
            text[..integer_length(text)].parse::<i64>().ok().map(|it| it as f64)
        }
        _ => text[..real_length(text)].parse().ok(),
    }
}

/// All that the forms allow at a place, as in "a number or `off`".
fn wanted(entry: &Entry, index: usize) -> String {
    const LISTED_CHOICES: usize = 9;
    let parameters = entry.forms.iter().filter_map(|form| form.parameter(index));
    let kinds = parameters.filter_map(|parameter| match parameter.kind {
        ParameterKind::Real => Some("a number"),
        ParameterKind::Integer => Some("a whole number"),
        ParameterKind::Date => Some("a date such as `06Z01JAN2000`"),
        ParameterKind::Coordinate => Some("a number or a date"),
        _ => None,
    });
    let mut wanted: Vec<_> = kinds.map(str::to_owned).collect();
    wanted.extend(entry.choices_at(index).map(|choice| format!("`{choice}`")));
    wanted.dedup();
    match &wanted[..] {
        [first, second, ..] if wanted.len() > LISTED_CHOICES => {
            format!("a word such as {first} or {second}")
        }
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => wanted.concat(),
    }
}
