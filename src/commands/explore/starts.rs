//! The runs to explore from.

use std::path::{Path, PathBuf};

use kruffy_explore::{Finding, Start};
use kruffy_harness::{Case, TestFile};
use kruffy_syntax::Dialect;
use kruffy_world::settings::RunSettings;
use kruffy_world::{Caller, Launch};
use tempfile::TempDir;

pub(super) struct Starts {
    /// Never empty. All are of one script.
    pub(super) all: Vec<Start>,
    /// For starts from a test file: the case of each, and the folder with its files.
    cases: Vec<(Case, TempDir)>,
}

impl Starts {
    pub(super) fn read(
        path: &Path,
        dialect: Option<Dialect>,
        settings: &RunSettings,
    ) -> Result<Self, String> {
        if path.to_string_lossy().to_lowercase().ends_with(".test.toml") {
            if settings.iter().next().is_some() || dialect.is_some() {
                return Err("a test file has its own settings; give them in its cases".into());
            }
            return Self::of_test_file(&TestFile::read(path)?);
        }
        let mut launch = crate::launch::load(path, dialect, Caller::CommandLine)?;
        for note in settings.apply(&mut launch, Path::new(""))? {
            crate::remark(&format!("note: {note}"));
        }
        // A saved case reads the files beside it, and most are saved beside their script.
        launch.options.folder = path.parent().unwrap_or(Path::new("")).into();
        Ok(Self { all: vec![Start { launch, stdin: Vec::new(), name: None }], cases: Vec::new() })
    }

    fn of_test_file(file: &TestFile) -> Result<Self, String> {
        let mut starts = Self { all: Vec::new(), cases: Vec::new() };
        for case in file.cases.iter().filter(|case| !case.is_finding()) {
            let (start, scratch) = file.start(case, &load_for_test)?;
            starts.all.push(start);
            starts.cases.push((case.clone(), scratch));
        }
        if starts.all.is_empty() {
            return Err(format!("{} has no case to start from", file.path.display()));
        }
        Ok(starts)
    }

    /// Those of the test file that is named like the script, unless the user has said how to run it.
    pub(super) fn beside_script(&self, settings: &RunSettings) -> Option<(PathBuf, Self)> {
        if !self.cases.is_empty() || settings.iter().next().is_some() {
            return None;
        }
        let script = &self.launch().script.path;
        let file = TestFile::read(&script.with_extension("test.toml")).ok()?;
        let is_its_own = kruffy_files::is_same_file(&file.script_path(), script);
        Some((file.path.clone(), Self::of_test_file(&file).ok().filter(|_| is_its_own)?))
    }

    pub(super) fn launch(&self) -> &Launch {
        &self.all[0].launch
    }

    pub(super) fn case_of(&self, finding: &Finding) -> Case {
        let origin = self.cases.get(finding.start).map(|(case, _)| case);
        Case::of_finding(finding, &self.all[finding.start], origin)
    }
}

pub(super) fn load_for_test(path: &Path, dialect: Option<Dialect>) -> Result<Launch, String> {
    crate::launch::load(path, dialect, Caller::TestFile)
}
