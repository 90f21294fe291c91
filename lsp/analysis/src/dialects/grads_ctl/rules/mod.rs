//! The rules for descriptors.

mod data_contents;
mod data_names;
mod entries;
mod file_form;

use kruffy_syntax::grads_ctl::{FaultKind, Outcome};
use kruffy_syntax::{TextRange, TextSize};

use crate::rules::{Context, Rule};
use crate::{Edit, Safety, Severity};

pub(super) static RULES: &[&Rule] = &[
    &entries::INVALID_ENTRY,
    &entries::MISSING_ENTRY,
    &entries::COUNT_MISMATCH,
    &entries::CONFLICTING_ENTRIES,
    &entries::VARIABLE_NAME,
    &file_form::DESCRIPTOR_FORM,
    &data_names::TEMPLATE_MISMATCH,
    &data_names::RELATIVE_DATA_PATH,
    &data_names::MISSING_DATA,
    &data_contents::DATA_SIZE,
    &data_contents::BYTE_ORDER,
];

/// Reports the faults of one kind that were found in reading the descriptor.
fn report_faults(cx: &mut Context<'_>, rule: &'static Rule, kind: FaultKind) {
    for fault in super::descriptor(cx.db, cx.file).faults.iter().filter(|it| it.kind == kind) {
        let diagnostic = cx.report(rule, fault.range, &fault.message);
        diagnostic.severity = match fault.outcome {
            Outcome::Refused => Severity::Error,
            Outcome::Misread => Severity::Warning,
            Outcome::Tolerated => Severity::Hint,
        };
        let Some(correction) = &fault.correction else { continue };
        let title = match correction.as_str() {
            "" => "Remove the tab".to_owned(),
            " " => "Use a space".to_owned(),
            _ => format!("Change to `{correction}`"),
        };
        // The list may be what is wrong, and not its count.
        diagnostic
            .fix(Safety::Unsafe, title, [Edit::replace(fault.range, correction)])
            .manual_if(kind == FaultKind::Count);
    }
}

/// Puts `entry` on a new line after the one that holds `place`.
fn entry_after(cx: &Context<'_>, place: TextRange, entry: &str) -> Edit {
    let rest = cx.text[place.end().into()..].split(['\r', '\n']).next().unwrap_or_default();
    Edit::insert(place.end() + TextSize::of(rest), format!("{}{entry}", cx.line_end()))
}
