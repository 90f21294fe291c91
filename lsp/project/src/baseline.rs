//! The baseline file: findings that a code base had when it began to be checked.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use kruffy_analysis::{Baseline, Fingerprint};
use kruffy_files::{Kind, read_head};
use kruffy_syntax::{Charset, Source, relative_path};
use serde::{Deserialize, Serialize};

use crate::absolute;

const VERSION: u32 = 1;

/// By the absolute path of each script.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Baselines(pub BTreeMap<PathBuf, Baseline>);

#[derive(Deserialize, Serialize)]
struct File {
    version: u32,
    findings: Vec<Entry>,
}

#[derive(Deserialize, Serialize)]
struct Entry {
    /// Relative to the baseline file, with forward slashes.
    file: String,
    rule: String,
    line: String,
    count: usize,
}

impl Baselines {
    pub const KIND: Kind = Kind { name: "a baseline", recognizes: Self::is_baseline };

    /// One that a merge has damaged counts too, since writing it again is the cure.
    fn is_baseline(path: &Path) -> bool {
        let head: String = read_head(path).split_whitespace().collect();
        let version = head.strip_prefix(r#"{"version":"#).unwrap_or_default();
        let after_version = version.trim_start_matches(|it: char| it.is_ascii_digit());
        let has_own_start = after_version.starts_with(r#","findings":"#)
            || (after_version.starts_with(",<<<<<<<") && head.contains(r#""findings":"#));
        has_own_start
            || head == "{}"
            || (head.contains(r#""findings""#) && Self::read(path).is_ok())
    }

    /// `path` must be absolute. An error does not name it.
    pub fn read(path: &Path) -> Result<Self, String> {
        let bytes = std::fs::read(path)
            .map_err(|error| format!("{error}; `kruffy check --write-baseline` makes it"))?;
        let text = Source::decode(bytes, Charset::WINDOWS_1252).plain_lines();
        let file: File =
            serde_json::from_str(&text).map_err(|error| format!("not a baseline: {error}"))?;
        if file.version > VERSION {
            return Err(format!("a newer Kruffy wrote it, in format {}", file.version));
        }
        let mut baselines = Self::default();
        for Entry { file, rule, line, count } in file.findings {
            let baseline = baselines.0.entry(absolute(&path.with_file_name(file))).or_default();
            *baseline.entry(Fingerprint { rule, line }).or_default() += count;
        }
        Ok(baselines)
    }

    /// The content of a baseline file at `path`, which must be absolute.
    pub fn to_json(&self, path: &Path) -> String {
        let findings = self.0.iter().flat_map(|(script, baseline)| {
            let file = relative_path(script, path.parent().unwrap_or(path))
                .to_string_lossy()
                .replace(std::path::MAIN_SEPARATOR, "/");
            baseline.iter().map(move |(it, &count)| Entry {
                file: file.clone(),
                rule: it.rule.clone(),
                line: it.line.clone(),
                count,
            })
        });
        serde_json::to_string_pretty(&File { version: VERSION, findings: findings.collect() })
            .unwrap_or_default()
            + "\n"
    }
}
