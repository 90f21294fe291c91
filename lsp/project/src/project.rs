//! Reads scripts, each under the nearest configuration above it.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io::{self, Read, Seek};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fmt, fs};

use kruffy_analysis::{Disk, Document, Listing, Sample, Settings};
use kruffy_syntax::{Detection, Dialect, MAX_SCRIPT_SIZE, Source};

use crate::{Baselines, CONFIG_FILE, Config, ConfigError};

type ConfigResult = Result<Arc<Config>, ConfigError>;

#[derive(Default)]
pub struct Project {
    /// By folder. A string is much quicker to hash than a path.
    configs: Mutex<HashMap<OsString, ConfigResult>>,
    /// In place of those that the configurations name.
    baselines: Option<Baselines>,
}

/// Its text is meant to follow the file's name.
#[derive(Debug)]
pub enum LoadError {
    Unreadable(io::Error),
    UnknownDialect,
    LookAlike { dialect: Dialect, what: &'static str },
    Config(ConfigError),
}

impl Project {
    pub fn with_baselines(baselines: Option<Baselines>) -> Self {
        Self { baselines, ..Self::default() }
    }

    /// The configuration that governs the files of a folder, whose path must be absolute.
    pub fn config(&self, folder: &Path) -> ConfigResult {
        let configs = || self.configs.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = configs().get(folder.as_os_str()) {
            return known.clone();
        }
        let path = folder.join(CONFIG_FILE);
        let config = match folder.parent() {
            _ if path.is_file() => read_config(&path),
            Some(parent) => self.config(parent),
            None => {
                tracing::debug!("found no {CONFIG_FILE} up to the root, so the defaults hold");
                Ok(Arc::default())
            }
        };
        configs().insert(folder.into(), config.clone());
        config
    }

    /// The configuration that governs a file, whose path must be absolute.
    pub fn config_of(&self, file: &Path) -> ConfigResult {
        self.config(file.parent().unwrap_or(file))
    }

    /// The files that decide the settings of a file, or would if they were there.
    pub fn files_behind(&self, file: &Path) -> impl Iterator<Item = PathBuf> {
        let baseline = self.config_of(file).ok().and_then(|config| config.baseline_file.clone());
        Self::config_files(file).chain(baseline)
    }

    /// Each place where a configuration for this file is looked for.
    pub fn config_files(file: &Path) -> impl Iterator<Item = PathBuf> {
        file.ancestors().skip(1).map(|folder| folder.join(CONFIG_FILE))
    }

    /// The dialect that the configuration or its name gives a file.
    pub fn dialect_of(&self, file: &Path) -> Result<Option<Dialect>, ConfigError> {
        Ok(self.config_of(file)?.dialect(file).or_else(|| Dialect::from_path(file)))
    }

    /// Call this when a configuration file has changed.
    pub fn forget_configs(&self) {
        self.configs.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }

    /// Reads a script. `dialect` overrides detection.
    pub fn load(&self, path: &Path, dialect: Option<Dialect>) -> Result<Document, LoadError> {
        let bytes = read_limited(path).map_err(LoadError::Unreadable);
        let bytes = bytes.inspect_err(|reason| tracing::debug!(?path, %reason, "skipped"))?;
        self.decode(path, bytes, dialect)
    }

    /// Like [`Self::load`], for bytes that stand in for the file at `path`.
    pub fn decode(
        &self,
        path: &Path,
        bytes: Vec<u8>,
        dialect: Option<Dialect>,
    ) -> Result<Document, LoadError> {
        let document = self.document_from(path, bytes, dialect);
        match &document {
            Ok(Document { source, dialect, settings }) => {
                let encoding = source.encoding.charset.name();
                tracing::debug!(?path, %dialect, encoding, bytes = source.text.len(), "read");
                log_settings(path, settings);
            }
            Err(reason) => tracing::debug!(?path, %reason, "skipped"),
        }
        document
    }

    fn document_from(
        &self,
        path: &Path,
        bytes: Vec<u8>,
        dialect: Option<Dialect>,
    ) -> Result<Document, LoadError> {
        let config = self.config_of(path).map_err(LoadError::Config)?;
        let chosen = dialect.or_else(|| config.dialect(path));
        let dialect =
            chosen.or_else(|| Dialect::from_path(path)).ok_or(LoadError::UnknownDialect)?;
        let source = Source::decode(bytes, config.code_page(path).unwrap_or(dialect.code_page()));
        if chosen.is_none()
            && let Detection::LookAlike(what) = dialect.detect(path, &source.text)
        {
            return Err(LoadError::LookAlike { dialect, what });
        }
        Ok(Document { source, dialect, settings: self.settings(path).map_err(LoadError::Config)? })
    }

