//! What became of the cases, in each format.

use kruffy_harness::{Coverage, Difference, junit};
use kruffy_syntax::visible;
use serde::Serialize;
use serde_json::json;

#[derive(Serialize)]
pub(super) struct FileReport {
    pub(super) path: String,
    /// Why the file cannot be used.
    pub(super) error: Option<String>,
    pub(super) cases: Vec<CaseReport>,
}

#[derive(Default, Serialize)]
pub(super) struct CaseReport {
    pub(super) name: String,
    pub(super) line: u32,
    /// `None` if the case was only listed.
    pub(super) outcome: Option<Outcome>,
    #[serde(skip)]
    pub(super) coverage: Coverage,
}

#[derive(Serialize)]
pub(super) struct Outcome {
    pub(super) seconds: f64,
    pub(super) failure: Option<String>,
    pub(super) differences: Vec<Difference>,
}

impl CaseReport {
    fn failure(&self) -> Option<&str> {
        self.outcome.as_ref()?.failure.as_deref()
    }
}

fn cases(files: &[FileReport]) -> impl Iterator<Item = (&FileReport, &CaseReport)> {
    files.iter().flat_map(|file| file.cases.iter().map(move |case| (file, case)))
}

pub(super) fn failures(files: &[FileReport]) -> usize {
    cases(files).filter(|(_, case)| case.failure().is_some()).count()
}

/// Each line is an argument that selects its case.
pub(super) fn names(files: &[FileReport]) -> String {
    cases(files)
        .map(|(file, case)| {
            format!("{}::{}\n", visible::text(&file.path), visible::text(&case.name))
        })
        .collect()
}

pub(super) fn text(files: &[FileReport], coverage: &Coverage) -> String {
    let mut text = String::new();
    for (file, case) in cases(files) {
        let mark = if case.failure().is_some() { "FAIL" } else { "ok  " };
        text += &format!("{mark} {}: {}\n", visible::text(&file.path), visible::text(&case.name));
        text.extend(
            case.failure().unwrap_or_default().lines().map(|line| format!("     {line}\n")),
        );
    }
    let failed = failures(files);
    let passed = cases(files).count() - failed;
    format!("{text}{}{passed} passed, {failed} failed\n", coverage.summary())
}

pub(super) fn junit(files: &[FileReport]) -> String {
    let case = |case: &CaseReport| junit::Case {
        name: case.name.clone(),
        failure: case.failure().and_then(|all| Some((all.lines().next()?.into(), all.into()))),
    };
    let suites = files.iter().filter(|file| file.error.is_none()).map(|file| junit::Suite {
        name: file.path.clone(),
        cases: file.cases.iter().map(case).collect(),
    });
    junit::document(&suites.collect::<Vec<_>>())
}

pub(super) fn json(files: &[FileReport], coverage: &Coverage) -> String {
    let scripts = coverage.scripts().map(
        |(path, statements)| json!({ "path": path.to_string_lossy(), "statements": statements }),
    );
    format!("{}\n", json!({ "files": files, "coverage": scripts.collect::<Vec<_>>() }))
}
