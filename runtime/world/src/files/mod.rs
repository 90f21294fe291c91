//! The files that a script names, and the fence around them in a sandbox.

mod growth;
mod listings;

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Seek, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use kruffy_files::read_limited;
use kruffy_machine::limits::MAX_VALUE_SIZE;
use kruffy_machine::{Answer, FileName, FileRequest, ScriptFile, ScriptSearch};
use kruffy_syntax::{Charset, MAX_SCRIPT_SIZE, Source, visible};

use crate::interrupt::Halt;
use crate::options::{Confinement, Options};
use growth::Growth;
use listings::Listings;

pub(crate) struct Files {
    pub(crate) folder: PathBuf,
    pub(crate) confinement: Confinement,
    drives: BTreeMap<char, PathBuf>,
    search_paths: Vec<PathBuf>,
    code_page: Option<Charset>,
    listings: Listings,
    growth: Growth,
}

impl Files {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            folder: options.folder.clone(),
            confinement: options.confinement.clone(),
            drives: options.drives.clone(),
            search_paths: options.search_paths.clone(),
            code_page: options.code_page,
            listings: Listings::default(),
            growth: Growth::default(),
        }
    }

    /// Call this when another program has been started.
    pub(crate) fn forget_listings(&self) {
        self.listings.forget();
    }

    /// The working folder.
    pub(crate) fn here(&self) -> &Path {
        or_here(&self.folder)
    }

    pub(crate) fn is_sandboxed(&self) -> bool {
        self.confinement != Confinement::None
    }

    /// A limit of ours is no failure that a script should take for a missing file.
    pub(crate) fn answer(&self, request: &FileRequest) -> Result<Answer, Halt> {
        let (verb, name, result) = match request {
            FileRequest::Read(name) => {
                let bytes =
                    self.for_reading(name).and_then(|path| self.read(&path, MAX_VALUE_SIZE as u64));
                ("read", name, bytes.map(Answer::Bytes))
            }
            FileRequest::ReadOn { name, offset } => {
                let bytes =
                    self.for_reading(name).and_then(|path| self.growth.read(&path, *offset));
                ("read", name, bytes.map(Answer::Bytes))
            }
            FileRequest::Write { name, bytes, append } => {
                let written = self.create(name, *append).and_then(|mut file| file.write_all(bytes));
                ("write", name, written.map(|()| Answer::Done))
            }
            FileRequest::WriteAt { name, bytes, offset } => {
                ("write", name, self.write_at(name, bytes, *offset).map(|()| Answer::Done))
            }
            FileRequest::Count(name) => ("list", name, self.count(name).map(Answer::Count)),
        };
        let (FileName::Native(name) | FileName::Dos(name)) = name;
        result.or_else(|error| {
            let reason = format!("cannot {verb} `{}`: {error}", visible::text(name));
            let is_past_limit = error.kind() == io::ErrorKind::FileTooLarge;
            if is_past_limit { Err(Halt::Fatal(reason)) } else { Ok(Answer::Failed(reason)) }
        })
    }

    pub(crate) fn load_script(&self, search: &ScriptSearch) -> Answer {
        let folders = search.folders.iter().chain(&self.search_paths);
        let folders = folders.map(|it| if it.as_os_str().is_empty() { &self.folder } else { it });
        let mut paths = folders.flat_map(|folder| {
            search.names.iter().filter_map(|name| self.locate(folder, name).ok())
        });
        let Some(path) = paths.find(|path| path.is_file()) else { return Answer::Absent };
        match self.read(&path, MAX_SCRIPT_SIZE) {
            Ok(bytes) => {
                let source = Source::decode(bytes, self.code_page.unwrap_or(search.code_page));
                Answer::Script(Arc::new(ScriptFile { path, source }))
            }
            Err(error) => Answer::Failed(format!("cannot read {}: {error}", path.display())),
        }
    }

    pub(crate) fn for_reading(&self, name: &FileName) -> io::Result<PathBuf> {
        self.locate(&self.folder, name)
    }

    /// Where a file of this name is to be written. A sandbox refuses any place outside its folder.
    pub(crate) fn for_writing(&self, name: &FileName) -> io::Result<PathBuf> {
        let root = match &self.confinement {
            Confinement::None => return self.resolve(&self.folder, name),
            Confinement::Folder => &self.folder,
            Confinement::Scratch(scratch) => scratch,
        };
        let path = self.resolve(root, name)?;
        let outside = || io::Error::other("the sandbox allows no write outside its folder");
        if let (Confinement::Scratch(_), Ok(inner)) = (&self.confinement, path.strip_prefix(root)) {
            let folder = inner.parent().unwrap_or(inner);
            let is_plain = folder
                .components()
                .all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
            if is_plain && or_here(&self.folder.join(folder)).is_dir() {
                fs::create_dir_all(root.join(folder))?;
            }
        }
        if path.metadata().is_ok_and(|about| leads_elsewhere(&about)) {
            return Err(outside());
        }
        // A link counts as its target, and one that leads nowhere would create that target.
        let real = match path.symlink_metadata() {
            Ok(_) => path.canonicalize().map_err(|_| outside())?,
            Err(_) => or_here(path.parent().ok_or_else(outside)?).canonicalize()?,
        };
        if real.starts_with(or_here(root).canonicalize()?) { Ok(path) } else { Err(outside()) }
    }

    pub(crate) fn create(&self, name: &FileName, append: bool) -> io::Result<fs::File> {
        let original = self.for_reading(name)?;
        let path = self.for_writing(name)?;
        if append && original != path && original.is_file() {
            fs::write(&path, fs::read(&original)?)?;
        }
        let mut options = fs::File::options();
        options.create(true).write(true).append(append).truncate(!append);
        self.listings.creating(&path, || options.open(&path))
    }

    fn write_at(&self, name: &FileName, bytes: &[u8], offset: u64) -> io::Result<()> {
        // This gives a test's scratch folder its copy.
        self.create(name, true)?;
        let mut file = fs::File::options().write(true).open(self.for_writing(name)?)?;
        file.seek(io::SeekFrom::Start(offset))?;
        file.write_all(bytes)
    }

    fn read(&self, path: &Path, limit: u64) -> io::Result<Vec<u8>> {
        if self.is_sandboxed() && !path.metadata()?.is_file() {
            return Err(io::Error::other("the sandbox reads only ordinary files"));
        }
        let file = fs::File::open(path)?;
        let about = file.metadata()?;
        self.growth.note(path, &about);
        read_limited(&file, limit, about.len())
    }

    /// Like `resolve`, but a file that the run wrote to its scratch folder hides the original.
    fn locate(&self, folder: &Path, name: &FileName) -> io::Result<PathBuf> {
        if let (Confinement::Scratch(scratch), true) = (&self.confinement, folder == self.folder) {
            let written = self.resolve(scratch, name)?;
            if written.is_file() {
                return Ok(written);
            }
        }
        self.resolve(folder, name)
    }

    fn resolve(&self, folder: &Path, name: &FileName) -> io::Result<PathBuf> {
        let name = match name {
            FileName::Native(name) => return Ok(folder.join(name)),
            FileName::Dos(name) => name.replace('\\', "/"),
        };
        let (mut path, rest) = match name.as_bytes() {
            [letter, b':', ..] if letter.is_ascii_alphabetic() => {
                let letter = char::from(letter.to_ascii_uppercase());
                let drive = self.drives.get(&letter).cloned();
                let drive = drive.or_else(|| cfg!(windows).then(|| format!("{letter}:/").into()));
                let advice = format!(
                    "drive {letter}: has no folder; name one under `[run.drives]` in kruffy.toml"
                );
                (drive.ok_or_else(|| io::Error::other(advice))?, &name[2..])
            }
            [b'/', ..] => (PathBuf::from("/"), name.as_str()),
            _ => (folder.to_owned(), name.as_str()),
        };
        for part in rest.split('/').filter(|part| !part.is_empty()) {
            path = self.listings.in_any_case(&path, part);
        }
        Ok(path)
    }

    fn count(&self, pattern: &FileName) -> io::Result<usize> {
        let mut names = Vec::new();
        let scratch = if let Confinement::Scratch(scratch) = &self.confinement {
            Some(scratch)
        } else {
            None
        };
        for root in std::iter::once(&self.folder).chain(scratch) {
            let path = self.resolve(root, pattern)?;
            let wanted = path.file_name().unwrap_or_default().to_string_lossy();
            // In DOS, `*.*` also matches a name with no dot.
            let wanted = globset::escape(if wanted == "*.*" { "*" } else { &wanted });
            let glob = globset::GlobBuilder::new(&wanted.replace("[*]", "*").replace("[?]", "?"))
                .case_insensitive(true)
                .build()
                .map_err(io::Error::other)?
                .compile_matcher();
            let entries = fs::read_dir(or_here(path.parent().unwrap_or(&path)))
                .into_iter()
                .flatten()
                .flatten();
            let files =
                entries.filter(|entry| entry.path().is_file()).map(|entry| entry.file_name());
            names.extend(files.filter(|name| glob.is_match(name)));
        }
        names.sort();
        names.dedup();
        Ok(names.len())
    }
}

/// A device, a pipe or a hard link leads elsewhere, wherever its name stands.
fn leads_elsewhere(about: &fs::Metadata) -> bool {
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::nlink(about) > 1 {
        return true;
    }
    !about.is_file()
}

fn or_here(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}
