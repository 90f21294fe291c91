//! The settings of a `launch` request.

use std::path::{Path, PathBuf};

use kruffy_harness::{Stage, TestFile};
use kruffy_line::Signals;
use kruffy_syntax::{did_you_mean, nearest, toml_advice};
use kruffy_world::{Caller, Confinement, Launch, Loader};
use serde::Deserialize;
use serde_json::{Value, json};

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

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub(crate) struct Settings {
    program: Option<PathBuf>,
    test: Option<PathBuf>,
    case: Option<String>,
    args: Vec<String>,
    cwd: Option<PathBuf>,
    dialect: Option<String>,
    pub(crate) stop_on_entry: bool,
    pub(crate) no_debug: bool,
    port: Option<Ports>,
    peer: Option<PathBuf>,
    baud: Option<std::num::NonZeroU32>,
    framing: Option<String>,
    flow: Option<String>,
    no_dtr_rts: bool,
    clock: Option<String>,
    entry: Option<String>,
    records: Option<PathBuf>,
    out: Option<PathBuf>,
    diff: bool,
    fail_on_damaged: bool,
    encoding: Option<String>,
    language: Option<String>,
    sandbox: bool,
    secret_env: Vec<String>,
    secret_prompts: Vec<String>,
    reveal_secrets: bool,
    unattended: bool,
    strict: bool,
    grads: Option<PathBuf>,
    window: bool,
    portrait: bool,
    grads_output: bool,
    /// The keys that ask for something.
    #[serde(skip)]
    given: Vec<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected the name of a port, or a list of them")]
enum Ports {
    One(String),
    Several(Vec<String>),
}

pub(crate) enum Plan {
    Script(Launch),
    Case(Stage),
}

impl Settings {
    /// A wrong value is an error. An unknown key is only warned of, as it may be the editor's.
    pub(crate) fn read(arguments: &Value) -> Result<Self, String> {
        let mut known = serde_json::Map::new();
        for (key, value) in arguments.as_object().into_iter().flatten() {
            if value.is_null() || key.starts_with("__") || EDITORS_KEYS.contains(&key.as_str()) {
                continue;
            }
            match Self::deserialize(json!({ key: value })).map_err(|error| error.to_string()) {
                Ok(_) => _ = known.insert(key.clone(), value.clone()),
                Err(message) if message.starts_with("unknown field") => {
                    client::output(
                        "important",
                        &format!("launch settings: {}\n", toml_advice(&message)),
                    );
                }
                Err(message) => return Err(format!("the launch setting `{key}`: {message}")),
            }
        }
        let is_blank = |value: &Value| [json!(false), json!(""), json!([])].contains(value);
        let given = known.iter().filter(|(_, value)| !is_blank(value));
        let given = given.map(|(key, _)| key.clone()).collect();
        let settings =
            Self::deserialize(Value::Object(known)).map_err(|error| error.to_string())?;
        Ok(Self { given, ..settings })
    }

    pub(crate) fn plan(&self, loader: &Loader) -> Result<Plan, String> {
        let is_test = |path: &Path| path.to_string_lossy().to_lowercase().ends_with(".test.toml");
        let named = self.test.as_ref().or(self.program.as_ref());
        let named = named.filter(|it| !it.as_os_str().is_empty());
        let path = self
            .cwd
            .clone()
            .unwrap_or_default()
            .join(named.ok_or("`program` must name the script to run")?);
        let path = std::path::absolute(&path).unwrap_or(path);
        if self.test.is_some() || is_test(&path) {
            self.stage(&path, loader).map(Plan::Case)
        } else {
            self.launch(&path, loader).map(Plan::Script)
        }
    }

    fn stage(&self, path: &Path, loader: &Loader) -> Result<Stage, String> {
        let file = TestFile::read(path)?;
        let case =
            file.cases.iter().find(|it| self.case.as_ref().is_none_or(|name| *name == it.name));
        let case = case.ok_or_else(|| {
            let name = self.case.as_deref().unwrap_or_default();
            let near = nearest(name, file.cases.iter().map(|it| it.name.as_str()));
            format!("{} has no case `{name}`{}", path.display(), did_you_mean(near))
        })?;
        let mut stage = file.stage(case, loader)?;
        stage.launch.options.secrets.reveal = self.reveal_secrets;
        Ok(stage)
    }

    fn launch(&self, program: &Path, loader: &Loader) -> Result<Launch, String> {
        let folder = self.cwd.as_deref().or(program.parent()).unwrap_or(Path::new("."));
        let folder = std::path::absolute(folder).map_err(|error| format!("`cwd`: {error}"))?;
        if self.cwd.is_some() && !folder.is_dir() {
            return Err(format!("`cwd`: there is no folder {}", folder.display()));
        }
        let mut launch = loader(program, self.dialect.as_deref().map(str::parse).transpose()?)?;
        for note in Caller::Editor.notes_on_options(launch.dialect, &self.given) {
            client::output("console", &format!("note: {note}\n"));
        }
        let options = &mut launch.options;
        options.clock = self.clock.as_deref().unwrap_or("real").parse()?;
        options.confinement = if self.sandbox { Confinement::Folder } else { Confinement::None };

        let start = &mut options.start;
        start.args.clone_from(&self.args);
        start.entry.clone_from(&self.entry);
        start.unattended = self.unattended;
        start.strict = self.strict;
        start.line.baud = self.baud.map_or(start.line.baud, Into::into);
        start.line.flow = self.flow.as_deref().unwrap_or("none").parse()?;
        start.line = start.line.framed(self.framing.as_deref().unwrap_or("8N1"))?;
        options.ports = match &self.port {
            None => Vec::new(),
            Some(Ports::One(port)) => vec![port.clone()],
            Some(Ports::Several(ports)) => ports.clone(),
        };
        options.signals = if self.no_dtr_rts { Signals::Low } else { Signals::Raised };
        if let Some(peer) = &self.peer {
            options.peer = kruffy_line::read_toml(&folder.join(peer))?;
            options.read_from.push(folder.join(peer));
        }

        options.grads.program = self.grads.clone().or(options.grads.program.take());
        options.grads.window = self.window;
        options.grads.portrait = self.portrait;
        options.grads.shows_output = self.grads_output;
        options.alephino.records = self.records.as_ref().map(|path| folder.join(path));
        options.alephino.out = self.out.as_ref().map(|path| folder.join(path));
        options.alephino.diff = self.diff;
        options.alephino.fail_on_damaged = self.fail_on_damaged;
        if let Some(name) = self.encoding.as_deref().filter(|it| !it.is_empty()) {
            let encoding = name.parse().map_err(|error| format!("`encoding`: {error}"))?;
            options.alephino.encoding = Some(encoding);
        }
        options.alephino.language = self.language.clone().or(options.alephino.language.take());
        options.start.secret_prompts.extend_from_slice(&self.secret_prompts);
        options.secrets.reveal = self.reveal_secrets;
        for name in &self.secret_env {
            options.take_secret_from_environment(name)?;
        }
        options.folder = folder;
        Ok(launch)
    }
}
