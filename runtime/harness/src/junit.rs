//! JUnit XML, for tests and for findings.

use kruffy_syntax::visible;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

pub struct Suite {
    pub name: String,
    pub cases: Vec<Case>,
}

pub struct Case {
    pub name: String,
    /// A message, and the details.
    pub failure: Option<(String, String)>,
}

pub fn document(suites: &[Suite]) -> String {
    let mut report = Report::new("kruffy");
    for suite in suites {
        let mut written = TestSuite::new(readable(&suite.name));
        written.add_test_cases(suite.cases.iter().map(|case| test_case(case, &suite.name)));
        report.add_test_suite(written);
    }
    report.to_string().expect("only the writer can fail, and it writes to memory")
}

fn test_case(case: &Case, suite: &str) -> TestCase {
    let mut status = TestCaseStatus::success();
    if let Some((message, details)) = &case.failure {
        let details: Vec<String> = details.lines().map(readable).collect();
        status = TestCaseStatus::non_success(NonSuccessKind::Failure);
        status.set_message(readable(message)).set_description(details.join("\n"));
    }
    let mut written = TestCase::new(readable(&case.name), status);
    written.set_classname(readable(suite));
    written
}

/// XML has no way to hold most control characters. The library would drop them, so they are spelt out.
fn readable(text: &str) -> String {
    visible::text(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}
