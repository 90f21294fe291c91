//! Navigation, hover and rename for the fields of expressions, in scripts and in descriptors.

use kruffy_syntax::grads::program::{self, PartKind};
use kruffy_syntax::grads_ctl::{DataType, Opener};
use kruffy_syntax::{Dialect, TextRange, visible};

use crate::Edit;
use crate::db::{self, Db, File};
use crate::dialects::grads::commands::effects::{self, Summary};
use crate::dialects::grads::commands::state::States;
use crate::dialects::grads::commands::{COORDINATES, Reader, all_commands};
use crate::dialects::grads_ctl;
use crate::editor::{InnerNames, Location, Renaming, Site, Workspace, markdown};

pub(crate) static FIELDS: InnerNames = InnerNames { name_at, definition, references, rename };

#[derive(Clone, PartialEq)]
struct Field {
    /// In lower case.
    name: String,
    /// `None` for one that a script defines.
    descriptor: Option<File>,
}

struct Mention {
    field: Field,
    range: TextRange,
    is_definition: bool,
    /// The name is written out at `range`, and is not the value of a variable there.
    is_literal: bool,
}

/// The places where a script names a field that is defined or described in sight.
fn mentions(db: &dyn Db, file: File, name: &str) -> Vec<Mention> {
    let states = States::new(db, file, true);
    let summary = states.summary();
    let has_it = |file: &File| grads_ctl::descriptor(db, *file).variable(name).is_some();
    let is_defined = summary.defined.iter().any(|it| it.eq_ignore_ascii_case(name));
    let mut reader = Reader::new(db, file);
    let mut mentions = Vec::new();
    for (step, command) in all_commands(db, file) {
        reader.read(command);
        let parts = reader.tree.parts();
        for (index, part) in parts.iter().enumerate() {
            let is_field =
                matches!(part.kind, PartKind::Field | PartKind::PossibleField | PartKind::NewField);
            if !is_field || !reader.text(part.span).eq_ignore_ascii_case(name) {
                continue;
            }
            let state = states.before(step);
            let number = parts.get(index + 1).filter(|it| it.kind == PartKind::FileNumber);
            let file_index = match number {
                Some(it) => {
                    reader.text(it.span).parse().ok().and_then(|it: usize| it.checked_sub(1))
                }
                None => state.and_then(|it| it.default),
            };
            let open = state.zip(file_index).and_then(|(state, index)| *state.files.get(index)?);
            let described =
                open.filter(has_it).or_else(|| summary.descriptors.iter().copied().find(has_it));
            let is_definition = part.kind == PartKind::NewField;
            // A definition hides a variable of the data set from there on.
            let is_hidden = || {
                mentions.iter().any(|it: &Mention| {
                    it.is_definition && it.range.end() < command.range().start()
                })
            };
            let descriptor =
                described.filter(|_| !is_definition && (number.is_some() || !is_hidden()));
            if descriptor.is_some() || is_defined || described.is_none() {
                mentions.push(Mention {
                    field: Field { name: name.to_ascii_lowercase(), descriptor },
                    range: reader.template.source(part.span),
                    is_definition,
                    is_literal: reader.template.literal_source(part.span).is_some(),
                });
            }
        }
    }
    mentions
}

fn field_at(site: &Site<'_>) -> Option<(TextRange, Field)> {
    let range = site.whole_word();
    let name = site.text[range].to_ascii_lowercase();
    if site.dialect == Dialect::GradsCtl {
        let field = Field { name, descriptor: Some(site.file) };
        return in_descriptor(site.db, &field)
            .iter()
            .any(|it| it.range == range)
            .then_some((range, field));
    }
    if name.is_empty() || site.occurrence().is_some() {
        return None;
    }
    let mut mentions = mentions(site.db, site.file, &name).into_iter();
    mentions.find(|it| it.range == range).map(|it| (range, it.field))
}

fn name_at(site: &Site<'_>) -> Option<TextRange> {
    field_at(site).map(|it| it.0)
}

