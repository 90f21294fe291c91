//! Where a rule's name leads. The pages are on no web site, so they are the client's own or files.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use kruffy_analysis::rules::{self, Rule};
use tower_lsp::lsp_types::Url;

/// The folder of the pages, each of which is `NAME.md`.
#[derive(Debug)]
pub(crate) struct RulePages(Url);

impl RulePages {
    /// Pages that the client serves itself.
    pub(crate) fn at(folder: &str) -> Option<Self> {
        Url::parse(folder).ok().map(Self)
    }

    /// Writes the pages to the user's cache. `None` if that cannot be done.
    pub(crate) fn in_cache() -> Option<Self> {
        let folder = cache_folder()?.join("kruffy").join(env!("CARGO_PKG_VERSION")).join("rules");
        if let Err(error) = write_pages(&folder) {
            tracing::warn!(%error, ?folder, "cannot write the rules' pages");
            return None;
        }
        Url::from_directory_path(folder).ok().map(Self)
    }

    pub(crate) fn of(&self, rule: &Rule) -> Option<Url> {
        self.0.join(&file_name(rule)).ok()
    }
}

fn file_name(rule: &Rule) -> String {
    format!("{}.md", rule.name)
}

fn cache_folder() -> Option<PathBuf> {
    let named = |variable| env::var_os(variable).map(PathBuf::from).filter(|it| it.is_absolute());
    named("XDG_CACHE_HOME")
        .or_else(|| named("LOCALAPPDATA"))
        .or_else(|| Some(named("HOME")?.join(".cache")))
}

fn write_pages(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    for rule in rules::documented() {
        let path = folder.join(file_name(rule));
        let page = rule.explanation();
        if !fs::read_to_string(&path).is_ok_and(|written| written == page) {
            fs::write(path, page)?;
        }
    }
    Ok(())
}
