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
    /// It lies between two levels, or within half a step of an end, so `set` takes the nearest.
    pub(crate) is_near_a_level: bool,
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
    let outside = |message| Some(Lack { message, is_near_a_level: false });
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

/// The index of the level that `set lev` takes, which may lie outside the list. GrADS continues the
/// first and the last step beyond the ends, and takes the later level at a tie.
fn rounded_index(levels: &[f64], wanted: f64) -> Option<f64> {
    let fraction = |pair: &[f64]| (wanted - pair[0]) / (pair[1] - pair[0]);
    let Some(last_step) = levels.len().checked_sub(2) else {
        return levels.first().map(|_| -1.0);
    };
    let step = levels.windows(2).position(|pair| fraction(pair) <= 1.0).unwrap_or(last_step);
    Some((step as f64 + fraction(&levels[step..]) + 0.5).floor()).filter(|it| it.is_finite())
}

/// The variable has the first `count` levels.
fn lacking_level(descriptor: &Descriptor, count: usize, wanted: f64) -> Option<Lack> {
    let (first, last, index, nearest) = match &descriptor.axis(Dimension::Z)?.values {
        AxisValues::Levels(levels) => {
            let scale = if descriptor.option("pascals").is_some() { 100.0 } else { 1.0 };
            let index = rounded_index(levels, wanted * scale)?;
            let last = count.min(levels.len()) - 1;
            let nearest = levels[index.clamp(0.0, last as f64) as usize];
            (levels[0] / scale, levels[last] / scale, index, nearest / scale)
        }
        &AxisValues::Linear { start, step } if step != 0.0 => {
            let steps = (count - 1) as f64;
            let index = ((wanted - start) / step + 0.5).floor();
            (start, start + steps * step, index, start + index.clamp(0.0, steps) * step)
        }
        _ => return None,
    };
    if (nearest - wanted).abs() <= TOLERANCE * wanted.abs() {
        return None;
    }
    let is_near_a_level = (0.0..count as f64).contains(&index);
    let message = match is_near_a_level {
        true => format!("has no level {wanted}; the nearest is {}", nearest as f32),
        false => format!("has no level {wanted}, only {} to {}", first as f32, last as f32),
    };
    Some(Lack { message, is_near_a_level })
}
