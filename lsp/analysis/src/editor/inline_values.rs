//! The variables whose values a debugger shows beside the code.

use kruffy_syntax::tree::{Element, Node};
use kruffy_syntax::{SyntaxKind, TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::Site;
use crate::model::SymbolKind;
use crate::{Analysis, File};

impl Analysis {
    /// Those in `visible`, from the start of the stopped routine to the end of the stopped line.
    /// Each is given once for each line, in source order.
    pub fn inline_values(&self, file: File, visible: TextRange, stop: TextSize) -> Vec<TextRange> {
        let site = Site::new(self, file, stop);
        let lines = self.lines(file);
        let routine = site.routine();
        let end = lines.line(site.text, lines.line_of(stop)).end();
        let variables = site.model.occurrences.iter().filter(|it| {
            site.model[it.symbol].kind == SymbolKind::Variable
                && Some(site.model[it.step].routine) == routine
                && it.range.end() <= end
                && visible.contains_range(it.range)
                && !it.range.is_empty()
        });
        let mut ranges: Vec<_> = variables.map(|it| with_members(&site, it.range)).collect();
        ranges.sort_by_key(|range| range.start());
        let mut seen = FxHashSet::default();
        ranges.retain(|&range| seen.insert((lines.line_of(range.start()), &site.text[range])));
        ranges
    }
}

/// The whole of a compound name such as `row.i`, if `name` is its stem.
fn with_members(site: &Site<'_>, name: TextRange) -> TextRange {
    let mut nodes = site.root.path_to(name.start()).filter_map(Element::node);
    let compound = nodes.find(|node| node.kind() == SyntaxKind::Compound).map(Node::range);
    compound.filter(|it| it.start() == name.start()).unwrap_or(name)
}
