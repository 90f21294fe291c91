//! WART's colours, marks and column patterns.

use kruffy_syntax::commands::ValueType;
use kruffy_syntax::wart::ast::Operand;
use kruffy_syntax::wart::{COLOURS, DRAWING_MARKS, columns_of, number};
use kruffy_syntax::{SyntaxKind, TextRange};

use crate::editor::{Completions, Site, Support, Swatch, markdown, offers};

pub(super) static SUPPORT: Support = Support {
    name_signs: "$",
    commands_follow_directly: true,
    shared_variable_risk: Some("a string for `EVAL` may hold it"),
    definition: "FUNCTION {name}\n",
    complete,
    hover,
    swatches,
    colour_text: |[red, green, blue]| format!("0x{blue:02X}{green:02X}{red:02X}"),
    ..Support::PLAIN
};

fn complete(site: &Site<'_>) -> Option<Completions> {
    let is_colour = |name: &str| COLOURS.iter().any(|it| it.0 == name);
    let fits: &dyn Fn(&str) -> bool = match site.operand()?.1.name {
        "colour" => &|name| !name.starts_with('$') || is_colour(name),
        "mark" => &|name| !name.starts_with('$') || DRAWING_MARKS.contains(&name),
        // `EVAL` reads the names in its string.
        "expression" if site.is_in_string() => &|name| !name.starts_with(['$', '*']),
        _ => return None,
    };
    let variables = offers::variables(site, ValueType::Any);
    Some(Completions::of(site.word(), variables.filter(|it| fits(&it.label))))
}

fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    let operand = Operand::cast(site.around(site.token()?, SyntaxKind::Operand)?)?;
    let bytes = operand.literal()?;
    let Some((invocation, 1)) =
        site.invocation().filter(|it| it.0.command().is_some_and(|it| it.name == "SUBSTR"))
    else {
        return Some((operand.range(), markdown::bytes(&bytes)));
    };
    let results =
        site.model.arguments(invocation).iter().skip(2).enumerate().map(|(index, result)| {
            let runs: Vec<_> = columns_of(&bytes, index)
                .map(|run| format!("{} to {}", run.start + 1, run.end))
                .collect();
            format!(
                "- `{}` takes columns {}\n",
                &site.text[result.range],
                if runs.is_empty() { "none".into() } else { runs.join(", ") }
            )
        });
    Some((operand.range(), results.collect()))
}

/// The named colours wherever they stand, and the numbers that a drawing takes as colours.
fn swatches(site: &Site<'_>) -> Vec<Swatch> {
    let named = site.model.occurrences.iter().filter_map(|it| {
        let (_, colour) =
            COLOURS.iter().find(|colour| colour.0.eq_ignore_ascii_case(&site.text[it.range]))?;
        it.role.uses().then_some((it.range, *colour as i32))
    });
    let numbers = site.model.invocations.iter().filter_map(|invocation| {
        invocation.command()?.operand(2).filter(|it| it.name == "colour")?;
        let range = site.model.arguments(invocation).get(2)?.range;
        Some((range, number(site.text[range].as_bytes())?))
    });
    let swatches = named.chain(numbers).map(|(range, value)| {
        let [red, green, blue, _] = value.to_le_bytes();
        Swatch { range, colour: [red, green, blue] }
    });
    swatches.collect()
}
