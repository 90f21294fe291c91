//! `*.test.toml` as it is written.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use kruffy_line::{Bytes, Call, Noise, Step, read_toml};
use serde::{Deserialize, Serialize};

/// A file without `version` is of this one.
pub(crate) const VERSION: u32 = 1;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct TestFile {
    pub(crate) version: Option<u32>,
    /// Relative to the test file.
    pub(crate) script: PathBuf,
    pub(crate) dialect: Option<String>,
    #[serde(rename = "case")]
    pub cases: Vec<Case>,
    #[serde(skip)]
    pub path: PathBuf,
}

#[derive(Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Case {
    pub name: String,
    pub(crate) args: Option<Vec<String>>,
    pub(crate) entry: Option<String>,
    pub(crate) stdin: Option<String>,
    /// Put into the scratch folder before the run.
    pub(crate) files: Option<BTreeMap<String, Bytes>>,
    pub(crate) records: Option<PathBuf>,
    pub(crate) out: Option<PathBuf>,
    pub(crate) port: Option<String>,
    pub(crate) baud: Option<u32>,
    pub(crate) unattended: Option<bool>,
    pub(crate) strict: Option<bool>,
    pub(crate) budget: Option<u64>,

    pub(crate) far_end: Option<Vec<Step>>,
    #[serde(skip_serializing)]
    pub(crate) phone_book: Vec<Call>,
    #[serde(skip_serializing)]
    pub(crate) noise: Option<Noise>,
    #[serde(skip_serializing)]
    pub(crate) paced: bool,

    pub(crate) stdout: Option<Bytes>,
    pub(crate) stderr_has: Option<String>,
    pub(crate) wire: Option<Bytes>,
    pub(crate) exit: i32,
    pub(crate) writes: Option<BTreeMap<String, Bytes>>,
    /// The GrADS commands that must come, in order.
    pub(crate) commands: Option<Vec<Exchange>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Exchange {
    pub(crate) expect: Bytes,
    pub(crate) rc: Option<i32>,
    pub(crate) result: Option<Bytes>,
}

impl TestFile {
    /// An error names its line.
    pub fn read(path: &Path) -> Result<Self, String> {
        let file: Self = read_toml(path)?;
        match file.version {
            Some(version) if version > VERSION => {
                Err(format!("{}: a newer Kruffy wrote it, in format {version}", path.display()))
            }
            _ => Ok(Self { path: path.to_owned(), ..file }),
        }
    }
}
