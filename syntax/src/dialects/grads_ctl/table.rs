//! The entries of a descriptor, and the words that they take.

use crate::commands::{Command, Operand, OperandKind, Table, Term};

pub(super) static TABLE: Table = Table {
    commands: ENTRIES,
    functions: &[],
    functions_match_case: false,
    keywords: KEYWORDS,
    variables: &[],
    escapes: TEMPLATE_CODES,
};

#[rustfmt::skip]
pub const OPTIONS: &[&str] = &[
    "template", "big_endian", "little_endian", "byteswapped", "sequential", "yrev", "zrev",
    "365_day_calendar", "pascals",
];

pub const DATA_TYPES: &[&str] =
    &["netcdf", "grib", "grib2", "hdfsds", "hdf4", "hdf5_grid", "station", "bufr"];

/// The latitudes that GrADS has built in, each with how many there are.
pub const GAUSSIAN_GRIDS: &[(&str, usize)] = &[
    ("gaust62", 94),
    ("gausr15", 40),
    ("gausr20", 52),
    ("gausr30", 80),
    ("gausr40", 102),
    ("mom32", 32),
];

/// One form of `pdef`.
pub struct Projection {
    pub name: &'static str,
    pub numbers: &'static [&'static str],
    /// After its numbers come the format, the byte order and the name of a file of weights.
    pub has_file: bool,
}

const POLAR: &[&str] = &["ipole", "jpole", "lonref", "gridinc"];
const LAMBERT: &[&str] =
    &["latref", "lonref", "iref", "jref", "struelat", "ntruelat", "slon", "dx", "dy"];
const ROTATED: &[&str] = &["lonpole", "latpole", "dlon", "dlat", "lon1", "lat1"];

#[rustfmt::skip]
pub const PROJECTIONS: &[Projection] = &[
    Projection { name: "lcc", numbers: LAMBERT, has_file: false },
    Projection { name: "lccr", numbers: LAMBERT, has_file: false },
    Projection { name: "nps", numbers: POLAR, has_file: false },
    Projection { name: "sps", numbers: POLAR, has_file: false },
    Projection { name: "eta.u", numbers: &["lonref", "latref", "dlon", "dlat"], has_file: false },
    Projection { name: "pse", numbers: &["slat", "slon", "ipole", "jpole", "dx", "dy", "sign"], has_file: false },
    Projection { name: "ops", numbers: &["latref", "lonref", "xoff", "yoff", "iref", "jref", "dx", "dy"], has_file: false },
    Projection { name: "rotll", numbers: ROTATED, has_file: false },
    Projection { name: "rotllr", numbers: ROTATED, has_file: false },
    Projection { name: "bilin", numbers: &[], has_file: true },
    Projection { name: "file", numbers: &["count"], has_file: true },
    Projection { name: "general", numbers: &["count"], has_file: true },
];

const fn text(name: &'static str) -> Operand {
    Operand::new(name, OperandKind::Text)
}

const fn whole(name: &'static str) -> Operand {
    Operand::number(name, 0, i32::MAX as i64)
}

