//! Counts statements and decides where a machine halts. Step budgets, stepping, breakpoints and
//! coverage all go through it, so no interpreter knows of them.

use crate::StatementId;

#[derive(Clone, Debug)]
pub struct Meter {
    count: u64,
    limit: u64,
    /// Below this count nothing needs a look. That keeps a plain run to one comparison.
    unwatched_until: u64,
    marks: Vec<bool>,
    /// The count at the last halt. A mark does not halt the same statement twice.
    halted_at: Option<u64>,
    coverage: Option<Coverage>,
}

/// Indexed by statement. Statements past the end never ran.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coverage {
    pub runs: Vec<u64>,
    /// How often the condition held, and how often it did not.
    pub branches: Vec<[u64; 2]>,
}

impl Default for Meter {
    fn default() -> Self {
        let limit = u64::MAX;
        let marks = Vec::new();
        Self { count: 0, limit, unwatched_until: limit, marks, halted_at: None, coverage: None }
    }
}

impl Meter {
    /// A machine asks this before each statement. On `true` it returns [`crate::Event::Halted`],
    /// and asks again for the same statement when it is next run.
    #[inline]
    pub fn halts_at(&mut self, statement: StatementId) -> bool {
        if self.count < self.unwatched_until {
            self.count += 1;
            return false;
        }
        self.watch(statement)
    }

    /// A machine tells this the outcome of each statement that branches.
    #[inline]
    pub fn branch(&mut self, statement: StatementId, held: bool) {
        if let Some(coverage) = &mut self.coverage {
            slot(&mut coverage.branches, statement)[usize::from(!held)] += 1;
        }
    }

    /// How many statements have begun.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Goes back to the count at which a checkpoint was taken.
    pub fn rewind(&mut self, count: u64) {
        self.count = count;
        self.halted_at = Some(count);
    }

    /// Lets this many more statements begin.
    pub fn allow(&mut self, statements: u64) {
        self.limit = self.count.saturating_add(statements);
        self.update();
    }

    /// Halts at these statements from now on, and at no others.
    pub fn mark(&mut self, statements: impl IntoIterator<Item = StatementId>) {
        self.marks.clear();
        for statement in statements {
            *slot(&mut self.marks, statement) = true;
        }
        self.update();
    }

    pub fn measure_coverage(&mut self) {
        self.coverage = Some(Coverage::default());
        self.update();
    }

    pub fn coverage(&self) -> Option<&Coverage> {
        self.coverage.as_ref()
    }

    fn update(&mut self) {
        let is_plain = self.marks.is_empty() && self.coverage.is_none();
        self.unwatched_until = if is_plain { self.limit } else { 0 };
    }

    fn watch(&mut self, statement: StatementId) -> bool {
        let is_marked = self.marks.get(statement.index()) == Some(&true);
        if self.count >= self.limit || (is_marked && self.halted_at != Some(self.count)) {
            self.halted_at = Some(self.count);
            return true;
        }
        self.count += 1;
        if let Some(coverage) = &mut self.coverage {
            *slot(&mut coverage.runs, statement) += 1;
        }
        false
    }
}

fn slot<T: Default>(slots: &mut Vec<T>, statement: StatementId) -> &mut T {
    if slots.len() <= statement.index() {
        slots.resize_with(statement.index() + 1, T::default);
    }
    &mut slots[statement.index()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_halts_once_a_visit_and_a_limit_until_it_is_raised() {
        let mut meter = Meter::default();
        meter.mark([StatementId(1)]);
        let halts = [0, 1, 1, 1, 1].map(|id| meter.halts_at(StatementId(id)));
        assert_eq!(halts, [false, true, false, true, false]);
        meter.allow(1);
        assert_eq!([0, 0, 0].map(|id| meter.halts_at(StatementId(id))), [false, true, true]);
        assert_eq!(meter.count(), 4);
    }
}
