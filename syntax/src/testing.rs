//! What the parsers' tests share.

use std::fmt::Write;
use std::path::Path;

use expect_test::Expect;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::tree::{Element, Node};
use crate::{Dialect, LineIndex, Parse, Source, SyntaxKind};

/// Parses, and confirms that no text was lost.
pub(crate) fn parse(dialect: Dialect, text: &str) -> Parse {
    let parse = dialect.parse(text);
    assert_eq!(parse.root().to_string(), text);
    for error in parse.errors() {
        assert!(text.get(std::ops::Range::<usize>::from(error.range)).is_some(), "{error:?}");
    }
    parse
}

/// Compares a valid script's tree, one top-level statement a line, with `expected`.
pub(crate) fn check_tree(dialect: Dialect, text: &str, expected: Expect) {
    let parse = parse(dialect, text);
    assert_eq!(parse.errors(), []);
    let lines: String = parse.root().nodes().map(|node| outline(node) + "\n").collect();
    expected.assert_eq(&lines);
}

/// Compares the errors, each as `line: «text» message`, with `expected`.
pub(crate) fn check_errors(dialect: Dialect, text: &str, expected: Expect) {
    let lines = LineIndex::new(text);
    let mut listing = String::new();
    for error in parse(dialect, text).errors() {
        let line = lines.line_of(error.range.start()) + 1;
        writeln!(listing, "{line}: «{}» {}", &text[error.range], error.message).unwrap();
    }
    expected.assert_eq(&listing);
}

fn outline(node: Node<'_>) -> String {
    let parts = node.children().filter_map(|child| match child {
        Element::Node(node) => Some(outline(node)),
        Element::Token(token) => match token.kind() {
            SyntaxKind::Whitespace | SyntaxKind::Newline => None,
            SyntaxKind::Keyword
            | SyntaxKind::Text
            | SyntaxKind::Name
            | SyntaxKind::Escape
            | SyntaxKind::Variable
            | SyntaxKind::Comment => Some(format!("{:?}:{}", token.kind(), token.text())),
            _ => Some(token.text().to_owned()),
        },
    });
    format!("{:?}({})", node.kind(), parts.collect::<Vec<_>>().join(" "))
}

fn examples(dialect: Dialect) -> Vec<Vec<u8>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let folders = root.read_dir().unwrap().flat_map(|it| it.unwrap().path().read_dir());
    let mut paths: Vec<_> = folders.flatten().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| Dialect::from_path(path) == Some(dialect));
    paths.sort();
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

/// Arbitrary bytes, and the dialect's examples cut or mutated anywhere, all come back whole.
pub(crate) fn check_round_trips(dialect: Dialect) {
    let bytes = |most| proptest::collection::vec(any::<u8>(), 0..most);
    let signs = "[ \t\r\n\"'\\\\^&$%*#!;:,./|=<>()\\[\\]{}a1é\x1a]{0,3}";
    let insertion = prop_oneof![bytes(3), signs.prop_map(String::into_bytes)];
    let edits =
        proptest::collection::vec((any::<prop::sample::Index>(), 0..9usize, insertion), 0..5);
    let mutated = (
        prop::sample::select(examples(dialect)),
        edits,
        any::<prop::sample::Index>(),
        any::<bool>(),
    )
        .prop_map(|(mut script, edits, cut, is_cut)| {
            for (at, removed, inserted) in edits {
                let at = at.index(script.len() + 1);
                script.splice(at..(at + removed).min(script.len()), inserted);
            }
            script.truncate(if is_cut { cut.index(script.len() + 1) } else { usize::MAX });
            script
        });
    let config = Config {
        cases: 600,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome =
        TestRunner::new(config).run(&prop_oneof![1 => bytes(200), 3 => mutated], |bytes| {
            let source = Source::decode(bytes.clone(), dialect.code_page());
            let text = parse(dialect, &source.text).root().to_string();
            prop_assert_eq!(source.encoding.encode(&text).unwrap(), bytes);
            Ok(())
        });
    outcome.unwrap();
}
