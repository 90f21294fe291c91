//! GrADS descriptors.

mod data;
mod editor;
mod layout;
mod model;
mod rules;
#[cfg(test)]
mod testing;

use std::path::Path;

use kruffy_syntax::Dialect;
use kruffy_syntax::grads_ctl::Descriptor;

use super::Language;
use crate::db::{self, Db, File};
use crate::needs::Startup;

pub(super) static LANGUAGE: Language = Language {
    build: model::build,
    constructs: &[],
    dialogue: None,
    names_match_case: false,
    function_noun: "entry",
    unset_value: "it is missing",
    allows_any_argument_count: false,
    substring_commands: &[],
    startup: Startup::PLAIN,
    rules: rules::RULES,
    layout: &layout::LAYOUT,
    editor: &editor::SUPPORT,
};

/// What a descriptor says. Its ranges are places in `file`.
#[salsa::tracked(no_eq)]
pub(crate) fn descriptor(db: &dyn Db, file: File) -> Descriptor {
    Descriptor::read(db::parse(db, file), db::text(db, file), file.path(db))
}

/// The descriptor that `open` finds for `path`, which may lack its `.ctl`.
pub(crate) fn find(db: &dyn Db, path: &Path) -> Option<File> {
    [path.to_owned(), path.with_added_extension("ctl")].iter().find_map(|path| {
        // Going by the listing makes a query depend on whether the file is there.
        db::folder_at(db, path.parent()?).names(db).find(path.file_name()?.to_str()?, false)?;
        let document = || db.inputs().disk.read(path, Dialect::GradsCtl);
        db::file_at(db, path, document).filter(|file| file.dialect(db) == Dialect::GradsCtl)
    })
}
