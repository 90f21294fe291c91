//! The two forms of `edef`.

use super::Reader;
use super::axes::Counted;
use crate::dialects::grads_ctl::numbers::integer;
use crate::dialects::grads_ctl::{AxisValues, Dimension, FaultKind, Opener, Outcome, Setting, ast};
use crate::tree::Node;

impl<'a> Reader<'a> {
    pub(super) fn members(&mut self, axis: &Counted<'a>) -> Option<AxisValues> {
        if let Some(&word) = axis.words.first() {
            self.choice(word, &["names"], "form of `edef`")?;
            let names = self.list(axis, "name")?;
            return Some(AxisValues::Members(names.iter().map(|it| it.text().into()).collect()));
        }
        if self.descriptor.opener == Opener::Xdfopen {
            return None;
        }
        let lines = axis.entry.declarations();
        if lines.clone().count() != axis.count {
            self.miscount(axis.count_word, lines.clone().count(), "member", Outcome::Refused);
        }
        Some(AxisValues::Members(lines.filter_map(|line| self.member(line)).collect()))
    }

    // m01 31 00z24apr2007 3,1
    fn member(&mut self, line: Node<'a>) -> Option<String> {
        let mut words = ast::words(line);
        let name = words.next()?.text().to_owned();
        let length = words.next().and_then(|word| integer(word.text()));
        let (Some((length, _)), Some(start)) = (length, words.next()) else {
            self.refuse(line.range(), "a member needs a name, a number of times and a first time");
            return Some(name);
        };
        if let Some(start) = self.time(start) {
            let value = (start, length.clamp(0, i32::MAX.into()) as usize);
            self.member_times.push(Setting { value, range: line.range() });
        }
        if let Some(codes) = words.next().filter(|word| !is_list_of_codes(word.text())) {
            self.refuse(
                codes.range(),
                "only GRIB2 codes, such as `3,1`, can follow the first time",
            );
        }
        Some(name)
    }

    /// Each member must lie within `tdef`.
    pub(super) fn check_member_times(&mut self) {
        let descriptor = &self.descriptor;
        let calendar = descriptor.calendar();
        let Some(axis) = descriptor.axis(Dimension::T) else { return };
        let (Some(count), &AxisValues::Times { start: first, step }) = (axis.count, &axis.values)
        else {
            return;
        };
        let last = first.after(count - 1, step, calendar);
        for Setting { value: (start, length), range } in std::mem::take(&mut self.member_times) {
            let end = start.after(length.saturating_sub(1), step, calendar);
            if end > last {
                let message = format!("this member ends at {end}, but `tdef` at {last}");
                self.fault(FaultKind::Conflict, Outcome::Refused, range, message);
            } else if start < first {
                let message = format!("this member starts before `tdef`, which starts at {first}");
                self.fault(FaultKind::Conflict, Outcome::Misread, range, message);
            }
        }
    }
}

fn is_list_of_codes(word: &str) -> bool {
    word.split(',').take(2).all(|code| integer(code).is_some())
}
