//! Dimension expressions such as `t=1` and `time+6hr`, after a field or as a function's limits.

use std::borrow::Cow;

use super::expression::is_filler;
use super::values::{leading_date, offset_length, real_length};
use super::{Parsed, Parser, Stop, span};
use crate::grads::program::template::{ANY, shown};
use crate::grads::program::{Axis, Entry, FaultKind, Parameter, PartKind, has_hole};
use crate::nearest;

const STATION_DIMENSIONS: [&str; 2] = ["r", "stid"];
const LONG_DIMENSIONS: [&str; 7] = ["lon", "lat", "lev", "time", "offt", "ens", "stid"];

impl Parser<'_> {
    /// Whether a dimension and its operator come next after `start`.
    pub(super) fn is_limit(&self, start: usize) -> bool {
        let text = self.text[start..].trim_start_matches(' ');
        let (name, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
        rest.trim_start_matches(' ').starts_with(['=', '+', '-']) && is_dimension(name)
    }

    /// The brackets after a field.
    // (t+1,lev=500)
    // (t=1,time=1jan)
    pub(super) fn overrides(&mut self) -> Parsed {
        let end = self.closing_bracket()?;
        self.in_brackets(end, |parser| {
            let mut seen = [false; 5];
            parser.skip_filler();
            while parser.at < end {
                let start = parser.at;
                let (item_end, is_open_ended) = parser.argument_end(start);
                if parser.is_limit(start) {
                    if let Some(axis) = parser.limit()?
                        && std::mem::replace(&mut seen[axis as usize], true)
                    {
                        let message = "this dimension is given twice".into();
                        return parser.stop(span(start, parser.at), message);
                    }
                } else if !is_open_ended {
                    return parser.no_limit(item_end);
                }
                if is_open_ended {
                    parser.loose_until(item_end, PartKind::Word);
                }
                parser.skip_filler();
                if parser.peek() == Some(b',') {
                    parser.take(1);
                    parser.skip_filler();
                } else if matches!(parser.peek(), Some(b'+' | b'-' | b'*' | b'/')) {
                    let message =
                        "a dimension takes a plain value; work it out in the script".into();
                    return parser.stop(span(start, item_end), message);
                }
            }
            Ok(())
        })
    }

    /// Gives its axis, which must be `wanted` if that is known.
    pub(super) fn limit_argument(
        &mut self,
        function: &Entry,
        parameter: &Parameter,
        wanted: Option<Axis>,
        end: usize,
    ) -> Result<Option<Axis>, Stop> {
        let argument = self.argument_span(end);
        if !self.is_limit(self.at) {
            self.no_limit(end)?;
        }
        let axis = self.limit()?;
        if let Some(wanted) = wanted.filter(|&it| Some(it) != axis) {
            let [grid, world] = wanted.dimensions();
            let subject = format!("`{}` of `{}`", parameter.name, function.name);
            self.stop(argument, format!("{subject} must be in `{grid}` or `{world}`"))?;
        }
        if self.here() < argument.end() {
            self.ignored_text(argument, (self.here() - argument.start()).into());
        }
        Ok(axis)
    }

    fn no_limit(&mut self, end: usize) -> Parsed {
        let item = self.argument_span(end);
        let name = self.take_while(|byte| byte.is_ascii_alphabetic());
        if !name.is_empty() && self.rest().trim_start().starts_with('=') {
            let text = self.slice(name);
            let near = nearest(text, LONG_DIMENSIONS).map(Into::into);
            let message = format!("there is no dimension `{text}`");
            self.fault(FaultKind::Expression, name, message).suggestion = near;
            return Err(Stop);
        }
        let message =
            format!("a dimension such as `t=1` belongs here, not `{}`", shown(self.slice(item)));
        self.stop(item, message)
    }

    /// Reads what [`Self::is_limit`] has found, and gives its axis.
    pub(super) fn limit(&mut self) -> Result<Option<Axis>, Stop> {
        let start = self.here();
        let name = self.take_while(|byte| byte.is_ascii_alphabetic());
        let axis = Axis::of(self.slice(name));
        self.node(PartKind::Limit, start, |parser| {
            parser.leaf(PartKind::Dimension(axis), name);
            parser.skip_filler();
            let operator = parser.take(1);
            parser.leaf(PartKind::Operator, operator);
            parser.skip_filler();
            let (end, _) = parser.argument_end(parser.at);
            let value = parser.text[parser.at..end].trim_end_matches([' ', '\t', '"']);
            let is_absolute = parser.slice(operator) == "=";
            match value_of(parser.slice(name), is_absolute, value) {
                Ok((kind, length)) => {
                    let value = parser.take(length);
                    parser.leaf(kind, value);
                    Ok(())
                }
                Err(wanted) => {
                    let head = name.cover(operator);
                    let message = format!("`{}` needs {wanted}", parser.slice(head));
                    parser.stop(span(start.into(), end), message)
                }
            }
        })?;
        Ok(axis)
    }
}

fn is_dimension(name: &str) -> bool {
    Axis::of(name).is_some() || STATION_DIMENSIONS.iter().any(|it| it.eq_ignore_ascii_case(name))
}

/// The kind and length of the value that `text` starts with, or else what was wanted.
fn value_of(
    dimension: &str,
    is_absolute: bool,
    text: &str,
) -> Result<(PartKind, usize), &'static str> {
    let is = |name: &str| dimension.eq_ignore_ascii_case(name);
    let is_named = is("stid") || (is("ens") && is_absolute);
    let is_time = is("time");
    let is_unknown = text.as_bytes().contains(&ANY) || (is_time && has_hole(text));
    if is_unknown {
        return Ok((PartKind::Hole, text.len()));
    }
    // GrADS joins what has blanks in it.
    let is_spaced = text.bytes().any(is_filler);
    let joined =
        if is_spaced { text.replace([' ', '\t', '"'], "").into() } else { Cow::from(text) };
    let (kind, length, wanted) = if is_named {
        (PartKind::Word, joined.len(), "a name")
    } else if is_time && is_absolute {
        let length = leading_date(&joined).map_or(0, |(_, length)| length);
        (PartKind::Date, length, "a date such as `06Z01JAN2000`")
    } else if is_time {
        (PartKind::Date, offset_length(&joined), "a length of time such as `6hr`")
    } else {
        (PartKind::Number, real_length(&joined), "a number")
    };
    let mut kept = text.bytes().enumerate().filter(|&(_, byte)| !is_filler(byte));
    let last = length.checked_sub(1).and_then(|last| kept.nth(last)).ok_or(wanted)?;
    Ok((kind, last.0 + 1))
}