/// The variable's own line comes first.
fn in_descriptor(db: &dyn Db, field: &Field) -> Vec<Location> {
    let Some(file) = field.descriptor else { return Vec::new() };
    let descriptor = grads_ctl::descriptor(db, file);
    let own = descriptor.variable(&field.name).map(|it| Location {
        file,
        range: it.name_range,
        is_write: true,
    });
    let others = descriptor.mentions.iter().filter(|it| it.value == field.name);
    own.into_iter()
        .chain(others.map(|it| Location { file, range: it.range, is_write: false }))
        .collect()
}

fn definition(site: &Site<'_>) -> Option<Location> {
    definition_of(site, &field_at(site)?.1)
}

/// Of a defined field, the last definition above the cursor, or else the first in sight.
fn definition_of(site: &Site<'_>, field: &Field) -> Option<Location> {
    if field.descriptor.is_some() {
        return in_descriptor(site.db, field).first().copied();
    }
    let definitions = |file| {
        let mentions =
            mentions(site.db, file, &field.name).into_iter().filter(|it| it.is_definition);
        mentions.map(move |it| Location { file, range: it.range, is_write: true })
    };
    let above = definitions(site.file).rfind(|it| it.range.start() <= site.offset);
    let scripts = std::iter::once(site.file).chain(effects::summary(site.db, site.file).scripts);
    above.or_else(|| scripts.flat_map(definitions).next())
}

/// The scripts that share a field: those that open its descriptor or run this script, and all that
/// they run.
fn sharers(site: &Site<'_>, field: &Field, workspace: Workspace<'_>) -> Vec<File> {
    let db = site.db;
    let is_script = |file: &File| file.dialect(db) == Dialect::Grads;
    let home = definition_of(site, field).map_or(site.file, |it| it.file);
    let reaches_home =
        |summary: &Summary| summary.descriptors.contains(&home) || summary.scripts.contains(&home);
    let mut sharers = Vec::new();
    for file in std::iter::once(site.file).chain(workspace()).filter(is_script) {
        let summary = effects::summary(db, file);
        if file == site.file || reaches_home(&summary) {
            for script in std::iter::once(file).chain(summary.scripts) {
                if !sharers.contains(&script) {
                    sharers.push(script);
                }
            }
        }
    }
    sharers
}

/// A script that is run has no data set of its own, so a name that it does not define is its caller's.
fn mentions_of(db: &dyn Db, file: File, field: &Field) -> Vec<Mention> {
    let mut mentions = mentions(db, file, &field.name);
    let is_callers = mentions.iter().all(|it| it.field.descriptor.is_none() && !it.is_definition)
        && !effects::summary(db, file)
            .defined
            .iter()
            .any(|it| it.eq_ignore_ascii_case(&field.name));
    mentions.retain(|it| is_callers || it.field == *field);
    mentions
}

fn references(site: &Site<'_>, workspace: Workspace<'_>) -> Option<Vec<Location>> {
    let (_, field) = field_at(site)?;
    let mut places = in_descriptor(site.db, &field);
    for file in sharers(site, &field, workspace) {
        let mentions = mentions_of(site.db, file, &field).into_iter();
        places.extend(mentions.map(|it| Location {
            file,
            range: it.range,
            is_write: it.is_definition,
        }));
    }
    Some(places)
}

pub(super) fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    let (range, field) = field_at(site)?;
    let place = definition_of(site, &field)?;
    let text = db::text(site.db, place.file);
    let lines = db::lines(site.db, place.file);
    let line = text[lines.line(text, lines.line_of(place.range.start()))].trim();
    let code = markdown::code(place.file.dialect(site.db).id(), &visible::shortened(line, 120));
    let file_name = markdown::escaped(&place.file.path(site.db).file_name()?.to_string_lossy());
    let levels =
        field.descriptor.map(|it| grads_ctl::descriptor(site.db, it).variable(&field.name)?.levels);
    let about = match levels {
        None => format!("A field that {file_name} defines."),
        Some(Some(count @ 2..)) => format!("A variable of {file_name}, on {count} levels."),
        Some(_) => format!("A variable of {file_name}."),
    };
    Some((range, code + &about))
}

