//! `xdef`, `ydef`, `zdef` and `tdef`, and what `edef` shares with them.

use super::Reader;
use crate::dialects::grads_ctl::ast::{self, Entry};
use crate::dialects::grads_ctl::numbers::{integer, is_numeral};
use crate::dialects::grads_ctl::{
    Axis, AxisValues, Dimension, FaultKind, GAUSSIAN_GRIDS, Opener, Outcome, Time, TimeError,
    TimeStep,
};
use crate::tree::Token;
use crate::{LineIndex, TextRange};

/// The count of an axis, with the words after it on its line.
pub(super) struct Counted<'a> {
    pub(super) entry: Entry<'a>,
    pub(super) count: usize,
    pub(super) count_word: Token<'a>,
    pub(super) words: Vec<Token<'a>>,
}

impl<'a> Reader<'a> {
    pub(super) fn axis(&mut self, entry: Entry<'a>, dimension: Dimension) {
        let counted = self.counted(entry);
        let values = counted.as_ref().and_then(|it| match dimension {
            Dimension::T => self.times(it),
            Dimension::E => self.members(it),
            _ => self.coordinates(it, dimension),
        });
        self.descriptor.axes.retain(|earlier| earlier.dimension != dimension);
        self.descriptor.axes.push(Axis {
            dimension,
            count: counted.map(|it| it.count),
            values: values.unwrap_or(AxisValues::Unknown),
            range: entry.first_line(),
        });
    }

