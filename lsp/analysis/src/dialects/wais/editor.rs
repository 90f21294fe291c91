//! Line settings and modem commands inside WAIS's arguments.

use kruffy_syntax::commands::OperandKind;
use kruffy_syntax::fido::BAUD_RATES;
use kruffy_syntax::wais::ast::Operand;
use kruffy_syntax::wais::{COMM_PARTS, Comm};
use kruffy_syntax::{SyntaxKind, TextRange};

use crate::editor::{Completion, Completions, Site, Support, at_commands, markdown, offers};

pub(super) static SUPPORT: Support = Support {
    name_signs: "%$",
    separator: ", ",
    own_separators: &[("ALERT1", "/"), ("TEST", " ")],
    other_comment: Some("COMMENT"),
    unnamed_variables: &["flag"],
    has_bare_text: true,
    comment_signs: "(",
    complete,
    hover,
    ..Support::PLAIN
};

fn complete(site: &Site<'_>) -> Option<Completions> {
    match site.operand() {
        Some((command, _)) if command.name == "COMM" => complete_setting(site),
        Some((_, operand)) if operand.kind != OperandKind::Command => {
            at_commands::complete(site, "&")
        }
        _ => complete_second_word(site),
    }
}

/// The second word of a command such as `IF YES`.
fn complete_second_word(site: &Site<'_>) -> Option<Completions> {
    let (before, second) = site.line_before().rsplit_once(' ')?;
    let first = before.rsplit([' ', '\t', '/']).next()?;
    let fits = |it: &Completion| {
        it.label.split_once(' ').is_some_and(|it| it.0.eq_ignore_ascii_case(first))
    };
    let range = site.back(first.len() + 1 + second.len());
    Some(Completions::of(range, offers::commands(site).filter(fits)))
        .filter(|it| !it.items.is_empty())
}

/// The usual settings as a whole, and after a `-` the choices for that part.
fn complete_setting(site: &Site<'_>) -> Option<Completions> {
    let typed = site.line_before().rsplit([' ', '\t']).next()?;
    if let Some((_, part)) = typed.rsplit_once('-') {
        let (what, choices) = COMM_PARTS.get(typed.matches('-').count())?;
        let items = choices.iter().map(|&choice| Completion::value(choice, format!("The {what}.")));
        return Some(Completions::of(site.back(part.len()), items));
    }
    let settings = BAUD_RATES
        .iter()
        .flat_map(|baud| ["N-8-1", "E-7-1"].map(|framing| format!("{baud}-{framing}-FULL")));
    let items =
        settings.filter_map(|setting| Some(Completion::value(&setting, explain(&setting)?)));
    Some(Completions::of(site.back(typed.len()), items))
}

fn explain(setting: &str) -> Option<String> {
    let Comm { baud, parity, data_bits, stop_bits, duplex } = setting.parse().ok()?;
    let parity = match parity {
        'E' => "even",
        'O' => "odd",
        'M' => "mark",
        'S' => "space",
        _ => "no",
    };
    Some(format!(
        "{baud} baud, {parity} parity, {data_bits} data and {stop_bits} stop bits, duplex {duplex}."
    ))
}

fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    let token =
        site.token().filter(|it| matches!(it.kind(), SyntaxKind::Text | SyntaxKind::Escape))?;
    let operand = Operand::cast(site.around(token, SyntaxKind::Operand)?)?;
    let is_setting = site.operand().is_some_and(|(command, _)| command.name == "COMM");
    let page = explain(&site.text[operand.range()]).filter(|_| is_setting).unwrap_or_else(|| {
        let bytes = operand.bytes(site.file.source(site.db).encoding);
        markdown::bytes(&bytes) + &at_commands::explain(&bytes)
    });
    Some((operand.range(), page))
}
