//! The forms that a command's or a function's arguments take, and the tables' notation for them.

use std::fmt;

use super::{Availability, Version, versions};

/// One way to write the arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    pub parameters: Vec<Parameter>,
    /// How many of the last parameters can be given again and again, as a group.
    pub repeated: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// Its name, or its choices with `|` between them.
    pub name: &'static str,
    /// Empty unless it must be one of some words.
    pub choices: Vec<&'static str>,
    /// Every form needs a number at this place.
    pub is_number: bool,
    pub is_optional: bool,
    pub kind: ParameterKind,
    pub(super) bound: Bound,
    /// The earlier parameter whose value this one must exceed.
    pub(super) exceeds: Option<usize>,
    pub availability: Availability,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParameterKind {
    Word,
    Choice,
    Real,
    Integer,
    Date,
    /// A number or a date.
    Coordinate,
    /// The name of a defined field.
    Field,
    /// A grid expression.
    Grid,
    /// A dimension with a value, such as `t=1`. Some must be of one axis.
    Limit(Option<Axis>),
    /// A number of time steps, a length of time, or `-b`.
    Step,
    /// A file's name, which flags such as `-le` may come before.
    FlaggedFile,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bound {
    None,
    Positive,
    AtLeast(i32),
    /// Both ends are included.
    Between(i32, i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    X,
    Y,
    Z,
    T,
    E,
}

impl Axis {
    /// The axis of a dimension such as `lev`, whose name may be in any case.
    pub fn of(dimension: &str) -> Option<Self> {
        let mut lower = [0; 4];
        let lower = lower.get_mut(..dimension.len())?;
        lower.copy_from_slice(dimension.as_bytes());
        lower.make_ascii_lowercase();
        match &*lower {
            b"x" | b"lon" => Some(Self::X),
            b"y" | b"lat" => Some(Self::Y),
            b"z" | b"lev" => Some(Self::Z),
            b"t" | b"time" | b"offt" => Some(Self::T),
            b"e" | b"ens" => Some(Self::E),
            _ => None,
        }
    }

    /// Its dimension in grid coordinates, and the one in world coordinates.
    pub fn dimensions(self) -> [&'static str; 2] {
        match self {
            Self::X => ["x", "lon"],
            Self::Y => ["y", "lat"],
            Self::Z => ["z", "lev"],
            Self::T => ["t", "time"],
            Self::E => ["e", "ens"],
        }
    }
}

impl Form {
    /// What the argument at `index` is, unless it is one too many.
    pub fn parameter(&self, index: usize) -> Option<&Parameter> {
        let Some(surplus) = index.checked_sub(self.parameters.len()) else {
            return self.parameters.get(index);
        };
        let in_group = surplus.checked_rem(self.repeated)?;
        self.parameters.get(self.parameters.len() - self.repeated + in_group)
    }

    /// The parameter that is still needed after `given` arguments.
    pub(super) fn lacking(&self, given: usize) -> Option<&Parameter> {
        let next = self.parameter(given)?;
        let is_required = given < self.parameters.len() && !next.is_optional;
        let in_groups = given.saturating_sub(self.parameters.len() - self.repeated);
        let splits_group = self.repeated > 1 && !in_groups.is_multiple_of(self.repeated);
        (is_required || splits_group).then_some(next)
    }
}

/// Reads a usage, which has ` / ` between its forms and one word for each parameter.
///
/// | Word | Parameter |
/// |---|---|
/// | `name`, `[name]` | Any word, and one that may be left out |
/// | `on\|off`, `=off` | One of some words, and one fixed word |
/// | `#size`, `%colour` | A number, and a whole number |
/// | `%red:0..255`, `%every:1..`, `#step:+` | Within limits, at least 1, and above 0 |
/// | `#right>left` | Above an earlier parameter |
/// | `@first`, `?first`, `+step` | A date, a number or a date, and a step in time |
/// | `&name`, `*file` | A defined field, and a file after any flags |
/// | `~grid`, `^from`, `^west:x` | An expression, a limit, and a limit of one axis |
/// | `%alpha!2.1`, `=print!2.0`, `=lats!open` | Since 2.1, until 2.0, and only in OpenGrADS |
/// | `...`, `...2` | The last parameter repeats, or the last two do |
pub(super) fn read(usage: &'static str) -> Vec<Form> {
    let mut forms: Vec<_> = usage.split(" / ").map(read_form).collect();
    for index in 0..forms[0].parameters.len() {
        let is_number = |form: &Form| form.parameter(index).is_none_or(Parameter::takes_number);
        forms[0].parameters[index].is_number = forms.iter().all(is_number);
    }
    forms
}

fn read_form(usage: &'static str) -> Form {
    let mut form = Form { parameters: Vec::new(), repeated: 0 };
    for word in usage.split_ascii_whitespace() {
        match word {
            "..." => form.repeated = 1,
            "...2" => form.repeated = 2,
            _ => form.parameters.push(read_parameter(word, &form.parameters)),
        }
    }
    form
}

fn read_parameter(word: &'static str, earlier: &[Parameter]) -> Parameter {
    let split = |text: &'static str, sign: u8| match text.bytes().position(|it| it == sign) {
        Some(at) => (&text[..at], &text[at + 1..]),
        None => (text, ""),
    };
    let is_optional = word.starts_with('[');
    let bare = if is_optional { &word[1..word.len() - 1] } else { word };
    let (bare, versions) = split(bare, b'!');
    let (bare, lesser) = split(bare, b'>');
    let (bare, limits) = split(bare, b':');
    let kind = match bare.as_bytes()[0] {
        b'#' => ParameterKind::Real,
        b'%' => ParameterKind::Integer,
        b'@' => ParameterKind::Date,
        b'?' => ParameterKind::Coordinate,
        b'+' => ParameterKind::Step,
        b'&' => ParameterKind::Field,
        b'*' => ParameterKind::FlaggedFile,
        b'~' => ParameterKind::Grid,
        b'^' => ParameterKind::Limit(Axis::of(limits)),
        b'=' => ParameterKind::Choice,
        _ if bare.contains('|') => ParameterKind::Choice,
        _ => ParameterKind::Word,
    };
    let name =
        bare.strip_prefix(['#', '%', '@', '?', '+', '&', '*', '~', '^', '=']).unwrap_or(bare);
    let is_choice = kind == ParameterKind::Choice;
    Parameter {
        name,
        choices: if is_choice { name.split('|').collect() } else { Vec::new() },
        is_number: false,
        is_optional,
        kind,
        bound: read_bound(limits),
        exceeds: earlier.iter().position(|it| it.name == lesser),
        availability: match versions {
            "2.1" => Availability::Since(Version::V2_1),
            "2.0" => versions::METAFILES,
            "open" => Availability::OpenGrads,
            _ => Availability::Always,
        },
    }
}

fn read_bound(limits: &str) -> Bound {
    match limits {
        "" => Bound::None,
        "+" => Bound::Positive,
        _ => match limits.split_once("..").map(|(least, most)| (least.parse(), most.parse())) {
            Some((Ok(least), Ok(most))) => Bound::Between(least, most),
            Some((Ok(least), Err(_))) => Bound::AtLeast(least),
            _ => Bound::None,
        },
    }
}

impl Parameter {
    pub(super) fn takes_number(&self) -> bool {
        matches!(self.kind, ParameterKind::Real | ParameterKind::Integer)
    }
}

impl Bound {
    pub(super) fn allows(self, value: f64) -> bool {
        match self {
            Self::None => true,
            Self::Positive => value > 0.0,
            Self::AtLeast(least) => value >= least.into(),
            Self::Between(least, most) => value >= least.into() && value <= most.into(),
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("any number"),
            Self::Positive => f.write_str("above 0"),
            Self::AtLeast(least) => write!(f, "at least {least}"),
            Self::Between(least, most) => write!(f, "from {least} to {most}"),
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_optional { write!(f, "[{}]", self.name) } else { f.write_str(self.name) }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words: Vec<_> = self.parameters.iter().map(ToString::to_string).collect();
        write!(f, "{}{}", words.join(" "), if self.repeated > 0 { " …" } else { "" })
    }
}