const fn choice(name: &'static str, words: &'static [&'static str]) -> Operand {
    Operand::new(name, OperandKind::Choice(words))
}

const FILE: Operand = Operand::new("file", OperandKind::Path);
const BYTES: &[Operand] = &[whole("bytes")];
const PAIR: &[Operand] = &[text("x,y")];
const TIME_PAIRS: &[Operand] = &[text("unit x,y").repeated()];
const AXIS: &[Operand] =
    &[whole("count"), choice("mapping", &["linear", "levels"]), text("value").repeated()];

#[rustfmt::skip]
const ENTRIES: &[Command] = &[
    Command::new("dset", &[FILE],
        "Names the data file. A leading `^` stands for the descriptor's folder. With `options template`, codes such as `%y4` make it the name of many files."),
    Command::new("title", &[text("text")], "Says what the data set is. `q file` shows it."),
    Command::new("dtype", &[choice("format", DATA_TYPES)],
        "Gives the format of the data file. Without it, the file holds plain binary grids."),
    Command::new("options", &[choice("option", OPTIONS).repeated()], "Says how the data is stored.")
        .also(&["format"]),
    Command::new("undef", &[Operand::new("value", OperandKind::Real), text("attribute").repeated()],
        "Gives the value that marks a missing point. In a NetCDF or HDF file, up to two attributes may give each variable its own."),
    Command::new("xdef", AXIS,
        "Gives the longitudes: `linear` with a start and a step, or `levels` with each value. For `xdfopen`, the dimension's name in the data file comes first."),
    Command::new("ydef", AXIS,
        "Gives the latitudes from south to north, in the forms of `xdef` or as part of a Gaussian grid."),
    Command::new("zdef", AXIS, "Gives the vertical levels, in the forms of `xdef`."),
    Command::new("tdef", &[whole("count"), choice("mapping", &["linear"]), text("start"), text("step")],
        "Gives the times. The start is written like `06:30z15jan2000`, and the step like `6hr`, in `mn`, `hr`, `dy`, `mo` or `yr`."),
    Command::new("edef", &[whole("count"), choice("names", &["names"]).optional(), text("member").repeated()],
        "Lists the members of an ensemble. Without `names`, each has a line of its own with its name, its number of times and its first time, up to `endedef`."),
    Command::new("endedef", &[], "Ends the lines of `edef`."),
    Command::new("vars", &[whole("count")],
        "Opens the list of variables. Each has a line with its name, its number of levels (0 for a surface), a units code (99 for plain binary data) and a description."),
    Command::new("endvars", &[], "Ends the list of variables."),
    Command::new("pdef", &[whole("columns"), whole("rows"), text("projection"), text("parameter").repeated()],
        "Describes data on a map projection. `xdef` and `ydef` then give the grid that it is interpolated to."),
    Command::new("vectorpairs", &[text("u,v").repeated()],
        "Names the pairs of wind components that must be rotated from the grid of `pdef`."),
    Command::new("chsub", &[whole("first"), whole("last"), text("text")],
        "Gives the text that `%ch` stands for from the first time step to the last."),
    Command::new("index", &[FILE], "Names the index that `gribmap` makes for GRIB data."),
    Command::new("stnmap", &[FILE], "Names the map that `stnmap` makes for station data."),
    Command::new("unpack", &[text("scale"), text("offset").optional()],
        "Names the attributes by which packed NetCDF or HDF values are multiplied and shifted."),
    Command::new("fileheader", BYTES, "Skips bytes at the start of the data file."),
    Command::new("theader", BYTES, "Skips bytes before each time step.").also(&["headerbytes"]),
    Command::new("trailerbytes", BYTES, "Skips bytes after each time step."),
    Command::new("xyheader", BYTES, "Skips bytes before each horizontal grid."),
    Command::new("xytrailer", BYTES, "Skips bytes after each horizontal grid."),
    Command::new("byteswapped", &[], "Does the same as `options byteswapped`."),
    Command::new("cachesize", BYTES, "Sets the size of the cache for NetCDF-4 and HDF5 data."),
    Command::new("xvar", PAIR, "Gives the BUFR element that holds a station's longitude."),
    Command::new("yvar", PAIR, "Gives the BUFR element that holds a station's latitude."),
    Command::new("zvar", PAIR, "Gives the BUFR element that holds a report's level."),
    Command::new("stid", PAIR, "Gives the BUFR element that holds a station's name."),
    Command::new("tvar", TIME_PAIRS,
        "Gives the BUFR elements of a report's time, each after `yr`, `mo`, `dy`, `hr`, `mn` or `sc`."),
    Command::new("toffvar", TIME_PAIRS, "Gives the BUFR elements of an offset to the time of `tvar`."),
    Command::new("@", &[text("variable"), text("type"), text("name"), text("value")],
        "Gives an attribute to a variable, to an axis, or with `global` to the data set. `q attr` shows it."),
];

#[rustfmt::skip]
const KEYWORDS: &[Term] = &[
    Term::new("linear", "Evenly spaced values, from a start by a positive step."),
    Term::new("levels", "Each value is listed. The list may go on in the next lines."),
    Term::new("names", "The members' names follow, and all have the times of `tdef`."),
    Term::new("gaust62", "The 94 Gaussian latitudes of T62, from the one whose number follows."),
    Term::new("gausr15", "The 40 Gaussian latitudes of R15, from the one whose number follows."),
    Term::new("gausr20", "The 52 Gaussian latitudes of R20, from the one whose number follows."),
    Term::new("gausr30", "The 80 Gaussian latitudes of R30, from the one whose number follows."),
    Term::new("gausr40", "The 102 Gaussian latitudes of R40, from the one whose number follows."),
    Term::new("mom32", "The 32 latitudes of the MOM ocean model, from the one whose number follows."),
    Term::new("template", "The name in `dset` is a pattern for many files."),
    Term::new("big_endian", "Each number has its most significant byte first."),
    Term::new("little_endian", "Each number has its least significant byte first, as on a PC."),
    Term::new("byteswapped", "The byte order is the opposite of that of the machine that reads the file."),
    Term::new("sequential", "Fortran wrote each grid as a record, with four bytes of length before and after it."),
    Term::new("yrev", "The rows are stored from north to south. `ydef` still goes from south to north."),
    Term::new("zrev", "The levels are stored in the reverse of their order in `zdef`."),
    Term::new("365_day_calendar", "No year is a leap year."),
    Term::new("pascals", "The levels of GRIB2 data are given in pascals, and shown in hectopascals."),
    Term::new("netcdf", "A NetCDF file. A variable's units code lists its dimensions, as in `t,z,y,x`."),
    Term::new("grib", "A GRIB file of edition 1. It needs `index`."),
    Term::new("grib2", "A GRIB file of edition 2. It needs `index`."),
    Term::new("hdfsds", "An HDF4 file of scientific data sets."),
    Term::new("hdf4", "The same as `hdfsds`."),
    Term::new("hdf5_grid", "An HDF5 file of grids."),
    Term::new("station", "Reports of stations in GrADS's own format. It needs `stnmap`."),
    Term::new("bufr", "Reports of stations in BUFR."),
    Term::new("lcc", "A Lambert conformal projection."),
    Term::new("lccr", "A Lambert conformal projection, whose winds are rotated."),
    Term::new("nps", "A north polar stereographic projection."),
    Term::new("sps", "A south polar stereographic projection."),
    Term::new("eta.u", "The unstaggered grid of the Eta model."),
    Term::new("pse", "A polar stereographic projection of the ellipsoid."),
    Term::new("ops", "An oblique polar stereographic projection."),
    Term::new("rotll", "A latitude and longitude grid with a moved pole."),
    Term::new("rotllr", "A latitude and longitude grid with a moved pole, whose winds are rotated."),
    Term::new("bilin", "A file gives each point's place in the stored grid."),
    Term::new("file", "A file gives the stored points and weights that make up each point."),
    Term::new("general", "Like `file`, for a stored grid with rows and columns."),
];

#[rustfmt::skip]
const TEMPLATE_CODES: &[Term] = &[
    Term::new("%y4", "The year. With `i` after the `%`, this and the other parts of a date are those of the first time."),
    Term::new("%y2", "The last two digits of the year."),
    Term::new("%x1", "The year without its last digit, with no leading zero."),
    Term::new("%x3", "The year without its last digit, as three digits."),
    Term::new("%m1", "The month, with no leading zero."),
    Term::new("%m2", "The month, as two digits."),
    Term::new("%mc", "The month, as three small letters."),
    Term::new("%d1", "The day, with no leading zero."),
    Term::new("%d2", "The day, as two digits."),
    Term::new("%j3", "The day of the year, as three digits."),
    Term::new("%h1", "The hour, with no leading zero."),
    Term::new("%h2", "The hour, as two digits."),
    Term::new("%h3", "The hour, as three digits."),
    Term::new("%n2", "The minute, as two digits."),
    Term::new("%f2", "The hours since the first time, as two digits or more."),
    Term::new("%f3", "The hours since the first time, as three digits or more."),
    Term::new("%fn2", "The minutes since the first time, as two digits or more."),
    Term::new("%fhn", "The hours and minutes since the first time."),
    Term::new("%fdhn", "The days, hours and minutes since the first time."),
    Term::new("%t1", "The number of the time step, from 1. `%t2` to `%t6` fill it with zeros to that width."),
    Term::new("%tm1", "The number of the time step, from 0. `%tm2` to `%tm6` fill it with zeros to that width."),
    Term::new("%e", "The name of the ensemble's member."),
    Term::new("%ch", "The text that `chsub` gives for the time step."),
];
