//! What commands do to the data sets that are open and the fields that are defined.

use kruffy_syntax::TextRange;
use kruffy_syntax::grads::program::{self, Axis, Filling, PartKind};
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{Reader, all_commands, script_at};
use crate::db::{self, Db, File};
use crate::dialects::grads_ctl;
use crate::links;
use crate::model::ArgumentValue;
use crate::rules::is_named;

pub(crate) enum Effect {
    None,
    /// The name may have holes.
    Define(SmolStr),
    Undefine(SmolStr),
    /// With the descriptor, if it is in sight.
    Open(Option<File>),
    /// With the number of the file, if that is known.
    Close(Option<usize>),
    SetDefault(Option<usize>),
    /// With the span of the dimension's name and that of its value, if it gets only one.
    SetDimension(Axis, Option<(TextRange, TextRange)>),
    /// A `set` whose option is computed.
    SetAnything,
    Reset,
    Reinit,
    Run(File),
    /// It may do all that a command can.
    Unknown,
}

impl Reader<'_> {
    /// Of the command that was read last.
    pub(crate) fn effect(&self, db: &dyn Db, file: File) -> Effect {
        let parts = self.tree.parts();
        let Some(first) = parts.first() else { return Effect::None };
        let text_of = |index: usize| parts.get(index).map(|it| self.text(it.span));
        let file_number = |index| text_of(index)?.parse().ok();
        let run = |index: usize| {
            let name = self.template.literal_source(parts.get(index)?.span)?;
            script_at(db, file, name)?.map(Effect::Run)
        };
        let command = match first.kind {
            PartKind::Command(command) => command,
            PartKind::NewField => return Effect::Define(self.text(first.span).into()),
            PartKind::Script => return run(0).unwrap_or(Effect::Unknown),
            _ => return Effect::Unknown,
        };
        match (command.name, parts.get(1).map(|it| it.kind)) {
            ("define", _) => text_of(1).map_or(Effect::None, |name| Effect::Define(name.into())),
            ("undefine", _) => {
                text_of(1).map_or(Effect::None, |name| Effect::Undefine(name.into()))
            }
            ("open" | "xdfopen", _) => {
                Effect::Open(text_of(1).and_then(|it| descriptor(db, file, it)))
            }
            ("sdfopen", _) => Effect::Open(None),
            ("close", _) => Effect::Close(file_number(1)),
            ("reset", _) => Effect::Reset,
            ("reinit", _) => Effect::Reinit,
            ("run", _) => run(1).unwrap_or(Effect::Unknown),
            ("exec", _) => Effect::Unknown,
            ("set", Some(PartKind::Hole)) => Effect::SetAnything,
            ("set", Some(PartKind::Option(option))) => match (option.name, Axis::of(option.name)) {
                ("dfile", _) => Effect::SetDefault(file_number(2)),
                ("imprun", _) => Effect::Unknown,
                (_, Some(axis)) => {
                    let is_fixed = parts.len() == 3 && parts[2].kind != PartKind::Hole;
                    Effect::SetDimension(axis, is_fixed.then(|| (parts[1].span, parts[2].span)))
                }
                _ => Effect::None,
            },
            _ => Effect::None,
        }
    }
}

/// GrADS looks in the folder that it was started in, which is taken to be the script's.
pub(crate) fn descriptor(db: &dyn Db, script: File, name: &str) -> Option<File> {
    let is_local = !program::has_hole(name) && !name.contains("://");
    let path = is_local.then(|| script.path(db).with_file_name(name))?;
    grads_ctl::find(db, &links::without_dots(&path))
}

/// All that the commands of some scripts may do, in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    /// The names may have holes.
    pub(crate) defined: Vec<SmolStr>,
    /// Those of `defined` that a function or another script defines.
    pub(crate) defined_in_calls: Vec<SmolStr>,
    pub(crate) descriptors: Vec<File>,
    /// Scripts that are run, and libraries.
    pub(crate) scripts: Vec<File>,
    pub(crate) opens_unseen_file: bool,
    /// Some command or function is out of sight.
    pub(crate) is_opaque: bool,
    /// A descriptor is written anew, so what it says now tells nothing.
    pub(crate) writes_descriptor: bool,
    changes_files: bool,
    /// A function or another script changes which files are open, or which is the default.
    pub(crate) calls_change_files: bool,
}

