//! The entry point of this crate. A [`Host`] takes changes, and hands out snapshots to ask questions of.

use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kruffy_syntax::{Dialect, LineIndex, Source};
use salsa::Setter;

use crate::db::{self, Database, Db, Disk, Document, File};
use crate::{Diagnostic, Settings, rules};

/// A change cancels the queries of every snapshot, and blocks until all snapshots are dropped.
pub struct Host {
    db: Database,
}

impl Host {
    pub fn new(disk: Arc<dyn Disk>) -> Self {
        Self { db: Database::new(disk, None) }
    }

    pub fn snapshot(&self) -> Analysis {
        Analysis { db: self.db.clone() }
    }

    /// Makes `document` the content of `path`, whatever the disk says.
    pub fn set(&mut self, path: &Path, document: Document) -> File {
        let known = self.db.inputs().files().get(path).copied();
        let Some(file) = known else {
            let file = db::new_file(&self.db, path, document);
            self.db.inputs().files().insert(path.to_owned(), file);
            return file;
        };
        if **file.source(&self.db) != document.source {
            file.set_source(&mut self.db).to(Arc::new(document.source));
        }
        if file.dialect(&self.db) != document.dialect {
            file.set_dialect(&mut self.db).to(document.dialect);
        }
        if *file.settings(&self.db) != document.settings {
            file.set_settings(&mut self.db).to(document.settings);
        }
        file
    }

    /// Reads a file and the listing of its folder again, as far as they were ever read. A file
    /// that is gone becomes empty.
    pub fn reload(&mut self, path: &Path) {
        let known = self.db.inputs().files().get(path).copied();
        if let Some(file) = known {
            let dialect = file.dialect(&self.db);
            let settings = Arc::clone(file.settings(&self.db));
            let document = self.db.inputs().disk.read(path, dialect);
            self.set(
                path,
                document.unwrap_or(Document { source: Source::utf8(""), dialect, settings }),
            );
        }
        self.relist(path);
    }

    /// Reads the listing of the folder of `path` and the sample of its data again, as far as they
    /// were ever read.
    pub fn relist(&mut self, path: &Path) {
        let known = self.db.inputs().data_files().get(path).copied();
        if let Some(input) = known {
            let sample = self.db.inputs().disk.sample(path);
            if *input.sample(&self.db) != sample {
                input.set_sample(&mut self.db).to(sample);
            }
        }
        for folder in [Some(path), path.parent()].into_iter().flatten() {
            let known = self.db.inputs().folders().get(folder).copied();
            let Some(input) = known else { continue };
            let names = self.db.inputs().disk.list(folder);
            if *input.names(&self.db) != names {
                input.set_names(&mut self.db).to(names);
            }
        }
    }

    /// Frees the results that newer ones have replaced, and the trees that are past the limit. The
    /// next change would otherwise have to wait for that. It does nothing while a snapshot is in use.
    pub fn tidy(&mut self) {
        if !self.db.is_shared() {
            salsa::Database::trigger_lru_eviction(&mut self.db);
        }
    }

    /// Every file and folder that was set or read so far.
    pub fn paths(&self) -> Vec<PathBuf> {
        let inputs = self.db.inputs();
        let mut files = inputs.files().keys().cloned().collect::<Vec<_>>();
        files.extend(inputs.data_files().keys().cloned());
        files.into_iter().chain(inputs.folders().keys().cloned()).collect()
    }
}

/// A view of the files as they are now. Each thread needs a clone of its own.
#[derive(Clone)]
pub struct Analysis {
    pub(crate) db: Database,
}

