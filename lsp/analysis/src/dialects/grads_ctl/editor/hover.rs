//! What an entry comes to: the ends of an axis, the size of the data, the facts of a variable.

use kruffy_syntax::counted;
use kruffy_syntax::grads_ctl::{Axis, AxisValues, Descriptor, Dimension, Variable};
use kruffy_syntax::{SyntaxKind, TextRange};

use crate::db;
use crate::dialects::grads_ctl::data::size::Shape;
use crate::dialects::grads_ctl::data::{self, Search};
use crate::dialects::grads_ctl::descriptor;
use crate::editor::{Site, markdown};

pub(super) fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    // The table explains keywords.
    let token =
        site.token().filter(|it| it.kind() != SyntaxKind::Keyword && !it.kind().is_trivia())?;
    let descriptor = descriptor(site.db, site.file);
    let is_here = |range: TextRange| range.contains_range(token.range());
    if let Some(file) = descriptor.data_file.as_ref().filter(|it| is_here(it.range)) {
        return Some((file.range, of_data(site, descriptor)?));
    }
    if let Some(axis) = descriptor.axes.iter().find(|it| is_here(it.range)) {
        return Some((axis.range, of_axis(descriptor, axis)?));
    }
    if let Some(variable) = descriptor.variables.iter().find(|it| is_here(it.range)) {
        return Some((variable.name_range, of_variable(variable)));
    }
    let mention = descriptor.mentions.iter().find(|it| it.range.contains_inclusive(site.offset))?;
    Some((mention.range, of_variable(descriptor.variable(&mention.value)?)))
}

fn of_data(site: &Site<'_>, descriptor: &Descriptor) -> Option<String> {
    match data::search(site.db, site.file) {
        Search::OutOfSight => None,
        Search::Absent(name) => Some(markdown::code("text", name) + "This file is not there."),
        Search::Found(file) => {
            let size = db::sample(site.db, &file.path)?.size;
            let mut page = markdown::code("text", &file.name);
            page += &format!("It has {}.", counted(size, "byte"));
            if let Some(shape) = Shape::of(descriptor, file.times, file.members) {
                page += &format!(" The descriptor gives it {}.", shape.size());
            }
            Some(page)
        }
    }
}

fn of_axis(descriptor: &Descriptor, axis: &Axis) -> Option<String> {
    let count = axis.count?;
    let noun = match axis.dimension {
        Dimension::X => "longitude",
        Dimension::Y => "latitude",
        Dimension::Z => "level",
        Dimension::T => "time",
        Dimension::E => "member",
    };
    // Sums of steps such as 0.1 would show their rounding errors.
    let rounded = |value: f64| ((value * 1e9).round() / 1e9).to_string();
    let (first, last) = match &axis.values {
        AxisValues::Linear { start, step } => {
            (rounded(*start), rounded(start + step * (count - 1) as f64))
        }
        AxisValues::Levels(levels) => (levels.first()?.to_string(), levels.last()?.to_string()),
        AxisValues::Times { start, .. } => {
            (start.to_string(), descriptor.time(count - 1)?.to_string())
        }
        AxisValues::Members(names) => {
            (markdown::escaped(names.first()?), markdown::escaped(names.last()?))
        }
        AxisValues::Unknown => return None,
    };
    Some(match count {
        1 => format!("1 {noun}: {first}."),
        _ => format!("{count} {noun}s, from {first} to {last}."),
    })
}

fn of_variable(variable: &Variable) -> String {
    let levels = variable.levels.map(|levels| match levels {
        0 => "A surface variable.".to_owned(),
        _ => format!("It has {}.", counted(levels, "level")),
    });
    let alias = variable
        .alias
        .as_ref()
        .map(|it| format!("In the data file it is {}.", markdown::escaped(it)));
    let description = Some(markdown::escaped(&variable.description)).filter(|it| !it.is_empty());
    let paragraphs: Vec<_> = [description, levels, alias].into_iter().flatten().collect();
    markdown::code("text", &variable.name) + &paragraphs.join("\n\n")
}
