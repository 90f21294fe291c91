//! The variables that GrADS's expressions can name.

use std::collections::BTreeSet;

use kruffy_syntax::grads::ast::Expression;
use kruffy_syntax::grads::program::CommandText;

use super::typed::parts;
use crate::dialects::grads_ctl;
use crate::editor::{Completion, CompletionKind, Site, markdown, offers};

/// What the script defines, and the variables of the descriptor files that it opens.
pub(super) fn all(site: &Site<'_>) -> Vec<Completion> {
    let mut defined = BTreeSet::new();
    let mut opened = BTreeSet::new();
    for command in super::all_commands(site) {
        let text = CommandText::new(command);
        let words: Vec<_> = text.known().iter().map(|word| word.text).collect();
        let is = |name: &str| words.first().is_some_and(|it| it.eq_ignore_ascii_case(name));
        match words[..] {
            [_, file, ..] if is("open") || is("xdfopen") => _ = opened.insert(file),
            [_] if is("open") || is("xdfopen") => opened.extend(values_of_last_part(site, command)),
            [_, definition, ..] if is("define") => defined.extend(definition.split('=').next()),
            [name, next, ..] if next.starts_with('=') => _ = defined.insert(name),
            [first, ..] => defined.extend(first.split_once('=').map(|it| it.0)),
            [] => {}
        }
    }
    let defined = defined
        .into_iter()
        .map(|name| Completion::new(CompletionKind::Variable, name, "Defined in this script."));
    opened.into_iter().flat_map(|file| described_in(site, file)).chain(defined).collect()
}

pub(super) fn descriptors(site: &Site<'_>) -> Vec<Completion> {
    let stems = offers::stems(site, "ctl").into_iter();
    stems.map(|stem| Completion::new(CompletionKind::File, format!("{stem}.ctl"), "")).collect()
}

/// The literals that the script gives the variable which a command ends in.
fn values_of_last_part<'a>(site: &Site<'a>, command: Expression<'_>) -> Vec<&'a str> {
    let model = site.model;
    let last = parts(command).last().map(|part| part.range());
    let read = model.occurrences.iter().find(|it| Some(it.range) == last);
    let uses = read.into_iter().flat_map(|it| model.occurrences_of(it.symbol));
    uses.filter_map(|it| model.constant(it)).collect()
}

fn described_in(site: &Site<'_>, file: &str) -> Vec<Completion> {
    let path = site.file.path(site.db).with_file_name(file);
    let descriptor = grads_ctl::find(site.db, &path).map(|it| grads_ctl::descriptor(site.db, it));
    let variables = descriptor.into_iter().flat_map(|it| &it.variables);
    variables
        .map(|it| {
            Completion::new(CompletionKind::Variable, &it.name, markdown::escaped(&it.description))
        })
        .collect()
}
