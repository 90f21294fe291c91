//! The settings of a `launch` request.

use std::path::{Path, PathBuf};

use kruffy_world::{ClockKind, Confinement, Launch, Loader};
use serde::Deserialize;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Settings {
    program: PathBuf,
    args: Vec<String>,
    cwd: Option<PathBuf>,
    dialect: Option<String>,
    pub(crate) stop_on_entry: bool,
    pub(crate) no_debug: bool,
    port: Option<String>,
    peer: Option<PathBuf>,
    baud: Option<u32>,
    framing: Option<String>,
    clock: Option<String>,
    entry: Option<String>,
    records: Option<PathBuf>,
    out: Option<PathBuf>,
    sandbox: bool,
    unattended: bool,
    strict: bool,
}

impl Settings {
    pub(crate) fn launch(&self, loader: &Loader) -> Result<Launch, String> {
        if self.program.as_os_str().is_empty() {
            return Err("`program` must name the script to run".into());
        }
        let program = self.cwd.as_deref().unwrap_or(Path::new("")).join(&self.program);
        let program = std::path::absolute(&program).unwrap_or(program);
        let folder = self.cwd.as_deref().or(program.parent()).unwrap_or(Path::new("."));
        let folder = std::path::absolute(folder).map_err(|error| format!("`cwd`: {error}"))?;
        let mut launch = loader(&program, self.dialect.as_deref().map(str::parse).transpose()?)?;
        let options = &mut launch.options;
        options.start.args.clone_from(&self.args);
        options.start.entry.clone_from(&self.entry);
        (options.start.unattended, options.start.strict) = (self.unattended, self.strict);
        options.start.line.baud = self.baud.unwrap_or(options.start.line.baud);
        options.start.line = options.start.line.framed(self.framing.as_deref().unwrap_or("8N1"))?;
        options.ports = Vec::from_iter(self.port.clone());
        if let Some(peer) = &self.peer {
            options.peer = kruffy_line::read_toml(&folder.join(peer))?;
        }
        options.clock = match self.clock.as_deref() {
            None | Some("real") => ClockKind::Real,
            Some("virtual") => ClockKind::Virtual,
            Some(other) => return Err(format!("`clock` is `real` or `virtual`, not `{other}`")),
        };
        options.confinement = if self.sandbox { Confinement::Folder } else { Confinement::None };
        options.alephino.records = self.records.as_ref().map(|path| folder.join(path));
        options.alephino.out = self.out.as_ref().map(|path| folder.join(path));
        options.folder = folder;
        Ok(launch)
    }
}
