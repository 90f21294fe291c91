//! The settings of a `launch` request.

use std::path::{Path, PathBuf};

use kruffy_harness::{PreparedCase, TestFile};
use kruffy_syntax::{did_you_mean, nearest, toml_advice};
use kruffy_world::settings::{Kind, RunSettings, Setting};
use kruffy_world::{Caller, Launch, Loader};
use serde::Deserialize;
use serde::de::DeserializeSeed;
use serde_json::{Map, Value, json};

use crate::client;

/// What editors put into a launch configuration for their own use.
const EDITORS_KEYS: [&str; 10] = [
    "type",
    "request",
    "name",
    "preLaunchTask",
    "postDebugTask",
    "presentation",
    "internalConsoleOptions",
    "debugServer",
    "serverReadyAction",
    "suppressMultipleSessionWarning",
];
/// The fields of [`Settings`]. All other keys are settings of the run.
const OWN_KEYS: [&str; 7] = ["program", "test", "case", "cwd", "dialect", "stopOnEntry", "noDebug"];

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Settings {
    program: Option<PathBuf>,
    test: Option<PathBuf>,
    case: Option<String>,
    cwd: Option<PathBuf>,
    dialect: Option<String>,
    pub(crate) stop_on_entry: bool,
    pub(crate) no_debug: bool,
    #[serde(skip)]
    run: RunSettings,
}

pub(crate) enum Plan {
    Script(Launch),
    Case(PreparedCase),
}

/// The keys that name a file or folder.
pub(crate) fn path_keys() -> impl Iterator<Item = String> {
    let settings = Setting::offered_to(Caller::Editor);
    let files = settings.filter(|it| matches!(it.kind, Kind::File(_) | Kind::Program(_)));
    let own = ["program", "test", "cwd"].map(String::from);
    own.into_iter().chain(files.map(|setting| setting.key(Caller::Editor)))
}

impl Settings {
    /// A wrong value is an error. An unknown key is only warned of, as it may be the editor's.
    pub(crate) fn read(arguments: &Value) -> Result<Self, String> {
        let mut own = Map::new();
        let mut run = RunSettings::default();
        for (key, value) in arguments.as_object().into_iter().flatten() {
            if value.is_null() || key.starts_with("__") || EDITORS_KEYS.contains(&key.as_str()) {
                continue;
            }
            let wrong = |error: serde_json::Error| {
                format!("the launch setting `{key}`: {}", toml_advice(&error.to_string()))
            };
            if let Some(setting) = Setting::find(Caller::Editor, key) {
                run.add(setting, setting.deserialize(value).map_err(wrong)?);
            } else if OWN_KEYS.contains(&key.as_str()) {
                // Alone, so that an error can name it.
                Self::deserialize(json!({ key: value })).map_err(wrong)?;
                own.insert(key.clone(), value.clone());
            } else {
                warn_of_unknown(key);
            }
        }
        let settings = Self::deserialize(Value::Object(own)).map_err(|error| error.to_string())?;
        Ok(Self { run, ..settings })
    }

    pub(crate) fn plan(&self, loader: &Loader) -> Result<Plan, String> {
        let named = self.test.as_ref().or(self.program.as_ref());
        let named = named.filter(|it| !it.as_os_str().is_empty());
        let named = named.ok_or("`program` must name the script to run")?;
        let path = self.cwd.clone().unwrap_or_default().join(named);
        let path = std::path::absolute(&path).unwrap_or(path);
        let is_test_file = path.to_string_lossy().to_lowercase().ends_with(".test.toml");
        if self.test.is_some() || is_test_file {
            self.prepare_case(&path, loader).map(Plan::Case)
        } else {
            self.launch(&path, loader).map(Plan::Script)
        }
    }

    fn prepare_case(&self, path: &Path, loader: &Loader) -> Result<PreparedCase, String> {
        let file = TestFile::read(path)?;
        let case =
            file.cases.iter().find(|it| self.case.as_ref().is_none_or(|name| *name == it.name));
        let case = case.ok_or_else(|| {
            let name = self.case.as_deref().unwrap_or_default();
            let near = nearest(name, file.cases.iter().map(|it| it.name.as_str()));
            format!("{} has no case `{name}`{}", path.display(), did_you_mean(near))
        })?;
        let mut prepared = file.prepare(case, loader)?;
        prepared.launch.options.secrets.reveal = self.run.has("reveal-secrets");
        Ok(prepared)
    }

    fn launch(&self, program: &Path, loader: &Loader) -> Result<Launch, String> {
        let folder = self.cwd.as_deref().or(program.parent()).unwrap_or(Path::new("."));
        let folder = std::path::absolute(folder).map_err(|error| format!("`cwd`: {error}"))?;
        if self.cwd.is_some() && !folder.is_dir() {
            return Err(format!("`cwd`: there is no folder {}", folder.display()));
        }
        let mut launch = loader(program, self.dialect.as_deref().map(str::parse).transpose()?)?;
        launch.options.caller = Caller::Editor;
        for note in self.run.apply(&mut launch, &folder)? {
            client::console(&format!("note: {note}\n"), None);
        }
        launch.options.folder = folder;
        Ok(launch)
    }
}

fn warn_of_unknown(key: &str) {
    let of_run: Vec<String> =
        Setting::offered_to(Caller::Editor).map(|it| it.key(Caller::Editor)).collect();
    let near = nearest(key, OWN_KEYS.into_iter().chain(of_run.iter().map(String::as_str)));
    client::alert(&format!("launch settings: unknown key `{key}`{}\n", did_you_mean(near)));
}
