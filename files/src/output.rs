//! A file that appears whole or not at all.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Dropping it before [`Self::finish`] leaves an ordinary file as it was.
pub struct Output(Sink);

enum Sink {
    Direct(BufWriter<File>),
    Drafted(BufWriter<Draft>),
}

impl Output {
    pub(crate) fn direct(file: File) -> Self {
        Self(Sink::Direct(BufWriter::new(file)))
    }

    pub(crate) fn drafted(draft: Draft) -> Self {
        Self(Sink::Drafted(BufWriter::new(draft)))
    }

    pub fn finish(self) -> io::Result<()> {
        match self.0 {
            Sink::Direct(mut file) => file.flush(),
            Sink::Drafted(draft) => draft.into_inner().map_err(|it| it.into_error())?.publish(),
        }
    }

    fn sink(&mut self) -> &mut dyn Write {
        match &mut self.0 {
            Sink::Direct(file) => file,
            Sink::Drafted(draft) => draft,
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink().flush()
    }
}

/// The new content, in a hidden file of its own.
pub(crate) struct Draft {
    file: NamedTempFile,
    path: PathBuf,
    /// It is in the same folder as the original, and has the same owner and mode.
    can_be_renamed: bool,
}

impl Draft {
    /// `path` is absolute and no link.
    pub(crate) fn create(path: &Path) -> io::Result<Self> {
        let folder = path.parent().unwrap_or(path);
        let original = match path.metadata() {
            Ok(original) => original,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                let file = hidden_file(folder, 0o666)?;
                return Ok(Self { file, path: path.to_owned(), can_be_renamed: true });
            }
            Err(error) => return Err(error),
        };
        if original.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        // A rename needs no right to the file itself, and must not stand in for that right.
        File::options().write(true).open(path)?;
        let (file, can_be_renamed) = match hidden_file(folder, 0o600) {
            Ok(file) => {
                let is_alike = take_owner_and_mode(file.as_file(), &original).is_ok();
                (file, is_alike)
            }
            Err(error) if is_closed_folder(&error) => {
                (hidden_file(&std::env::temp_dir(), 0o600)?, false)
            }
            Err(error) => return Err(error),
        };
        Ok(Self { file, path: path.to_owned(), can_be_renamed })
    }

    fn publish(self) -> io::Result<()> {
        let Self { mut file, path, can_be_renamed } = self;
        file.as_file().sync_data()?;
        if can_be_renamed {
            match file.persist(&path) {
                Ok(_) => return Ok(()),
                // A file that is mounted by itself, as in a container.
                Err(failure) if failure.error.kind() == io::ErrorKind::ResourceBusy => {
                    file = failure.file;
                }
                Err(failure) => return Err(failure.error),
            }
        }
        copy_over(file.as_file_mut(), &path)
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.as_file_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg_attr(not(unix), allow(unused_variables))]
fn hidden_file(folder: &Path, mode: u32) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    tempfile::Builder::new().prefix(".kruffy").make_in(folder, |path| options.open(path))
}

fn is_closed_folder(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem)
}

/// Only root may give a file to another user.
fn take_owner_and_mode(file: &File, original: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let own = file.metadata()?;
        if own.uid() != original.uid() || own.gid() != original.gid() {
            fchown(file, Some(original.uid()), Some(original.gid()))?;
        }
    }
    file.set_permissions(original.permissions())
}

/// For a file that a rename cannot replace. What goes past its old end is written first, so that a
/// full disk shows while the old content is still whole.
fn copy_over(draft: &mut File, path: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let old_size = file.metadata()?.len();
    let new_size = draft.metadata()?.len();
    draft.seek(SeekFrom::Start(old_size))?;
    file.seek(SeekFrom::Start(old_size))?;
    if let Err(error) = io::copy(draft, &mut file) {
        file.set_len(old_size)?;
        return Err(error);
    }
    draft.rewind()?;
    file.rewind()?;
    io::copy(&mut draft.take(old_size), &mut file)?;
    file.set_len(new_size)?;
    file.sync_data()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_be_renamed_over_gets_the_content_whether_longer_or_shorter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("shared");
        for new in ["", "ab", "abcde", "abcdefghi"] {
            std::fs::write(&path, "12345").unwrap();
            let draft = Draft { can_be_renamed: false, ..Draft::create(&path).unwrap() };
            let mut output = Output::drafted(draft);
            output.write_all(new.as_bytes()).unwrap();
            output.finish().unwrap();
            assert_eq!(std::fs::read_to_string(&path).unwrap(), new);
            assert_eq!(folder.path().read_dir().unwrap().count(), 1);
        }
    }

    #[test]
    fn an_unfinished_output_leaves_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let mut output = Output::drafted(Draft::create(&folder.path().join("new")).unwrap());
        output.write_all(&[b'x'; 100_000]).unwrap();
        drop(output);
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    }
}
