//! Definitions, references, links and calls, also across files.

use std::cell::LazyCell;

use kruffy_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::Site;
use crate::model::{Role, SymbolId, SymbolKind};
use crate::{Analysis, File, db, links};

/// Gives every script. It is asked only about a name that other scripts can share.
pub type Workspace<'a> = &'a dyn Fn() -> Vec<File>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub file: File,
    pub range: TextRange,
    /// It defines or sets the name.
    pub is_write: bool,
}

/// A call, with the names at its two ends. An empty range stands for a whole script.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CallSite {
    pub caller: Location,
    pub callee: Location,
    pub range: TextRange,
}

fn whole(file: File) -> Location {
    Location { file, range: TextRange::default(), is_write: true }
}

impl Analysis {
    pub fn definition(&self, file: File, offset: TextSize) -> Option<Location> {
        let site = Site::new(self, file, offset);
        if let Some((_, names)) = site.inner_name() {
            return (names.definition)(&site);
        }
        match site.occurrence() {
            Some(occurrence) => self.definition_of(file, occurrence.symbol),
            None => self.link_at(file, offset).map(|it| whole(it.1)),
        }
    }

    fn definition_of(&self, file: File, symbol: SymbolId) -> Option<Location> {
        let (file, symbol) = self.home(file, symbol)?;
        Some(Location {
            file,
            range: db::model(&self.db, file).definition(symbol)?.range,
            is_write: true,
        })
    }

    /// Where a name is defined: in its own file, or in a library of that file.
    pub(super) fn home(&self, file: File, symbol: SymbolId) -> Option<(File, SymbolId)> {
        let defines = |&(file, symbol): &(File, SymbolId)| {
            db::model(&self.db, file).definition(symbol).is_some()
        };
        let libraries = || {
            links::exports(&self.db, file)
                .libraries
                .iter()
                .filter_map(|&it| self.namesake(file, symbol, it))
        };
        Some((file, symbol)).filter(defines).or_else(|| libraries().find(defines))
    }

    fn namesake(&self, file: File, symbol: SymbolId, other: File) -> Option<(File, SymbolId)> {
        let symbol = Some(&db::model(&self.db, file)[symbol]).filter(|it| it.scope.is_none())?;
        let mut symbols = db::model(&self.db, other).symbols();
        symbols
            .find(|(_, it)| it.name == symbol.name && it.kind == symbol.kind && it.scope.is_none())
            .map(|it| (other, it.0))
    }

    /// A name in every file that shares it: in libraries, and in the scripts that use those.
    pub(super) fn sharers(
        &self,
        file: File,
        symbol: SymbolId,
        workspace: Workspace<'_>,
    ) -> Vec<(File, SymbolId)> {
        let own = &db::model(&self.db, file)[symbol];
        let mut sharers = vec![(file, symbol)];
        if own.scope.is_some() || own.is_predefined || own.kind == SymbolKind::Label {
            return sharers;
        }
        let home = |file, symbol| self.home(file, symbol).map(|it| it.0);
        let libraries = |user| links::exports(&self.db, user).libraries.as_slice();
        let mentioners = LazyCell::new(|| {
            let mut files = workspace();
            files.retain(|&other| db::text(&self.db, other).contains(own.name.as_str()));
            files
        });
        let mut next = 0;
        while let Some(&(current, _)) = sharers.get(next) {
            next += 1;
            let mut neighbours = libraries(current).to_vec();
            if db::model(&self.db, current).is_library {
                neighbours
                    .extend(mentioners.iter().filter(|&&user| libraries(user).contains(&current)));
            }
            for found in neighbours.into_iter().filter_map(|it| self.namesake(file, symbol, it)) {
                let is_same = own.kind != SymbolKind::Function
                    || home(found.0, found.1) == home(file, symbol);
                if is_same && !sharers.contains(&found) {
                    sharers.push(found);
                }
            }
        }
        sharers
    }

