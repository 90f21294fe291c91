//! Renaming. A new name is judged by trying it: the script must read the same afterwards.

use std::path::PathBuf;

use kruffy_syntax::{TextRange, TextSize};

use super::{Site, Workspace};
use crate::dialects::language;
use crate::model::{Model, SymbolId, SymbolKind};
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
        if let Some((range, _)) = site.inner_name() {
            return Ok(range);
        }
        let occurrence = site.occurrence().ok_or("there is no label, function or variable here")?;
        let symbol = &site.model[occurrence.symbol];
        let routine = &site.model[site.model[occurrence.step].routine];
        let reason = match symbol.kind {
            _ if symbol.is_predefined => "the language defines it",
            SymbolKind::Label if routine.has_computed_jump => {
                "a computed jump in this script may depend on it"
            }
            SymbolKind::Variable
                if symbol.is_shared
                    && let Some(risk) = site.support.shared_variable_risk =>
            {
                risk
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
        let site = Site::new(self, file, offset);
        if let Some((_, names)) = site.inner_name() {
            return (names.rename)(&site, new, workspace);
        }
        self.prepare_rename(file, offset)?;
        let symbol = site.occurrence().ok_or("there is no name here")?.symbol;
        let mut renaming = Renaming::default();
        for (file, symbol) in self.sharers(file, symbol, workspace) {
            let edits: Vec<_> =
                self.places(file, symbol).iter().map(|it| Edit::replace(it.range, new)).collect();
            self.try_renaming(file, symbol, new, &edits)?;
            if let Some(path) = self.renamed_library(file, symbol, new) {
                renaming.moved = Some((self.path(file).to_owned(), path));
            }
            renaming.edits.push((file, edits));
        }
        Ok(renaming)
    }

    /// Fails unless the edited file has the same model, but for the name of `symbol`.
    fn try_renaming(
        &self,
        file: File,
        symbol: SymbolId,
        new: &str,
        edits: &[Edit],
    ) -> Result<(), String> {
        let path = self.path(file);
        let before = db::model(&self.db, file);
        let text = Edit::apply_all(db::text(&self.db, file), edits);
        let parse = self.dialect(file).parse(&text);
        let after = Model::build(&parse, &text, path);

        let is_valid = parse.errors().len() <= db::parse(&self.db, file).errors().len()
            && after.occurrences.len() == before.occurrences.len();
        let merges_two_names = after.symbols.len() < before.symbols.len()
            && before.symbols.iter().any(|it| it.name.eq_ignore_ascii_case(new));
        if is_valid && merges_two_names {
            let file_name = path.file_name().unwrap_or_default().display();
            return Err(format!("`{new}` is already in use in {file_name}"));
        }

        let old = &before[symbol];
        let keeps_its_meaning = after.symbols.get(symbol.index()).is_some_and(|renamed| {
            renamed.name == new
                && renamed.kind == old.kind
                && renamed.scope == old.scope
                && renamed.value_type == old.value_type
                && !renamed.is_predefined
        });
        if is_valid && keeps_its_meaning {
            return Ok(());
        }
        Err(format!(
            "`{new}` is no valid name for `{}`, or would change its kind or scope",
            old.name
        ))
    }

    /// The new path of `file`, if it is a library that is named after `symbol`.
    fn renamed_library(&self, file: File, symbol: SymbolId, new: &str) -> Option<PathBuf> {
        let extension = language(self.dialect(file)).editor.library_extension?;
        let path = self.path(file);
        let old = &db::model(&self.db, file)[symbol];
        let is_named_after_it = old.kind == SymbolKind::Function
            && *path.file_name()? == *format!("{}.{extension}", old.name);
        is_named_after_it.then(|| path.with_file_name(format!("{new}.{extension}")))
    }
}
