//! Completion that knows its place.

use kruffy_syntax::commands::{Flow, OperandKind, ValueType};
use kruffy_syntax::{SyntaxKind, TextRange, TextSize};

use super::Site;
use super::offers::{commands, defined, functions, missing_functions, scripts, terms, variables};
use crate::model::SymbolKind;
use crate::{Analysis, File};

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
    /// What a terse label stands for. Typing it finds the item too.
    pub long_name: Option<String>,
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
        Self { label: label.into(), kind, long_name: None, doc: doc.into(), snippet: None }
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
        None if let Some(items) = after_keyword(site, &before) => items,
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

/// After a keyword that the model has no invocation for, such as `END`, `STRING` or `FUNCTION`.
fn after_keyword(site: &Site<'_>, before: &str) -> Option<Vec<Completion>> {
    let keyword = site.dialect.table().command(before.rsplit([' ', '\t', ';']).next()?)?;
    match keyword.operands.first()?.kind {
        OperandKind::Function if keyword.flow == Flow::Structure => Some(missing_functions(site)),
        OperandKind::Choice(choices) => {
            Some(choices.iter().map(|&it| Completion::value(it, "")).collect())
        }
        // A declaration needs a new name.
        OperandKind::Variable(..) if site.dialect.is_free_form() => Some(Vec::new()),
        _ => None,
    }
}
