//! The entries that have one line each.

use super::Reader;
use crate::dialects::grads_ctl::ast::Entry;
use crate::dialects::grads_ctl::numbers::integer;
use crate::dialects::grads_ctl::{
    DATA_TYPES, DataType, Dimension, FaultKind, OPTIONS, Opener, Outcome, PROJECTIONS, Setting,
    Substitution,
};
use crate::tree::Token;
use crate::{TextRange, TextSize};

/// What `xdfopen` takes, besides the axes.
const XDF_ENTRIES: [&str; 8] = ["dset", "dtype", "title", "undef", "options", "chsub", "vars", "@"];
const XDF_OPTIONS: [&str; 4] = ["template", "yrev", "zrev", "365_day_calendar"];

impl<'a> Reader<'a> {
    pub(super) fn entry(&mut self, entry: Entry<'a>) {
        if let Some(dimension) = Dimension::of_entry(entry.name()) {
            return self.axis(entry, dimension);
        }
        let keyword = entry.keyword();
        let is_for_xdfopen = entry.name() == "@"
            || XDF_ENTRIES.iter().any(|it| it.eq_ignore_ascii_case(keyword.text()));
        if self.descriptor.opener == Opener::Xdfopen && !is_for_xdfopen {
            return self.refuse_in_xdfopen(keyword);
        }
        let first = entry.operands().next();
        match entry.name() {
            "dset" => self.descriptor.data_file = self.file_name(entry),
            "index" | "stnmap" => self.descriptor.index_file = self.file_name(entry),
            "title" => {
                let range = entry.operands().map(Token::range).reduce(TextRange::cover);
                self.descriptor.title = range.map(|range| self.text[range].to_owned());
            }
            "dtype" => self.descriptor.data_type = self.data_type(entry).unwrap_or_default(),
            "options" => entry.operands().for_each(|word| self.option(word)),
            "byteswapped" => self
                .descriptor
                .options
                .push(Setting { value: "byteswapped", range: keyword.range() }),
            "undef" => self.descriptor.undef = self.number(entry, first, "the missing value"),
            "vars" => self.variables(entry),
            "pdef" => self.descriptor.projected_size = self.projection(entry),
            "chsub" => self.substitution(entry),
            "vectorpairs" => entry.operands().for_each(|pair| self.vector_pair(pair)),
            "fileheader" => self.descriptor.padding.file_header = self.bytes(entry),
            "theader" => self.descriptor.padding.time_header = self.bytes(entry),
            "trailerbytes" => self.descriptor.padding.time_trailer = self.bytes(entry),
            "xyheader" => self.descriptor.padding.grid_header = self.bytes(entry),
            "xytrailer" => self.descriptor.padding.grid_trailer = self.bytes(entry),
            "cachesize" => _ = self.bytes(entry),
            "unpack" if first.is_none() => self.pass_over(entry, "the name of an attribute"),
            "xvar" | "yvar" | "zvar" | "stid" | "tvar" | "toffvar" => self.bufr_elements(entry),
            "@" => self.attribute(entry),
            _ => {}
        }
    }

    fn refuse_in_xdfopen(&mut self, word: Token<'a>) {
        let message =
            format!("`xdfopen`, which this file is written for, refuses `{}`", word.text());
        self.fault(FaultKind::Conflict, Outcome::Refused, word.range(), message);
    }

    fn pass_over(&mut self, entry: Entry<'a>, needed: &str) {
        let message = format!("GrADS passes over this entry, since it lacks {needed}");
        self.misread(entry.first_line(), message);
    }

    fn file_name(&mut self, entry: Entry<'a>) -> Option<Setting<String>> {
        let word = self.require(entry, entry.operands().next(), "the name of a file")?;
        self.check_space_after(word.range(), Outcome::Misread);
        Some(Setting { value: word.text().to_owned(), range: word.range() })
    }

    fn data_type(&mut self, entry: Entry<'a>) -> Option<DataType> {
        let word = self.require(entry, entry.operands().next(), "a format")?;
        Some(match self.choice(word, DATA_TYPES, "format")? {
            "grib" => DataType::Grib,
            "grib2" => DataType::Grib2,
            "station" => DataType::Station,
            "bufr" => DataType::Bufr,
            _ => DataType::SelfDescribing,
        })
    }

