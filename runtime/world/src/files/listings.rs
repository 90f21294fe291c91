//! Finding a file by its name in any case, as DOS did.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::or_here;

/// A folder is listed again only when something else has changed it. Otherwise a script that
/// writes many new files would list it once for each.
#[derive(Default)]
pub(super) struct Listings(RefCell<HashMap<PathBuf, Listing>>);

struct Listing {
    changed_at: Option<SystemTime>,
    /// By the name in lower case. Of names that differ only in case, it has the least.
    names: HashMap<String, OsString>,
}

impl Listings {
    /// The entry of `folder` that has this name in any case, or else the name as it is.
    pub(super) fn in_any_case(&self, folder: &Path, name: &str) -> PathBuf {
        let exact = folder.join(name);
        if exact.symlink_metadata().is_ok() {
            return exact;
        }
        let mut listings = self.0.borrow_mut();
        let changed_at = change_time(folder);
        if listings.get(folder).is_none_or(|it| changed_at.is_none() || it.changed_at != changed_at)
        {
            listings.insert(folder.to_owned(), Listing::read(folder, changed_at));
        }
        listings[folder].names.get(&name.to_lowercase()).map_or(exact, |it| folder.join(it))
    }

    /// Runs `create`, which makes the file at `path` if it is not there, and notes that.
    pub(super) fn creating<T>(
        &self,
        path: &Path,
        create: impl FnOnce() -> std::io::Result<T>,
    ) -> std::io::Result<T> {
        let mut listings = self.0.borrow_mut();
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return create() };
        let listing = listings.get_mut(folder).filter(|it| it.changed_at == change_time(folder));
        let created = create()?;
        if let Some(listing) = listing {
            listing.add(name.to_owned());
            listing.changed_at = change_time(folder);
        }
        Ok(created)
    }

    /// A folder's time may be too coarse to show what another program has just done.
    pub(super) fn forget(&self) {
        self.0.borrow_mut().clear();
    }
}

impl Listing {
    fn read(folder: &Path, changed_at: Option<SystemTime>) -> Self {
        let mut listing = Self { changed_at, names: HashMap::new() };
        for entry in fs::read_dir(or_here(folder)).into_iter().flatten().flatten() {
            listing.add(entry.file_name());
        }
        listing
    }

    fn add(&mut self, name: OsString) {
        let key = name.to_string_lossy().to_lowercase();
        if self.names.get(&key).is_none_or(|known| name < *known) {
            self.names.insert(key, name);
        }
    }
}

fn change_time(folder: &Path) -> Option<SystemTime> {
    or_here(folder).metadata().and_then(|about| about.modified()).ok()
}
