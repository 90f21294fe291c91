//! Renaming. A new name is judged by trying it: the script must read the same afterwards.

use std::path::PathBuf;

use kruffy_syntax::{TextRange, TextSize};

use super::{Site, Workspace};
use crate::model::{Model, SymbolKind};
use crate::{Analysis, Edit, File, db};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Renaming {
    pub edits: Vec<(File, Vec<Edit>)>,
    /// A library that must take its function's new name.
    pub moved: Option<(PathBuf, PathBuf)>,
}

impl Analysis {
    /// The name that would be renamed, or why it cannot be.
    pub fn prepare_rename(&self, file: File, offset: TextSize) -> Result<TextRange, String> {
        let site = Site::new(self, file, offset);
        let occurrence = site.occurrence().ok_or("there is no label, function or variable here")?;
        let (symbol, routine) =
            (&site.model[occurrence.symbol], &site.model[site.model[occurrence.step].routine]);
        let reason = match symbol.kind {
            _ if symbol.is_predefined => "the language defines it",
            SymbolKind::Label if routine.has_computed_jump => {
                "a computed jump in this script may depend on it"
            }
            SymbolKind::Variable if symbol.is_shared && site.dialect.is_free_form() => {
                "a string for `EVAL` may hold it"
            }
            SymbolKind::Function if self.home(file, occurrence.symbol).is_none() => {
                "its definition is not in sight"
            }
            _ => return Ok(occurrence.range),
        };
        Err(format!("`{}` cannot be renamed safely: {reason}", symbol.name))
    }

    pub fn rename(
        &self,
        file: File,
        offset: TextSize,
        new: &str,
        workspace: Workspace<'_>,
    ) -> Result<Renaming, String> {
        self.prepare_rename(file, offset)?;
        let symbol =
            Site::new(self, file, offset).occurrence().ok_or("there is no name here")?.symbol;
        let mut renaming = Renaming::default();
        for (file, symbol) in self.sharers(file, symbol, workspace) {
            let edits: Vec<_> =
                self.places(file, symbol).iter().map(|it| Edit::replace(it.range, new)).collect();
            let (before, path) = (db::model(&self.db, file), self.path(file));
            let text = Edit::apply_all(db::text(&self.db, file), &edits);
            let parse = self.dialect(file).parse(&text);
            let after = Model::build(&parse, &text, path);
            let is_valid = parse.errors().len() <= db::parse(&self.db, file).errors().len()
                && after.occurrences.len() == before.occurrences.len();
            if is_valid
                && after.symbols.len() < before.symbols.len()
                && before.symbols.iter().any(|it| it.name.eq_ignore_ascii_case(new))
            {
                return Err(format!(
                    "`{new}` is already in use in {}",
                    path.file_name().unwrap_or_default().display()
                ));
            }
            let (old, renamed) =
                (&before[symbol], after.symbols.get(symbol.index()).filter(|_| is_valid));
            if !renamed.is_some_and(|it| {
                it.name == new
                    && (it.kind, it.scope, it.value_type, it.is_predefined)
                        == (old.kind, old.scope, old.value_type, false)
            }) {
                return Err(format!(
                    "`{new}` is no valid name for `{}`, or would change its kind or scope",
                    old.name
                ));
            }
            if old.kind == SymbolKind::Function
                && path.file_name().is_some_and(|it| *it == *format!("{}.gsf", old.name))
            {
                renaming.moved = Some((path.to_owned(), path.with_file_name(format!("{new}.gsf"))));
            }
            renaming.edits.push((file, edits));
        }
        Ok(renaming)
    }
}
