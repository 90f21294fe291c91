//! The lists that completion picks from.

use kruffy_syntax::commands::{Command, Count, Term, ValueType};

use super::{Completion, CompletionKind, Site, markdown};
use crate::model::{Role, Symbol, SymbolKind};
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
            let own = site
                .support
                .snippets
                .iter()
                .find(|it| it.0 == command.name)
                .map(|it| it.1.replace("{name}", name));
            let plain = || {
                format!(
                    "{} {}",
                    name.replace('$', "\\$"),
                    placeholders(command, site.support.separator)
                )
            };
            let snippet = Some(own.unwrap_or_else(|| plain().trim_end().to_owned()));
            Completion {
                snippet,
                ..Completion::new(CompletionKind::Command, name, markdown::command(site, command))
            }
        })
    })
}

fn placeholders(command: &Command, separator: &str) -> String {
    let required = command.operands.iter().filter(|it| it.count == Count::One).zip(1..);
    required
        .map(|(operand, number)| format!("${{{number}:{}}}", operand.name.replace('$', "\\$")))
        .collect::<Vec<_>>()
        .join(separator)
}

pub(super) fn functions<'a>(site: &'a Site<'_>) -> impl Iterator<Item = Completion> + 'a {
    let built_in = site.dialect.table().functions.iter().map(|function| Completion {
        snippet: Some(format!("{}({})", function.name, placeholders(function, ", "))),
        ..Completion::new(
            CompletionKind::Function,
            function.name,
            markdown::command(site, function),
        )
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
    let is_elsewhere =
        |id| site.model.occurrences_of(id).any(|it| !it.range.contains_inclusive(site.offset));
    let own = site.model.symbols().filter(move |&(id, symbol)| fits(symbol) && is_elsewhere(id));
    let own =
        own.map(|(_, symbol)| Completion::new(CompletionKind::Variable, symbol.name.as_str(), ""));
    // WAIS's flag has no name that a script could write.
    own.chain(
        terms(CompletionKind::Variable, site.dialect.table().variables)
            .filter(|it| it.label != "flag"),
    )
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
