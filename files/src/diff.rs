//! Comparing texts for all crates, as each that used the library would hold its own large copy.

use std::time::Duration;

/// After this time the rest is shown as replaced, which is true but not the shortest way to say it.
const TIMEOUT: Duration = Duration::from_secs(2);

/// A unified diff of two texts, with `context` unchanged lines around each change.
pub fn unified_diff(old: &str, new: &str, names: [&str; 2], context: usize) -> String {
    let diff = similar::TextDiff::configure().timeout(TIMEOUT).diff_lines(old, new);
    diff.unified_diff().context_radius(context).header(names[0], names[1]).to_string()
}
