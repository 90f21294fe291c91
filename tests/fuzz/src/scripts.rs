//! A script is parsed, checked, formatted and run.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use kruffy_analysis::{Document, Edit, Host, NoDisk};
use kruffy_machine::{Notice, Question};
use kruffy_syntax::{Dialect, Source};
use kruffy_world::{
    ClockKind, Confinement, Console, Launch, Options, ScriptFile, Session, Traffic, Typed,
};

/// Statements. It is too few for a string that doubles to become large.
const BUDGET: u64 = 40;

pub(crate) fn probe(dialect: Dialect, input: &[u8]) {
    let source = Source::decode(input.to_vec(), dialect.code_page());
    let text = dialect.parse(&source.text).root().to_string();
    assert_eq!(source.encoding.encode(&text).unwrap(), input, "the tree must give the bytes back");

    let once = formatted(dialect, source.clone());
    assert_eq!(formatted(dialect, once.clone()).text, once.text, "formatting must settle");

    if dialect.runs() {
        run(dialect, source);
    }
}

fn run(dialect: Dialect, source: Source) {
    let scratch = tempfile::tempdir().unwrap();
    let options = Options {
        folder: scratch.path().into(),
        clock: ClockKind::Virtual,
        confinement: Confinement::Folder,
        ..Options::default()
    };
    let script = ScriptFile { path: scratch.path().join("script"), source };
    let mut session =
        Session::start(Launch { script, dialect, options }, Box::new(Nobody)).unwrap();
    session.run(BUDGET, &mut |_, _| {});
    session.machine.scopes(0);
}

/// It also checks the script.
fn formatted(dialect: Dialect, source: Source) -> Source {
    let analysis = Host::new(Arc::new(NoDisk)).snapshot();
    let document = Document { source: source.clone(), dialect, settings: Arc::default() };
    let file = analysis.file(Path::new("/script"), || Some(document)).unwrap();
    for diagnostic in analysis.diagnostics(file).iter() {
        let range = std::ops::Range::<usize>::from(diagnostic.range);
        assert!(source.text.get(range).is_some(), "a finding must lie within the text");
    }
    Source { text: Edit::apply_all(&source.text, &analysis.format(file, None)), ..source }
}

struct Nobody;

impl Console for Nobody {
    fn print(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn notice(&mut self, _: &Notice) {}

    fn traffic(&mut self, _: Traffic<'_>) {}

    fn ask(&mut self, _: &Question) {}

    fn answer(&mut self, _: &Question, _: Duration) -> Typed {
        Typed::Nothing
    }
}