    fn option(&mut self, word: Token<'a>) {
        let Some(value) = self.choice(word, OPTIONS, "option") else { return };
        if self.descriptor.opener == Opener::Xdfopen && !XDF_OPTIONS.contains(&value) {
            self.refuse_in_xdfopen(word);
        }
        // Each is kept once, so that looking one up stays quick.
        if self.descriptor.option(value).is_none() {
            self.descriptor.options.push(Setting { value, range: word.range() });
        }
    }

    fn bytes(&mut self, entry: Entry<'a>) -> u64 {
        let number = entry.operands().next().and_then(|word| integer(word.text()));
        let bytes = number.and_then(|(bytes, _)| u64::try_from(bytes).ok());
        if number.is_none() {
            self.pass_over(entry, "a number of bytes");
        } else if bytes.is_none() {
            self.misread(entry.first_line(), "a number of bytes cannot be negative");
        }
        bytes.unwrap_or(0)
    }

    // pdef 360 320 lcc 35 103.5 180.5 160.5 30 60 103.5 15000 15000
    fn projection(&mut self, entry: Entry<'a>) -> Option<(usize, usize)> {
        let mut words = entry.operands();
        let columns = self.number(entry, words.next(), "the number of columns")?;
        let rows = self.number(entry, words.next(), "the number of rows")?;
        let word = self.require(entry, words.next(), "a projection")?;
        let names: Vec<_> = PROJECTIONS.iter().map(|it| it.name).collect();
        let name = self.choice(word, &names, "projection")?;
        let projection = PROJECTIONS.iter().find(|it| it.name == name)?;
        for parameter in projection.numbers {
            self.number(entry, words.next(), &format!("`{parameter}`"))?;
        }
        if projection.has_file {
            let format = self.require(entry, words.next(), "the format of its file")?;
            self.choice(format, &["stream", "sequential"], "format")?;
            let order = self.require(entry, words.next(), "the byte order of its file")?;
            self.choice(order, &["binary", "binary-big", "binary-little"], "byte order")?;
            self.require(entry, words.next(), "the name of its file")?;
        }
        Some((columns as usize, rows as usize))
    }

    // chsub 1 600 1851-1900
    fn substitution(&mut self, entry: Entry<'a>) {
        let mut words = entry.operands();
        let mut step = || usize::try_from(integer(words.next()?.text())?.0).ok();
        let steps = step().zip(step());
        let (Some((first, last)), Some(text)) = (steps, words.next()) else {
            return self.pass_over(entry, "two time steps and a text");
        };
        let substitution = Substitution { steps: first..=last, text: text.text().to_owned() };
        self.descriptor.substitutions.push(substitution);
    }

    fn vector_pair(&mut self, pair: Token<'a>) {
        let Some((first, second)) = pair.text().split_once(',') else {
            self.misread(pair.range(), "a pair is two variables with only a comma between them");
            return;
        };
        let range = pair.range();
        self.mention(TextRange::at(range.start(), TextSize::of(first)));
        self.mention(TextRange::new(range.end() - TextSize::of(second), range.end()));
    }

    fn mention(&mut self, range: TextRange) {
        let value = self.text[range].to_ascii_lowercase();
        self.descriptor.mentions.push(Setting { value, range });
    }

    // tvar yr 4,1 mo 4,2
    fn bufr_elements(&mut self, entry: Entry<'a>) {
        let has_units = matches!(entry.name(), "tvar" | "toffvar");
        let words: Vec<_> = entry.operands().take(if has_units { usize::MAX } else { 1 }).collect();
        if words.is_empty() {
            return self.pass_over(entry, "an element such as `6,2`");
        }
        for (index, word) in words.into_iter().enumerate() {
            let second = integer(word.text()).and_then(|(_, rest)| rest.strip_prefix(','));
            if has_units && index % 2 == 0 {
                self.choice(word, &["yr", "mo", "dy", "hr", "mn", "sc"], "unit of time");
            } else if second.and_then(integer).is_none() {
                self.refuse(word.range(), "expected a BUFR element such as `6,2`");
            }
        }
    }

    // @ rain String units mm/day
    fn attribute(&mut self, entry: Entry<'a>) {
        let touches_sign = entry.keyword().text() != "@";
        let parts = ["a variable", "a type", "a name", "a value"];
        if let Some(missing) = parts.get(entry.operands().count() + usize::from(touches_sign)) {
            let message = format!("this attribute lacks {missing}; a comment starts with `*`");
            self.refuse(entry.first_line(), message);
        } else if let Some(variable) = entry.operands().next().filter(|_| !touches_sign) {
            self.mention(variable.range());
        }
    }
}
