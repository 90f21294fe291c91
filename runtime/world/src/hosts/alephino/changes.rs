//! The records that a run has changed, kept for an editor to show.

use kruffy_records::Record;
use kruffy_syntax::visible;

/// Past either limit, changed records are only counted.
const MAX_RECORDS: usize = 1000;
const MAX_BYTES: usize = 16 << 20;

#[derive(Clone, Debug, Default)]
pub struct Changes {
    pub count: u64,
    /// The first of the changed records.
    pub records: Vec<Change>,
    /// The run came to the end of its input.
    pub is_complete: bool,
    size: usize,
}

#[derive(Clone, Debug)]
pub struct Change {
    /// Counted from 1.
    pub number: u64,
    /// Both have one line for each field.
    pub before: String,
    pub after: String,
}

impl Change {
    pub(super) fn new(number: u64, before: &Record, after: &Record) -> Self {
        Self { number, before: listing(before), after: listing(after) }
    }

    pub(super) fn unified_diff(&self) -> String {
        let name = format!("record {}", self.number);
        kruffy_files::unified_diff(&self.before, &self.after, [&name, &name], 0)
    }
}

impl Changes {
    pub(super) fn add(&mut self, number: u64, before: &Record, after: &Record) {
        self.count += 1;
        if self.records.len() < MAX_RECORDS && self.size < MAX_BYTES {
            let change = Change::new(number, before, after);
            self.size += change.before.len() + change.after.len();
            self.records.push(change);
        }
    }
}

fn listing(record: &Record) -> String {
    record.listing().lines().map(|line| visible::text(line).into_owned() + "\n").collect()
}
