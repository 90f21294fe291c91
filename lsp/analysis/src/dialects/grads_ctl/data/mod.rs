//! The data that a descriptor points to: its files, their size and their byte order.

pub(super) mod byte_order;
pub(super) mod size;
pub(super) mod template;

use std::path::{Path, PathBuf};

use kruffy_syntax::grads_ctl::{Descriptor, Dimension};
use rustc_hash::FxHashSet;

use crate::db::{self, Db, File};
use crate::links::without_dots;

/// A template is followed for so many time steps and through so many folders, and no further.
const MAX_STEPS: usize = 20_000;
const MAX_FOLDERS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Search {
    Found(DataFile),
    /// With the first name that was looked for.
    Absent(String),
    /// It is on a network, depends on the environment, or is past the limits of the search.
    OutOfSight,
}

/// The data file, or the first of a template's files that is there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct DataFile {
    /// As the descriptor names it, without the `^`.
    pub(super) name: String,
    pub(super) path: PathBuf,
    /// How many of the time steps it holds.
    pub(super) times: usize,
    pub(super) members: usize,
}

#[salsa::tracked]
pub(super) fn search(db: &dyn Db, file: File) -> Search {
    find_data(db, file, super::descriptor(db, file)).unwrap_or(Search::OutOfSight)
}

fn find_data(db: &dyn Db, file: File, descriptor: &Descriptor) -> Option<Search> {
    let pattern = &descriptor.data_file.as_ref()?.value;
    let steps = descriptor.count(Dimension::T).unwrap_or(1);
    let members = descriptor.count(Dimension::E).unwrap_or(1);
    let found = |name: &str, path, times, members| {
        Search::Found(DataFile { name: name.trim_start_matches('^').into(), path, times, members })
    };
    if descriptor.option("template").is_none() {
        let path = locate(file.path(db), pattern)?;
        return Some(match exists(db, &path) {
            true => found(pattern, path, steps, members),
            false => Search::Absent(pattern.trim_start_matches('^').into()),
        });
    }
    let members = if pattern.contains("%e") { 1 } else { members };
    // Each name costs time by its length, and by the `chsub` entries that are searched for it.
    let cost = 1 + pattern.len() / 256 + descriptor.substitutions.len() / 256;
    let most = MAX_STEPS / cost;
    let name_at = |step| template::expand(pattern, descriptor, step);
    let mut folders = FxHashSet::default();
    let mut previous = String::new();
    for step in 0..steps.min(most) {
        let name = name_at(step)?;
        if name == previous {
            continue;
        }
        let path = locate(file.path(db), &name)?;
        folders.insert(path.parent()?.to_owned());
        if folders.len() > MAX_FOLDERS {
            return None;
        }
        if exists(db, &path) {
            let same =
                (step..steps).take(most).take_while(|&it| name_at(it).as_ref() == Some(&name));
            let times = same.count();
            return (times < most).then(|| found(&name, path, times, members));
        }
        previous = name;
    }
    (steps <= most).then_some(Search::Absent(name_at(0)?.trim_start_matches('^').into()))
}

/// Where a name in the descriptor at `descriptor` leads, unless that is off this machine or depends
/// on the environment. Without `^` it leads to GrADS's working folder, which is taken to be the same.
pub(super) fn locate(descriptor: &Path, name: &str) -> Option<PathBuf> {
    let is_share = name.bytes().take_while(|byte| b"/\\".contains(byte)).count() > 1;
    if name.contains("://") || is_share || name.starts_with('$') {
        return None;
    }
    let name = name.strip_prefix('^').map_or(name, |it| it.trim_start_matches(['/', '\\']));
    Some(without_dots(&descriptor.parent()?.join(name)))
}

pub(super) fn exists(db: &dyn Db, path: &Path) -> bool {
    let name = path.file_name().and_then(|it| it.to_str()).unwrap_or_default();
    // These systems mostly ignore the case of a name.
    let any_case = cfg!(any(windows, target_os = "macos"));
    path.parent().is_some_and(|it| db::folder_at(db, it).names(db).find(name, any_case).is_some())
}

#[test]
fn a_network_address_is_never_followed() {
    let descriptor = Path::new("/project/a.ctl");
    for name in ["http://localhost/a", "^dods://localhost/a", "//localhost/a", r"\\localhost\a"] {
        assert_eq!(locate(descriptor, name), None, "{name}");
    }
    assert_eq!(locate(descriptor, "^//data/../a.dat"), Some("/project/a.dat".into()));
}
