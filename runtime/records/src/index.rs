//! Finding the nth field with a tag, in constant time also where a record has thousands.

use std::cell::RefCell;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::label::Label;
use crate::source::Entry;

/// Up to this many fields, a search costs less than an index.
const FEW_FIELDS: usize = 128;

/// By tag in upper case. It holds only what has been asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Index(RefCell<FxHashMap<Label, Vec<Selection>>>);

#[derive(Clone, Debug)]
struct Selection {
    indicators: Label,
    /// In rising order.
    positions: VecDeque<usize>,
}

impl Index {
    /// `nth` counts from 0.
    pub(crate) fn find(
        &self,
        entries: &[Entry],
        tag: &str,
        indicators: &str,
        nth: usize,
    ) -> Option<usize> {
        let mut matches = (0..entries.len()).filter(|&it| entries[it].has(tag, indicators));
        if entries.len() <= FEW_FIELDS {
            return matches.nth(nth);
        }
        let mut index = self.0.borrow_mut();
        let selections = index.entry(Label::new(tag).to_uppercase()).or_default();
        let known = selections.iter().position(|it| *it.indicators == *indicators);
        let at = known.unwrap_or_else(|| {
            selections.push(Selection {
                indicators: Label::new(indicators),
                positions: matches.collect(),
            });
            selections.len() - 1
        });
        selections[at].positions.get(nth).copied()
    }

    /// `position` must be past all others.
    pub(crate) fn add(&mut self, entry: &Entry, position: usize) {
        self.selections_of(entry).for_each(|it| it.positions.push_back(position));
    }

    pub(crate) fn remove(&mut self, entry: &Entry, position: usize) {
        for selection in self.selections_of(entry) {
            if let Ok(at) = selection.positions.binary_search(&position) {
                selection.positions.remove(at);
            }
        }
    }

    fn selections_of(&mut self, entry: &Entry) -> impl Iterator<Item = &mut Selection> {
        let selections = self.0.get_mut().get_mut(&entry.tag.to_uppercase());
        selections.into_iter().flatten().filter(|it| entry.indicators.starts_with(&*it.indicators))
    }
}
