//! Alephino's field addresses, procedures and strings.

use kruffy_syntax::alephino::ast::Field;
use kruffy_syntax::tree::Token;
use kruffy_syntax::{SyntaxKind, TextRange};

use super::tags::{self, Tag};
use crate::editor::{Completion, Completions, Site, Support, offers};
use crate::model::SymbolKind;

pub(super) static SUPPORT: Support = Support {
    name_signs: "&",
    separator: ", ",
    own_separators: &[("MESSAGE", " + "), ("DO", " ")],
    has_assignments: true,
    has_declarations: true,
    statement_openers: &[" THEN", "ELSE"],
    field_signs: &[SyntaxKind::Colon, SyntaxKind::Dollar],
    definition: "PROC {name}\nEND PROC\n",
    complete,
    hover,
    ..Support::PLAIN
};

fn tags(site: &Site<'_>) -> impl Iterator<Item = Tag> + use<> {
    tags::of(site.file.path(site.db))
}

fn complete(site: &Site<'_>) -> Option<Completions> {
    let word = site.word();
    let token = site.token_before().filter(|_| !site.is_in_string())?;
    let before = site.text[..word.start().into()].trim_end_matches(' ');
    let caller = before.strip_suffix('(').and_then(|it| it.split_whitespace().next_back());
    if caller.is_some_and(|it| it.eq_ignore_ascii_case("DO")) {
        return Some(Completions::of(word, offers::defined(site, SymbolKind::Function)));
    }
    let field = Field::cast(site.around(token, SyntaxKind::Field)?)?;
    let offer = |tag: Tag, code: &str, name: &str| Completion {
        long_name: Some(name.to_owned()),
        ..Completion::value(code, format!("{name}, in {}.", tag.format))
    };
    match before.chars().next_back()? {
        ':' => Some(Completions::of(word, tags(site).map(|tag| offer(tag, tag.code, tag.name)))),
        '$' => {
            let written = field.tag()?.text();
            let subfields = tags(site)
                .filter(|tag| tag.code == written)
                .flat_map(|tag| tag.subfields().map(move |(code, name)| offer(tag, code, name)));
            Some(Completions::of(word, subfields))
        }
        _ => None,
    }
}

fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    let token = site.token()?;
    if token.kind() == SyntaxKind::String {
        return Some((token.range(), site.bytes_of(token.text().trim_matches('"'))));
    }
    let field = Field::cast(
        site.around(token, SyntaxKind::Field).filter(|_| site.occurrence().is_none())?,
    )?;
    let written = field.tag()?.text();
    let code = field.code().map(Token::text);
    let meanings = tags(site).filter(|tag| tag.code == written).map(|tag| {
        let subfield = tag.subfields().find(|it| Some(it.0) == code);
        let subfield =
            subfield.map(|(code, name)| format!(", `${code}` {name}")).unwrap_or_default();
        format!("In {}, `{written}` {}{subfield}.", tag.format, tag.name)
    });
    let page = meanings.collect::<Vec<_>>().join("\n\n");
    (!page.is_empty()).then_some((field.range(), page))
}
