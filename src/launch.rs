//! Reads a script for `run`, `test` and the debugger, with what `kruffy.toml` says of it.

use std::path::{Path, PathBuf};

use kruffy_project::{Baselines, LoadError, Project, absolute};
use kruffy_syntax::{Dialect, Source};
use kruffy_world::{Caller, Launch, Options, ScriptFile};

/// With a `caller` filled in, this is a [`kruffy_world::Loader`].
pub(crate) fn load(
    path: &Path,
    dialect: Option<Dialect>,
    caller: Caller,
) -> Result<Launch, String> {
    let project = Project::with_baselines(Some(Baselines::default()));
    let full = absolute(path);
    let config = project.config_of(&full).map_err(|error| error.to_string())?;
    let document = project
        .load(&full, dialect)
        .map_err(|error| format!("{}: {}", path.display(), explained(&error, caller)))?;
    let mut options = Options {
        caller,
        code_page: config.code_page(&full),
        search_paths: document.settings.search_paths.clone(),
        drives: config.run.drives.clone(),
        read_from: project.files_behind(&full).collect(),
        ..Options::default()
    };
    if document.dialect == Dialect::Grads {
        options.search_paths.extend(grads_script_folders());
    }
    options.start.secret_prompts.clone_from(&config.run.secret_prompts);
    options.grads.program.clone_from(&config.run.grads);
    options.alephino.language.clone_from(&config.run.language);
    if let (Dialect::Alephino, Some(name)) = (document.dialect, &config.run.encoding) {
        let encoding =
            name.parse().map_err(|error| format!("kruffy.toml, `run.encoding`: {error}"));
        options.alephino.encoding = Some(encoding?);
    }
    let script = ScriptFile { path: path.to_owned(), source: document.source };
    Ok(Launch { script, dialect: document.dialect, options })
}

/// An empty script in the working folder, for commands that come from no file.
pub(crate) fn for_grads_prompt() -> Result<Launch, String> {
    let path = PathBuf::from("prompt.gs");
    let project = Project::with_baselines(Some(Baselines::default()));
    let config = project.config_of(&absolute(&path)).map_err(|error| error.to_string())?;
    let mut options = Options { search_paths: grads_script_folders(), ..Options::default() };
    options.grads.program.clone_from(&config.run.grads);
    let source = Source::decode(Vec::new(), Dialect::Grads.code_page());
    Ok(Launch { script: ScriptFile { path, source }, dialect: Dialect::Grads, options })
}

fn grads_script_folders() -> Vec<PathBuf> {
    let folders = std::env::var("GASCRP");
    folders.iter().flat_map(|it| it.split([' ', ':', ';', ','])).map(Into::into).collect()
}

fn explained(error: &LoadError, caller: Caller) -> String {
    match error.doubt_about_dialect() {
        Some(doubt) if caller != Caller::CommandLine => {
            format!("{doubt}; name the dialect in {}", caller.option("dialect"))
        }
        _ => error.to_string(),
    }
}
