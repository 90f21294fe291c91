//! Answers that change text.

use kruffy_analysis::{Edit, Fix, Safety};
use kruffy_syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::convert::View;

pub(crate) const FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.kruffy");
/// How many findings of a selection get actions.
const MAX_FINDINGS: usize = 100;

pub(crate) fn rename(
    view: View<'_>,
    offset: TextSize,
    name: &str,
) -> Result<WorkspaceEdit, String> {
    let snapshot = view.snapshot;
    let renaming = view.analysis.rename(view.file, offset, name, &|| snapshot.workspace())?;
    let edits = renaming.edits.iter().filter_map(|(file, edits)| {
        Some((snapshot.uri(*file)?, snapshot.view(*file).edits(edits)))
    });
    let Some((old, new)) = renaming.moved else { return Ok(WorkspaceEdit::new(edits.collect())) };
    let can_move = view.abilities.renames_files && !new.exists();
    let (true, Ok(old_uri), Ok(new_uri)) =
        (can_move, Url::from_file_path(&old), Url::from_file_path(&new))
    else {
        return Err(format!(
            "{} would have to become {}, which is taken or beyond this editor",
            old.display(),
            new.display()
        ));
    };
    let edits = edits.map(|(uri, edits)| {
        let text_document = OptionalVersionedTextDocumentIdentifier { uri, version: None };
        DocumentChangeOperation::Edit(TextDocumentEdit {
            text_document,
            edits: edits.into_iter().map(OneOf::Left).collect(),
        })
    });
    let moved = DocumentChangeOperation::Op(ResourceOp::Rename(RenameFile {
        old_uri,
        new_uri,
        options: None,
        annotation_id: None,
    }));
    Ok(WorkspaceEdit {
        document_changes: Some(DocumentChanges::Operations(edits.chain([moved]).collect())),
        ..WorkspaceEdit::default()
    })
}

pub(crate) fn actions(
    view: View<'_>,
    range: Range,
    only: Option<Vec<CodeActionKind>>,
) -> Option<CodeActionResponse> {
    let View { analysis, file, .. } = view;
    let uri = view.snapshot.uri(file)?;
    let range = view.text_range(range);
    let is_wanted = |kind: &CodeActionKind| {
        only.as_ref()
            .is_none_or(|only| only.iter().any(|it| kind.as_str().starts_with(it.as_str())))
    };
    let action = |fix: &Fix, kind| CodeAction {
        title: fix.title.clone(),
        kind: Some(kind),
        edit: Some(WorkspaceEdit::new([(uri.clone(), view.edits(&fix.edits))].into())),
        ..CodeAction::default()
    };
    let mut actions = Vec::new();
    let findings =
        analysis.diagnostics(file).iter().filter(|_| is_wanted(&CodeActionKind::QUICKFIX));
    for found in findings.filter(|it| it.range.intersect(range).is_some()).take(MAX_FINDINGS) {
        let fixes = [
            found.fix.clone(),
            analysis.create_missing(file, found.range.start()),
            analysis.suppress(file, found),
        ];
        actions.extend(fixes.iter().enumerate().filter_map(|(rank, fix)| {
            Some(CodeAction {
                diagnostics: Some(vec![view.diagnostic(found)]),
                is_preferred: (rank == 0 && view.abilities.has_preferred_actions).then_some(true),
                ..action(fix.as_ref()?, CodeActionKind::QUICKFIX)
            })
        }));
    }
    if let Some(text) = is_wanted(&FIX_ALL).then(|| analysis.fix_all(file, Safety::Safe)).flatten()
    {
        let edits = vec![Edit::replace(TextRange::up_to(TextSize::of(view.text)), text)];
        actions.push(action(
            &Fix { title: "Apply all safe fixes".into(), safety: Safety::Safe, edits },
            FIX_ALL,
        ));
    }
    Some(actions.into_iter().map(Into::into).collect())
}

pub(crate) fn format(view: View<'_>, range: Option<Range>) -> Option<Vec<TextEdit>> {
    Some(view.edits(&view.analysis.format(view.file, range.map(|range| view.text_range(range)))))
}

/// Formats the line that was just ended, and indents the new one if it is empty.
pub(crate) fn format_after_enter(view: View<'_>, offset: TextSize) -> Option<Vec<TextEdit>> {
    let number = view.lines.line_of(offset);
    let ended = view.lines.line(view.text, number.checked_sub(1)?);
    let new = view.lines.line(view.text, number);
    let mut edits = view.analysis.format(view.file, Some(ended));
    edits.extend(
        view.text[new]
            .trim()
            .is_empty()
            .then(|| Edit::replace(new, view.analysis.indent_at(view.file, new.start()))),
    );
    Some(view.edits(&edits))
}