    /// What the configuration and the baseline say of a file.
    pub fn settings(&self, path: &Path) -> Result<Arc<Settings>, ConfigError> {
        let config = self.config_of(path)?;
        let baselines = match &self.baselines {
            Some(given) => given,
            None => config.baselines.as_ref().map_err(Clone::clone)?,
        };
        let baseline = baselines.0.get(path).cloned().unwrap_or_default();
        Ok(Arc::new(Settings { baseline, ..config.settings(path) }))
    }
}

fn read_config(path: &Path) -> ConfigResult {
    let config = Config::read(path);
    match &config {
        Ok(config) => {
            tracing::debug!(?path, baseline = ?config.baseline_file, "read a configuration")
        }
        Err(error) => tracing::debug!(%error, "refused a configuration"),
    }
    config.map(Arc::new)
}

/// A baseline quotes lines of the script, which may hold a password, so only its size is logged.
fn log_settings(path: &Path, settings: &Settings) {
    tracing::trace!(
        ?path,
        severities = ?settings.severities,
        search_paths = ?settings.search_paths,
        known_globals = ?settings.known_globals,
        format = ?settings.format,
        baseline_entries = settings.baseline.len(),
        "settings"
    );
}

impl Disk for Project {
    fn read(&self, path: &Path, dialect: Dialect) -> Option<Document> {
        // A FIFO or a device would block.
        if !path.is_file() {
            return None;
        }
        match self.load(path, None) {
            Err(LoadError::UnknownDialect) => self.load(path, Some(dialect)).ok(),
            loaded => loaded.ok(),
        }
    }

    fn sample(&self, path: &Path) -> Option<Sample> {
        // A FIFO or a device would block. So can a file of `/proc`, whose size is given as 0.
        let size = path.metadata().ok().filter(fs::Metadata::is_file)?.len();
        let mut file = fs::File::open(path).ok()?;
        let mut piece = |start: u64| {
            let mut bytes = Vec::new();
            let length = size.saturating_sub(start).min(Sample::PIECE);
            file.seek(io::SeekFrom::Start(start)).ok()?;
            file.by_ref().take(length).read_to_end(&mut bytes).ok()?;
            Some(bytes)
        };
        Some(Sample { size, head: piece(0)?, middle: piece(Sample::middle_start(size))? })
    }

    fn list(&self, folder: &Path) -> Listing {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let files = entries.filter(|entry| entry.file_type().is_ok_and(|kind| !kind.is_dir()));
        files.filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }
}

impl LoadError {
    /// What is wrong, if naming the dialect would mend it.
    pub fn doubt_about_dialect(&self) -> Option<String> {
        match self {
            Self::UnknownDialect => Some("the name does not tell its dialect".into()),
            Self::LookAlike { dialect, what } => {
                Some(format!("this looks like {what}, not {}", dialect.file_noun()))
            }
            Self::Unreadable(_) | Self::Config(_) => None,
        }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let doubt = self.doubt_about_dialect().unwrap_or_default();
        match self {
            Self::Unreadable(error) => match error.kind() {
                io::ErrorKind::NotFound => write!(f, "no such file; check the path"),
                io::ErrorKind::PermissionDenied => {
                    write!(f, "not permitted to read it; check its owner and mode")
                }
                io::ErrorKind::IsADirectory => write!(f, "this is a folder; name one script"),
                _ => write!(f, "{error}"),
            },
            Self::UnknownDialect => {
                let ids = Dialect::ALL.map(Dialect::id).join(", ");
                write!(f, "{doubt}; give `--dialect` with one of {ids}")
            }
            Self::LookAlike { dialect, .. } => {
                write!(f, "{doubt}; if it is one, give `--dialect {dialect}`")
            }
            Self::Config(error) => write!(f, "{error}"),
        }
    }
}

/// The absolute path without `.` and `..`. Links are left as they are.
pub fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir if plain.is_symlink() => {
                plain = plain.join(part).canonicalize().unwrap_or(plain)
            }
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}

pub(crate) fn read_limited(path: &Path) -> io::Result<Vec<u8>> {
    let file = fs::File::open(path)?;
    kruffy_files::read_limited(&file, MAX_SCRIPT_SIZE, file.metadata()?.len())
}

/// Reads up to the size limit. `expected` is a guess at the size.
pub fn read_script(from: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    kruffy_files::read_limited(from, MAX_SCRIPT_SIZE, MAX_SCRIPT_SIZE.min(expected as u64))
}

pub fn too_large() -> io::Error {
    kruffy_files::too_large(MAX_SCRIPT_SIZE)
}
