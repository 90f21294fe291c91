//! The open documents, and keeping the analysis in step with them and with the disk.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use kruffy_analysis::{Diagnostic, Document, Host};
use kruffy_project::{Project, too_large};
use kruffy_syntax::{Detection, Dialect, Encoding, LineIndex, MAX_SCRIPT_SIZE, Source};
use tower_lsp::lsp_types::{Position, TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::capabilities::Abilities;
use crate::snapshot::{OpenFile, Snapshot};

pub(crate) struct State {
    pub(crate) host: Host,
    pub(crate) project: Arc<Project>,
    pub(crate) abilities: Arc<Abilities>,
    pub(crate) folders: Vec<PathBuf>,
    /// The scripts of the workspace folders.
    pub(crate) indexed: Arc<BTreeSet<PathBuf>>,
    /// The files that decide their settings, or would if they were there.
    pub(crate) index_configs: BTreeSet<PathBuf>,
    /// Why some scripts of the workspace folders are not indexed.
    pub(crate) index_problems: BTreeSet<Problem>,
    pub(crate) buffers: BTreeMap<PathBuf, Buffer>,
    /// Buffers that were closed, and whose findings the client may still show.
    pub(crate) closed: BTreeMap<PathBuf, Url>,
    /// When a buffer was last opened or changed.
    pub(crate) edited_at: Option<Instant>,
    pub(crate) shows_inlay_hints: bool,
    /// What snapshots know of the buffers. Typing does not change it, so it is seldom copied.
    open: Arc<BTreeMap<PathBuf, OpenFile>>,
    /// The problems that the user has been told of, and that still hold.
    shown_problems: BTreeSet<Problem>,
}

/// Something that the user is told of once, for as long as it holds.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Problem {
    Error(String),
    Warning(String),
}

pub(crate) struct Buffer {
    pub(crate) uri: Url,
    pub(crate) version: i32,
    text: String,
    language: Option<Dialect>,
    /// That of the file on disk, which the client does not tell.
    encoding: Encoding,
    /// The latest edit was on the last line, and is not saved yet.
    is_typing_last_line: bool,
    /// Why it is not checked as the user would expect.
    problem: Option<String>,
    pub(crate) published: Option<Published>,
}

impl Buffer {
    /// The configuration decides, then the client's language, then the name.
    fn dialect(&self, path: &Path, project: &Project) -> Option<Dialect> {
        let configured = project.config_of(path).ok().and_then(|config| config.dialect(path));
        if configured.is_some() {
            return configured;
        }
        let by_name = Dialect::from_path(path);
        let dialect = self.language.or(by_name)?;
        // A language that the name does not give is the user's choice, whatever the content.
        if by_name == Some(dialect)
            && let Detection::LookAlike(what) = dialect.detect(path, &self.text)
        {
            tracing::debug!(?path, reason = %format_args!("it looks like {what}"), "skipped");
            return None;
        }
        Some(dialect)
    }

    /// Whether the client lacks the findings of this version.
    pub(crate) fn is_edited(&self) -> bool {
        self.published.as_ref().is_none_or(|it| it.version != self.version)
    }
}