/// A change has made the question stale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl Analysis {
    /// Where a [`Host`] may change meanwhile, all questions belong inside this.
    pub fn cancellable<T>(&self, questions: impl FnOnce(&Self) -> T) -> Result<T, Cancelled> {
        salsa::Cancelled::catch(AssertUnwindSafe(|| questions(self))).map_err(|_| Cancelled)
    }

    /// The file at `path`. `document` is asked only if it is not known yet.
    pub fn file(&self, path: &Path, document: impl FnOnce() -> Option<Document>) -> Option<File> {
        db::file_at(&self.db, path, document)
    }

    /// A file that no other file can see, such as standard input or a trial edit.
    pub fn draft(&self, path: &Path, document: Document) -> File {
        db::new_file(&self.db, path, document)
    }

    pub fn path(&self, file: File) -> &Path {
        file.path(&self.db)
    }

    pub fn source(&self, file: File) -> &Source {
        file.source(&self.db)
    }

    pub fn dialect(&self, file: File) -> Dialect {
        file.dialect(&self.db)
    }

    pub fn settings(&self, file: File) -> Arc<Settings> {
        Arc::clone(file.settings(&self.db))
    }

    pub fn lines(&self, file: File) -> &LineIndex {
        db::lines(&self.db, file)
    }

    /// In source order, with the configuration and suppression comments applied.
    pub fn diagnostics(&self, file: File) -> &Arc<[Diagnostic]> {
        rules::diagnostics(&self.db, file)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;
    use crate::testing::Fixture;

    const FILES: &str =
        "rc = gsfallow('on')\nsay f(1)\n//- other.gs\nsay 1\n//- f.gsf\nfunction f(a)\nreturn a\n";

    /// A host, and the name of each query that it executes.
    fn observed_host(disk: Arc<dyn Disk>) -> (Host, mpsc::Receiver<String>) {
        let (sender, executed) = mpsc::channel();
        let observer = move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                let query = format!("{database_key:?}");
                sender.send(query.split('(').next().unwrap().to_owned()).unwrap();
            }
        };
        (Host { db: Database::new(disk, Some(Box::new(observer))) }, executed)
    }

    #[test]
    fn an_old_tree_is_dropped_and_parsed_again_only_for_a_question_that_needs_it() {
        let (mut host, executed) = observed_host(Arc::new(crate::NoDisk));
        let mut set = |name: &str, text: &str| {
            let source = Source::utf8(text);
            let document = Document { source, dialect: Dialect::Grads, settings: Arc::default() };
            let file = host.set(Path::new(name), document);
            host.snapshot().diagnostics(file);
            file
        };
        let files: Vec<_> =
            (0..100).map(|number| set(&format!("/{number}.gs"), "say 1\n")).collect();
        set("/99.gs", "say 2\n");
        executed.try_iter().for_each(drop);

        let analysis = host.snapshot();
        analysis.diagnostics(files[0]);
        analysis.outline(files[0]);
        analysis.selections(files[98], 0.into());
        assert_eq!(Vec::from_iter(executed.try_iter()), [""; 0]);
        analysis.selections(files[0], 0.into());
        assert_eq!(Vec::from_iter(executed.try_iter()), ["parse"]);
    }

    /// The queries that it takes to check all files again after one has got a new text.
    fn queries_after(name: &str, text: &str) -> Vec<String> {
        let fixture = Arc::new(Fixture::new(Dialect::Grads, FILES));
        let (mut host, executed) = observed_host(fixture.clone());
        let read = |path: &Path| fixture.read(path, Dialect::Grads).unwrap();
        let files: Vec<_> = fixture.files.iter().map(|it| host.set(&it.0, read(&it.0))).collect();
        let check_all = |host: &Host| {
            files.iter().for_each(|&file| _ = host.snapshot().diagnostics(file));
            let mut queries: Vec<_> = executed.try_iter().collect();
            queries.sort();
            queries
        };
        check_all(&host);
        let path = Path::new("/project").join(name);
        host.set(&path, Document { source: Source::utf8(text), ..read(&path) });
        check_all(&host)
    }

    #[test]
    fn an_edit_is_analysed_again_only_as_far_as_it_reaches() {
        assert_eq!(queries_after("other.gs", "say 1\n"), [""; 0]);
        assert_eq!(
            queries_after("other.gs", "say 2\n"),
            ["diagnostics", "imports", "model", "parse"]
        );
        // The caller is checked again only if the library's outside changes, and is never parsed again.
        let library = ["diagnostics", "exports", "imports", "model", "parse"];
        assert_eq!(queries_after("f.gsf", "function f(a)\nreturn 2 * a\n"), library);
        let with_caller = [&["diagnostics"][..], &library].concat();
        assert_eq!(queries_after("f.gsf", "function f(a, b)\nreturn a\n"), with_caller);
    }
}
