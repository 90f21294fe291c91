//! Paths as the files that users keep spell them.

use std::path::{Component, Path, PathBuf};

/// The way from the folder `base` to `path`. Both must be absolute.
pub fn relative_path(path: &Path, base: &Path) -> PathBuf {
    let shared =
        path.components().zip(base.components()).take_while(|(one, other)| one == other).count();
    base.components()
        .skip(shared)
        .map(|_| Component::ParentDir)
        .chain(path.components().skip(shared))
        .collect()
}
