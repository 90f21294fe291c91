//! WART's colours, marks and column patterns.

use kruffy_syntax::wart::ast::Operand;
use kruffy_syntax::wart::{COLOURS, DRAWING_MARKS, columns_of, number};
use kruffy_syntax::{SyntaxKind, TextRange};

use crate::editor::{Completion, Completions, Site, Support, Swatch, of_bytes};

pub(super) static SUPPORT: Support = Support {
    name_signs: "$",
    definition: "FUNCTION {name}\n",
    complete,
    hover,
    swatches,
    ..Support::PLAIN
};

fn complete(site: &Site<'_>) -> Option<Completions> {
    let names = match site.operand()?.1.name {
        "colour" => COLOURS.iter().map(|it| it.0).collect(),
        "mark" => DRAWING_MARKS.to_vec(),
        _ => return None,
    };
    Some(Completions::of(site.word(), names.into_iter().map(|name| Completion::value(name, ""))))
}

fn hover(site: &Site<'_>) -> Option<(TextRange, String)> {
    let operand = Operand::cast(site.around(site.token()?, SyntaxKind::Operand)?)?;
    let bytes = operand.literal()?;
    let Some((invocation, 1)) =
        site.invocation().filter(|it| it.0.command().is_some_and(|it| it.name == "SUBSTR"))
    else {
        return Some((operand.range(), of_bytes(&bytes)));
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

fn swatches(site: &Site<'_>) -> Vec<Swatch> {
    let drawings = site.model.invocations.iter().filter(|it| {
        it.command().and_then(|it| it.operand(2)).is_some_and(|it| it.name == "colour")
    });
    let swatches = drawings.filter_map(|invocation| {
        let range = site.model.arguments(invocation).get(2)?.range;
        let named = COLOURS
            .iter()
            .find(|it| it.0.eq_ignore_ascii_case(&site.text[range]))
            .map(|it| it.1 as i32);
        let [red, green, blue, _] =
            named.or_else(|| number(site.text[range].as_bytes()))?.to_le_bytes();
        Some(Swatch { range, colour: [red, green, blue] })
    });
    swatches.collect()
}
