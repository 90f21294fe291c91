//! An output that is not what its case expects.

use std::fmt;

use kruffy_line::Bytes;
use kruffy_syntax::visible;
use kruffy_world::Secrets;
use serde::Serialize;

const LINES_KEPT: usize = 10_000;

/// Both sides have their control characters spelt out.
#[derive(Serialize)]
pub struct Difference {
    what: String,
    expected: String,
    actual: String,
}

impl Difference {
    pub(crate) fn of(
        what: &str,
        expected: Option<&Bytes>,
        actual: &[u8],
        secrets: &Secrets,
    ) -> Option<Self> {
        let expected = expected.map(Bytes::as_slice).filter(|&it| it != actual)?;
        let shown = |bytes: &[u8]| secrets.hide(&lines(bytes)).into_owned();
        Some(Self { what: what.to_owned(), expected: shown(expected), actual: shown(actual) })
    }
}

fn lines(bytes: &[u8]) -> String {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    lines.take(LINES_KEPT).map(|line| visible::bytes(line) + "\n").collect()
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.expected == self.actual {
            let what = visible::text(&self.what);
            return writeln!(f, "{what} differs in a secret, or past the lines that are shown");
        }
        let names = ["expected", "actual"];
        let diff = kruffy_files::unified_diff(&self.expected, &self.actual, names, 3);
        write!(f, "{} differs:\n{}", visible::text(&self.what), visible::shortened(&diff, 8000))
    }
}
