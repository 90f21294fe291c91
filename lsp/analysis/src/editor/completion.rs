//! Completion that knows its place.

mod quiet;
#[cfg(test)]
mod tests;
mod triggers;

use std::collections::HashSet;

use kruffy_syntax::commands::{Flow, OperandKind, ValueType};
use kruffy_syntax::{TextRange, TextSize};

pub use self::triggers::TRIGGER_CHARACTERS;
use super::Site;
use super::offers::{
    commands, defined, functions, labels, missing_functions, scripts, terms, variables,
};
use crate::model::SymbolKind;
use crate::{Analysis, File};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// What each of them replaces.
    pub range: TextRange,
    /// The likeliest first.
    pub items: Vec<Completion>,
    /// The next character may bring other items, so the editor must ask again.
    pub is_incomplete: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// What a terse label stands for. Typing it finds the item too.
    pub long_name: Option<String>,
    /// Markdown.
    pub doc: String,
    /// What to insert in place of the label: the same name, in the writer's case. It holds no
    /// placeholder, so it is both plain text and a TextMate snippet.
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
        Self { range, items: items.into_iter().collect(), is_incomplete: false }
    }
}

impl Analysis {
    /// What can stand at a place, for a user who asks or is typing a word.
    pub fn completions(&self, file: File, offset: TextSize) -> Completions {
        complete(&Site::new(self, file, offset))
    }
}

fn complete(site: &Site<'_>) -> Completions {
    if quiet::is_quiet(site) {
        return Completions::default();
    }
    let own = (site.support.complete)(site);
    let mut found = own.or_else(|| escapes(site)).unwrap_or_else(|| general(site));
    let typed = &site.text[found.range];
    let mut seen = HashSet::new();
    found.items.retain(|item| seen.insert((item.label.clone(), item.long_name.clone())));
    found.items.sort_by_key(|item| (!item.label.eq_ignore_ascii_case(typed), !is_own(site, item)));
    for item in found.items.iter_mut().filter(|item| ignores_case(site, item)) {
        item.snippet = in_case_of(typed, &item.label);
    }
    found
}

/// Whether it is a word of the language that can be written in any case.
fn ignores_case(site: &Site<'_>, item: &Completion) -> bool {
    match item.kind {
        CompletionKind::Command => !site.support.keywords_match_case,
        CompletionKind::Function => {
            !site.dialect.table().functions_match_case && !is_own(site, item)
        }
        _ => false,
    }
}

/// `name` in lower case, in capitals or with one capital, as `typed` is. `None` if it has no letter.
fn in_case_of(typed: &str, name: &str) -> Option<String> {
    let first_letter = name.find(|it: char| it.is_ascii_alphabetic())?;
    let mut letters = typed.chars().filter(char::is_ascii_alphabetic);
    let starts_with_capital = letters.next()?.is_ascii_uppercase();
    let mut written = name.to_ascii_lowercase();
    if starts_with_capital && letters.all(|it| it.is_ascii_uppercase()) {
        written.make_ascii_uppercase();
    } else if starts_with_capital {
        written[..=first_letter].make_ascii_uppercase();
    }
    Some(written)
}

/// Whether it is a name that the script, and not the language, brings.
fn is_own(site: &Site<'_>, item: &Completion) -> bool {
    let table = site.dialect.table();
    match item.kind {
        CompletionKind::Label => true,
        CompletionKind::Variable => table.variables.iter().all(|it| it.name != item.label),
        CompletionKind::Function => table.function(&item.label).is_none(),
        CompletionKind::Command | CompletionKind::Value | CompletionKind::File => false,
    }
}

fn starts_with_in_any_case(label: &str, typed: &str) -> bool {
    label.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
}

fn escapes(site: &Site<'_>) -> Option<Completions> {
    let before = site.line_before();
    let sign = before.chars().next_back()?;
    let table = site.dialect.table();
    let escapes = table.escapes.iter().filter(|it| it.name.starts_with(sign));
    let items: Vec<_> = escapes.map(|it| Completion::value(it.name, it.doc)).collect();
    if items.is_empty() {
        return None;
    }
    // The second of two backslashes ends an escape.
    let is_open = (before.len() - before.trim_end_matches(sign).len()) % 2 == 1;
    let is_in_text =
        site.is_in_string() || (site.support.has_bare_text && site.operand().is_some());
    let range = site.back(sign.len_utf8());
    Some(if is_open && is_in_text { Completions::of(range, items) } else { Completions::default() })
}

fn general(site: &Site<'_>) -> Completions {
    let word = site.word();
    let table = site.dialect.table();
    let before = site.line_before()[..site.line_before().len() - usize::from(word.len())]
        .trim_end()
        .to_ascii_uppercase();
    let starts_statement =
        before.is_empty() || site.support.statement_openers.iter().any(|it| before.ends_with(it));
    let values = |wanted| variables(site, wanted).chain(functions(site));
    let items = match site.operand().map(|it| it.1.kind) {
        Some(OperandKind::Label) => {
            let typed = site.operand_before().trim_start_matches('"');
            return Completions::of(site.back(typed.len()), labels(site));
        }
        Some(OperandKind::Choice(choices)) => {
            choices.iter().map(|&choice| choose(site, choice)).collect()
        }
        Some(OperandKind::Script) => scripts(site),
        _ if site.is_in_string() => Vec::new(),
        // No name starts with a digit.
        _ if site.text[word].starts_with(|it: char| it.is_ascii_digit()) => Vec::new(),
        Some(OperandKind::Function) => defined(site, SymbolKind::Function).collect(),
        Some(OperandKind::Command) => commands(site).collect(),
        Some(OperandKind::Variable(wanted, _)) => variables(site, wanted).collect(),
        Some(OperandKind::Number { .. }) => values(ValueType::Number).collect(),
        // Text without quotes is no name, unless the whole of it starts one.
        Some(_) if site.support.has_bare_text => {
            let typed = site.operand_before();
            values(ValueType::Any).filter(|it| starts_with_in_any_case(&it.label, typed)).collect()
        }
        Some(_) => values(ValueType::Any).collect(),
        None if let Some(items) = after_keyword(site, &before) => items,
        None if starts_statement && site.support.has_assignments => {
            commands(site).chain(variables(site, ValueType::Any)).collect()
        }
        None if site.support.has_assignments => {
            values(ValueType::Any).chain(terms(CompletionKind::Command, table.keywords)).collect()
        }
        None if starts_statement || site.support.commands_follow_directly => {
            commands(site).collect()
        }
        None => Vec::new(),
    };
    let is_choice = matches!(site.operand(), Some((_, operand)) if matches!(operand.kind, OperandKind::Choice(_)));
    let typed = site.line_before().rsplit('"').next().filter(|_| is_choice && site.is_in_string());
    let range = typed.map_or(word, |typed| site.back(typed.len()));
    Completions::of(
        range,
        items.into_iter().filter(|it| has_same_sign(&it.label, &site.text[range])),
    )
}

/// Editors skip a leading sign when they match, and would offer `$NOW` for a new variable `n`.
fn has_same_sign(label: &str, typed: &str) -> bool {
    const SIGNS: [char; 2] = ['$', '&'];
    typed.is_empty() || label.starts_with(SIGNS) == typed.starts_with(SIGNS)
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
        OperandKind::Variable(..) if site.support.has_declarations => Some(Vec::new()),
        _ => None,
    }
}
