//! The scripts that `check` and `fmt` were asked for, and work on them in parallel.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kruffy_analysis::{Analysis, Document, File, Host};
use kruffy_project::{
    CachedDisk, Found, LoadError, Project, absolute, read_script, replace_file, too_large, walk,
};
use kruffy_syntax::{Dialect, MAX_SCRIPT_SIZE, Source, visible};
use rayon::prelude::*;

/// Deep trees are walked recursively.
const STACK_SIZE: usize = 32 << 20;
/// How many bytes of scripts share a database. Trees are freed with it, while they are in the cache.
const BATCH_SIZE: usize = 32 << 10;

pub(crate) fn widen_stacks() {
    let _ = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build_global();
}

#[derive(clap::Args)]
pub(crate) struct Selection {
    /// Files and folders. `-` is standard input. The default is this folder.
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Read the files as this dialect, whatever their names and content say.
    #[arg(long)]
    dialect: Option<Dialect>,
    /// The name to go by for standard input, which also finds its configuration.
    #[arg(long, value_name = "PATH")]
    stdin_filename: Option<PathBuf>,
    /// Pass over named files too where a walk would: if excluded, or of another program.
    #[arg(long)]
    force_exclude: bool,
}

pub(crate) struct Input {
    /// As the user would write it.
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) is_stdin: bool,
    was_named: bool,
}

struct Batch {
    host: Host,
    size: usize,
}

impl Selection {
    /// Gives each script's result in order, and a message for each thing that went wrong.
    pub(crate) fn process<T: Send>(
        &self,
        project: &Arc<Project>,
        work: impl Fn(&Input, &Analysis, File) -> Result<T, String> + Sync,
    ) -> (Vec<T>, Vec<String>) {
        let (inputs, mut troubles) = self.discover(project);
        let disk = Arc::new(CachedDisk::new(Arc::clone(project)));
        let new_batch = || Batch { host: Host::new(disk.clone()), size: 0 };
        let one = |batch: &mut Batch, input: &Input| -> Result<Option<T>, String> {
            let Some(document) = self.load(project, input)? else { return Ok(None) };
            if batch.size > BATCH_SIZE {
                *batch = new_batch();
            }
            batch.size += document.source.text.len();
            let file = batch.host.set(&input.path, document);
            let result = work(input, &batch.host.snapshot(), file);
            result.map(Some).map_err(|cause| format!("{}: {cause}", input.name))
        };
        let mut results: Vec<_> = if let [only] = &inputs[..] {
            vec![(0, one(&mut new_batch(), only))]
        } else {
            widen_stacks();
            // One at a time, since long scripts tend to lie side by side.
            let queue = inputs.iter().enumerate().par_bridge();
            queue.map_init(new_batch, |batch, (index, input)| (index, one(batch, input))).collect()
        };
        results.sort_unstable_by_key(|&(index, _)| index);
        let done = results
            .into_iter()
            .filter_map(|(_, result)| result.map_err(|it| troubles.push(it)).ok()?)
            .collect();
        let mut said = HashSet::new();
        troubles.retain(|trouble| said.insert(trouble.clone()));
        (done, troubles)
    }

    /// The scripts and their configuration files.
    pub(crate) fn files(&self, project: &Arc<Project>) -> HashSet<PathBuf> {
        let (inputs, _) = self.discover(project);
        let mut files: HashSet<_> =
            inputs.iter().flat_map(|input| Project::config_files(&input.path)).collect();
        files.extend(inputs.into_iter().map(|input| input.path));
        files
    }

    fn discover(&self, project: &Arc<Project>) -> (Vec<Input>, Vec<String>) {
        let mut inputs = Vec::new();
        let mut troubles = Vec::new();
        let here = [PathBuf::new()];
        for given in if self.paths.is_empty() { &here[..] } else { &self.paths } {
            let is_stdin = given == Path::new("-");
            let given = self.stdin_filename.as_ref().filter(|_| is_stdin).unwrap_or(given);
            let path = absolute(&Path::new(".").join(given));
            if is_stdin || !path.is_dir() {
                let is_excluded =
                    || project.config_of(&path).is_ok_and(|config| config.excludes(&path, false));
                if !(self.force_exclude && is_excluded()) {
                    inputs.push(Input {
                        name: given.display().to_string(),
                        path,
                        is_stdin,
                        was_named: true,
                    });
                }
                continue;
            }
            let first = inputs.len();
            for found in walk(project, &path) {
                match found {
                    Found::Script(script) => {
                        let name = given.join(script.strip_prefix(&path).unwrap_or(&script));
                        let name = name.strip_prefix(".").unwrap_or(&name).display().to_string();
                        inputs.push(Input {
                            name,
                            path: script,
                            is_stdin: false,
                            was_named: false,
                        });
                    }
                    Found::Other => {}
                    Found::Unreadable(message) => troubles.push(message),
                    Found::BadConfig(error) => troubles.push(error.to_string()),
                }
            }
            inputs[first..].sort_unstable_by(|one, other| one.name.cmp(&other.name));
        }
        let mut seen = HashSet::new();
        inputs.retain(|input| seen.insert(input.path.clone().into_os_string()));
        (inputs, troubles)
    }

    fn load(&self, project: &Project, input: &Input) -> Result<Option<Document>, String> {
        let loaded = if input.is_stdin {
            let bytes = read_script(std::io::stdin().lock(), 0).map_err(LoadError::Unreadable);
            bytes.and_then(|bytes| project.decode(&input.path, bytes, self.dialect))
        } else {
            project.load(&input.path, self.dialect)
        };
        match loaded {
            Ok(document) => Ok(Some(document)),
            Err(LoadError::LookAlike { .. }) if !input.was_named || self.force_exclude => Ok(None),
            Err(LoadError::Config(error)) => Err(error.to_string()),
            Err(error) => Err(format!("{}: {error}", input.name)),
        }
    }
}

impl Input {
    /// Puts `text` in place of the script, in its own encoding.
    pub(crate) fn write(&self, original: &Source, text: &str) -> Result<(), String> {
        let bytes = original.encoding.encode(text).map_err(|error| error.to_string())?;
        if bytes.len() as u64 > MAX_SCRIPT_SIZE {
            return Err(format!("it is left as it was, since when rewritten {}", too_large()));
        } else if self.is_stdin {
            return crate::print(bytes);
        }
        replace_file(&self.path, &bytes).map_err(|error| format!("cannot write it: {error}"))
    }

    /// A unified diff that is safe for a terminal.
    pub(crate) fn diff(&self, old: &str, new: &str) -> String {
        let text = kruffy_files::unified_diff(old, new, [&self.name, &self.name], 3);
        let is_terminal = std::io::IsTerminal::is_terminal(&std::io::stdout());
        let is_kept = |it: char| {
            !visible::is_unsafe(it) || matches!(it, '\n' | '\t') || (it == '\r' && !is_terminal)
        };
        text.chars()
            .map(|it| {
                if is_kept(it) {
                    it
                } else if it == '\r' {
                    '␍'
                } else {
                    '\u{FFFD}'
                }
            })
            .collect()
    }
}
