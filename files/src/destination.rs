//! Where an output goes, and whether it may.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use kruffy_syntax::Dialect;

use crate::output::{Draft, Output};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// A kind of output. It replaces only a file of the same kind, or an empty one.
#[derive(Clone, Copy)]
pub struct Kind {
    /// Ends the sentence "it is not …".
    pub name: &'static str,
    /// Looks at the content of an ordinary file.
    pub recognizes: fn(&Path) -> bool,
}

/// A place that can be written to. No error names it, since the caller knows the user's spelling.
#[derive(Debug)]
pub struct Destination {
    /// Absolute, with its symbolic links followed.
    path: PathBuf,
    target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Target {
    /// An ordinary file, or none yet.
    File,
    /// A device or a pipe.
    Stream,
    /// A file that this process has open, named as `/dev/stdout` or `/dev/fd/3`.
    Descriptor(u32),
}

/// Puts `bytes` in place of the file that they were made from.
pub fn rewrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let destination = Destination::locate(path)?;
    if !destination.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    destination.write(bytes)
}

/// Whether both are one ordinary file, under whatever names and links.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    // The comparison opens them, and opening a pipe would block.
    one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
}

impl Destination {
    /// Finds out now whether `path` can be written, and leaves it as it is.
    pub fn new(path: &Path) -> io::Result<Self> {
        let destination = Self::locate(path)?;
        if destination.is_file() {
            Draft::create(&destination.path)?;
        }
        Ok(destination)
    }

    fn locate(given: &Path) -> io::Result<Self> {
        let about = given.metadata().ok();
        let ends_in_slash = given.to_string_lossy().ends_with(std::path::is_separator);
        if ends_in_slash || about.as_ref().is_some_and(Metadata::is_dir) {
            return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder"));
        }
        if about.as_ref().is_some_and(is_disk) {
            return Err(io::Error::other("it is a disk"));
        }
        let path = follow_links(given)?;
        let target = match (descriptor(&path), about) {
            (Some(number), Some(_)) => Target::Descriptor(number),
            (_, Some(about)) if !about.is_file() => Target::Stream,
            _ => Target::File,
        };
        Ok(Self { path, target })
    }

    /// Whether it gets all of the output at the end, and not each part as it is written.
    pub fn is_file(&self) -> bool {
        self.target == Target::File
    }

    pub fn is_standard_output(&self) -> bool {
        self.target == Target::Descriptor(1)
    }

    /// Fails if it is one of the files that the command uses, or would use if they were there.
    pub fn refuse_inputs(&self, inputs: impl IntoIterator<Item: AsRef<Path>>) -> io::Result<()> {
        let is_new = !self.path.exists();
        for input in inputs {
            let input = input.as_ref();
            let is_same = if is_new {
                follow_links(input).is_ok_and(|it| it == self.path)
            } else {
                is_same_file(input, &self.path)
            };
            if is_same {
                let message = format!("this run uses the same file, as {}", input.display());
                return Err(io::Error::other(message));
            }
        }
        Ok(())
    }

    /// Fails if a file is there that is not of this kind.
    pub fn refuse_other_kinds(&self, kind: Kind) -> io::Result<()> {
        let Some(about) = self.path.metadata().ok().filter(|_| self.is_file()) else {
            return Ok(());
        };
        let fits = match about.len() {
            // `mktemp` and `touch` make these. One with a script's name is a script not yet written.
            0 => Dialect::from_path(&self.path).is_none(),
            _ => (kind.recognizes)(&self.path),
        };
        if fits {
            return Ok(());
        }
        let message = format!(
            "the file that is there is not {}; choose another name, or remove it first",
            kind.name
        );
        Err(io::Error::new(io::ErrorKind::AlreadyExists, message))
    }

    pub fn open(&self) -> io::Result<Output> {
        match self.target {
            Target::File => Draft::create(&self.path).map(Output::drafted),
            Target::Stream => File::options().write(true).open(&self.path).map(Output::direct),
            Target::Descriptor(number) => reopen(number, &self.path).map(Output::direct),
        }
    }

    /// Writes all of the output.
    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let mut output = self.open()?;
        output.write_all(bytes)?;
        output.finish()
    }
}

/// Unlike `canonicalize`, this follows a link to a file that is not there yet, and it stops at the
/// name of a descriptor.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return Ok(path) };
        let folder = folder.canonicalize()?;
        path = folder.join(name);
        match path.read_link() {
            Ok(target) if descriptor(&path).is_none() => path = folder.join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn descriptor(path: &Path) -> Option<u32> {
    let folder = path.parent()?;
    let own = Path::new("/proc").join(std::process::id().to_string()).join("fd");
    if folder != own && folder != Path::new("/dev/fd") {
        return None;
    }
    path.file_name()?.to_str()?.parse().ok()
}

/// What the shell has redirected a descriptor to must be neither replaced nor written over.
fn reopen(number: u32, path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    use std::os::fd::AsFd;
    match number {
        #[cfg(unix)]
        1 => io::stdout().as_fd().try_clone_to_owned().map(File::from),
        #[cfg(unix)]
        2 => io::stderr().as_fd().try_clone_to_owned().map(File::from),
        _ => File::options().append(true).open(path),
    }
}

#[cfg(unix)]
fn is_disk(about: &Metadata) -> bool {
    std::os::unix::fs::FileTypeExt::is_block_device(&about.file_type())
}

#[cfg(not(unix))]
fn is_disk(_: &Metadata) -> bool {
    false
}
