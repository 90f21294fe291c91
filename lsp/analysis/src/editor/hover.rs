//! Hover, from the tables and the script's own comments.

use kruffy_syntax::commands::ValueType;
use kruffy_syntax::{SyntaxKind, TextRange, TextSize, visible};

use super::{Site, markdown};
use crate::model::{Invocation, Symbol, SymbolKind};
use crate::{Analysis, File, db, rules};

impl Analysis {
    /// Markdown, and what it is about.
    pub fn hover(&self, file: File, offset: TextSize) -> Option<(TextRange, String)> {
        let site = Site::new(self, file, offset);
        of_command(&site)
            .or_else(|| of_rule(&site))
            .or_else(|| self.of_script(&site))
            .or_else(|| (site.support.hover)(&site))
            .or_else(|| of_term(&site))
            .or_else(|| self.of_symbol(&site))
    }

    fn of_script(&self, site: &Site<'_>) -> Option<(TextRange, String)> {
        let (range, script) =
            self.link_at(site.file, site.offset).filter(|_| site.occurrence().is_none())?;
        let name = markdown::code("text", &self.path(script).file_name()?.to_string_lossy());
        Some((range, name + &markdown::opening_comment(site.db, script)))
    }

    fn of_symbol(&self, site: &Site<'_>) -> Option<(TextRange, String)> {
        let occurrence = site.occurrence()?;
        let symbol = &site.model[occurrence.symbol];
        let is_variable = symbol.kind == SymbolKind::Variable;
        let mut page = String::new();
        if let Some(place) = self.definition(site.file, site.offset) {
            let text = db::text(site.db, place.file);
            let lines = self.lines(place.file);
            let line = &text[lines.line(text, lines.line_of(place.range.start()))];
            page = markdown::code(site.dialect.id(), &visible::shortened(line.trim(), 120));
            if !is_variable {
                page += &markdown::comment_at(site.db, place.file, place.range);
            }
        }
        if is_variable {
            page += &of_variable(symbol);
        }
        (!page.is_empty()).then_some((occurrence.range, page))
    }
}

fn of_command(site: &Site<'_>) -> Option<(TextRange, String)> {
    let token = site.token()?;
    let invoked = site.model.invocations.iter().find(|it| it.name == token.range());
    let keyword = || {
        site.dialect.table().command(token.text()).filter(|_| token.kind() == SyntaxKind::Keyword)
    };
    let command = invoked.and_then(Invocation::command).or_else(keyword)?;
    Some((token.range(), markdown::command(site, command)))
}

/// A rule that a comment such as `kruffy: ignore unknown-label` names.
fn of_rule(site: &Site<'_>) -> Option<(TextRange, String)> {
    let comment = site.token().filter(|token| token.kind() == SyntaxKind::Comment)?;
    let offset = usize::from(site.offset - comment.range().start());
    let (before, after) = comment.text().split_at_checked(offset)?;
    let is_in_name = |it: char| it.is_ascii_alphanumeric() || it == '-';
    let start = before.trim_end_matches(is_in_name).len();
    let end = comment.text().len() - after.trim_start_matches(is_in_name).len();
    let rule = rules::named(&comment.text()[start..end]).filter(|_| before.contains("kruffy:"))?;
    let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
    Some((range + comment.range().start(), rule.page()))
}

/// A reserved word or a predefined variable.
fn of_term(site: &Site<'_>) -> Option<(TextRange, String)> {
    use SyntaxKind::{Keyword, Name, Variable};
    let token = site.token().filter(|token| matches!(token.kind(), Keyword | Variable | Name))?;
    let table = site.dialect.table();
    let term = table
        .variables
        .iter()
        .chain(table.keywords)
        .find(|it| it.name.eq_ignore_ascii_case(token.text()))?;
    let is_predefined = site.occurrence().is_none_or(|it| site.model[it.symbol].is_predefined);
    is_predefined.then(|| (token.range(), markdown::code(site.dialect.id(), term.name) + term.doc))
}

fn of_variable(symbol: &Symbol) -> String {
    let scope = if symbol.scope.is_some() { "local" } else { "global" };
    let purpose = match symbol.value_type {
        ValueType::Any => "",
        ValueType::Number => " for a number",
        ValueType::Text => " for text",
        ValueType::TextSet => " for a set",
    };
    format!("A {scope} variable{purpose}.")
}
