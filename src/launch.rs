//! Reads a script for `run`, `test` and the debugger, with what `kruffy.toml` says of it.

use std::path::Path;

use kruffy_project::{Baselines, LoadError, Project, absolute};
use kruffy_syntax::Dialect;
use kruffy_world::{Caller, Launch, Options, ScriptFile};

/// With a `caller` filled in, this is a [`kruffy_world::Loader`].
pub(crate) fn load(
    path: &Path,
    dialect: Option<Dialect>,
    caller: Caller,
) -> Result<Launch, String> {
    let (project, full) = (Project::with_baselines(Some(Baselines::default())), absolute(path));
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
    if let (Dialect::Grads, Ok(folders)) = (document.dialect, std::env::var("GASCRP")) {
        options.search_paths.extend(folders.split([' ', ':', ';', ',']).map(Into::into));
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

fn explained(error: &LoadError, caller: Caller) -> String {
    match error.doubt_about_dialect() {
        Some(doubt) if caller != Caller::CommandLine => {
            format!("{doubt}; name the dialect in {}", caller.option("dialect"))
        }
        _ => error.to_string(),
    }
}
