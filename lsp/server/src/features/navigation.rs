//! Going from one place to another.

use std::collections::HashMap;

use kruffy_analysis::editor::{self, CallSite};
use kruffy_syntax::TextSize;
use tower_lsp::lsp_types::*;

use crate::convert::View;
use crate::snapshot::Snapshot;

pub(crate) fn definition(view: View<'_>, offset: TextSize) -> Option<GotoDefinitionResponse> {
    view.snapshot.location(view.analysis.definition(view.file, offset)?).map(Into::into)
}

pub(crate) fn references(view: View<'_>, offset: TextSize, with_definition: bool) -> Vec<Location> {
    let left_out = view.analysis.definition(view.file, offset).filter(|_| !with_definition);
    let places = view.analysis.references(view.file, offset, &|| view.snapshot.workspace());
    let wanted = places.into_iter().filter(|&place| Some(place) != left_out);
    wanted.filter_map(|place| view.snapshot.location(place)).collect()
}

pub(crate) fn highlights(view: View<'_>, offset: TextSize) -> Option<Vec<DocumentHighlight>> {
    let places = view
        .analysis
        .references(view.file, offset, &Vec::new)
        .into_iter()
        .filter(|place| place.file == view.file);
    let kind = |is_write| {
        Some(if is_write { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ })
    };
    Some(
        places
            .map(|place| DocumentHighlight {
                range: view.range(place.range),
                kind: kind(place.is_write),
            })
            .collect(),
    )
}

pub(crate) fn links(view: View<'_>) -> Option<Vec<DocumentLink>> {
    let link = |(range, file)| DocumentLink {
        range: view.range(range),
        target: view.snapshot.uri(file),
        tooltip: None,
        data: None,
    };
    Some(view.analysis.links(view.file).into_iter().map(link).collect())
}

pub(crate) fn callable(view: View<'_>, offset: TextSize) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![item(view.snapshot, view.analysis.callable(view.file, offset)?)?])
}

pub(crate) fn incoming(view: View<'_>, name: Range) -> Option<Vec<CallHierarchyIncomingCall>> {
    let calls = view.analysis.incoming_calls(place(view, name), &|| view.snapshot.workspace());
    Some(
        grouped(view.snapshot, &calls, |it| it.caller)
            .map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges })
            .collect(),
    )
}

pub(crate) fn outgoing(view: View<'_>, name: Range) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let calls = view.analysis.outgoing_calls(place(view, name));
    Some(
        grouped(view.snapshot, &calls, |it| it.callee)
            .map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges })
            .collect(),
    )
}

fn place(view: View<'_>, name: Range) -> editor::Location {
    editor::Location { file: view.file, range: view.text_range(name), is_write: true }
}

fn grouped(
    snapshot: &Snapshot,
    calls: &[CallSite],
    end: fn(&CallSite) -> editor::Location,
) -> impl Iterator<Item = (CallHierarchyItem, Vec<Range>)> {
    let mut groups: Vec<(editor::Location, Vec<Range>)> = Vec::new();
    let mut numbers = HashMap::new();
    for call in calls {
        let number = *numbers.entry(end(call)).or_insert(groups.len());
        if number == groups.len() {
            groups.push((end(call), Vec::new()));
        }
        groups[number].1.push(snapshot.view(call.caller.file).range(call.range));
    }
    groups.into_iter().filter_map(|(place, ranges)| Some((item(snapshot, place)?, ranges)))
}

fn item(snapshot: &Snapshot, place: editor::Location) -> Option<CallHierarchyItem> {
    let Location { uri, range } = snapshot.location(place)?;
    let (name, kind) = match place.range.is_empty() {
        true => (
            snapshot.analysis.path(place.file).file_name()?.to_string_lossy().into_owned(),
            SymbolKind::FILE,
        ),
        false => (snapshot.view(place.file).text[place.range].to_owned(), SymbolKind::FUNCTION),
    };
    Some(CallHierarchyItem {
        name,
        kind,
        uri,
        range,
        selection_range: range,
        tags: None,
        detail: None,
        data: None,
    })
}
