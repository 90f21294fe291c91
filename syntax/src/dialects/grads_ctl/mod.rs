//! GrADS descriptors: the files that tell `open` and `xdfopen` what a data set holds.

pub mod ast;
mod descriptor;
mod grammar;
mod lexer;
mod look_alike;
mod numbers;
mod reader;
mod table;
mod time;

pub use descriptor::{
    Axis, AxisValues, DataType, Descriptor, Dimension, Fault, FaultKind, Opener, Outcome, Padding,
    Setting, Substitution, Variable,
};
pub use table::{DATA_TYPES, GAUSSIAN_GRIDS, OPTIONS, PROJECTIONS, Projection};
pub use time::{Calendar, MONTHS, Time, TimeError, TimeStep};

use crate::dialect::Grammar;
use crate::{Charset, FileNames};

/// GrADS reads a longer line as several records. In bytes, without the line end.
pub const MAX_RECORD_LENGTH: usize = 511;

pub(crate) static GRAMMAR: Grammar = Grammar {
    id: "grads-ctl",
    title: "GrADS descriptor",
    file_noun: "a GrADS descriptor",
    file_names: FileNames { extensions: &["ctl", "ddf", "xdf"], ..FileNames::NONE },
    code_page: Charset::WINDOWS_1252,
    comment: ("*", ""),
    free_form: false,
    look_alike: look_alike::recognise,
    lex: lexer::descriptor,
    parse: grammar::descriptor,
    table: &table::TABLE,
    running: None,
};
