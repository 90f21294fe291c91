//! Colours inside the strings of commands.

use kruffy_syntax::TextRange;
use kruffy_syntax::grads::program::PartKind;

use crate::dialects::grads::commands::Reader;
use crate::editor::{Highlight, Site};

pub(super) fn in_strings(site: &Site<'_>) -> Vec<(TextRange, Highlight)> {
    let mut reader = Reader::new(site.db, site.file);
    let mut colours = Vec::new();
    for command in super::all_commands(site) {
        reader.read(command);
        let parts = reader.tree.parts().iter().filter(|part| !part.span.is_empty());
        colours.extend(parts.filter_map(|part| {
            let highlight = highlight(part.kind)?;
            Some((reader.template.literal_source(part.span)?, highlight))
        }));
    }
    colours
}

/// `None` leaves a part the colour of its string.
fn highlight(kind: PartKind) -> Option<Highlight> {
    Some(match kind {
        PartKind::Command(_) | PartKind::Option(_) => Highlight::Keyword,
        PartKind::Function(_) | PartKind::Script => Highlight::Function,
        PartKind::Keyword | PartKind::Dimension(_) => Highlight::Parameter,
        PartKind::Number | PartKind::Date | PartKind::FileNumber => Highlight::Number,
        PartKind::NewField | PartKind::Field | PartKind::PossibleField => Highlight::Field,
        PartKind::Operator => Highlight::Operator,
        _ => return None,
    })
}
