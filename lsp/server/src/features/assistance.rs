//! Help while reading and typing.

use kruffy_analysis::editor::{CompletionKind, plain_text};
use kruffy_syntax::TextSize;
use tower_lsp::lsp_types::*;

use crate::convert::View;

pub(crate) fn completion(
    view: View<'_>,
    offset: TextSize,
    trigger: Option<char>,
) -> Option<CompletionResponse> {
    let completions = match trigger {
        Some(trigger) => view.analysis.triggered_completions(view.file, offset, trigger),
        None => view.analysis.completions(view.file, offset),
    };
    let range = view.range(completions.range);
    let items = completions.items.into_iter().enumerate().map(|(rank, item)| {
        let text = item.snippet.unwrap_or_else(|| item.label.clone());
        let doc = (!item.doc.is_empty())
            .then(|| markup(item.doc, view.abilities.has_markdown_in_completion));
        CompletionItem {
            kind: Some(match item.kind {
                CompletionKind::Command => CompletionItemKind::KEYWORD,
                CompletionKind::Function => CompletionItemKind::FUNCTION,
                CompletionKind::Label => CompletionItemKind::REFERENCE,
                CompletionKind::Variable => CompletionItemKind::VARIABLE,
                CompletionKind::Value => CompletionItemKind::VALUE,
                CompletionKind::File => CompletionItemKind::FILE,
            }),
            documentation: doc.map(Documentation::MarkupContent),
            text_edit: Some(TextEdit::new(range, text).into()),
            sort_text: Some(format!("{rank:05}")),
            filter_text: item.long_name.as_ref().map(|name| format!("{} {name}", item.label)),
            detail: item.long_name,
            label: item.label,
            ..CompletionItem::default()
        }
    });
    let items = items.collect();
    Some(match completions.is_incomplete {
        true => CompletionResponse::List(CompletionList { is_incomplete: true, items }),
        false => CompletionResponse::Array(items),
    })
}

pub(crate) fn hover(view: View<'_>, offset: TextSize) -> Option<Hover> {
    let (range, page) = view.analysis.hover(view.file, offset)?;
    Some(Hover {
        contents: HoverContents::Markup(markup(page, view.abilities.has_markdown_in_hover)),
        range: Some(view.range(range)),
    })
}

fn markup(markdown: String, has_markdown: bool) -> MarkupContent {
    match has_markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: markdown },
        false => MarkupContent { kind: MarkupKind::PlainText, value: plain_text(&markdown) },
    }
}

pub(crate) fn signature(view: View<'_>, offset: TextSize) -> Option<SignatureHelp> {
    let found = view.analysis.signature(view.file, offset)?;
    let parameters = found.parameters.iter().map(|range| {
        let offsets = ParameterLabel::LabelOffsets(
            [range.start, range.end].map(|at| view.width(&found.label[..at])),
        );
        let label = if view.abilities.has_parameter_offsets {
            offsets
        } else {
            ParameterLabel::Simple(found.label[range.clone()].into())
        };
        ParameterInformation { label, documentation: None }
    });
    let parameters = Some(parameters.collect());
    let documentation = Some(match view.abilities.has_markdown_in_signature {
        true => Documentation::MarkupContent(markup(found.doc, true)),
        false => Documentation::String(found.doc),
    });
    let signatures = vec![SignatureInformation {
        label: found.label,
        documentation,
        parameters,
        active_parameter: None,
    }];
    Some(SignatureHelp {
        signatures,
        active_signature: Some(0),
        active_parameter: Some(found.active as u32),
    })
}

pub(crate) fn inlay_hints(view: View<'_>, range: Range) -> Option<Vec<InlayHint>> {
    let hints = view.analysis.inlay_hints(view.file, view.text_range(range)).into_iter().map(
        |(offset, label)| InlayHint {
            position: view.position(offset),
            label: label.into(),
            kind: Some(InlayHintKind::PARAMETER),
            padding_right: Some(true),
            text_edits: None,
            tooltip: None,
            padding_left: None,
            data: None,
        },
    );
    Some(hints.collect())
}

pub(crate) fn inline_values(
    view: View<'_>,
    visible: Range,
    stop: Position,
) -> Option<Vec<InlineValue>> {
    let places =
        view.analysis.inline_values(view.file, view.text_range(visible), view.offset(stop));
    let value = |place| InlineValueEvaluatableExpression {
        range: view.range(place),
        expression: Some(view.text[place].to_owned()),
    };
    Some(places.into_iter().map(|place| value(place).into()).collect())
}

pub(crate) fn colours(view: View<'_>) -> Option<Vec<ColorInformation>> {
    let colours = view.analysis.swatches(view.file).into_iter().map(|swatch| {
        let [red, green, blue] = swatch.colour.map(|part| f32::from(part) / 255.0);
        ColorInformation {
            range: view.range(swatch.range),
            color: Color { red, green, blue, alpha: 1.0 },
        }
    });
    Some(colours.collect())
}

pub(crate) fn colour_text(view: View<'_>, colour: Color) -> Option<ColorPresentation> {
    let parts = [colour.red, colour.green, colour.blue].map(|part| (part * 255.0).round() as u8);
    Some(ColorPresentation {
        label: view.analysis.colour_text(view.file, parts),
        text_edit: None,
        additional_text_edits: None,
    })
}
