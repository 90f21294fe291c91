//! Which files and cases the arguments name.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use kruffy_harness::TestFile;
use kruffy_syntax::{did_you_mean, nearest};

pub(super) struct Selection {
    pub(super) path: PathBuf,
    /// `None` for all of the file's cases.
    names: Option<BTreeSet<String>>,
}

/// Each file comes once, in the place where it is first named.
pub(super) fn resolve(arguments: &[PathBuf]) -> Vec<Selection> {
    let mut selections = Vec::new();
    let mut places = HashMap::new();
    for (path, name) in arguments.iter().map(|argument| split(argument)) {
        for path in kruffy_project::test_files(path) {
            let place = *places.entry(path.clone()).or_insert_with(|| {
                selections.push(Selection { path, names: Some(BTreeSet::new()) });
                selections.len() - 1
            });
            match (&mut selections[place].names, name) {
                (Some(names), Some(name)) => _ = names.insert(name.to_owned()),
                (names, _) => *names = None,
            }
        }
    }
    selections
}

/// A path and a name may both hold `::`, so the disk decides where the one ends.
fn split(argument: &Path) -> (&Path, Option<&str>) {
    let text = argument.to_str().unwrap_or_default();
    let mut cuts = text.match_indices("::").map(|(at, _)| at);
    match cuts.find(|&at| Path::new(&text[..at]).is_file()) {
        Some(at) => (Path::new(&text[..at]), Some(&text[at + "::".len()..])),
        None => (argument, None),
    }
}

impl Selection {
    /// The file, with only the chosen cases.
    pub(super) fn read(&self) -> Result<TestFile, String> {
        let mut file = TestFile::read(&self.path)?;
        let Some(names) = &self.names else { return Ok(file) };
        let known: BTreeSet<_> = file.cases.iter().map(|case| case.name.as_str()).collect();
        if let Some(name) = names.iter().find(|name| !known.contains(name.as_str())) {
            let advice = did_you_mean(nearest(name, known));
            return Err(format!("{}: no case is named `{name}`{advice}", self.path.display()));
        }
        file.cases.retain(|case| names.contains(&case.name));
        Ok(file)
    }
}
