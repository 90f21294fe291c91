//! How large a file of binary grids must be, and what may explain another size.

use kruffy_syntax::counted;
use kruffy_syntax::grads_ctl::{DataType, Descriptor, Dimension, Opener, Padding, Variable};

/// The length that Fortran writes before a record, and again after it.
const RECORD_MARKS: u128 = 8;
/// A header before each grid or time step is not expected to be longer.
const LONGEST_REPEATED_HEADER: u128 = 1024;

/// What decides the size of one file.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    columns: u128,
    rows: u128,
    /// In one time step: one for each level of each variable.
    grids: u128,
    times: u128,
    members: u128,
    pub(crate) value_size: u128,
    pub(crate) is_sequential: bool,
    padding: Padding,
    is_projected: bool,
}

/// A change to the descriptor that would give the file's size.
pub(crate) struct Cause {
    pub(crate) text: String,
    /// It would hardly fit by chance, and GrADS reads wrong numbers if it is true.
    pub(crate) is_telling: bool,
}

/// In bytes. `-1,40,N` marks integers of N bytes.
fn value_size(variable: &Variable) -> u128 {
    match &variable.units[..] {
        [flag, kind, size, ..] if flag == "-1" && kind == "40" && size == "1" => 1,
        [flag, kind, size, ..] if flag == "-1" && kind == "40" && size == "2" => 2,
        _ => 4,
    }
}

impl Shape {
    /// `None` unless it is a sound descriptor of binary grids.
    pub(crate) fn of(descriptor: &Descriptor, times: usize, members: usize) -> Option<Self> {
        let is_binary =
            descriptor.opener == Opener::Open && descriptor.data_type == DataType::Binary;
        let size = value_size(descriptor.variables.first()?);
        let is_uniform = descriptor.variables.iter().all(|it| value_size(it) == size);
        let stored = descriptor.count(Dimension::X).zip(descriptor.count(Dimension::Y));
        let (columns, rows) = descriptor.projected_size.or(stored)?;
        let levels = descriptor.variables.iter().map(|it| Some(it.levels?.max(1) as u128));
        let shape = Self {
            columns: columns as u128,
            rows: rows as u128,
            grids: levels.sum::<Option<_>>()?,
            times: times as u128,
            members: members as u128,
            value_size: size,
            is_sequential: descriptor.option("sequential").is_some(),
            padding: descriptor.padding,
            is_projected: descriptor.projected_size.is_some(),
        };
        (is_binary && is_uniform && descriptor.is_complete).then_some(shape)
    }

    /// The bytes of the values of one grid.
    pub(crate) fn grid_size(self) -> u128 {
        self.columns.saturating_mul(self.rows).saturating_mul(self.value_size)
    }

    fn marks(self) -> u128 {
        if self.is_sequential { RECORD_MARKS } else { 0 }
    }

    pub(crate) fn size(self) -> u128 {
        let Padding { file_header, time_header, time_trailer, grid_header, grid_trailer } =
            self.padding;
        let around_grid = u128::from(grid_header) + u128::from(grid_trailer) + self.marks();
        // GrADS takes the header of a time step, but no other, for a record with marks of its own.
        let header_marks = if time_header > 0 { self.marks() } else { 0 };
        let around_step = u128::from(time_header) + u128::from(time_trailer) + header_marks;
        let grids = self.grid_size().saturating_add(around_grid).saturating_mul(self.grids);
        let steps = self.times * self.members;
        grids.saturating_add(around_step).saturating_mul(steps).saturating_add(file_header.into())
    }

    /// The bytes after the last value, which GrADS never reads.
    pub(crate) fn tail(self) -> u128 {
        u128::from(self.padding.grid_trailer)
            + u128::from(self.padding.time_trailer)
            + self.marks() / 2
    }

