//! `--save`: findings are added to a test file, whose other cases stay as they are.

use std::path::Path;

use kruffy_explore::Exploration;
use kruffy_files::{Kind, is_same_file};
use kruffy_harness::{Case, TestFile};
use kruffy_syntax::counted;
use kruffy_syntax::visible;

use super::starts::{Starts, load_for_test};
use crate::output::OutputFile;

const TEST_FILE: Kind =
    Kind { name: "a test file", recognizes: |path| TestFile::read(path).is_ok() };

pub(super) struct SavedCases {
    output: OutputFile,
    text: String,
    cases: Vec<Case>,
}

impl SavedCases {
    pub(super) fn claim(path: &Path, starts: &Starts) -> Result<Self, String> {
        let launch = starts.launch();
        let output = OutputFile::claim(path, TEST_FILE, launch.inputs())?;
        let Some(old) = path.is_file().then(|| TestFile::read(path).ok()).flatten() else {
            let text = TestFile::opening(launch, output.folder())?;
            return Ok(Self { output, text, cases: Vec::new() });
        };
        if !is_same_file(&old.script_path(), &launch.script.path) {
            return Err(output.not_written("it is a test of another script"));
        }
        let text =
            std::fs::read_to_string(path).map_err(|it| output.not_written(&it.to_string()))?;
        if (text.clone() + "\n[[case]]\n").parse::<toml::Table>().is_err() {
            return Err(output.not_written("its cases are not written as `[[case]]` tables"));
        }
        Ok(Self { output, text, cases: old.cases })
    }

    pub(super) fn add(mut self, exploration: &Exploration, starts: &Starts) -> Result<(), String> {
        let old_count = self.cases.len();
        for finding in &exploration.findings {
            let mut case = starts.case_of(finding);
            if self.cases.iter().any(|other| other.is_same_finding(&case)) {
                continue;
            }
            case.name = self.unused_name(&case.name);
            self.text += &case.to_toml(&finding.story)?;
            self.cases.push(case);
        }
        let added = self.cases.len() - old_count;
        if added == 0 {
            let reason = self.output.not_written("there is no new finding");
            crate::remark(&format!("note: {}", visible::text(&reason)));
            return Ok(());
        }
        self.output.refuse_inputs(&exploration.scripts)?;
        self.output.write(&self.text)?;
        let path = self.output.path.to_string_lossy();
        crate::remark(&format!("Added {} to {}.", counted(added, "case"), visible::text(&path)));
        self.try_out(old_count);
        Ok(())
    }

    fn unused_name(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        for number in 2.. {
            if self.cases.iter().all(|case| case.name != name) {
                break;
            }
            name = format!("{wanted} ({number})");
        }
        name
    }

    /// A case in another folder, or without a secret, may not make the same call.
    fn try_out(&self, first_new: usize) {
        let path = &self.output.path;
        let Some(file) = path.is_file().then(|| TestFile::read(path).ok()).flatten() else {
            return;
        };
        for case in file.cases.iter().skip(first_new) {
            if !matches!(file.forbidden_finding(case, &load_for_test), Ok(Some(_))) {
                let name = visible::text(&case.name);
                crate::remark(&format!(
                    "note: the case \"{name}\" does not show its finding; it may lack a secret or a data file"
                ));
            }
        }
    }
}
