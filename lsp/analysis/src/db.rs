//! The salsa inputs, and the queries that every other rests on.
//!
//! Files and folders become inputs when a query first asks for them. So a file's findings depend
//! on the scripts that it calls, and not on which files happen to be open or listed.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use kruffy_syntax::{Dialect, LineIndex, Parse, Source};
use rustc_hash::FxHashMap;

use crate::model::Model;
use crate::{Listing, Sample, Settings};

/// A script with all that is needed to analyse it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    pub source: Source,
    pub dialect: Dialect,
    pub settings: Arc<Settings>,
}

/// The way to files that nobody has handed over.
pub trait Disk: Send + Sync {
    /// `None` if there is no readable script. A file of no known dialect is read as `dialect`.
    fn read(&self, path: &Path, dialect: Dialect) -> Option<Document>;

    fn list(&self, folder: &Path) -> Listing;

    /// `None` if there is no ordinary file that can be read. Data is then not checked.
    fn sample(&self, _path: &Path) -> Option<Sample> {
        None
    }
}

/// For a script that stands alone.
pub struct NoDisk;

impl Disk for NoDisk {
    fn read(&self, _: &Path, _: Dialect) -> Option<Document> {
        None
    }

    fn list(&self, _: &Path) -> Listing {
        Listing::default()
    }
}

#[salsa::input(debug)]
pub struct File {
    #[returns(deref)]
    pub(crate) path: PathBuf,
    pub(crate) source: Arc<Source>,
    #[returns(copy)]
    pub(crate) dialect: Dialect,
    pub(crate) settings: Arc<Settings>,
}

#[salsa::input]
pub(crate) struct Folder {
    pub(crate) names: Listing,
}

#[salsa::input]
pub(crate) struct DataFile {
    pub(crate) sample: Option<Sample>,
}

#[salsa::db]
pub(crate) trait Db: salsa::Database {
    fn inputs(&self) -> &Inputs;
}

pub(crate) struct Inputs {
    pub(crate) disk: Arc<dyn Disk>,
    files: Mutex<FxHashMap<PathBuf, File>>,
    folders: Mutex<FxHashMap<PathBuf, Folder>>,
    data_files: Mutex<FxHashMap<PathBuf, DataFile>>,
}

impl Inputs {
    pub(crate) fn files(&self) -> MutexGuard<'_, FxHashMap<PathBuf, File>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn data_files(&self) -> MutexGuard<'_, FxHashMap<PathBuf, DataFile>> {
        self.data_files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn folders(&self) -> MutexGuard<'_, FxHashMap<PathBuf, Folder>> {
        self.folders.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    storage: salsa::Storage<Self>,
    inputs: Arc<Inputs>,
}

pub(crate) type Observer = Box<dyn Fn(salsa::Event) + Send + Sync>;

impl Database {
    pub(crate) fn new(disk: Arc<dyn Disk>, observer: Option<Observer>) -> Self {
        let inputs = Inputs {
            disk,
            files: Mutex::default(),
            folders: Mutex::default(),
            data_files: Mutex::default(),
        };
        Self { storage: salsa::Storage::new(observer), inputs: Arc::new(inputs) }
    }

    pub(crate) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.inputs) > 1
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn inputs(&self) -> &Inputs {
        &self.inputs
    }
}

/// The input for a path. `document` is asked only if there is none yet.
pub(crate) fn file_at(
    db: &dyn Db,
    path: &Path,
    document: impl FnOnce() -> Option<Document>,
) -> Option<File> {
    if let Some(&file) = db.inputs().files().get(path) {
        return Some(file);
    }
    let file = new_file(db, path, document()?);
    Some(*db.inputs().files().entry(path.to_owned()).or_insert(file))
}

pub(crate) fn new_file(db: &dyn Db, path: &Path, document: Document) -> File {
    File::new(db, path.to_owned(), Arc::new(document.source), document.dialect, document.settings)
}

pub(crate) fn folder_at(db: &dyn Db, path: &Path) -> Folder {
    if let Some(&folder) = db.inputs().folders().get(path) {
        return folder;
    }
    let folder = Folder::new(db, db.inputs().disk.list(path));
    *db.inputs().folders().entry(path.to_owned()).or_insert(folder)
}

pub(crate) fn sample<'a>(db: &'a dyn Db, path: &Path) -> Option<&'a Sample> {
    let known = db.inputs().data_files().get(path).copied();
    let file = known.unwrap_or_else(|| {
        let file = DataFile::new(db, db.inputs().disk.sample(path));
        *db.inputs().data_files().entry(path.to_owned()).or_insert(file)
    });
    file.sample(db).as_ref()
}

pub(crate) fn text(db: &dyn Db, file: File) -> &str {
    &file.source(db).text
}

/// Only the trees that were used last are kept. They are most of the memory, and only a question
/// about the file itself needs one. Models all stay, since a search of the workspace reads each.
#[salsa::tracked(no_eq, lru = 64)]
pub(crate) fn parse(db: &dyn Db, file: File) -> Parse {
    file.dialect(db).parse(text(db, file))
}

#[salsa::tracked(no_eq)]
pub(crate) fn lines(db: &dyn Db, file: File) -> LineIndex {
    LineIndex::new(text(db, file))
}

#[salsa::tracked(no_eq)]
pub(crate) fn model(db: &dyn Db, file: File) -> Model {
    Model::build(parse(db, file), text(db, file), file.path(db))
}
