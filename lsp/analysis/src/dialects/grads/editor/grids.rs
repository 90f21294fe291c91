//! The variables that GrADS's expressions can name.

use kruffy_syntax::grads::ast::Expression;
use kruffy_syntax::grads::program;

use super::typed::parts;
use crate::dialects::grads::commands::effects;
use crate::dialects::grads_ctl;
use crate::editor::{Completion, CompletionKind, Site, markdown, offers};

/// What the script and those that it runs define, and the variables of the descriptors that they open.
pub(super) fn all(site: &Site<'_>) -> Vec<Completion> {
    let summary = effects::summary(site.db, site.file);
    let mut descriptors = summary.descriptors;
    let opens = super::all_commands(site).filter(|&command| {
        program::first_word(command)
            .and_then(program::command)
            .is_some_and(|it| matches!(it.name, "open" | "xdfopen"))
    });
    let names = opens.flat_map(|command| values_of_last_part(site, command));
    descriptors.extend(names.filter_map(|name| effects::descriptor(site.db, site.file, name)));
    let variables =
        descriptors.iter().flat_map(|&it| &grads_ctl::descriptor(site.db, it).variables);
    let described = variables.map(|it| (it.name.as_str(), markdown::escaped(&it.description)));
    let defined =
        summary.defined.iter().filter(|name| !name.is_empty() && !program::has_hole(name));
    let defined = defined.map(|name| (name.as_str(), "Defined by a script.".to_owned()));
    let mut seen = rustc_hash::FxHashSet::default();
    let distinct = described.chain(defined).filter(|(name, _)| seen.insert(*name));
    distinct.map(|(name, doc)| Completion::new(CompletionKind::Variable, name, doc)).collect()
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
