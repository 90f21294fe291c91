//! Code lenses. One carries a command only for a client that has said that it has it.

use kruffy_analysis::editor::ItemKind;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{CodeLens, Command, Range, Url};

use super::navigation::references;
use crate::convert::View;

const STARTERS: [(&str, &str); 2] = [("Run", "kruffy.run"), ("Debug", "kruffy.debug")];
const SHOW_REFERENCES: &str = "kruffy.showReferences";
const MAX_NAMES: usize = 500;

pub(crate) fn all(view: View<'_>) -> Option<Vec<CodeLens>> {
    let uri = view.snapshot.uri(view.file)?;
    let items = view.analysis.outline(view.file);
    let mut lenses = Vec::new();
    let starts_with_entry = items.iter().any(|it| it.is_entry && it.range.start() == 0.into());
    if view.analysis.dialect(view.file).runs() && !starts_with_entry {
        lenses.extend(starters(view, &uri, Range::default(), None));
    }
    for item in items.iter().filter(|item| item.kind != ItemKind::Variable).take(MAX_NAMES) {
        let range = view.range(item.name_range);
        if item.is_entry {
            lenses.extend(starters(view, &uri, range, Some(&item.name)));
        }
        // A name that is defined again is never reached there.
        let definition = view.analysis.definition(view.file, item.name_range.start());
        if definition.is_none_or(|it| it.range != item.name_range) {
            continue;
        }
        let uses = references(view, item.name_range.start(), false);
        let title = format!("{} reference{}", uses.len(), if uses.len() == 1 { "" } else { "s" });
        let command = if knows(view, SHOW_REFERENCES) { SHOW_REFERENCES } else { "" };
        lenses.push(lens(range, title, command, vec![json!(uri), json!(range.start), json!(uses)]));
    }
    Some(lenses)
}

fn starters(view: View<'_>, uri: &Url, range: Range, entry: Option<&str>) -> Vec<CodeLens> {
    let known = STARTERS.into_iter().filter(|(_, command)| knows(view, command));
    known
        .map(|(title, command)| lens(range, title.into(), command, vec![json!(uri), json!(entry)]))
        .collect()
}

fn knows(view: View<'_>, command: &str) -> bool {
    view.abilities.commands.iter().any(|known| known == command)
}

fn lens(range: Range, title: String, command: &str, arguments: Vec<Value>) -> CodeLens {
    CodeLens {
        range,
        command: Some(Command::new(title, command.into(), Some(arguments))),
        data: None,
    }
}
