//! The shape of a document.

#![expect(deprecated, reason = "lsp-types has no other way to build a symbol")]

use kruffy_analysis::editor::{Item, ItemKind};

use tower_lsp::lsp_types::*;

use crate::convert::View;
use crate::snapshot::Snapshot;

const MAX_SYMBOLS: usize = 1000;

/// In the order of `kruffy_analysis::editor::Highlight`.
pub(crate) const TOKEN_TYPES: [&str; 11] = [
    "keyword",
    "function",
    "label",
    "variable",
    "parameter",
    "property",
    "string",
    "regexp",
    "number",
    "operator",
    "comment",
];

fn kind(item: &Item) -> SymbolKind {
    match item.kind {
        ItemKind::Label => SymbolKind::METHOD,
        ItemKind::Function => SymbolKind::FUNCTION,
        ItemKind::Variable => SymbolKind::VARIABLE,
    }
}

fn symbol(view: View<'_>, item: &Item) -> DocumentSymbol {
    let range = view.range(item.range);
    let selection_range = view.range(item.name_range);
    DocumentSymbol {
        name: item.name.clone(),
        kind: kind(item),
        range,
        selection_range,
        children: Some(Vec::new()),
        detail: None,
        tags: None,
        deprecated: None,
    }
}

fn flat(view: View<'_>, item: &Item) -> Option<SymbolInformation> {
    let location = Location::new(view.snapshot.uri(view.file)?, view.range(item.name_range));
    Some(SymbolInformation {
        name: item.name.clone(),
        kind: kind(item),
        location,
        container_name: None,
        tags: None,
        deprecated: None,
    })
}

pub(crate) fn document_symbols(view: View<'_>) -> Option<DocumentSymbolResponse> {
    let items = view.analysis.outline(view.file);
    Some(match view.abilities.has_nested_symbols {
        true => {
            DocumentSymbolResponse::Nested(items.iter().map(|item| symbol(view, item)).collect())
        }
        false => {
            DocumentSymbolResponse::Flat(items.iter().filter_map(|item| flat(view, item)).collect())
        }
    })
}

pub(crate) fn workspace_symbols(snapshot: &Snapshot, query: &str) -> Vec<SymbolInformation> {
    let fits = |item: &Item| {
        let mut letters = item.name.chars();
        item.kind != ItemKind::Variable
            && query.chars().all(|wanted| letters.any(|it| it.eq_ignore_ascii_case(&wanted)))
    };
    let of_file = |file| {
        snapshot
            .analysis
            .outline(file)
            .into_iter()
            .filter(fits)
            .filter_map(move |item| flat(snapshot.view(file), &item))
    };
    snapshot.workspace().into_iter().flat_map(of_file).take(MAX_SYMBOLS).collect()
}

pub(crate) fn folds(view: View<'_>) -> Option<Vec<FoldingRange>> {
    let folds = view.analysis.folds(view.file).into_iter().map(|(first, last, is_comment)| {
        let kind = is_comment.then_some(FoldingRangeKind::Comment);
        FoldingRange {
            start_line: first as u32,
            end_line: last as u32,
            kind,
            ..FoldingRange::default()
        }
    });
    Some(folds.collect())
}

pub(crate) fn selections(view: View<'_>, positions: &[Position]) -> Option<Vec<SelectionRange>> {
    let chain = |&position: &Position| {
        let ranges = view.analysis.selections(view.file, view.offset(position));
        // JSON nests once for each range, and clients limit that.
        let innermost = ranges[ranges.len().saturating_sub(50)..].iter();
        innermost.fold(None, |parent, &range| {
            Some(SelectionRange { range: view.range(range), parent: parent.map(Box::new) })
        })
    };
    positions.iter().map(chain).collect()
}

pub(crate) fn semantic_tokens(view: View<'_>) -> Option<SemanticTokensResult> {
    let mut previous = Position::default();
    let tokens = view.analysis.highlights(view.file).into_iter().map(|(range, highlight)| {
        let start = view.position(range.start());
        let before = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character
                - if start.line == before.line { before.character } else { 0 },
            length: view.width(&view.text[range]),
            token_type: highlight as u32,
            token_modifiers_bitset: 0,
        }
    });
    Some(SemanticTokens { result_id: None, data: tokens.collect() }.into())
}
