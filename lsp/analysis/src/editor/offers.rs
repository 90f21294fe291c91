//! The lists that completion picks from.

use kruffy_syntax::commands::{Term, ValueType};

use super::{Completion, CompletionKind, Site, markdown};
use crate::model::{Role, Symbol, SymbolId, SymbolKind};
use crate::{db, links};

pub(super) fn terms(
    kind: CompletionKind,
    terms: &'static [Term],
) -> impl Iterator<Item = Completion> {
    terms.iter().map(move |term| Completion::new(kind, term.name, term.doc))
}

pub(crate) fn commands<'a>(site: &'a Site<'_>) -> impl Iterator<Item = Completion> + 'a {
    site.dialect.table().commands.iter().flat_map(move |command| {
        command.names().map(move |name| {
            Completion::new(CompletionKind::Command, name, markdown::command(site, command))
        })
    })
}

pub(super) fn functions<'a>(site: &'a Site<'_>) -> impl Iterator<Item = Completion> + 'a {
    let built_in = site.dialect.table().functions.iter().map(|function| {
        Completion::new(CompletionKind::Function, function.name, markdown::command(site, function))
    });
    built_in.chain((site.support.own_functions)(site))
}

pub(crate) fn defined<'a>(
    site: &'a Site<'_>,
    kind: SymbolKind,
) -> impl Iterator<Item = Completion> + 'a {
    let definitions = site
        .model
        .occurrences
        .iter()
        .filter(move |it| it.role == Role::Define && site.model[it.symbol].kind == kind);
    let kind =
        if kind == SymbolKind::Label { CompletionKind::Label } else { CompletionKind::Function };
    definitions.map(move |it| {
        Completion::new(
            kind,
            &site.text[it.range],
            markdown::comment_at(site.db, site.file, it.range),
        )
    })
}

/// The labels of the script, and those that other jumps already name.
pub(super) fn labels(site: &Site<'_>) -> Vec<Completion> {
    let awaited = site.model.symbols().filter(|&(id, symbol)| {
        symbol.kind == SymbolKind::Label
            && site.model.definition(id).is_none()
            && is_named_elsewhere(site, id)
    });
    let awaited = awaited.map(|(_, it)| {
        Completion::new(CompletionKind::Label, it.name.as_str(), "Not defined yet.")
    });
    defined(site, SymbolKind::Label).chain(awaited).collect()
}

fn is_named_elsewhere(site: &Site<'_>, symbol: SymbolId) -> bool {
    site.model.occurrences_of(symbol).any(|it| !it.range.contains_inclusive(site.offset))
}

pub(crate) fn variables<'a>(
    site: &'a Site<'_>,
    wanted: ValueType,
) -> impl Iterator<Item = Completion> + 'a {
    let routine = site.routine();
    let fits = move |symbol: &Symbol| {
        let is_in_sight = symbol.scope.is_none() || symbol.scope == routine;
        let has_type = wanted == ValueType::Any
            || symbol.value_type == ValueType::Any
            || symbol.value_type == wanted;
        symbol.kind == SymbolKind::Variable && !symbol.is_predefined && is_in_sight && has_type
    };
    let own =
        site.model.symbols().filter(move |&(id, it)| fits(it) && is_named_elsewhere(site, id));
    let own =
        own.map(|(_, symbol)| Completion::new(CompletionKind::Variable, symbol.name.as_str(), ""));
    let predefined = terms(CompletionKind::Variable, site.dialect.table().variables);
    own.chain(predefined.filter(|it| !site.support.unnamed_variables.contains(&it.label.as_str())))
}

/// The names that are used and lack a definition.
pub(super) fn missing_functions(site: &Site<'_>) -> Vec<Completion> {
    let functions = site.model.symbols().filter(|(_, it)| it.kind == SymbolKind::Function);
    let missing = functions.filter(|&(id, _)| site.model.definition(id).is_none());
    missing.map(|(_, it)| Completion::new(CompletionKind::Function, it.name.as_str(), "")).collect()
}

pub(crate) fn scripts(site: &Site<'_>) -> Vec<Completion> {
    let stems = stems(site, site.dialect.extensions()[0]);
    stems.into_iter().map(|stem| Completion::new(CompletionKind::File, stem, "")).collect()
}

/// The files with an extension that the script can name without a folder.
pub(crate) fn stems<'a>(site: &Site<'a>, extension: &str) -> Vec<&'a str> {
    let folders = links::search_folders(site.db, site.file);
    let names =
        folders.iter().flat_map(|folder| db::folder_at(site.db, folder).names(site.db).iter());
    let parts = names.filter_map(|name| name.rsplit_once('.'));
    parts.filter(|it| it.1.eq_ignore_ascii_case(extension)).map(|it| it.0).collect()
}
