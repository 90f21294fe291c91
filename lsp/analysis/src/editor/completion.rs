//! Completion that knows its place.

use kruffy_syntax::commands::{Command, Count, OperandKind, Term, ValueType};
use kruffy_syntax::{SyntaxKind, TextRange, TextSize};

use super::{Site, hover};
use crate::model::{Role, Symbol, SymbolKind};
use crate::{Analysis, File, db, links};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// What each of them replaces.
    pub range: TextRange,
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// Markdown.
    pub doc: String,
    /// In the snippet syntax of TextMate, for a client that has it.
    pub snippet: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Command,
    Function,
    Label,
    Variable,
    Value,
    File,
}

impl Completion {
    pub(crate) fn new(
        kind: CompletionKind,
        label: impl Into<String>,
        doc: impl Into<String>,
    ) -> Self {
        Self { label: label.into(), kind, doc: doc.into(), snippet: None }
    }

    pub(crate) fn value(label: impl Into<String>, doc: impl Into<String>) -> Self {
        Self::new(CompletionKind::Value, label, doc)
    }
}

impl Completions {
    pub(crate) fn of(range: TextRange, items: impl IntoIterator<Item = Completion>) -> Self {
        Self { range, items: items.into_iter().collect() }
    }
}

impl Analysis {
    pub fn completions(&self, file: File, offset: TextSize) -> Completions {
        let site = Site::new(self, file, offset);
        if site
            .token_before()
            .is_some_and(|token| matches!(token.kind(), SyntaxKind::Comment | SyntaxKind::Ignored))
        {
            return Completions::default();
        }
        (site.support.complete)(&site).or_else(|| escapes(&site)).unwrap_or_else(|| general(&site))
    }
}

fn escapes(site: &Site<'_>) -> Option<Completions> {
    let sign = site.line_before().chars().next_back()?;
    let escapes = site.dialect.table().escapes.iter().filter(|it| it.name.starts_with(sign));
    Some(Completions::of(
        site.back(sign.len_utf8()),
        escapes.map(|it| Completion::value(it.name, it.doc)),
    ))
    .filter(|it| !it.items.is_empty())
}

fn general(site: &Site<'_>) -> Completions {
    let (word, table) = (site.word(), site.dialect.table());
    let before = site.line_before()[..site.line_before().len() - usize::from(word.len())]
        .trim_end()
        .to_ascii_uppercase();
    let starts_statement = before.is_empty()
        || [";", "[", "]", "|", " THEN", "ELSE"].iter().any(|it| before.ends_with(it));
    let values = |wanted| variables(site, wanted).chain(functions(site));
    let items = match site.operand().map(|it| it.1.kind) {
        Some(OperandKind::Label) => {
            let argument =
                site.invocation().and_then(|(it, index)| site.model.arguments(it).get(index));
            let typed =
                argument.and_then(|it| site.text.get(it.range.start().into()..site.offset.into()));
            let range = typed.map_or(word, |typed| site.back(typed.trim_start_matches('"').len()));
            return Completions::of(range, defined(site, SymbolKind::Label));
        }
        Some(OperandKind::Choice(choices)) => {
            choices.iter().map(|&choice| choose(site, choice)).collect()
        }
        Some(OperandKind::Script) => scripts(site),
        _ if site.is_in_string() => Vec::new(),
        Some(OperandKind::Function) => defined(site, SymbolKind::Function).collect(),
        Some(OperandKind::Command) => commands(site).collect(),
        Some(OperandKind::Variable(wanted, _)) => variables(site, wanted).collect(),
        Some(OperandKind::Number { .. }) => values(ValueType::Number).collect(),
        Some(_) => values(ValueType::Any).collect(),
        None if starts_statement && site.support.has_assignments => {
            commands(site).chain(variables(site, ValueType::Any)).collect()
        }
        None if site.support.has_assignments => {
            values(ValueType::Any).chain(terms(CompletionKind::Command, table.keywords)).collect()
        }
        None if starts_statement || site.dialect.is_free_form() => commands(site).collect(),
        None => Vec::new(),
    };
    let is_choice = matches!(site.operand(), Some((_, operand)) if matches!(operand.kind, OperandKind::Choice(_)));
    let typed = site.line_before().rsplit('"').next().filter(|_| is_choice && site.is_in_string());
    Completions { range: typed.map_or(word, |typed| site.back(typed.len())), items }
}

/// Where a bare word would be a variable, a choice needs its quotes.
fn choose(site: &Site<'_>, choice: &str) -> Completion {
    let needs_quotes = site.support.has_assignments && !site.is_in_string();
    Completion::value(if needs_quotes { format!("\"{choice}\"") } else { choice.to_owned() }, "")
}

fn terms(kind: CompletionKind, terms: &'static [Term]) -> impl Iterator<Item = Completion> {
    terms.iter().map(move |term| Completion::new(kind, term.name, term.doc))
}

fn commands<'a>(site: &'a Site<'_>) -> impl Iterator<Item = Completion> + 'a {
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
                ..Completion::new(CompletionKind::Command, name, hover::of_command(site, command))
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

fn functions<'a>(site: &'a Site<'_>) -> impl Iterator<Item = Completion> + 'a {
    let built_in = site.dialect.table().functions.iter().map(|function| Completion {
        snippet: Some(format!("{}({})", function.name, placeholders(function, ", "))),
        ..Completion::new(
            CompletionKind::Function,
            function.name,
            hover::of_command(site, function),
        )
    });
    // Elsewhere the script's own functions are run by a command, and give no value.
    built_in.chain(
        defined(site, SymbolKind::Function).filter(|_| site.dialect.table().functions_match_case),
    )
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
            hover::comment_above(site.db, site.file, it.range),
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

pub(crate) fn scripts(site: &Site<'_>) -> Vec<Completion> {
    let folders = links::search_folders(site.db, site.file);
    let names = folders.iter().flat_map(|folder| db::folder_at(site.db, folder).names(site.db));
    let stems = names
        .filter_map(|name| name.rsplit_once('.'))
        .filter(|it| it.1.eq_ignore_ascii_case(site.dialect.extensions()[0]));
    stems.map(|(stem, _)| Completion::new(CompletionKind::File, stem, "")).collect()
}