fn rename(site: &Site<'_>, new: &str, workspace: Workspace<'_>) -> Result<Renaming, String> {
    let db = site.db;
    let (_, field) = field_at(site).ok_or("there is no field here")?;
    let unsafe_since =
        |reason: &str| format!("`{}` cannot be renamed safely: {reason}", field.name);
    definition_of(site, &field).ok_or_else(|| unsafe_since("its definition is not in sight"))?;
    check_name(&field, new)?;
    let in_use = |file: File| {
        format!(
            "`{new}` is already in use in {}",
            file.path(db).file_name().unwrap_or_default().display()
        )
    };
    let is_other_name = !new.eq_ignore_ascii_case(&field.name);
    let has_new =
        |file: &File| is_other_name && grads_ctl::descriptor(db, *file).variable(new).is_some();
    let mut renaming = Renaming::default();
    if let Some(file) = field.descriptor {
        if has_new(&file) {
            return Err(in_use(file));
        }
        renaming.edits.push((file, descriptor_edits(db, file, &field, new)));
    }
    for file in sharers(site, &field, workspace) {
        if let Some(descriptor) = effects::summary(db, file).descriptors.into_iter().find(has_new) {
            return Err(in_use(descriptor));
        }
        if is_other_name && !mentions(db, file, new).is_empty() {
            return Err(in_use(file));
        }
        let mentions = mentions_of(db, file, &field);
        if mentions.iter().any(|it| !it.is_literal) || may_name_otherwise(db, file, &field.name) {
            return Err(unsafe_since("a script computes its name, or hands it to another"));
        }
        if !mentions.is_empty() {
            renaming
                .edits
                .push((file, mentions.iter().map(|it| Edit::replace(it.range, new)).collect()));
        }
    }
    Ok(renaming)
}

fn check_name(field: &Field, new: &str) -> Result<(), String> {
    let is_described = field.descriptor.is_some();
    let longest = if is_described { 15 } else { 16 };
    let is_valid = new.len() <= longest
        && new.starts_with(|it: char| it.is_ascii_alphabetic())
        && new.chars().all(|it| it.is_ascii_alphanumeric() || (is_described && it == '_'));
    if !is_valid {
        return Err(format!(
            "`{new}` is not a letter followed by at most {} letters and digits",
            longest - 1
        ));
    }
    if program::FUNCTIONS.find(new).is_some()
        || COORDINATES.iter().any(|it| it.eq_ignore_ascii_case(new))
    {
        return Err(format!("`{new}` is a name of GrADS's own"));
    }
    Ok(())
}

/// A NetCDF or HDF file knows the variable by its old name, which therefore stays before a `=>`.
fn descriptor_edits(db: &dyn Db, file: File, field: &Field, new: &str) -> Vec<Edit> {
    let descriptor = grads_ctl::descriptor(db, file);
    let is_named_in_data =
        descriptor.data_type == DataType::SelfDescribing || descriptor.opener == Opener::Xdfopen;
    let needs_alias =
        is_named_in_data && descriptor.variable(&field.name).is_some_and(|it| it.alias.is_none());
    let edit = |place: Location| match place.is_write && needs_alias {
        true => Edit::insert(place.range.end(), format!("=>{new}")),
        false => Edit::replace(place.range, new),
    };
    let mut edits: Vec<_> = in_descriptor(db, field).into_iter().map(edit).collect();
    edits.sort_by_key(|it| it.range.start());
    edits
}

/// Whether a partly computed name may spell `name`, or another script gets it as an argument.
fn may_name_otherwise(db: &dyn Db, file: File, name: &str) -> bool {
    let mut reader = Reader::new(db, file);
    all_commands(db, file).any(|(_, command)| {
        reader.read(command);
        let parts = reader.tree.parts();
        let runs_script = parts.first().is_some_and(|first| match first.kind {
            PartKind::Command(command) => matches!(command.name, "run" | "exec"),
            kind => kind == PartKind::Script,
        });
        if runs_script {
            let mut words =
                reader.template.text().split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
            return words.any(|word| word.eq_ignore_ascii_case(name));
        }
        let computed =
            parts.iter().filter(|it| matches!(it.kind, PartKind::Hole | PartKind::NewField));
        let mut patterns =
            computed.map(|it| reader.text(it.span)).filter(|it| program::has_hole(it));
        patterns.any(|it| {
            it.starts_with(|it: char| it.is_ascii_alphabetic()) && program::may_spell(it, name)
        })
    })
}

#[cfg(test)]
mod tests;