/// The findings in one version of a buffer.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Published {
    pub(crate) version: i32,
    pub(crate) findings: Arc<[Diagnostic]>,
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
        Self {
            host: Host::new(project.clone()),
            project,
            abilities: Arc::default(),
            folders: Vec::new(),
            indexed: Arc::default(),
            index_configs: BTreeSet::new(),
            index_problems: BTreeSet::new(),
            buffers: BTreeMap::new(),
            closed: BTreeMap::new(),
            edited_at: None,
            shows_inlay_hints: true,
            open: Arc::default(),
            shown_problems: BTreeSet::new(),
        }
    }

    pub(crate) fn open(&mut self, item: TextDocumentItem) {
        let path = path_of(&item.uri);
        let buffer = Buffer {
            uri: item.uri,
            version: item.version,
            text: item.text,
            language: item.language_id.parse().ok(),
            encoding: Encoding::UTF8,
            is_typing_last_line: false,
            problem: None,
            published: None,
        };
        self.buffers.insert(path.clone(), buffer);
        self.edited_at = Some(Instant::now());
        self.refresh(&path);
    }

    pub(crate) fn change(
        &mut self,
        path: &Path,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(buffer) = self.buffers.get_mut(path) else { return };
        buffer.version = version;
        self.edited_at = Some(Instant::now());
        for change in changes {
            let range = change.range.map_or(0..buffer.text.len(), |range| {
                let lines = LineIndex::new(&buffer.text);
                let [start, end] = [range.start, range.end].map(|Position { line, character }| {
                    usize::from(lines.offset(&buffer.text, line, character, self.abilities.unit))
                });
                start..end.max(start)
            });
            buffer.is_typing_last_line = !buffer.text[range.end..].contains(['\n', '\r']);
            buffer.text.replace_range(range, &change.text);
        }
        self.update_analysis(path);
    }

    pub(crate) fn close(&mut self, path: &Path) {
        if let Some(buffer) = self.buffers.remove(path) {
            self.closed.insert(path.to_owned(), buffer.uri);
        }
        Arc::make_mut(&mut self.open).remove(path);
        self.host.reload(path);
    }

    /// Applies the client's settings. One that is not given keeps its value.
    pub(crate) fn configure(&mut self, settings: &serde_json::Value) {
        if let Some(is_on) = settings["inlayHints"].as_bool() {
            self.shows_inlay_hints = is_on;
        }
        tracing::debug!(inlay_hints = self.shows_inlay_hints, "applied the client's settings");
    }

    /// Reads a file or folder again, after it has changed on disk.
    pub(crate) fn refresh(&mut self, path: &Path) {
        let Some(buffer) = self.buffers.get_mut(path) else { return self.host.reload(path) };
        let on_disk =
            path.is_file().then(|| self.project.load(path, buffer.language).ok()).flatten();
        if on_disk.as_ref().is_some_and(|document| document.source.text == buffer.text) {
            buffer.is_typing_last_line = false;
        }
        buffer.encoding = on_disk.map_or(Encoding::UTF8, |document| document.source.encoding);
        self.host.relist(path);
        self.update_analysis(path);
    }

    /// Reads the configuration and every known file again.
    pub(crate) fn refresh_all(&mut self) {
        tracing::debug!("reading the configuration and all known files again");
        self.project.forget_configs();
        self.known_paths().iter().for_each(|path| self.refresh(path));
    }

    /// The files that are open, and the files and folders that were read.
    pub(crate) fn known_paths(&self) -> BTreeSet<PathBuf> {
        self.host.paths().into_iter().chain(self.buffers.keys().cloned()).collect()
    }

    /// The files that decide the settings of the open and the indexed ones.
    pub(crate) fn config_files(&self) -> BTreeSet<PathBuf> {
        let of_buffers = self.buffers.keys().flat_map(|path| self.project.files_behind(path));
        of_buffers.chain(self.index_configs.iter().cloned()).collect()
    }

    /// Gives the analysis a buffer's text, unless the buffer is no script or is too large.
    fn update_analysis(&mut self, path: &Path) {
        let Some(buffer) = self.buffers.get_mut(path) else { return };
        let dialect = buffer.dialect(path, &self.project);
        let settings = self.project.settings(path);
        let is_too_large = dialect.is_some() && buffer.text.len() as u64 > MAX_SCRIPT_SIZE;
        buffer.problem = match &settings {
            _ if is_too_large => Some(format!("{}: {}", buffer.uri, too_large())),
            Err(error) => Some(error.to_string()),
            Ok(_) => None,
        };
        let file = dialect.filter(|_| !is_too_large).map(|dialect| {
            let source = Source { text: buffer.text.clone(), encoding: buffer.encoding };
            let mut settings = settings.unwrap_or_default();
            if buffer.is_typing_last_line {
                Arc::make_mut(&mut settings).allow_unfinished_last_line();
            }
            self.host.set(path, Document { source, dialect, settings })
        });
        let open = OpenFile { uri: buffer.uri.clone(), file };
        if self.open.get(path) != Some(&open) {
            let dialect = dialect.map(Dialect::id);
            tracing::debug!(?path, dialect, is_checked = file.is_some(), "tracking a buffer");
            Arc::make_mut(&mut self.open).insert(path.to_owned(), open);
        }
    }

    /// The problems that the user has not been told of yet.
    pub(crate) fn take_new_problems(&mut self) -> Vec<Problem> {
        let of_buffers = self.buffers.values().filter_map(|it| it.problem.clone());
        let mut problems = self.index_problems.clone();
        problems.extend(of_buffers.map(Problem::Error));
        let new = problems.difference(&self.shown_problems).cloned().collect();
        self.shown_problems = problems;
        new
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot {
            analysis: self.host.snapshot(),
            project: Arc::clone(&self.project),
            abilities: Arc::clone(&self.abilities),
            indexed: Arc::clone(&self.indexed),
            open: Arc::clone(&self.open),
        }
    }
}
