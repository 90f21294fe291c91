//! `*.test.toml` as it is written.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use kruffy_files::read_toml_with_lines;
use kruffy_line::{Bytes, Call, Fault, ModemSetup, Noise, Step};
use kruffy_world::Caller;
use kruffy_world::settings::{RunSettings, Setting};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::case_keys::{self, CaseWithSettings};

/// A file without `version` is of this one.
pub(crate) const VERSION: u32 = 1;
/// The name of a recording's case.
pub(crate) const RECORDED_CASE: &str = "recorded run";

/// The test cases of one script.
#[derive(Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "Kruffy test file")]
pub struct TestFile<C = Case> {
    /// The version of this format.
    pub(crate) version: Option<u32>,
    /// Relative to the test file.
    pub(crate) script: PathBuf,
    /// Read the script as this dialect, whatever its name says.
    pub(crate) dialect: Option<String>,
    #[serde(rename = "case")]
    pub cases: Vec<C>,
    #[serde(skip)]
    pub path: PathBuf,
}

#[derive(Clone, Default, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Case {
    pub name: String,
    /// Where the case starts in its file, counted from 1.
    #[serde(skip)]
    pub line: u32,
    #[serde(flatten, skip_deserializing, serialize_with = "case_keys::write_settings")]
    #[schemars(skip)]
    pub(crate) settings: RunSettings,
    /// What the user types.
    pub(crate) stdin: Option<String>,
    /// Put into the scratch folder before the run.
    pub(crate) files: Option<BTreeMap<String, Bytes>>,
    /// How many statements may run.
    pub(crate) budget: Option<u64>,

    /// Plays the whole far end, in place of the modem.
    pub(crate) far_end: Option<Vec<Step>>,
    /// What the modem finds at each number.
    #[serde(skip_serializing)]
    pub(crate) phone_book: Vec<Call>,
    #[serde(skip_serializing)]
    pub(crate) modem: ModemSetup,
    /// What goes wrong with the far end's replies.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) faults: Vec<Fault>,
    #[serde(skip_serializing)]
    pub(crate) noise: Option<Noise>,
    /// Characters arrive no faster than the baud rate allows.
    #[serde(skip_serializing)]
    pub(crate) paced: bool,

    /// All that must be printed.
    pub(crate) stdout: Option<Bytes>,
    /// Part of an error or note that must come.
    pub(crate) stderr_has: Option<String>,
    /// All that must be sent.
    pub(crate) wire: Option<Bytes>,
    /// How many of the script's waits must run out of time.
    pub(crate) failed_waits: Option<usize>,
    /// The status that the script must end with. The default is 0, or any with `free_of`.
    pub(crate) exit: Option<i32>,
    /// A kind of finding that `kruffy explore` must not make in this call.
    pub(crate) free_of: Option<kruffy_explore::Kind>,
    /// The names and contents of the files that must be written.
    pub(crate) writes: Option<BTreeMap<String, Bytes>>,
    /// The GrADS commands that must come, in order.
    pub(crate) commands: Option<Vec<Exchange>>,
}

#[derive(Clone, Deserialize, Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Exchange {
    pub(crate) expect: Bytes,
    pub(crate) rc: Option<i32>,
    pub(crate) result: Option<Bytes>,
}

impl TestFile {
    /// An error names its line.
    pub fn read(path: &Path) -> Result<Self, String> {
        let (file, line_of) =
            read_toml_with_lines::<TestFile<toml::Spanned<CaseWithSettings>>>(path)?;
        let TestFile { version, script, dialect, cases, .. } = file;
        if let Some(version) = version.filter(|&it| it > VERSION) {
            return Err(format!(
                "{}: a newer Kruffy wrote it, in format {version}",
                path.display()
            ));
        }
        let cases = cases
            .into_iter()
            .map(|case| Case { line: line_of(case.span().start), ..case.into_inner().0 });
        Ok(Self { version, script, dialect, cases: cases.collect(), path: path.to_owned() })
    }

    pub fn script_path(&self) -> PathBuf {
        self.path.with_file_name("").join(&self.script)
    }

    pub fn is_recording(&self) -> bool {
        self.cases.iter().all(|case| case.name == RECORDED_CASE)
    }

    /// The JSON schema of a test file.
    pub fn schema() -> schemars::Schema {
        let settings = schemars::generate::SchemaSettings::draft07();
        let mut schema = settings.into_generator().into_root_schema_for::<Self>();
        if let Some(keys) = schema.pointer_mut("/definitions/Case/properties") {
            for setting in Setting::offered_to(Caller::TestFile) {
                keys[setting.key(Caller::TestFile)] = setting.schema();
            }
        }
        schema
    }
}
