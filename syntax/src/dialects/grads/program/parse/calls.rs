//! What starts with a name in an expression: a field, or the call of a function.

use super::values::{integer_length, real_length};
use super::{Parsed, Parser, Stop, span};
use crate::grads::program::template::{ANY, shown};
use crate::grads::program::{
    Axis, Entry, FUNCTIONS, FaultKind, Form, OTHER_FUNCTIONS, Parameter, ParameterKind, PartKind,
    has_hole,
};
use crate::{TextRange, TextSize, nearest};

/// What lies between a pair of brackets, at a glance.
struct ArgumentList {
    /// Where the closing bracket is.
    end: usize,
    count: usize,
    /// The first argument with a hole outside any inner brackets. The hole may hold more arguments.
    first_open_ended: Option<usize>,
    are_all_limits: bool,
}

impl Parser<'_> {
    // temp.2(lev=500)
    // ave(temp,t=1,t=4)
    pub(super) fn named(&mut self, term: TextRange) -> Parsed {
        self.at = term.end().into();
        let name = self.without_file_number(term);
        let text = self.slice(name);
        if has_hole(text) {
            return self.computed(term);
        }
        self.skip_filler();
        if self.peek() != Some(b'(') || name != term {
            return self.variable(term);
        }
        let list = self.argument_list()?;
        let function = FUNCTIONS.find(text).or_else(|| OTHER_FUNCTIONS.find(text));
        match function {
            // A field may have a function's name, as in `max(t=1)`.
            Some(function) if list.are_all_limits && !takes_only_grids(function) => {
                self.variable(term)
            }
            Some(function) => self.call(name, function, &list),
            None if self.may_be_limits(&list) => self.variable(term),
            None => self.unknown_call(name, list.end),
        }
    }

    /// A term with holes, and any brackets after it.
    pub(super) fn computed(&mut self, term: TextRange) -> Parsed {
        let name = self.without_file_number(term);
        let text = self.slice(name);
        if text.starts_with(|it: char| it.is_ascii_alphabetic()) && !has_hole(text) {
            self.skip_filler();
            return self.variable(term);
        }
        self.skip_filler();
        if self.peek() != Some(b'(') {
            self.leaf(PartKind::Hole, term);
            return Ok(());
        }
        self.node(PartKind::Call, term.start(), |parser| {
            parser.leaf(PartKind::Hole, term);
            let end = parser.closing_bracket()?;
            parser.loose_until(end + 1, PartKind::PossibleField);
            Ok(())
        })
    }

    fn variable(&mut self, term: TextRange) -> Parsed {
        self.node(PartKind::Variable, term.start(), |parser| {
            let name = parser.without_file_number(term);
            parser.leaf(PartKind::Field, name);
            if name != term {
                let number = TextRange::new(name.end() + TextSize::new(1), term.end());
                let text = parser.slice(number);
                if !has_hole(text) && !text.parse().is_ok_and(|number: u32| number > 0) {
                    let message = "the dot after a field needs the number of a file, from 1".into();
                    return parser.stop(term, message);
                }
                parser.leaf(PartKind::FileNumber, number);
            }
            if parser.peek() == Some(b'(') { parser.overrides() } else { Ok(()) }
        })
    }

    fn argument_list(&mut self) -> Result<ArgumentList, Stop> {
        let end = self.closing_bracket()?;
        let mut list = ArgumentList { end, count: 0, first_open_ended: None, are_all_limits: true };
        let mut start = self.at + 1;
        while start <= end {
            let (argument_end, is_open_ended) = self.argument_end(start);
            if is_open_ended {
                list.first_open_ended.get_or_insert(list.count);
            }
            list.are_all_limits = list.are_all_limits && self.is_limit(start);
            list.count += 1;
            start = argument_end + 1;
        }
        Ok(list)
    }

    /// Where the argument at `start` ends, and whether it has a hole that may hold more.
    pub(super) fn argument_end(&self, start: usize) -> (usize, bool) {
        let mut depth = 0;
        let mut is_open_ended = false;
        for (at, &byte) in self.text.as_bytes().iter().enumerate().skip(start) {
            match byte {
                b',' | b')' if depth == 0 => return (at, is_open_ended),
                b'(' => depth += 1,
                b')' => depth -= 1,
                ANY if depth == 0 => is_open_ended = true,
                _ => {}
            }
        }
        (self.text.len(), is_open_ended)
    }

    /// Whether the brackets after a name that is no function are meant to override dimensions.
    fn may_be_limits(&self, list: &ArgumentList) -> bool {
        let (first_end, _) = self.argument_end(self.at + 1);
        let first = self.text[self.at + 1..first_end].trim();
        let after_name = first.trim_start_matches(|it: char| it.is_ascii_alphabetic()).trim_start();
        if after_name.starts_with(char::from(ANY)) {
            let mut others = self.text[first_end..list.end].split(',').skip(1);
            return others.all(|it| it.contains(['=', '+', '-', ANY.into()]));
        }
        self.is_limit(self.at + 1)
            || after_name.starts_with('=')
            || (first.is_empty() && list.count == 1)
    }

    fn unknown_call(&mut self, name: TextRange, end: usize) -> Parsed {
        let text = self.slice(name);
        let message =
            format!("`{text}` is no function, and its brackets hold no dimension such as `t=1`");
        let near = nearest(text, FUNCTIONS.iter().map(|it| it.name));
        let message =
            if near.is_some() { format!("there is no function `{text}`") } else { message };
        self.fault(FaultKind::UnknownFunction, name, message).suggestion = near.map(Into::into);
        self.node(PartKind::Call, name.start(), |parser| {
            parser.leaf(PartKind::Function(None), name);
            parser.loose_until(end + 1, PartKind::PossibleField);
            Ok(())
        })
    }

    // mag(u,v)
    // mag(u)
    fn call(&mut self, name: TextRange, function: &'static Entry, list: &ArgumentList) -> Parsed {
        self.node(PartKind::Call, name.start(), |parser| {
            parser.leaf(PartKind::Function(Some(function)), name);
            parser.require(name, function.availability);
            let fits = |form: &&Form| {
                let has_enough =
                    list.first_open_ended.is_some() || form.lacking(list.count).is_none();
                has_enough && form.parameter(list.count - 1).is_some()
            };
            let Some(form) = function.forms.iter().find(fits) else {
                return parser.stop(name, miscount(function, list.count));
            };
            parser.in_brackets(list.end, |parser| parser.call_arguments(function, form, list))
        })
    }

    fn call_arguments(
        &mut self,
        function: &Entry,
        form: &'static Form,
        list: &ArgumentList,
    ) -> Parsed {
        let mut axis = None;
        for (index, parameter) in
            (0..list.count).map_while(|index| form.parameter(index)).enumerate()
        {
            self.skip_filler();
            let (end, is_open_ended) = self.argument_end(self.at);
            let is_placed = list.first_open_ended.is_none_or(|first| index <= first);
            match parameter.kind {
                ParameterKind::Grid if is_placed || takes_only_grids(function) => {
                    self.expression()?;
                    if self.at < end {
                        let separator = self.take(1);
                        return self.stop(separator, "arguments need `,` between them".into());
                    }
                }
                ParameterKind::Grid | ParameterKind::Word => {
                    self.loose_until(end, PartKind::PossibleField)
                }
                ParameterKind::Limit(wanted) if is_placed && !is_open_ended => {
                    axis = self.limit_argument(function, parameter, wanted.or(axis), end)?;
                }
                ParameterKind::Limit(_) if self.is_limit(self.at) => {
                    self.limit()?;
                    self.loose_until(end, PartKind::Word);
                }
                _ if !is_placed || is_open_ended => self.loose_until(end, PartKind::Word),
                _ => self.plain_argument(function, parameter, axis, end)?,
            }
            self.at = end + 1;
        }
        Ok(())
    }

    /// The argument up to `end`, without blanks after it. An empty one is the sign that ends it.
    pub(super) fn argument_span(&self, end: usize) -> TextRange {
        let length = self.text[self.at..end].trim_end_matches([' ', '\t', '"']).len();
        span(self.at, self.at + length.max(1))
    }

    /// An argument that is no expression. `axis` is that of the limits before it.
    fn plain_argument(
        &mut self,
        function: &Entry,
        parameter: &Parameter,
        axis: Option<Axis>,
        end: usize,
    ) -> Parsed {
        let word = self.argument_span(end);
        let text = self.slice(word);
        let starts_with = |choice: &&str| {
            text.get(..choice.len()).is_some_and(|start| start.eq_ignore_ascii_case(choice))
        };
        let is_number = match parameter.kind {
            ParameterKind::Real => real_length(&text.replace(' ', "")) > 0,
            _ => integer_length(text) > 0,
        };
        let wanted = match parameter.kind {
            ParameterKind::Choice if parameter.choices.iter().any(starts_with) => None,
            ParameterKind::Choice => Some(format!("`{}`", parameter.choices.join("` or `"))),
            ParameterKind::Step if starts_with(&"-b") => None,
            ParameterKind::Step if axis.is_some_and(|it| it != Axis::T) => {
                Some("a step only along time, so it needs `-b`".into())
            }
            ParameterKind::Step if !is_number => {
                Some("a step such as `2` or `6hr`, or `-b`".into())
            }
            _ if !is_number => Some(format!("a plain number as its `{}`", parameter.name)),
            _ => None,
        };
        if let Some(wanted) = wanted {
            let message = format!("`{}` takes {wanted} here, not `{}`", function.name, shown(text));
            return self.stop(word, message);
        }
        self.leaf(if is_number { PartKind::Number } else { PartKind::Keyword }, word);
        if is_number {
            self.ignored_text(word, real_length(text));
        }
        Ok(())
    }
}

fn takes_only_grids(function: &Entry) -> bool {
    function.parameters.iter().all(|it| it.kind == ParameterKind::Grid)
}

fn miscount(function: &Entry, given: usize) -> String {
    let usage = |form: &Form| {
        let parameters: Vec<_> = form.parameters.iter().map(ToString::to_string).collect();
        format!("`{}({})`", function.name, parameters.join(","))
    };
    let usages: Vec<_> = function.forms.iter().map(usage).collect();
    let noun = if given == 1 { "argument" } else { "arguments" };
    format!("`{}` has {given} {noun}, but is written {}", function.name, usages.join(" or "))
}
