//! One command of GrADS is parsed, and then checked and coloured in a script.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use kruffy_analysis::{Document, Host, NoDisk};
use kruffy_syntax::grads::program::CommandTree;
use kruffy_syntax::{Dialect, Source, TextRange};

pub(crate) fn probe(input: &[u8]) {
    let command = String::from_utf8_lossy(input);
    let mut tree = CommandTree::default();
    tree.read(&command);
    let spans = tree.parts().iter().map(|it| it.span).chain(tree.faults().iter().map(|it| it.span));
    assert!(lie_within(&command, spans), "a part must lie within the command");

    // A quote in the command closes the string, and so makes a hole.
    let script = format!("n = 2 * 3\nc = 't=1'\n'reinit'\n'{command}'\n");
    let analysis = Host::new(Arc::new(NoDisk)).snapshot();
    let source = Source::utf8(&script);
    let document = Document { source, dialect: Dialect::Grads, settings: Arc::default() };
    let file = analysis.draft(Path::new("/script.gs"), document);
    let findings = analysis.diagnostics(file);
    assert!(lie_within(&script, findings.iter().map(|it| it.range)), "a finding must lie within");
    let colours = analysis.highlights(file);
    assert!(colours.is_sorted_by(|a, b| a.0.end() <= b.0.start()), "colours must not overlap");
}

fn lie_within(text: &str, mut ranges: impl Iterator<Item = TextRange>) -> bool {
    ranges.all(|range| text.get(Range::<usize>::from(range)).is_some())
}