    fn counted(&mut self, entry: Entry<'a>) -> Option<Counted<'a>> {
        let mut words = entry.operands();
        if self.descriptor.opener == Opener::Xdfopen {
            self.require(entry, words.next(), "the name of a dimension")?;
            // With only a name, the data file gives the rest.
            words.clone().next()?;
        }
        let count_word = self.require(entry, words.next(), "its count")?;
        let Some((count, "")) = integer(count_word.text()) else {
            let message =
                format!("expected a whole number for the count, not `{}`", count_word.text());
            self.refuse(count_word.range(), message);
            return None;
        };
        if entry.name() != "edef" {
            self.check_space_after(count_word.range(), Outcome::Refused);
        }
        if count < 1 {
            self.misread(count_word.range(), format!("GrADS changes a count of {count} to 1"));
        } else if i32::try_from(count).is_err() {
            self.misread(count_word.range(), "this count is too large for GrADS to read");
        }
        let count = count.clamp(1, i32::MAX.into()) as usize;
        Some(Counted { entry, count, count_word, words: words.collect() })
    }

    fn coordinates(&mut self, axis: &Counted<'a>, dimension: Dimension) -> Option<AxisValues> {
        let word = |index: usize| axis.words.get(index).copied();
        let mut mappings = vec!["linear", "levels"];
        if dimension == Dimension::Y {
            mappings.extend(GAUSSIAN_GRIDS.iter().map(|it| it.0));
        }
        let mapping = self.require(axis.entry, word(0), "`linear` or `levels`")?;
        match self.choice(mapping, &mappings, "mapping")? {
            "levels" => self.levels(axis),
            "linear" => {
                let start = self.number(axis.entry, word(1), "its start")?;
                let step = self.number(axis.entry, word(2), "its step")?;
                if step <= 0.0 {
                    let advice = match dimension {
                        Dimension::Y if step < 0.0 => {
                            "; start in the south, and add `options yrev`"
                        }
                        Dimension::Z if step < 0.0 => "; list falling values with `levels`",
                        _ => "",
                    };
                    self.refuse(word(2)?.range(), format!("the step must be above 0{advice}"));
                    return None;
                }
                Some(AxisValues::Linear { start, step })
            }
            grid => {
                let first = self.number(axis.entry, word(1), "the number of its first latitude")?;
                let size = GAUSSIAN_GRIDS.iter().find(|it| it.0 == grid)?.1;
                let last = first.trunc() + axis.count as f64 - 1.0;
                if last > size as f64 {
                    let message = format!("`{grid}` has {size} latitudes, but this goes to {last}");
                    self.fault(
                        FaultKind::Count,
                        Outcome::Refused,
                        axis.count_word.range(),
                        message,
                    );
                } else if first < 1.0 {
                    self.misread(word(1)?.range(), "the latitudes are numbered from 1");
                }
                None
            }
        }
    }

    fn levels(&mut self, axis: &Counted<'a>) -> Option<AxisValues> {
        if axis.count == 1 {
            self.require(axis.entry, axis.words.get(1).copied(), "its one level on the same line")?;
        }
        let words = self.list(axis, "level")?;
        let levels = words.iter().map(|&word| self.number(axis.entry, Some(word), "a level"));
        let levels: Vec<_> = levels.collect::<Option<_>>()?;
        let rises = levels.first() < levels.last();
        let is_in_order = |pair: &[f64]| if rises { pair[0] < pair[1] } else { pair[0] > pair[1] };
        if let Some(index) = levels.windows(2).position(|pair| !is_in_order(pair)) {
            let message = format!(
                "{} after {} is out of order, so GrADS may find the wrong point for a value",
                words[index + 1].text(),
                words[index].text()
            );
            self.misread(words[index + 1].range(), message);
        }
        Some(AxisValues::Levels(levels))
    }

    /// As many words of a list of levels or names as its count asks for, if it has them.
    pub(super) fn list(&mut self, axis: &Counted<'a>, noun: &str) -> Option<Vec<Token<'a>>> {
        let mut words = axis.words[1..].to_vec();
        let mut end = axis.entry.first_line().end();
        let mut surplus = Outcome::Misread;
        for line in axis.entry.continuations() {
            let between = &self.text[TextRange::new(end, line.range().start())];
            if words.len() >= axis.count {
                // GrADS takes the line for an entry, or for a comment if a sign or a tab opens it.
                let first = self.text[line.range()].starts_with(|it: char| it.is_ascii_digit());
                if first && !between.trim_end_matches(' ').ends_with('\t') {
                    surplus = Outcome::Refused;
                }
            } else if LineIndex::new(between).line_of(crate::TextSize::of(between)) > 1 {
                let message =
                    "GrADS takes no empty line or comment inside a list, as before this line";
                self.fault(FaultKind::Layout, Outcome::Refused, line.range(), message);
            }
            words.extend(ast::words(line));
            end = line.range().end();
        }
        // A remark may follow the last level.
        let extra = words.iter().skip(axis.count);
        let extra = extra.take_while(|word| noun != "level" || is_numeral(word.text())).count();
        if words.len() < axis.count {
            let joined = words.iter().find(|it| it.text().trim_end_matches(',').contains(','));
            match joined {
                Some(word) => {
                    _ = self.refuse(word.range(), format!("a blank must stand between two {noun}s"))
                }
                None => self.miscount(axis.count_word, words.len(), noun, Outcome::Refused),
            }
            return None;
        }
        if extra > 0 || surplus == Outcome::Refused {
            let listed = if extra > 0 { axis.count + extra } else { words.len() };
            self.miscount(axis.count_word, listed, noun, surplus);
        }
        words.truncate(axis.count);
        Some(words)
    }

    fn times(&mut self, axis: &Counted<'a>) -> Option<AxisValues> {
        let word = |index: usize| axis.words.get(index).copied();
        let mapping = self.require(axis.entry, word(0), "`linear`")?;
        self.choice(mapping, &["linear"], "mapping of times")?;
        let date = self.require(axis.entry, word(1), "its first time")?;
        let start = self.time(date)?;
        let step = self.require(axis.entry, word(2), "its step, such as `6hr`")?;
        self.check_space_after(date.range(), Outcome::Refused);
        Some(AxisValues::Times { start, step: self.time_step(step)? })
    }

    pub(super) fn time(&mut self, word: Token<'a>) -> Option<Time> {
        match Time::parse(word.text()) {
            Ok(time) if time.day == 0 => _ = self.misread(word.range(), "a month has no day 0"),
            Ok(time) => return Some(time),
            Err(TimeError::TooLarge { part, most }) => {
                self.refuse(word.range(), format!("the {part} of this time can be {most} at most"));
            }
            Err(TimeError::Form) => {
                let meant = from_iso(word.text()).map(|time| time.to_string());
                let model = meant.as_deref().unwrap_or("06z15jan2000");
                let message =
                    format!("`{}` is no time; GrADS writes one as `{model}`", word.text());
                self.refuse(word.range(), message).correction = meant;
            }
        }
        Time::parse(word.text()).ok()
    }

    fn time_step(&mut self, word: Token<'a>) -> Option<TimeStep> {
        let problem = match TimeStep::parts(word.text()) {
            Some((0, 0)) => "the step cannot be 0, even for a single time",
            Some((0, minutes)) => return Some(TimeStep::Minutes(minutes)),
            Some((months, minutes)) => {
                if minutes != 0 {
                    self.misread(
                        word.range(),
                        "GrADS keeps only the years and months of this step",
                    );
                }
                return Some(TimeStep::Months(months));
            }
            None => "a step is a whole number with `mn`, `hr`, `dy`, `mo` or `yr`, such as `6hr`",
        };
        self.refuse(word.range(), problem);
        None
    }
}

/// A time such as `2020-01-31` or `2020-01-31T06:00`.
fn from_iso(text: &str) -> Option<Time> {
    let parts: Vec<_> = text.trim_end_matches(['z', 'Z']).split(['-', 'T', ':']).collect();
    let [year, month, day, clock @ ..] = &parts[..] else { return None };
    let month = crate::grads_ctl::MONTHS.get(month.parse::<usize>().ok()?.checked_sub(1)?)?;
    let hour = clock.first().unwrap_or(&"0");
    let minute = clock.get(1).unwrap_or(&"0");
    Time::parse(&format!("{hour}:{minute}z{day}{month}{year}")).ok().filter(|_| year.len() == 4)
}
