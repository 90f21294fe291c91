//! Registers and modem commands inside Fido's strings.

use kruffy_syntax::commands::ValueType;
use kruffy_syntax::fido::ast::{Operand, Part};
use kruffy_syntax::{SyntaxKind, TextRange};

use crate::editor::{Completions, Site, Support, at_commands, markdown, offers};

pub(super) static SUPPORT: Support =
    Support { name_signs: "&-$=", has_bare_text: true, complete, hover, ..Support::PLAIN };

fn complete(site: &Site<'_>) -> Option<Completions> {
    let starts_register = site.token_before().is_some_and(|it| it.kind() != SyntaxKind::Escape)
        && site.line_before().ends_with('&')
        && site.operand().is_some();
    let registers = || Completions::of(site.back(1), offers::variables(site, ValueType::Any));
    at_commands::complete(site, "\\&").or_else(|| starts_register.then(registers))
}

fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    let operand = Operand::cast(
        site.around(site.token().filter(|_| site.occurrence().is_none())?, SyntaxKind::Operand)?,
    )?;
    let encoding = site.file.source(site.db).encoding;
    let piece = |(part, _)| match part {
        Part::Text(text) => Some(encoding.literal(text).into_owned()),
        Part::Byte(byte) => Some(vec![byte]),
        Part::Register(_) => None,
    };
    let known: Vec<u8> = operand.parts().map_while(piece).flatten().collect();
    let page = operand.constant().map(|_| markdown::bytes(&known)).unwrap_or_default()
        + &at_commands::explain(&known);
    (!page.is_empty()).then_some((operand.range(), page))
}