    /// Where the first grid's record starts, if nothing but a header of the file stands before it.
    pub(crate) fn first_record(self) -> Option<usize> {
        let is_first = self.padding.time_header == 0 && self.padding.grid_header == 0;
        usize::try_from(self.padding.file_header).ok().filter(|_| is_first)
    }

    /// The count that gives the file `size` bytes when `with` puts it in. The size grows evenly
    /// with each count.
    fn count_for(self, size: u128, with: impl Fn(u128) -> Self) -> Option<u128> {
        let base = with(0).size();
        let each = with(1).size().checked_sub(base)?;
        let count = size.checked_sub(base)?.checked_div(each)?;
        (count > 0 && with(count).size() == size).then_some(count)
    }

    /// The likeliest first.
    pub(crate) fn causes(self, size: u128) -> Vec<Cause> {
        let mut causes = Vec::new();
        let mut add = |text: String, is_telling| causes.push(Cause { text, is_telling });
        if (Self { is_sequential: !self.is_sequential, ..self }).size() == size {
            let text = if self.is_sequential { "no `sequential`" } else { "`options sequential`" };
            add(text.to_owned(), true);
        }
        let times = self.count_for(size, |times| Self { times, ..self });
        let columns = self.count_for(size, |columns| Self { columns, ..self });
        let rows = self.count_for(size, |rows| Self { rows, ..self });
        for (count, written, entry, noun) in
            [(columns, self.columns, "xdef", "columns"), (rows, self.rows, "ydef", "rows")]
        {
            let entry = if self.is_projected { "pdef" } else { entry };
            // Whole time steps more or fewer fit many counts by chance.
            let is_likely =
                |&count: &u128| times.is_none() || (count.abs_diff(written) == 1 && written > 1);
            if let Some(count) = count.filter(is_likely) {
                add(format!("{count} {noun} in `{entry}`"), true);
            }
        }
        if let Some(times) = times {
            add(format!("{} in the file", counted(times, "time step")), false);
        }
        let grids = self.count_for(size, |grids| Self { grids, ..self });
        if let Some(grids) =
            grids.filter(|grids| times.is_none() || grids.abs_diff(self.grids) == 1)
        {
            // After the only time step, further grids shift nothing.
            let shifts = self.times * self.members > 1;
            add(
                format!("{} for each time in `vars`, not {}", counted(grids, "grid"), self.grids),
                shifts,
            );
        }
        if let Some(each) = self.count_for(size, |value_size| Self { value_size, ..self })
            && matches!(each, 1 | 2 | 4 | 8)
        {
            add(format!("values of {}", counted(each, "byte")), false);
        }
        if causes.is_empty() {
            causes.extend(self.header(size));
        }
        causes
    }

    /// A header that the descriptor lacks, or has and the file does not.
    fn header(self, size: u128) -> Option<Cause> {
        if self.padding != Padding::default()
            && (Self { padding: Padding::default(), ..self }).size() == size
        {
            return Some(Cause { text: "no headers or trailers".into(), is_telling: true });
        }
        let extra = size.checked_sub(self.size())?;
        let steps = self.times * self.members;
        let repeats = [
            ("xyheader", steps.saturating_mul(self.grids), self.padding.grid_header),
            ("theader", steps, self.padding.time_header),
        ];
        let repeated = repeats.into_iter().filter(|&(_, count, _)| {
            count > 1
                && extra.is_multiple_of(count.saturating_mul(4))
                && extra / count <= LONGEST_REPEATED_HEADER
        });
        // A few stray bytes at the end, such as a line end, are no header.
        let once = (4..self.grid_size().max(LONGEST_REPEATED_HEADER)).contains(&extra);
        let once = once.then_some(("fileheader", 1, self.padding.file_header));
        let entries = once.into_iter().chain(repeated);
        let entries = entries
            .map(|(entry, count, old)| format!("`{entry} {}`", extra / count + u128::from(old)));
        let entries: Vec<_> = entries.collect();
        (!entries.is_empty()).then(|| Cause { text: entries.join(", or "), is_telling: true })
    }
}
