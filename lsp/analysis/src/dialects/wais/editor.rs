//! Line settings and modem commands inside WAIS's arguments.

use kruffy_syntax::fido::BAUD_RATES;
use kruffy_syntax::wais::ast::Operand;
use kruffy_syntax::{SyntaxKind, TextRange};

use crate::editor::{Completion, Completions, Site, Support, at_commands, of_bytes};

pub(super) static SUPPORT: Support = Support {
    name_signs: "%$",
    separator: ", ",
    snippets: &[
        ("ALERT1", "{name} ${1:text}/${2:command}"),
        ("TEST", "TEST ${1:n%} ${2:=} ${3:0}"),
    ],
    complete,
    hover,
    ..Support::PLAIN
};

fn complete(site: &Site<'_>) -> Option<Completions> {
    if site.operand()?.0.name != "COMM" {
        return at_commands::complete(site);
    }
    let settings = BAUD_RATES
        .iter()
        .flat_map(|baud| ["N-8-1", "E-7-1"].map(|framing| format!("{baud}-{framing}-FULL")));
    let typed = site.line_before().rsplit([' ', '\t']).next()?;
    Some(Completions::of(
        site.back(typed.len()),
        settings.map(|it| Completion::value(it, "Speed, parity, data bits, stop bits and duplex.")),
    ))
}

fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    let token =
        site.token().filter(|it| matches!(it.kind(), SyntaxKind::Text | SyntaxKind::Escape))?;
    let operand = Operand::cast(site.around(token, SyntaxKind::Operand)?)?;
    let bytes = operand.bytes(site.file.source(site.db).encoding);
    Some((operand.range(), of_bytes(&bytes) + &at_commands::explain(&bytes)))
}
