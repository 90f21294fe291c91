//! Which lines and branches the cases reached.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use kruffy_syntax::visible;
use kruffy_world::Session;
use serde::Serialize;

#[derive(Default)]
pub struct Coverage(BTreeMap<PathBuf, Counts>);

/// By line and column: how often the statement ran, and how often it branched each way.
type Counts = BTreeMap<(u32, u32), (u64, Option<[u64; 2]>)>;

#[derive(Serialize)]
pub struct StatementCount {
    line: u32,
    column: u32,
    runs: u64,
    /// How often its condition held, and how often it did not.
    branches: Option<[u64; 2]>,
}

impl Coverage {
    pub(crate) fn of(session: &Session) -> Self {
        let Some(measured) = session.meter.coverage() else { return Self::default() };
        let scripts = session.machine.program().scripts().iter().map(|script| {
            let counts = script.statements.iter().enumerate().map(|(index, statement)| {
                let (place, id) =
                    (script.position(statement.range.start()), script.id(index).index());
                let branches = statement
                    .branches
                    .then(|| measured.branches.get(id).copied().unwrap_or_default());
                (
                    (place.line, place.column),
                    (measured.runs.get(id).copied().unwrap_or(0), branches),
                )
            });
            (script.file.path.clone(), counts.collect())
        });
        Self(scripts.collect())
    }

    pub fn add(&mut self, other: Self) {
        for (path, counts) in other.0 {
            let total = self.0.entry(path).or_default();
            for (place, (runs, branches)) in counts {
                let sum = total.entry(place).or_default();
                let [held, failed] = sum.1.unwrap_or_default();
                *sum = (sum.0 + runs, branches.map(|it| [held + it[0], failed + it[1]]));
            }
        }
    }

    pub fn scripts(&self) -> impl Iterator<Item = (&Path, Vec<StatementCount>)> {
        self.0.iter().map(|(path, counts)| {
            let statements = counts.iter().map(|(&(line, column), &(runs, branches))| {
                StatementCount { line, column, runs, branches }
            });
            (path.as_path(), statements.collect())
        })
    }

    pub fn summary(&self) -> String {
        let row = |(path, counts): (&PathBuf, &Counts)| {
            let [(lines_hit, lines), (branches_hit, branches)] = totals(counts);
            format!(
                "{}: {lines_hit} of {lines} lines, {branches_hit} of {branches} branches\n",
                visible::text(&path.to_string_lossy())
            )
        };
        self.0.iter().map(row).collect()
    }

    pub fn lcov(&self) -> String {
        let mut text = String::new();
        for (path, counts) in &self.0 {
            let _ = writeln!(text, "SF:{}", visible::text(&path.to_string_lossy()));
            text.extend(by_line(counts).iter().map(|(line, runs)| format!("DA:{line},{runs}\n")));
            for (&(line, column), (_, branches)) in counts {
                text.extend(
                    branches
                        .iter()
                        .flatten()
                        .enumerate()
                        .map(|(way, taken)| format!("BRDA:{line},{column},{way},{taken}\n")),
                );
            }
            let [(lines_hit, lines), (branches_hit, branches)] = totals(counts);
            let _ = writeln!(
                text,
                "LF:{lines}\nLH:{lines_hit}\nBRF:{branches}\nBRH:{branches_hit}\nend_of_record"
            );
        }
        text
    }
}

/// A line counts as its first statement does.
fn by_line(counts: &Counts) -> BTreeMap<u32, u64> {
    counts.iter().rev().map(|(place, count)| (place.0, count.0)).collect()
}

/// For lines and for branches: how many were reached, and how many there are.
fn totals(counts: &Counts) -> [(usize, usize); 2] {
    let tally = |all: Vec<u64>| (all.iter().filter(|&&count| count > 0).count(), all.len());
    [
        tally(by_line(counts).into_values().collect()),
        tally(counts.values().filter_map(|it| it.1).flatten().collect()),
    ]
}
