//! Whether a data set has a time or a level.

use kruffy_syntax::grads::program::{self, Axis, Date};
use kruffy_syntax::grads_ctl::{
    AxisValues, DataType, Descriptor, Dimension, Time, TimeStep, Variable,
};

/// Levels that differ by less than this part are the same, since they are written rounded.
const TOLERANCE: f64 = 0.005;

pub(crate) struct Lack {
    /// The end of a sentence whose subject is the field.
    pub(crate) message: String,
    /// It lies between two levels, so `set` takes the nearer one.
    pub(crate) is_between_levels: bool,
}

/// What is wrong with asking for a variable where `dimension`, such as `lev`, has `value`.
pub(crate) fn lack(
    descriptor: &Descriptor,
    variable: &Variable,
    dimension: &str,
    value: &str,
) -> Option<Lack> {
    if matches!(descriptor.data_type, DataType::Station | DataType::Bufr) {
        return None;
    }
    let outside = |message| Some(Lack { message, is_between_levels: false });
    let dimension = dimension.to_ascii_lowercase();
    // A surface is the same at every level.
    let levels = variable.levels.filter(|&count| count > 0);
    let (index, count) = match (dimension.as_str(), Axis::of(&dimension)?) {
        ("lev", _) => return lacking_level(descriptor, levels?, program::number(value)?),
        ("z", _) => (program::number(value)?, levels?),
        ("t", _) => (program::number(value)?, descriptor.count(Dimension::T)?),
        ("e", _) => (program::number(value)?, descriptor.count(Dimension::E)?),
        ("time", _) => (time_index(descriptor, value)?, descriptor.count(Dimension::T)?),
        _ => return None,
    };
    if (0.5..=count as f64 + 0.5).contains(&index) {
        return None;
    }
    if dimension != "time" {
        return outside(format!("has no `{dimension}` {value}, only 1 to {count}"));
    }
    let first = descriptor.time(0)?;
    let last = descriptor.time(count.checked_sub(1)?)?;
    outside(format!("has no time {value}, only {first} to {last}"))
}

/// Counted from 1, with a fraction between two steps.
fn time_index(descriptor: &Descriptor, written: &str) -> Option<f64> {
    let AxisValues::Times { start, step } = descriptor.axis(Dimension::T)?.values else {
        return None;
    };
    let (Date { year, month, day, hour, minute }, _) = program::leading_date(written)?;
    let time = Time {
        year: year?.into(),
        month: month?.into(),
        day: day.unwrap_or(1).into(),
        hour: hour.into(),
        minute: minute.into(),
    };
    let calendar = descriptor.calendar();
    let (distance, length) = match step {
        TimeStep::Minutes(length) => {
            ((time.minutes(calendar) - start.minutes(calendar)) as f64, length)
        }
        TimeStep::Months(length) => {
            let months = (time.year - start.year) * 12 + time.month - start.month;
            (months as f64 + (time.day - start.day) as f64 / 31.0, length)
        }
    };
    (length > 0).then(|| 1.0 + distance / length as f64)
}

/// The variable has the first `count` levels.
fn lacking_level(descriptor: &Descriptor, count: usize, wanted: f64) -> Option<Lack> {
    let (first, last, nearest) = match &descriptor.axis(Dimension::Z)?.values {
        AxisValues::Levels(levels) => {
            let scale = if descriptor.option("pascals").is_some() { 100.0 } else { 1.0 };
            let mut levels = levels.iter().take(count).map(|level| level / scale);
            let distance = |level: &f64| (level - wanted).abs();
            let nearest = levels.clone().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
            (levels.clone().next()?, levels.next_back()?, nearest)
        }
        &AxisValues::Linear { start, step } if step != 0.0 => {
            let steps = (count - 1) as f64;
            let nearest = start + ((wanted - start) / step).round().clamp(0.0, steps) * step;
            (start, start + steps * step, nearest)
        }
        _ => return None,
    };
    if (nearest - wanted).abs() <= TOLERANCE * wanted.abs() {
        return None;
    }
    let is_between_levels = first.min(last) < wanted && wanted < first.max(last);
    let message = match is_between_levels {
        true => format!("has no level {wanted}; the nearest is {}", nearest as f32),
        false => format!("has no level {wanted}, only {} to {}", first as f32, last as f32),
    };
    Some(Lack { message, is_between_levels })
}
