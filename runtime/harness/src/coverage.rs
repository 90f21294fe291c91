//! Which lines and branches the cases reached.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use kruffy_syntax::visible;
use kruffy_world::Session;
use serde::Serialize;

#[derive(Default)]
pub struct Coverage(BTreeMap<PathBuf, ScriptCounts>);

/// The statements of a script, by line and column.
type ScriptCounts = BTreeMap<(u32, u32), StatementCount>;

#[derive(Clone, Copy, Serialize)]
pub struct StatementCount {
    line: u32,
    column: u32,
    runs: u64,
    /// How often its condition held, and how often it did not.
    branches: Option<[u64; 2]>,
}

/// How many lines or branches were reached, of how many.
struct Tally {
    reached: usize,
    total: usize,
}

impl Coverage {
    pub(crate) fn of(session: &Session) -> Self {
        let mut coverage = Self::default();
        let Some(measured) = session.meter.coverage() else { return coverage };
        for script in session.machine.program().scripts() {
            let counts = coverage.0.entry(script.file.path.clone()).or_default();
            for (index, statement) in script.statements.iter().enumerate() {
                let place = script.position(statement.range.start());
                let id = script.id(index).index();
                let branches = measured.branches.get(id).copied().unwrap_or_default();
                let count = StatementCount {
                    line: place.line,
                    column: place.column,
                    runs: measured.runs.get(id).copied().unwrap_or(0),
                    branches: statement.branches.then_some(branches),
                };
                counts.insert((place.line, place.column), count);
            }
        }
        coverage
    }

    pub fn add(&mut self, other: Self) {
        for (path, counts) in other.0 {
            let totals = self.0.entry(path).or_default();
            for (place, count) in counts {
                totals.entry(place).and_modify(|total| total.add(count)).or_insert(count);
            }
        }
    }

    pub fn scripts(&self) -> impl Iterator<Item = (&Path, Vec<StatementCount>)> {
        self.0.iter().map(|(path, counts)| (path.as_path(), counts.values().copied().collect()))
    }

    pub fn summary(&self) -> String {
        let mut text = String::new();
        for (path, counts) in &self.0 {
            let lines = Tally::of_lines(counts);
            let branches = Tally::of_branches(counts);
            let _ = writeln!(
                text,
                "{}: {} of {} lines, {} of {} branches",
                visible::text(&path.to_string_lossy()),
                lines.reached,
                lines.total,
                branches.reached,
                branches.total
            );
        }
        text
    }

    pub fn lcov(&self) -> String {
        let mut text = String::new();
        for (path, counts) in &self.0 {
            let _ = writeln!(text, "SF:{}", visible::text(&path.to_string_lossy()));
            for (line, runs) in runs_by_line(counts) {
                let _ = writeln!(text, "DA:{line},{runs}");
            }
            for count in counts.values() {
                for (way, taken) in count.branches.iter().flatten().enumerate() {
                    let _ = writeln!(text, "BRDA:{},{},{way},{taken}", count.line, count.column);
                }
            }
            let lines = Tally::of_lines(counts);
            let branches = Tally::of_branches(counts);
            let _ = writeln!(text, "LF:{}\nLH:{}", lines.total, lines.reached);
            let _ = writeln!(text, "BRF:{}\nBRH:{}", branches.total, branches.reached);
            text += "end_of_record\n";
        }
        text
    }
}

impl StatementCount {
    fn add(&mut self, other: Self) {
        self.runs += other.runs;
        for (total, more) in self.branches.iter_mut().flatten().zip(other.branches.iter().flatten())
        {
            *total += more;
        }
    }
}

impl Tally {
    fn of_lines(counts: &ScriptCounts) -> Self {
        Self::of(runs_by_line(counts).into_values().collect())
    }

    fn of_branches(counts: &ScriptCounts) -> Self {
        Self::of(counts.values().filter_map(|count| count.branches).flatten().collect())
    }

    fn of(runs: Vec<u64>) -> Self {
        Self { reached: runs.iter().filter(|&&count| count > 0).count(), total: runs.len() }
    }
}

/// A line counts as its first statement does.
fn runs_by_line(counts: &ScriptCounts) -> BTreeMap<u32, u64> {
    let mut lines = BTreeMap::new();
    for count in counts.values() {
        lines.entry(count.line).or_insert(count.runs);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One run of a script whose first line is a condition and the statement that it guards.
    fn run(held: bool) -> Coverage {
        let held = u64::from(held);
        let statements = [
            StatementCount { line: 1, column: 1, runs: 1, branches: Some([held, 1 - held]) },
            StatementCount { line: 1, column: 9, runs: held, branches: None },
            StatementCount { line: 2, column: 1, runs: 0, branches: None },
        ];
        let counts = statements.map(|count| ((count.line, count.column), count));
        Coverage(BTreeMap::from([("a.gs".into(), counts.into())]))
    }

    #[test]
    fn a_line_is_reached_if_its_first_statement_is() {
        assert_eq!(run(false).summary(), "a.gs: 1 of 2 lines, 1 of 2 branches\n");
    }

    #[test]
    fn the_counts_of_two_cases_add_up() {
        let mut both = run(false);
        both.add(run(true));
        let expected = "\
SF:a.gs
DA:1,2
DA:2,0
BRDA:1,1,0,1
BRDA:1,1,1,1
LF:2
LH:1
BRF:2
BRH:2
end_of_record
";
        assert_eq!(both.lcov(), expected);
    }
}
