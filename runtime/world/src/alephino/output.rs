//! A file that appears whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

pub(super) struct Output {
    file: BufWriter<File>,
    /// Where it is being written, and where it goes. A device or pipe is written directly.
    renaming: Option<(TempPath, PathBuf)>,
}

impl Output {
    /// A file that is there keeps its mode, and a link is followed.
    pub(super) fn create(path: &Path) -> io::Result<Self> {
        let original = path.metadata().ok();
        if original.as_ref().is_some_and(|it| !it.is_file()) {
            return Ok(Self { file: BufWriter::new(File::create(path)?), renaming: None });
        }
        if original.as_ref().is_some_and(|it| it.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let draft = tempfile::Builder::new()
            .prefix(".kruffy")
            .make_in(path.parent().unwrap_or(&path), |path| File::create_new(path))?;
        let (file, draft) = draft.into_parts();
        original.map(|it| file.set_permissions(it.permissions())).transpose()?;
        Ok(Self { file: BufWriter::new(file), renaming: Some((draft, path)) })
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        self.file.flush()?;
        let Some((draft, path)) = self.renaming else { return Ok(()) };
        self.file.get_ref().sync_data()?;
        draft.persist(path).map_err(|failure| failure.error)
    }
}
