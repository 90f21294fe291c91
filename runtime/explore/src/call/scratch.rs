//! The folder that a call writes to.

use std::path::Path;
use std::{fs, io};

use kruffy_world::Confinement;
use tempfile::TempDir;

/// A new folder, with a copy of what a test case has put into its own.
pub(super) fn create(confinement: &Confinement) -> Result<TempDir, String> {
    let create = || {
        let folder = tempfile::tempdir()?;
        if let Confinement::Scratch(original) = confinement {
            copy(original, folder.path())?;
        }
        Ok(folder)
    };
    create().map_err(|error: io::Error| format!("cannot make a scratch folder: {error}"))
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let target = to.join(entry.file_name());
        if entry.file_type()?.is_dir() {
            fs::create_dir(&target)?;
            copy(&entry.path(), &target)?;
        } else {
            fs::copy(entry.path(), target)?;
        }
    }
    Ok(())
}
