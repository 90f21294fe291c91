//! Hover, signature help and inlay hints, from the tables and the script's own comments.

use std::fmt::Write;

use kruffy_syntax::commands::{Command, ValueType};
use kruffy_syntax::{SyntaxKind, TextRange, TextSize, visible};

use super::Site;
use crate::db::{self, Db};
use crate::model::{ArgumentValue, Callee, Invocation, SymbolKind};
use crate::{Analysis, File};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub label: String,
    /// Byte ranges of the label.
    pub parameters: Vec<std::ops::Range<usize>>,
    pub active: usize,
    pub doc: String,
}

impl Analysis {
    /// Markdown, and what it is about.
    pub fn hover(&self, file: File, offset: TextSize) -> Option<(TextRange, String)> {
        let site = Site::new(self, file, offset);
        let (token, table) = (site.token()?, site.dialect.table());
        let named = site
            .model
            .invocations
            .iter()
            .find(|it| it.name == token.range())
            .and_then(Invocation::command);
        let keyword =
            || table.command(token.text()).filter(|_| token.kind() == SyntaxKind::Keyword);
        if let Some(command) = named.or_else(keyword) {
            return Some((token.range(), of_command(&site, command)));
        }
        let is_term =
            matches!(token.kind(), SyntaxKind::Keyword | SyntaxKind::Variable | SyntaxKind::Name);
        let term = || {
            table
                .variables
                .iter()
                .chain(table.keywords)
                .find(|it| is_term && it.name.eq_ignore_ascii_case(token.text()))
        };
        let predefined = || {
            term()
                .filter(|_| site.occurrence().is_none_or(|it| site.model[it.symbol].is_predefined))
        };
        (site.support.hover)(&site)
            .or_else(|| {
                predefined()
                    .map(|it| (token.range(), format!("{}{}", code(&site, it.name), it.doc)))
            })
            .or_else(|| self.of_symbol(&site))
    }

    fn of_symbol(&self, site: &Site<'_>) -> Option<(TextRange, String)> {
        let occurrence = site.occurrence()?;
        let symbol = &site.model[occurrence.symbol];
        let mut page = String::new();
        if let Some(place) = self.definition(site.file, site.offset) {
            let (text, lines) = (db::text(site.db, place.file), self.lines(place.file));
            let line = &text[lines.line(text, lines.line_of(place.range.start()))];
            page = code(site, &visible::shortened(line.trim(), 120))
                + &comment_above(site.db, place.file, place.range);
        }
        if symbol.kind == SymbolKind::Variable {
            let holds = [
                (ValueType::Number, " for a number"),
                (ValueType::Text, " for text"),
                (ValueType::TextSet, " for a set"),
            ];
            let holds = holds.iter().find(|it| it.0 == symbol.value_type).map_or("", |it| it.1);
            let _ = write!(
                page,
                "\n\nA {} variable{holds}.",
                if symbol.scope.is_some() { "local" } else { "global" }
            );
        }
        (!page.is_empty()).then_some((occurrence.range, page))
    }

    pub fn signature(&self, file: File, offset: TextSize) -> Option<Signature> {
        let site = Site::new(self, file, offset);
        let (invocation, index) = site.invocation()?;
        let (names, name) = (self.parameter_names(&site, invocation), &site.text[invocation.name]);
        let is_command =
            invocation.command().is_some_and(|it| site.dialect.table().commands.contains(it));
        let (opening, separator, closing) =
            if is_command { (" ", site.support.separator, "") } else { ("(", ", ", ")") };
        let (mut label, mut parameters) = (format!("{name}{opening}"), Vec::new());
        for name in &names {
            label += if parameters.is_empty() { "" } else { separator };
            parameters.push(label.len()..label.len() + name.len());
            label += name;
        }
        let doc = invocation.command().map_or(String::new(), |command| command.doc.to_owned());
        Some(Signature {
            label: label + closing,
            active: index.min(names.len().checked_sub(1)?),
            parameters,
            doc,
        })
    }

    /// The names of the parameters that literals are given for, where there are several.
    pub fn inlay_hints(&self, file: File, range: TextRange) -> Vec<(TextSize, String)> {
        let site = Site::new(self, file, range.start());
        let mut hints = Vec::new();
        for invocation in
            site.model.invocations.iter().filter(|it| it.range.intersect(range).is_some())
        {
            let arguments = site.model.arguments(invocation);
            let names = if arguments.len() > 1 {
                self.parameter_names(&site, invocation)
            } else {
                Vec::new()
            };
            let literals = arguments.iter().zip(names).filter(|(it, name)| {
                matches!(it.value, ArgumentValue::Constant(_)) && !name.contains('…')
            });
            hints.extend(literals.map(|(argument, name)| {
                (argument.range.start(), format!("{}:", name.trim_matches(['[', ']'])))
            }));
        }
        hints.sort();
        hints
    }

    fn parameter_names(&self, site: &Site<'_>, invocation: &Invocation) -> Vec<String> {
        match invocation.callee {
            Callee::Builtin(command) => command.operands.iter().map(ToString::to_string).collect(),
            Callee::UnknownCommand => Vec::new(),
            Callee::Function(function) => {
                let Some((file, symbol)) = self.home(site.file, function) else {
                    return Vec::new();
                };
                let model = db::model(site.db, file);
                let routine = model.definition(symbol).map(|it| &model[model[it.step].routine]);
                routine
                    .iter()
                    .flat_map(|it| &it.parameters)
                    .map(|&it| model[it].name.to_string())
                    .collect()
            }
        }
    }
}

/// The fence is longer than any run of backticks in `text`, so the text stays text.
fn code(site: &Site<'_>, text: &str) -> String {
    let fence = "`".repeat(3 + text.matches('`').count());
    format!("{fence}{}\n{}\n{fence}\n", site.dialect, visible::text(text))
}

pub(super) fn of_command(site: &Site<'_>, command: &Command) -> String {
    code(site, &site.dialect.table().usage(command, site.support.separator))
        + &command.description()
}

/// The exact bytes of a literal.
pub(crate) fn of_bytes(bytes: &[u8]) -> String {
    let hex: Vec<_> = bytes.iter().take(64).map(|byte| format!("{byte:02X}")).collect();
    format!(
        "{} bytes: `{}{}`",
        bytes.len(),
        hex.join(" "),
        if bytes.len() > 64 { " …" } else { " " }
    )
}

/// The comment lines right above a place, as Markdown that shows them as they are.
pub(super) fn comment_above(db: &dyn Db, file: File, place: TextRange) -> String {
    let (text, lines, (opening, closing)) =
        (db::text(db, file), db::lines(db, file), file.dialect(db).comment());
    let above =
        (0..lines.line_of(place.start())).rev().map(|line| text[lines.line(text, line)].trim());
    let mut comment: Vec<_> = above
        .map_while(|line| line.strip_prefix(opening)?.strip_suffix(closing))
        .take(20)
        .collect();
    comment.reverse();
    let escape = |it: char| [it.is_ascii_punctuation().then_some('\\'), Some(it)];
    comment
        .iter()
        .map(|line| line.trim().chars().flat_map(escape).flatten().collect::<String>())
        .collect::<Vec<_>>()
        .join("  \n")
}
