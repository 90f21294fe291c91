//! JUnit XML, for tests and for findings.

use std::fmt::Write;

use kruffy_syntax::visible;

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
    let totals = |suites: &[Suite]| {
        let cases = suites.iter().flat_map(|suite| &suite.cases);
        format!(
            "tests=\"{}\" failures=\"{}\"",
            cases.clone().count(),
            cases.filter(|it| it.failure.is_some()).count()
        )
    };
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"kruffy\" {}>\n",
        totals(suites)
    );
    for suite in suites {
        let name = escape(&suite.name);
        let _ =
            writeln!(xml, "  <testsuite name=\"{name}\" {}>", totals(std::slice::from_ref(suite)));
        for case in &suite.cases {
            let _ =
                write!(xml, "    <testcase classname=\"{name}\" name=\"{}\"", escape(&case.name));
            let _ = match &case.failure {
                None => writeln!(xml, "/>"),
                Some((message, details)) => {
                    let details: Vec<_> = details.lines().map(escape).collect();
                    writeln!(
                        xml,
                        "><failure message=\"{}\">{}</failure></testcase>",
                        escape(message),
                        details.join("\n")
                    )
                }
            };
        }
        xml.push_str("  </testsuite>\n");
    }
    xml + "</testsuites>\n"
}

/// XML has no way to hold most control characters, so they are spelt out.
fn escape(text: &str) -> String {
    let text = visible::text(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
