//! Replacing a file whole or not at all.

use std::io::{self, Write};
use std::path::Path;

/// Keeps the file's mode, and follows a link. A full disk or a kill leaves the original as it was.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let Ok(original) = target.metadata() else { return std::fs::write(path, bytes) };
    if original.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let mut new = tempfile::Builder::new()
        .prefix(".kruffy")
        .tempfile_in(target.parent().unwrap_or(&target))?;
    new.write_all(bytes)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        // Only root may give a file away, and the edit matters more than the owner.
        let _ =
            std::os::unix::fs::fchown(new.as_file(), Some(original.uid()), Some(original.gid()));
    }
    new.as_file().set_permissions(original.permissions())?;
    new.as_file().sync_data()?;
    new.persist(&target).map(drop).map_err(|failure| failure.error)
}
