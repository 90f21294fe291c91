//! From one script to those that it calls.

use std::cell::LazyCell;
use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::db::{self, Db, File};
use crate::model::{Link, Role, SymbolId, SymbolKind};

/// Each link is looked for in each folder.
const MAX_NAMED_FOLDERS: usize = 32;

/// The file behind each of the model's links, in the same order.
#[salsa::tracked]
pub(crate) fn targets(db: &dyn Db, file: File) -> Vec<Option<File>> {
    let folders = search_folders(db, file);
    let mut found = FxHashMap::default();
    let links = db::model(db, file).links.iter();
    links
        .map(|link| {
            *found.entry(&link.file_names).or_insert_with(|| find(db, file, &folders, link))
        })
        .collect()
}

/// Each function that is left to a library, with that library if it is found. Unlike [`targets`],
/// this reads no script that is only run.
#[salsa::tracked]
pub(crate) fn imports(db: &dyn Db, file: File) -> Vec<(SymbolId, Option<File>)> {
    let folders = LazyCell::new(|| search_folders(db, file));
    let mut seen = FxHashSet::default();
    let imports = db::model(db, file).links.iter().filter_map(|link| {
        let function = link.function.filter(|&function| seen.insert(function))?;
        Some((function, find(db, file, &folders, link)))
    });
    imports.collect()
}

/// The script's own folder, those that it names itself, and then those of the configuration.
pub(crate) fn search_folders(db: &dyn Db, file: File) -> Vec<PathBuf> {
    let home = file.path(db).parent().unwrap_or(Path::new(""));
    let named = db::model(db, file).search_paths.iter().take(MAX_NAMED_FOLDERS);
    let named = named.map(|folder| home.join(folder));
    std::iter::once(home.to_owned())
        .chain(named)
        .chain(file.settings(db).search_paths.clone())
        .collect()
}

fn find(db: &dyn Db, from: File, folders: &[PathBuf], link: &Link) -> Option<File> {
    let mut paths = folders
        .iter()
        .flat_map(|folder| link.file_names.iter().map(|name| folder.join(name.as_str())));
    paths.find_map(|path| {
        let path = without_dots(&path);
        let folder = path.parent()?;
        let name = path.file_name()?.to_str()?;
        let path = folder.join(db::folder_at(db, folder).names(db).find(name, link.any_case)?);
        db::file_at(db, &path, || db.inputs().disk.read(&path, from.dialect(db)))
    })
}

/// One file must have one path, however a script spells it.
pub(crate) fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

/// What other files can notice of a file. Most edits leave it equal, and so spare its callers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Exports {
    /// Each with its number of parameters.
    pub(crate) functions: Vec<(SmolStr, usize)>,
    pub(crate) globals_set: Vec<SmolStr>,
    /// It may call a function of a file that was not found.
    pub(crate) has_loose_ends: bool,
    /// The files that lend it functions.
    pub(crate) libraries: Vec<File>,
}

#[salsa::tracked]
pub(crate) fn exports(db: &dyn Db, file: File) -> Exports {
    let model = db::model(db, file);
    let mut exports = Exports::default();
    for routine in &model.routines {
        let name = routine.symbol.map(|symbol| model[symbol].name.clone());
        exports.functions.extend(name.map(|name| (name, routine.parameters.len())));
    }
    for (id, symbol) in model.symbols() {
        let sets = || model.occurrences_of(id).any(|it| it.role.sets() || it.role == Role::Define);
        if symbol.kind == SymbolKind::Variable && symbol.scope.is_none() && sets() {
            exports.globals_set.push(symbol.name.clone());
        }
    }
    for &(_, library) in imports(db, file) {
        exports.has_loose_ends |= library.is_none();
        exports.libraries.extend(library);
    }
    exports
}

/// The exports of every file whose functions `file` may run, directly or not.
pub(crate) fn libraries(db: &dyn Db, file: File) -> Vec<&Exports> {
    let mut found = vec![exports(db, file)];
    let mut seen = FxHashSet::from_iter([file]);
    let mut next = 0;
    while let Some(&current) = found.get(next) {
        let new = current.libraries.iter().filter(|&&library| seen.insert(library));
        found.extend(new.map(|&library| exports(db, library)));
        next += 1;
    }
    found.split_off(1)
}
