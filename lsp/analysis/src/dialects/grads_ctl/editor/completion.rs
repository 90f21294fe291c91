//! What can stand at each place of an entry.

use kruffy_syntax::SyntaxKind;
use kruffy_syntax::grads_ctl::{DATA_TYPES, GAUSSIAN_GRIDS, OPTIONS, PROJECTIONS};

use super::Line;
use crate::db;
use crate::dialects::grads_ctl::{data, descriptor};
use crate::editor::{Completion, CompletionKind, Completions, Site, markdown};

const ATTRIBUTE_TYPES: [&str; 8] =
    ["String", "Byte", "Int16", "UInt16", "Int32", "UInt32", "Float32", "Float64"];

pub(super) fn complete(site: &Site<'_>) -> Option<Completions> {
    let line = Line::at(site);
    if let Some(list) = line.list {
        // Any other word here is a new name, or a description.
        let footer = if list.name() == "vars" { "endvars" } else { "endedef" };
        let is_wanted =
            line.finished.is_empty() && list.syntax().node(SyntaxKind::Footer).is_none();
        let item = is_wanted.then(|| Completion::new(CompletionKind::Command, footer, ""));
        return Some(Completions::of(site.back(line.typed.len()), item));
    }
    // The general answer is the list of entries.
    line.finished.first()?;
    let position = line.finished.len();
    let has_file = PROJECTIONS.iter().find(|it| it.has_file && line.has(3, it.name));
    let file_position = has_file.and_then(|it| position.checked_sub(4 + it.numbers.len()));
    let words: Vec<&str> = match (line.entry(site).unwrap_or_default(), position) {
        ("dset" | "index" | "stnmap", 1) => return Some(file_name(site, line.typed)),
        ("vectorpairs", _) => return Some(variables(site, &line, &[])),
        ("@", 1) => return Some(variables(site, &line, &["global", "lon", "lat", "lev", "time"])),
        ("@", 2) => ATTRIBUTE_TYPES.into(),
        ("options", _) => {
            let is_new = |option: &&str| (1..position).all(|index| !line.has(index, option));
            OPTIONS.iter().copied().filter(is_new).collect()
        }
        ("dtype", 1) => DATA_TYPES.into(),
        ("xdef" | "zdef", 2) => vec!["linear", "levels"],
        ("ydef", 2) => {
            ["linear", "levels"].into_iter().chain(GAUSSIAN_GRIDS.iter().map(|it| it.0)).collect()
        }
        ("tdef", 2) => vec!["linear"],
        ("tdef", 4) => return Some(time_steps(site, line.typed)),
        ("edef", 2) => vec!["names"],
        ("pdef", 3) => PROJECTIONS.iter().map(|it| it.name).collect(),
        ("pdef", _) => match file_position {
            Some(0) => vec!["stream", "sequential"],
            Some(1) => vec!["binary", "binary-big", "binary-little"],
            Some(2) => return Some(file_name(site, line.typed)),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    let terms = site.dialect.table().keywords;
    let doc = |word: &str| terms.iter().find(|it| it.name == word).map_or("", |it| it.doc);
    let items = words.into_iter().map(|word| Completion::value(word, doc(word)));
    Some(Completions::of(site.back(line.typed.len()), items))
}

/// A code of a template after `%`, and otherwise the files of the folder that is typed so far.
fn file_name(site: &Site<'_>, typed: &str) -> Completions {
    if let Some((_, code)) = typed.rsplit_once('%') {
        let codes = site.dialect.table().escapes.iter().filter(|it| it.name[1..].starts_with(code));
        let items = codes.map(|it| Completion::value(it.name, it.doc));
        return Completions::of(site.back(code.len() + 1), items);
    }
    let name = typed.rsplit(['/', '^']).next().unwrap_or_default();
    let own = site.file.path(site.db);
    let folder = data::locate(own, &typed[..typed.len() - name.len()]);
    let names =
        folder.iter().flat_map(|folder| db::folder_at(site.db, folder).names(site.db).iter());
    let caret = if name == typed { "^" } else { "" };
    let items = names
        .filter(|name| !name.starts_with('.') && own.file_name() != Some(name.as_ref()))
        .map(|name| Completion::new(CompletionKind::File, format!("{caret}{name}"), ""));
    Completions::of(site.back(name.len()), items)
}

fn variables(site: &Site<'_>, line: &Line<'_>, others: &[&str]) -> Completions {
    let own = descriptor(site.db, site.file).variables.iter().map(|it| {
        Completion::new(CompletionKind::Variable, &it.name, markdown::escaped(&it.description))
    });
    let name = line.typed.rsplit(',').next().unwrap_or_default();
    Completions::of(
        site.back(name.len()),
        own.chain(others.iter().map(|&it| Completion::value(it, ""))),
    )
}

/// The number that is typed, with each unit.
fn time_steps(site: &Site<'_>, typed: &str) -> Completions {
    const UNITS: [(&str, &str); 5] = [
        ("dy", "Days."),
        ("hr", "Hours."),
        ("mn", "Minutes."),
        ("mo", "Months."),
        ("yr", "Years."),
    ];
    let amount = typed.trim_end_matches(char::is_alphabetic);
    let amount = if amount.is_empty() { "1" } else { amount };
    let items = UNITS.map(|(unit, doc)| Completion::value(format!("{amount}{unit}"), doc));
    Completions::of(site.back(typed.len()), items)
}
