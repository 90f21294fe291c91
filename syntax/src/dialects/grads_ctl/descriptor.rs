//! What a descriptor says, and what is wrong with it.

use super::{Calendar, Time, TimeStep};
use crate::TextRange;

/// A summary of a descriptor. [`Descriptor::read`] makes it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Descriptor {
    pub opener: Opener,
    /// As it is written, with any `^` and template codes.
    pub data_file: Option<Setting<String>>,
    /// The GRIB index or the station map.
    pub index_file: Option<Setting<String>>,
    pub title: Option<String>,
    pub data_type: DataType,
    /// Each as [`super::OPTIONS`] spells it.
    pub options: Vec<Setting<&'static str>>,
    pub undef: Option<f64>,
    /// At most one for each dimension. For `xdfopen`, the data file gives those that are missing.
    pub axes: Vec<Axis>,
    pub variables: Vec<Variable>,
    /// The variables that attributes and `vectorpairs` name, in lower case.
    pub mentions: Vec<Setting<String>>,
    /// The columns and rows of the grid of `pdef`.
    pub projected_size: Option<(usize, usize)>,
    pub padding: Padding,
    pub substitutions: Vec<Substitution>,
    /// GrADS would open it, and the data set has no variables but these.
    pub is_complete: bool,
    /// All but the syntax errors, which the parser has.
    pub faults: Vec<Fault>,
}

/// A value with the place where it is written.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting<T> {
    pub value: T,
    pub range: TextRange,
}

/// The command that the descriptor is written for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Opener {
    #[default]
    Open,
    /// It only adds to what a NetCDF or HDF file says of itself.
    Xdfopen,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DataType {
    #[default]
    Binary,
    Grib,
    Grib2,
    /// NetCDF or HDF.
    SelfDescribing,
    Station,
    Bufr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    X,
    Y,
    Z,
    T,
    E,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub dimension: Dimension,
    /// `None` if it is left to the data file, or cannot be read.
    pub count: Option<usize>,
    pub values: AxisValues,
    /// The first line of its entry.
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AxisValues {
    Linear {
        start: f64,
        step: f64,
    },
    /// With `options pascals`, GrADS shows a hundredth of each.
    Levels(Vec<f64>),
    Times {
        start: Time,
        step: TimeStep,
    },
    Members(Vec<String>),
    /// They are built into GrADS, are left to the data file, or cannot be read.
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// What an expression calls it: in lower case, and cut to 15 characters.
    pub name: String,
    /// Its name in the data file, which stands before `=>`.
    pub alias: Option<String>,
    /// 0 for a surface. `None` if it is left to the data file, or cannot be read.
    pub levels: Option<usize>,
    /// The parts of its units code, such as `99`, or `t`, `y` and `x`.
    pub units: Vec<String>,
    pub description: String,
    pub name_range: TextRange,
    /// Its whole line.
    pub range: TextRange,
}

/// The bytes around the grids of a binary file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Padding {
    pub file_header: u64,
    pub time_header: u64,
    pub time_trailer: u64,
    pub grid_header: u64,
    pub grid_trailer: u64,
}

/// A `chsub` entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Substitution {
    /// Counted from 1.
    pub steps: std::ops::RangeInclusive<usize>,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub outcome: Outcome,
    pub range: TextRange,
    pub message: String,
    /// What was likely meant in place of `range`.
    pub correction: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// An operand is missing, or is not of the right form.
    Operand,
    MissingEntry,
    /// A count disagrees with its list.
    Count,
    /// Entries that do not go together.
    Conflict,
    VariableName,
    /// A tab, or a line that is too long.
    Layout,
}

/// What GrADS does about a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Refused,
    /// It opens the file, and reads something other than what is written.
    Misread,
    /// It opens the file, and that may well be what was meant.
    Tolerated,
}

impl Descriptor {
    pub fn axis(&self, dimension: Dimension) -> Option<&Axis> {
        self.axes.iter().find(|axis| axis.dimension == dimension)
    }

    pub fn count(&self, dimension: Dimension) -> Option<usize> {
        self.axis(dimension)?.count
    }

    /// In any case. Of two with one name, GrADS finds the first.
    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.name.eq_ignore_ascii_case(name))
    }

    /// Where an option is given, if it is.
    pub fn option(&self, name: &str) -> Option<TextRange> {
        self.options.iter().find(|option| option.value == name).map(|option| option.range)
    }

    pub fn calendar(&self) -> Calendar {
        self.option("365_day_calendar").map_or(Calendar::Gregorian, |_| Calendar::NoLeapYears)
    }

    /// The time of a step, counted from 0.
    pub fn time(&self, index: usize) -> Option<Time> {
        match self.axis(Dimension::T)?.values {
            AxisValues::Times { start, step } => Some(start.after(index, step, self.calendar())),
            _ => None,
        }
    }

    /// The names of the ensemble's members, if there is one.
    pub fn members(&self) -> &[String] {
        match self.axis(Dimension::E).map(|axis| &axis.values) {
            Some(AxisValues::Members(names)) => names,
            _ => &[],
        }
    }
}

impl Dimension {
    pub const ALL: [Self; 5] = [Self::X, Self::Y, Self::Z, Self::T, Self::E];

    /// The entry that describes it.
    pub fn entry(self) -> &'static str {
        match self {
            Self::X => "xdef",
            Self::Y => "ydef",
            Self::Z => "zdef",
            Self::T => "tdef",
            Self::E => "edef",
        }
    }

    pub fn of_entry(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.entry().eq_ignore_ascii_case(name))
    }
}