    /// Give an empty `workspace` to stay with the file and its libraries.
    pub fn references(
        &self,
        file: File,
        offset: TextSize,
        workspace: Workspace<'_>,
    ) -> Vec<Location> {
        let site = Site::new(self, file, offset);
        if let Some((_, names)) = site.inner_name() {
            return (names.references)(&site, workspace).unwrap_or_default();
        }
        let Some(occurrence) = site.occurrence() else {
            let Some(script) = self.definition(file, offset) else { return Vec::new() };
            let calls = self.incoming_calls(script, workspace).into_iter();
            return calls
                .map(|call| Location { file: call.caller.file, range: call.range, is_write: false })
                .collect();
        };
        let sharers = self.sharers(file, occurrence.symbol, workspace).into_iter();
        sharers.flat_map(|(file, symbol)| self.places(file, symbol)).collect()
    }

    /// In source order. A name that is both read and set at one place counts once.
    pub(super) fn places(&self, file: File, symbol: SymbolId) -> Vec<Location> {
        let all =
            db::model(&self.db, file).occurrences_of(symbol).filter(|it| !it.range.is_empty());
        let mut places: Vec<_> =
            all.map(|it| Location { file, range: it.range, is_write: !it.role.uses() }).collect();
        places.sort_by_key(|it| (it.range.start(), !it.is_write));
        places.dedup_by_key(|it| it.range);
        places
    }

    /// The names of other scripts, with those scripts.
    pub fn links(&self, file: File) -> Vec<(TextRange, File)> {
        let links = db::model(&self.db, file).links.iter().zip(links::targets(&self.db, file));
        links.filter_map(|(link, target)| Some((link.range, (*target)?))).collect()
    }

    pub(super) fn link_at(&self, file: File, offset: TextSize) -> Option<(TextRange, File)> {
        self.links(file).into_iter().find(|it| it.0.contains_inclusive(offset))
    }

    /// The function, label or script whose calls are wanted at a place.
    pub fn callable(&self, file: File, offset: TextSize) -> Option<Location> {
        let site = Site::new(self, file, offset);
        self.definition(file, offset).filter(|_| site.inner_name().is_none()).filter(|_| {
            site.occurrence().is_none_or(|it| site.model[it.symbol].kind != SymbolKind::Variable)
        })
    }

    pub fn outgoing_calls(&self, from: Location) -> Vec<CallSite> {
        self.calls(from.file)
            .into_iter()
            .filter(|call| call.caller.range == from.range || from.range.is_empty())
            .collect()
    }

    pub fn incoming_calls(&self, to: Location, workspace: Workspace<'_>) -> Vec<CallSite> {
        let is_in_reach = to.range.is_empty() || db::model(&self.db, to.file).is_library;
        let others = if is_in_reach { workspace() } else { Vec::new() }
            .into_iter()
            .filter(|&it| it != to.file && self.links(it).iter().any(|link| link.1 == to.file));
        std::iter::once(to.file)
            .chain(others)
            .flat_map(|file| self.calls(file))
            .filter(|call| call.callee == to)
            .collect()
    }

    fn calls(&self, file: File) -> Vec<CallSite> {
        let model = db::model(&self.db, file);
        let names = model
            .occurrences
            .iter()
            .filter(|it| it.role == Role::Define && model[it.symbol].kind != SymbolKind::Variable);
        let names: Vec<_> =
            names.map(|it| Location { file, range: it.range, is_write: true }).collect();
        let call = |range: TextRange, callee| {
            let caller = names[..names.partition_point(|it| it.range.start() <= range.start())]
                .last()
                .copied();
            CallSite { caller: caller.unwrap_or(whole(file)), callee, range }
        };
        let uses = model.occurrences.iter().filter(|it| matches!(it.role, Role::Call | Role::Jump));
        let runs = model
            .links
            .iter()
            .zip(links::targets(&self.db, file))
            .filter(|it| it.0.function.is_none());
        let runs = runs.filter_map(|(link, target)| Some(call(link.range, whole((*target)?))));
        let mut definitions = FxHashMap::default();
        let uses = uses.filter_map(|it| {
            let callee =
                definitions.entry(it.symbol).or_insert_with(|| self.definition_of(file, it.symbol));
            Some(call(it.range, (*callee)?))
        });
        uses.chain(runs).collect()
    }
}
