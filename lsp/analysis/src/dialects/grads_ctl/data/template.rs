//! The codes in a file's name, such as `%y4`.

use kruffy_syntax::grads_ctl::{Descriptor, Time};

#[rustfmt::skip]
const DATE_CODES: [&str; 14] =
    ["y2", "y4", "x1", "x3", "m1", "m2", "mc", "d1", "d2", "h1", "h2", "h3", "n2", "j3"];
#[rustfmt::skip]
const OTHER_CODES: [&str; 19] = [
    "f2", "f3", "fn2", "fhn", "fdhn", "t1", "t2", "t3", "t4", "t5", "t6",
    "tm1", "tm2", "tm3", "tm4", "tm5", "tm6", "ch", "e",
];

/// The code that `text` starts with, which follows a `%`.
pub(crate) fn code_at(text: &str) -> Option<&str> {
    let starts = |text: &str, codes: &[&str]| {
        codes.iter().find(|it| text.starts_with(**it)).map(|it| it.len())
    };
    let of_first_time = text.strip_prefix('i').and_then(|rest| starts(rest, &DATE_CODES));
    let length = of_first_time.map(|length| length + 1);
    Some(&text[..length.or(starts(text, &DATE_CODES)).or(starts(text, &OTHER_CODES))?])
}

/// The name of the file of the first member for a time step, which counts from 0.
pub(crate) fn expand(pattern: &str, descriptor: &Descriptor, step: usize) -> Option<String> {
    let mut pattern = pattern.to_owned();
    if pattern.contains("%ch") {
        let substitution =
            descriptor.substitutions.iter().find(|it| it.steps.contains(&(step + 1)));
        let text = &substitution?.text;
        // No system has longer names.
        if pattern.matches("%ch").count() * text.len() > 4096 {
            return None;
        }
        pattern = pattern.replace("%ch", text);
    }
    let mut pieces = pattern.split('%');
    let mut name = pieces.next()?.to_owned();
    for piece in pieces {
        let code = code_at(piece)?;
        name += &value(code, descriptor, step)?;
        name += &piece[code.len()..];
    }
    Some(name)
}

fn value(code: &str, descriptor: &Descriptor, step: usize) -> Option<String> {
    if code == "e" {
        return descriptor.members().first().cloned();
    }
    let calendar = descriptor.calendar();
    let first = descriptor.time(0)?;
    let time = descriptor.time(step)?;
    let minutes = time.minutes(calendar) - first.minutes(calendar);
    let hours = minutes / 60;
    let width = usize::from(code.bytes().last()?.saturating_sub(b'0'));
    Some(match code {
        "f2" | "f3" => format!("{hours:0width$}"),
        "fn2" => format!("{minutes:02}"),
        "fhn" => format!("{hours:02}{:02}", minutes % 60),
        "fdhn" => format!("{:02}{:02}{:02}", hours / 24, hours % 24, minutes % 60),
        _ if code.starts_with("tm") => format!("{step:0width$}"),
        _ if code.starts_with('t') => format!("{:0width$}", step + 1),
        _ => match code.strip_prefix('i') {
            Some(code) => date_part(code, width, first, descriptor)?,
            None => date_part(code, width, time, descriptor)?,
        },
    })
}

fn date_part(code: &str, width: usize, time: Time, descriptor: &Descriptor) -> Option<String> {
    let number = match code {
        "mc" => return Some(time.month_name().to_owned()),
        "y2" => time.year % 100,
        "y4" => time.year,
        "x1" | "x3" => time.year / 10,
        "m1" | "m2" => time.month,
        "d1" | "d2" => time.day,
        "h1" | "h2" | "h3" => time.hour,
        "n2" => time.minute,
        "j3" => time.day_of_year(descriptor.calendar()),
        _ => return None,
    };
    Some(format!("{number:0width$}"))
}
