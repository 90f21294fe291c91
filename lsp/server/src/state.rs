//! The open documents, and snapshots of them for requests to work on.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kruffy_analysis::{Analysis, Document, File, Host};
use kruffy_project::{LoadError, Project};
use kruffy_syntax::{Detection, Dialect, Encoding, LineIndex, MAX_SCRIPT_SIZE, Source};
use tower_lsp::lsp_types::{Diagnostic, TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::capabilities::Abilities;
use crate::convert::offset_in;

pub(crate) struct State {
    pub(crate) host: Host,
    pub(crate) project: Arc<Project>,
    pub(crate) abilities: Arc<Abilities>,
    pub(crate) folders: Vec<PathBuf>,
    /// The scripts of the workspace folders.
    pub(crate) indexed: Arc<BTreeSet<PathBuf>>,
    pub(crate) buffers: HashMap<Url, Buffer>,
    /// What is wrong with the configuration, as last shown.
    pub(crate) complaint: Option<String>,
}

pub(crate) struct Buffer {
    pub(crate) version: i32,
    text: String,
    language: Option<Dialect>,
    /// That of the file on disk, which the client does not tell.
    encoding: Encoding,
    /// `None` for a file of another program, which is left in peace.
    pub(crate) file: Option<File>,
    pub(crate) published: Option<(i32, Vec<Diagnostic>)>,
}

/// A buffer that is no file gets a path that no file has.
pub(crate) fn path_of(uri: &Url) -> PathBuf {
    uri.to_file_path()
        .ok()
        .filter(|_| uri.scheme() == "file")
        .unwrap_or_else(|| Path::new("/\0").join(uri.as_str().replace('/', "%2F")))
}

impl State {
    pub(crate) fn new() -> Self {
        let project = Arc::new(Project::default());
        let (abilities, indexed) = (Arc::default(), Arc::default());
        Self {
            host: Host::new(project.clone()),
            project,
            abilities,
            folders: Vec::new(),
            indexed,
            buffers: HashMap::new(),
            complaint: None,
        }
    }

    pub(crate) fn open(&mut self, item: TextDocumentItem) {
        let (version, text, language) = (item.version, item.text, item.language_id.parse().ok());
        self.buffers.insert(
            item.uri.clone(),
            Buffer {
                version,
                text,
                language,
                encoding: Encoding::UTF8,
                file: None,
                published: None,
            },
        );
        self.refresh(&item.uri);
    }

    pub(crate) fn change(
        &mut self,
        uri: &Url,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(buffer) = self.buffers.get_mut(uri) else { return };
        buffer.version = version;
        for change in changes {
            let range = change.range.map_or(0..buffer.text.len(), |range| {
                let lines = LineIndex::new(&buffer.text);
                let [start, end] = [range.start, range.end].map(|it| {
                    usize::from(offset_in(&buffer.text, &lines, it, self.abilities.counts_bytes))
                });
                start..end.max(start)
            });
            buffer.text.replace_range(range, &change.text);
        }
        self.hand_over(uri);
    }

    pub(crate) fn close(&mut self, uri: &Url) {
        self.buffers.remove(uri);
        self.host.reload(&path_of(uri));
    }

    /// Takes in that a file has changed on disk.
    pub(crate) fn refresh(&mut self, uri: &Url) {
        let path = path_of(uri);
        let open = self.buffers.iter_mut().find(|(own, _)| path_of(own) == path);
        let Some((uri, buffer)) = open.map(|(uri, buffer)| (uri.clone(), buffer)) else {
            return self.host.reload(&path);
        };
        let on_disk =
            path.is_file().then(|| self.project.load(&path, buffer.language).ok()).flatten();
        buffer.encoding = on_disk.map_or(Encoding::UTF8, |document| document.source.encoding);
        self.host.relist(&path);
        self.hand_over(&uri);
    }

    /// Reads the configuration and every known file again.
    pub(crate) fn refresh_all(&mut self) {
        self.project.forget_configs();
        let open: BTreeSet<_> = self.buffers.keys().map(path_of).collect();
        self.host
            .paths()
            .iter()
            .filter(|path| !open.contains(*path))
            .for_each(|path| self.host.reload(path));
        self.buffers.keys().cloned().collect::<Vec<_>>().iter().for_each(|uri| self.refresh(uri));
    }

    fn hand_over(&mut self, uri: &Url) {
        let (path, Some(buffer)) = (path_of(uri), self.buffers.get_mut(uri)) else { return };
        let configured =
            self.project.config_of(&path).ok().and_then(|config| config.dialect(&path));
        let named = Dialect::from_path(&path);
        let dialect = configured.or(buffer.language).or(named).filter(|&dialect| {
            let is_ours = configured.is_some()
                || named != Some(dialect)
                || dialect.detect(&path, &buffer.text) == Detection::Script;
            is_ours && buffer.text.len() as u64 <= MAX_SCRIPT_SIZE
        });
        buffer.file = dialect.map(|dialect| {
            let source = Source { text: buffer.text.clone(), encoding: buffer.encoding };
            self.host.set(
                &path,
                Document {
                    source,
                    dialect,
                    settings: self.project.settings(&path).unwrap_or_default(),
                },
            )
        });
    }

    /// A problem with the configuration of an open file, unless it was shown already.
    pub(crate) fn new_complaint(&mut self) -> Option<String> {
        let errors =
            self.buffers.keys().filter_map(|uri| self.project.settings(&path_of(uri)).err());
        let complaint = errors.map(|error| LoadError::Config(error).to_string()).min();
        (std::mem::replace(&mut self.complaint, complaint.clone()) != complaint)
            .then_some(complaint)?
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot {
            analysis: self.host.snapshot(),
            project: Arc::clone(&self.project),
            abilities: Arc::clone(&self.abilities),
            indexed: Arc::clone(&self.indexed),
            open: self
                .buffers
                .iter()
                .map(|(uri, buffer)| (uri.clone(), buffer.version, buffer.file))
                .collect(),
        }
    }
}

pub(crate) struct Snapshot {
    pub(crate) analysis: Analysis,
    pub(crate) project: Arc<Project>,
    pub(crate) abilities: Arc<Abilities>,
    indexed: Arc<BTreeSet<PathBuf>>,
    pub(crate) open: Vec<(Url, i32, Option<File>)>,
}

impl Snapshot {
    pub(crate) fn file(&self, uri: &Url) -> Option<File> {
        self.open.iter().find(|it| it.0 == *uri).map_or_else(|| self.read(&path_of(uri)), |it| it.2)
    }

    fn read(&self, path: &Path) -> Option<File> {
        self.analysis.file(path, || path.is_file().then(|| self.project.load(path, None).ok())?)
    }

    pub(crate) fn uri(&self, file: File) -> Option<Url> {
        let open = self.open.iter().find(|it| it.2 == Some(file)).map(|it| it.0.clone());
        open.or_else(|| Url::from_file_path(self.analysis.path(file)).ok())
    }

    /// Every script that is open or indexed.
    pub(crate) fn workspace(&self) -> Vec<File> {
        let open: Vec<_> = self.open.iter().filter_map(|it| it.2).collect();
        let others = self
            .indexed
            .iter()
            .filter_map(|path| self.read(path))
            .filter(|file| !open.contains(file));
        others.chain(open.iter().copied()).collect()
    }
}