/// Of a script and all that it runs, directly or not.
pub(crate) fn summary(db: &dyn Db, file: File) -> Summary {
    let mut all = own_summary(db, file).clone();
    let mut seen: FxHashSet<_> = all.scripts.iter().copied().collect();
    let mut next = 0;
    while let Some(&script) = all.scripts.get(next) {
        next += 1;
        let other = own_summary(db, script);
        all.defined.extend_from_slice(&other.defined);
        all.defined_in_calls.extend_from_slice(&other.defined);
        all.descriptors.extend_from_slice(&other.descriptors);
        all.scripts.extend(other.scripts.iter().filter(|&&it| seen.insert(it)));
        all.opens_unseen_file |= other.opens_unseen_file;
        all.is_opaque |= other.is_opaque;
        all.writes_descriptor |= other.writes_descriptor;
        all.calls_change_files |= other.changes_files;
    }
    all
}

#[salsa::tracked]
fn own_summary(db: &dyn Db, file: File) -> Summary {
    let model = db::model(db, file);
    let mut summary = Summary::default();
    let mut reader = Reader::new(db, file);
    let mut outputs = written_files(&mut reader, db, file);
    summary.is_opaque = model.steps.iter().any(|step| step.is_damaged);
    for (step, command) in all_commands(db, file) {
        reader.read(command);
        if reader.template.text().trim_start().starts_with('!') {
            outputs.push(reader.template.text().into());
        }
        let is_in_function = model[step].routine.index() > 0;
        let effect = reader.effect(db, file);
        let changes_files = matches!(
            effect,
            Effect::Open(_)
                | Effect::Close(_)
                | Effect::SetDefault(_)
                | Effect::SetAnything
                | Effect::Reset
                | Effect::Reinit
        );
        summary.changes_files |= changes_files;
        summary.calls_change_files |= changes_files && is_in_function;
        match effect {
            Effect::Define(name) => {
                summary.defined_in_calls.extend(is_in_function.then(|| name.clone()));
                summary.defined.push(name);
            }
            Effect::Open(Some(descriptor)) => summary.descriptors.push(descriptor),
            Effect::Open(None) => summary.opens_unseen_file = true,
            Effect::Run(script) => summary.scripts.push(script),
            Effect::Unknown => summary.is_opaque = true,
            _ => {}
        }
    }
    for &(_, library) in links::imports(db, file) {
        summary.is_opaque |= library.is_none();
        summary.scripts.extend(library);
    }
    keep_first(&mut summary.defined);
    keep_first(&mut summary.descriptors);
    keep_first(&mut summary.scripts);
    let mut names = summary.descriptors.iter().filter_map(|it| it.path(db).file_name()?.to_str());
    summary.writes_descriptor = names.any(|name| outputs.iter().any(|it| it.contains(name)));
    summary
}

fn keep_first<T: Clone + Eq + std::hash::Hash>(items: &mut Vec<T>) {
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(item.clone()));
}

/// The files that `write` is given and the commands that `sys` is, as far as they are known.
fn written_files(reader: &mut Reader<'_>, db: &dyn Db, file: File) -> Vec<SmolStr> {
    let model = db::model(db, file);
    let calls = model.invocations.iter().filter(|it| is_named(it, &["write", "sys"]));
    let names = calls.filter_map(|call| {
        let argument = model.arguments(call).first()?;
        match argument.value {
            ArgumentValue::Variable(variable) => match reader.holes.value(call.step, variable) {
                Filling::Constant(name) => Some(name.into()),
                _ => None,
            },
            _ => Some(db::text(db, file)[argument.range].into()),
        }
    });
    names.collect()
}
