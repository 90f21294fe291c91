//! Between test files and the explorer: cases as its starts, and its findings as cases.

use std::fmt::Write;
use std::path::Path;

use kruffy_explore::{Finding, Start};
use kruffy_line::{Bytes, ModemSetup, Peer, Step};
use kruffy_syntax::visible;
use kruffy_world::settings::RunSettings;
use kruffy_world::{Launch, Loader, Secrets};
use tempfile::TempDir;
use toml::{Table, Value};

use crate::format::VERSION;
use crate::record::{StandIns, inline};
use crate::{Case, PreparedCase, TestFile};

/// The order of a saved case's keys, around any others.
const FIRST_KEYS: [&str; 3] = ["name", "free_of", "faults"];

impl TestFile {
    /// The case as a run to explore from. The folder must outlive the exploring.
    pub fn start(&self, case: &Case, loader: &Loader) -> Result<(Start, TempDir), String> {
        let PreparedCase { launch, stdin, scratch } = self.prepare(case, loader)?;
        Ok((Start { launch, stdin, name: Some(case.name.clone()) }, scratch))
    }

    /// What the explorer finds in the case's call of the kind that it must be free of.
    pub fn forbidden_finding(
        &self,
        case: &Case,
        loader: &Loader,
    ) -> Result<Option<Finding>, String> {
        let Some(kind) = case.free_of else { return Ok(None) };
        let (start, _scratch) = self.start(case, loader)?;
        Ok(kruffy_explore::replay(start)?.into_iter().find(|finding| finding.kind == kind))
    }

    /// The opening of a test file in `folder` for this script.
    pub fn opening(launch: &Launch, folder: &Path) -> Result<String, String> {
        let absolute = |path: &Path| {
            std::path::absolute(Path::new(".").join(path)).map_err(|error| error.to_string())
        };
        let script =
            kruffy_syntax::relative_path(&absolute(&launch.script.path)?, &absolute(folder)?);
        let script = inline(&script.to_string_lossy().as_ref().into());
        Ok(format!("version = {VERSION}\nscript = {script}\ndialect = \"{}\"\n", launch.dialect))
    }
}

impl Case {
    /// A case that fails until the finding is mended. `origin` is the case of the start, if any.
    pub fn of_finding(finding: &Finding, start: &Start, origin: Option<&Self>) -> Self {
        let mut stand_ins = StandIns::new(&finding.secrets);
        let mut options = start.launch.options.clone();
        for argument in &mut options.start.args {
            *argument = stand_ins.replace_in_text(argument);
        }
        let stdin = stand_ins.replace_in_text(&String::from_utf8_lossy(&finding.stdin));
        let settings =
            origin.map_or_else(|| RunSettings::to_repeat(&options), |it| it.settings.clone());
        let Peer { mut far_end, mut phone_book, modem, noise, paced, .. } = options.peer;
        let calls = phone_book.iter_mut().map(|call| &mut call.far_end);
        for step in calls.chain([&mut far_end]).flatten().flatten() {
            leave_out_secrets(step, &finding.secrets, &mut stand_ins);
        }
        let file = finding.file.path.file_name().unwrap_or_default().to_string_lossy();
        Self {
            name: format!("{} at {file}:{}", finding.kind.name(), finding.line),
            free_of: Some(finding.kind),
            faults: finding.faults.clone(),
            settings,
            stdin: Some(stdin).filter(|it| !it.is_empty()),
            files: origin.and_then(|it| it.files.clone()),
            far_end,
            phone_book,
            modem: with_stand_ins(modem, &mut stand_ins),
            noise,
            paced,
            ..Self::default()
        }
    }

    /// Whether the case was saved from a finding, and so is no good run.
    pub fn is_finding(&self) -> bool {
        self.free_of.is_some()
    }

    /// Whether both cases are for the same kind of finding, in the same call.
    pub fn is_same_finding(&self, other: &Self) -> bool {
        self.free_of == other.free_of
            && self.faults == other.faults
            && self.far_end == other.far_end
            && self.phone_book == other.phone_book
    }

    /// The case as a `[[case]]` table to add to a file, below a comment.
    pub fn to_toml(&self, comment: &str) -> Result<String, String> {
        let mut table = self.as_table().map_err(|error| error.to_string())?;
        let first = FIRST_KEYS.map(|key| table.remove_entry(key));
        let mut text = format!("\n# {}\n[[case]]\n", visible::text(comment));
        for (key, value) in first.into_iter().flatten().chain(table) {
            let _ = match value.as_array().filter(|items| items.len() > 1 && items[0].is_table()) {
                Some(items) => {
                    let rows: String =
                        items.iter().map(|it| format!("  {},\n", inline(it))).collect();
                    writeln!(text, "{key} = [\n{rows}]")
                }
                None => writeln!(text, "{key} = {}", inline(&value)),
            };
        }
        Ok(text)
    }

    /// With the keys of the peer that differ from their defaults.
    fn as_table(&self) -> Result<Table, toml::ser::Error> {
        let mut table = Table::try_from(self)?;
        let default_call = Table::try_from(kruffy_line::Call::default())?;
        let mut calls = Vec::new();
        for call in &self.phone_book {
            calls.push(without(Table::try_from(call)?, &default_call));
        }
        if !calls.is_empty() {
            table.insert("phone_book".into(), calls.into());
        }
        let modem =
            without(Table::try_from(&self.modem)?, &Table::try_from(ModemSetup::default())?);
        if !modem.is_empty() {
            table.insert("modem".into(), modem.into());
        }
        if let Some(noise) = self.noise {
            table.insert("noise".into(), Value::try_from(noise)?);
        }
        if self.paced {
            table.insert("paced".into(), true.into());
        }
        Ok(table)
    }
}

fn without(mut table: Table, defaults: &Table) -> Table {
    table.retain(|key, value| defaults.get(key) != Some(value));
    table
}

/// A script may have its password written in it, so the far end awaits only what follows one.
fn leave_out_secrets(step: &mut Step, secrets: &Secrets, stand_ins: &mut StandIns<'_>) {
    match step {
        Step::Send(bytes) => *bytes = Bytes::new(stand_ins.replace_in(bytes.as_slice())),
        Step::Expect(bytes) => {
            let Some(secret) = secrets.find(bytes.as_slice()).pop() else { return };
            let rest = &bytes.as_slice()[secret.end..];
            *bytes = Bytes::new(if rest.is_empty() { b"\r" } else { rest }.to_vec());
        }
        Step::Wait(_) | Step::HangUp(_) => {}
    }
}

fn with_stand_ins(mut modem: ModemSetup, stand_ins: &mut StandIns<'_>) -> ModemSetup {
    for code in [&mut modem.pin, &mut modem.puk].into_iter().flatten() {
        *code = stand_ins.replace_in_text(code);
    }
    modem
}
